// What a program is told before it is linked.
#include <algorithm>

#include "gl/api/api_table.h"
#include "gl/program/objects.h"

namespace paneless::gl {
namespace {

// ES 3.1 §11.1.1
void BindAttribLocation(Context& gl, GLuint name, GLuint location, const GLchar* attribute) {
  Program* program = find_program(gl, name);
  if (!program || !attribute) return;
  if (location >= static_cast<GLuint>(gl.limits.vertex_attribs))
    return gl.error(GL_INVALID_VALUE, "there is no attribute %u", location);
  if (std::string_view(attribute).starts_with("gl_"))
    return gl.error(GL_INVALID_OPERATION, "the name is reserved");
  program->next_link.attribute_bindings[attribute] = location;
}

// GL 4.6 §15.2.3
void BindFragDataLocationIndexed(Context& gl, GLuint name, GLuint location, GLuint index,
                                 const GLchar* output) {
  Program* program = find_program(gl, name);
  if (!program || !output) return;
  if (index > 1) return gl.error(GL_INVALID_VALUE, "the index is %u, and not 0 or 1", index);
  if (location >=
      static_cast<GLuint>(index == 0 ? gl.limits.draw_buffers : gl.limits.dual_source_draw_buffers))
    return gl.error(GL_INVALID_VALUE, "there is no colour %u with index %u", location, index);
  if (std::string_view(output).starts_with("gl_"))
    return gl.error(GL_INVALID_OPERATION, "the name is reserved");
  program->next_link.color_bindings[output] = {location, index};
}

void BindFragDataLocation(Context& gl, GLuint name, GLuint location, const GLchar* output) {
  BindFragDataLocationIndexed(gl, name, location, 0, output);
}

bool check_special_varyings(Context& gl, std::span<const GLchar* const> names, GLenum mode) {
  size_t buffers = 1;
  for (const std::string_view name : names) {
    const bool next = name == "gl_NextBuffer";
    if ((next || name.starts_with("gl_SkipComponents")) && mode != GL_INTERLEAVED_ATTRIBS)
      return gl.fail(GL_INVALID_OPERATION, "gl_NextBuffer and gl_SkipComponents need interleaved attributes");
    if (next && ++buffers > kMaxFeedbackBuffers)
      return gl.fail(GL_INVALID_OPERATION, "transform feedback has only %u buffers", kMaxFeedbackBuffers);
  }
  return true;
}

// GL 4.6 §11.1.2.1
void TransformFeedbackVaryings(Context& gl, GLuint name, GLsizei count, const GLchar* const* varyings,
                               GLenum mode) {
  Program* program = find_program(gl, name);
  if (!program) return;
  if (mode != GL_INTERLEAVED_ATTRIBS && mode != GL_SEPARATE_ATTRIBS)
    return gl.error(GL_INVALID_ENUM, "0x%04X is not a valid buffer mode", mode);
  if (count < 0 || (mode == GL_SEPARATE_ATTRIBS && count > gl.limits.feedback_separate_attribs)) {
    return gl.error(GL_INVALID_VALUE, "%d varyings cannot be captured", count);
  }
  if (count > 0 && (!varyings || std::count(varyings, varyings + count, nullptr) != 0))
    return gl.error(GL_INVALID_VALUE, "a name is null");
  if (gl.has(ARB_transform_feedback3) && !check_special_varyings(gl, std::span(varyings, count), mode))
    return;
  program->next_link.feedback_varyings.assign(varyings, varyings + count);
  program->next_link.separate_feedback = mode == GL_SEPARATE_ATTRIBS;
}

void ProgramParameteri(Context& gl, GLuint name, GLenum parameter, GLint value) {
  Program* program = find_program(gl, name);
  if (!program) return;
  const bool separable = parameter == GL_PROGRAM_SEPARABLE && gl.has(separable_programs);
  if (!separable && parameter != GL_PROGRAM_BINARY_RETRIEVABLE_HINT) {
    return gl.error(GL_INVALID_ENUM, "0x%04X is not a program parameter that can be set", parameter);
  }
  if (value != GL_FALSE && value != GL_TRUE) return gl.error(GL_INVALID_VALUE, "%d is not a boolean", value);
  (separable ? program->next_link.separable : program->next_binary_retrievable) = value == GL_TRUE;
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY(BindAttribLocation, es20),
    GL_ENTRY(BindFragDataLocation, desktop | EXT_blend_func_extended),
    GL_ENTRY(BindFragDataLocationIndexed, dual_source_blending),
    GL_ENTRY(TransformFeedbackVaryings, es30),
    GL_ENTRY(ProgramParameteri, es30),
};

}  // namespace

const ApiTable kLinkInputApi{kEntryPoints};

}  // namespace paneless::gl
