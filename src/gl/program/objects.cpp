#include "gl/program/objects.h"

#include <algorithm>

#include "gl/context/context.h"

namespace paneless::gl {
namespace {

constexpr EnumRow<Stage> kShaderTypes[] = {
    {GL_VERTEX_SHADER, Stage::vertex},
    {GL_TESS_CONTROL_SHADER, Stage::tess_control, tessellation_shaders},
    {GL_TESS_EVALUATION_SHADER, Stage::tess_evaluation, tessellation_shaders},
    {GL_GEOMETRY_SHADER, Stage::geometry, geometry_shaders},
    {GL_FRAGMENT_SHADER, Stage::fragment},
    {GL_COMPUTE_SHADER, Stage::compute, es31},
};

// ES 3.1 §7.1
ShaderOrProgram* find_of_kind(Context& gl, GLuint name, bool is_program) {
  const char* kind = is_program ? "program" : "shader";
  ShaderOrProgram* object = gl.shared().programs.find(name);
  if (!object) return gl.fail(GL_INVALID_VALUE, "there is no %s %u", kind, name);
  if (object->is_program != is_program)
    return gl.fail(GL_INVALID_OPERATION, "object %u is not a %s", name, kind);
  return object;
}

template <class T>
void hold_object(Context& gl, std::shared_ptr<T>& place, T* object) {
  if (object) ++object->users;
  const std::shared_ptr<T> before = std::exchange(
      place, object ? std::static_pointer_cast<T>(gl.shared().programs.share(object->name)) : nullptr);
  if (before && --before->users == 0 && before->delete_pending) delete_when_unused(gl, *before);
}

}  // namespace

const shader::Program& Program::interface() const {
  static const auto* const kEmpty = new shader::Program;
  return link_status ? linked->program() : *kEmpty;
}

Shader* find_shader(Context& gl, GLuint name) {
  return static_cast<Shader*>(find_of_kind(gl, name, false));
}

Program* find_program(Context& gl, GLuint name) {
  return static_cast<Program*>(find_of_kind(gl, name, true));
}

Program* find_linked_program(Context& gl, GLuint name) {
  Program* program = find_program(gl, name);
  if (program && !program->link_status)
    return gl.fail(GL_INVALID_OPERATION, "program %u is not linked", name);
  return program;
}

void delete_when_unused(Context& gl, ShaderOrProgram& object) {
  object.delete_pending = true;
  if (object.users != 0) return;
  if (object.is_program) {
    for (std::shared_ptr<Shader>& shader : static_cast<Program&>(object).attached) hold(gl, shader, nullptr);
  }
  gl.shared().programs.erase(object.name);
}

void hold(Context& gl, std::shared_ptr<Shader>& place, Shader* shader) {
  hold_object(gl, place, shader);
}

void hold(Context& gl, std::shared_ptr<Program>& place, Program* program) {
  hold_object(gl, place, program);
}

void release_programs(Context& gl, ProgramPipeline& pipeline) {
  for (std::shared_ptr<Program>& program : pipeline.stages) hold(gl, program, nullptr);
  hold(gl, pipeline.active, nullptr);
}

void ProgramBindings::release(Context& gl) {
  hold(gl, current, nullptr);
  pipelines.for_each([&](ProgramPipeline& each) { release_programs(gl, each); });
}

std::optional<Stage> stage_of(Context& gl, GLenum type) {
  const auto* row = gl.look_up(kShaderTypes, type, "shader type");
  return row ? std::optional(row->value) : std::nullopt;
}

GLenum shader_type_of(Stage stage) {
  return enum_of(kShaderTypes, stage);
}

GLint length_with_terminator(std::string_view text) {
  return text.empty() ? 0 : static_cast<GLint>(text.size() + 1);
}

bool return_text(Context& gl, std::string_view text, GLsizei capacity, GLsizei* length, GLchar* out) {
  if (capacity < 0) return gl.fail(GL_INVALID_VALUE, "the buffer's size is negative");
  copy_text(text, capacity, length, out);
  return true;
}

}  // namespace paneless::gl
