// ES 3.1 §8.10.3
#include "gl/chapter.h"
#include "gl/texture/targets.h"

namespace paneless::gl {
namespace {

constexpr EnumRow<size_t> kSizes[] = {
    {GL_TEXTURE_RED_SIZE, 0},
    {GL_TEXTURE_GREEN_SIZE, 1},
    {GL_TEXTURE_BLUE_SIZE, 2},
    {GL_TEXTURE_ALPHA_SIZE, 3},
    {GL_TEXTURE_DEPTH_SIZE, kDepthComponent},
    {GL_TEXTURE_STENCIL_SIZE, kStencilComponent},
};
constexpr EnumRow<size_t> kTypes[] = {
    {GL_TEXTURE_RED_TYPE, 0},
    {GL_TEXTURE_GREEN_TYPE, 1},
    {GL_TEXTURE_BLUE_TYPE, 2},
    {GL_TEXTURE_ALPHA_TYPE, 3},
    {GL_TEXTURE_DEPTH_TYPE, kDepthComponent},
};

std::optional<StateValue> level_parameter(const StoredImage& image, GLenum name) {
  for (const auto& row : kSizes) {
    if (row.name == name) return image.bits(row.value);
  }
  for (const auto& row : kTypes) {
    if (row.name == name) return image.bits(row.value) != 0 ? image.format->value_type() : GL_NONE;
  }
  switch (name) {
    case GL_TEXTURE_WIDTH: return image.extent.width;
    case GL_TEXTURE_HEIGHT: return image.extent.height;
    case GL_TEXTURE_DEPTH: return image.extent.depth;
    case GL_TEXTURE_SAMPLES: return image.samples;
    case GL_TEXTURE_FIXED_SAMPLE_LOCATIONS: return image.fixed_sample_locations;
    case GL_TEXTURE_INTERNAL_FORMAT: return image.format ? image.requested : GL_RGBA;
    case GL_TEXTURE_SHARED_SIZE: return image.requested == GL_RGB9_E5 ? 5 : 0;
    case GL_TEXTURE_COMPRESSED: return image.format && image.format->info().is_compressed();
    default: return {};
  }
}

template <class Number>
void GetTexLevelParameter(Context& gl, GLenum target, GLint level, GLenum name, Number* out) {
  const auto image = bound_image(gl, target, level, ~TextureTypes(TextureType::external));
  if (!image) return;
  const auto value = level_parameter(image->stored(), name);
  if (!value) return gl.error(GL_INVALID_ENUM, "0x%04X is not a parameter of a level", name);
  value->write_to(out);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY_AS(GetTexLevelParameteriv, GetTexLevelParameter<GLint>, es31),
    GL_ENTRY_AS(GetTexLevelParameterfv, GetTexLevelParameter<GLfloat>, es31),
};

}  // namespace

constinit const Chapter kTextureLevelChapter{kEntryPoints};

}  // namespace paneless::gl
