// Calls whose subjects are gone: accumulation and auxiliary buffers, colour indices, and textures that are
// not resident.
#include "gl/api/api_table.h"
#include "gl/api/parameter.h"
#include "gl/legacy/state.h"
#include "gl/texture/texture.h"

namespace paneless::gl {
namespace {

AbsentBuffers& absent(Context& gl) {
  return gl.legacy->pixels.absent;
}

// GL 4.6 compatibility §17.4.5
void Accum(Context& gl, GLenum operation, GLfloat /*value*/) {
  if (operation < GL_ACCUM || operation > GL_ADD)
    return gl.error(GL_INVALID_ENUM, "0x%04X is not an accumulation operation", operation);
  gl.error(GL_INVALID_OPERATION, "the framebuffer has no accumulation buffer");
}

void ClearAccum(Context& gl, GLfloat red, GLfloat green, GLfloat blue, GLfloat alpha) {
  absent(gl).clear_accumulation = {red, green, blue, alpha};
  for (GLfloat& value : absent(gl).clear_accumulation) value = std::clamp(value, -1.0F, 1.0F);
}

void ClearIndex(Context& gl, GLfloat index) {
  absent(gl).clear_index = index;
}

void IndexMask(Context& gl, GLuint mask) {
  absent(gl).index_mask = mask;
}

bool check_count(Context& gl, GLsizei count) {
  return count >= 0 || gl.fail(GL_INVALID_VALUE, "the count is negative");
}

// §8.1
void PrioritizeTextures(Context& gl, GLsizei count, const GLuint* names, const GLfloat* priorities) {
  if (!check_count(gl, count) || !names || !priorities) return;
  for (GLsizei i = 0; i < count; ++i) {
    if (Texture* texture = gl.shared().textures.find(names[i]))
      texture->priority = clamp_to_unit(priorities[i]);
  }
}

// As all are resident, nothing is written.
GLboolean AreTexturesResident(Context& gl, GLsizei count, const GLuint* names, GLboolean* /*residences*/) {
  if (!check_count(gl, count) || (count > 0 && !check_values(gl, names))) return GL_FALSE;
  for (GLsizei i = 0; i < count; ++i) {
    if (gl.shared().textures.find(names[i])) continue;
    gl.error(GL_INVALID_VALUE, "%u is not a texture", names[i]);
    return GL_FALSE;
  }
  return GL_TRUE;
}

constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY(Accum, compat),
    GL_DRAW_ENTRY(ClearAccum, compat),
    GL_DRAW_ENTRY(ClearIndex, compat),
    GL_DRAW_ENTRY(IndexMask, compat),
    GL_ENTRY(PrioritizeTextures, compat),
    GL_ENTRY(AreTexturesResident, compat),
    GL_ENTRY_AS(AreTexturesResidentEXT, AreTexturesResident, EXT_texture_object),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_ACCUM_CLEAR_VALUE, compat, StateValue::normalized(absent(gl).clear_accumulation)),
    GL_STATE(GL_ACCUM_RED_BITS, compat, 0),
    GL_STATE(GL_ACCUM_GREEN_BITS, compat, 0),
    GL_STATE(GL_ACCUM_BLUE_BITS, compat, 0),
    GL_STATE(GL_ACCUM_ALPHA_BITS, compat, 0),
    GL_STATE(GL_AUX_BUFFERS, compat, 0),
    GL_STATE(GL_CURRENT_RASTER_INDEX, compat, 1),
    GL_STATE(GL_INDEX_BITS, compat, 0),
    GL_STATE(GL_INDEX_CLEAR_VALUE, compat, absent(gl).clear_index),
    GL_STATE(GL_INDEX_MODE, compat, false),
    GL_STATE(GL_INDEX_WRITEMASK, compat, static_cast<GLint>(absent(gl).index_mask)),
    GL_STATE(GL_RGBA_MODE, compat, true),
};

}  // namespace

constinit const ApiTable kVestigeApi{kEntryPoints, kQueries};

}  // namespace paneless::gl
