// Shader, program and program pipeline objects (GL 4.6 §7.1 to §7.4).
#pragma once

#include "gl/program/bindings.h"
#include "gl/program/linked_program.h"

namespace paneless::gl {

constexpr Features separable_programs = es31 | ARB_separate_shader_objects;
constexpr Features interface_queries = es31 | ARB_program_interface_query;

// The two kinds share one name space. A deleted one keeps its name for as long as it has users: the programs
// that a shader is attached to, the contexts and pipelines that a program is current in.
class ShaderOrProgram : public Object {
 public:
  ShaderOrProgram(GLuint name, bool is_program) : Object(name), is_program(is_program) {}

  const bool is_program;
  bool delete_pending = false;
  std::atomic<uint32_t> users = 0;
};

class Shader : public ShaderOrProgram {
 public:
  Shader(GLuint name, Stage stage) : ShaderOrProgram(name, false), stage(stage) {}

  const Stage stage;
  std::optional<std::string> source;
  std::shared_ptr<const std::vector<uint32_t>> spirv;  // From glShaderBinary, in place of a source.
  std::shared_ptr<const shader::Shader> result;        // Of the last compile, if there was one.
};

class Program : public ShaderOrProgram {
 public:
  explicit Program(GLuint name) : ShaderOrProgram(name, true) {}

  // The outcome of the last link, which has no resources if it failed.
  const shader::Program& interface() const;

  std::vector<std::shared_ptr<Shader>> attached;
  shader::LinkRequest next_link;  // Without shaders.
  bool binary_retrievable = false;
  bool next_binary_retrievable = false;

  bool link_status = false;
  bool validate_status = false;
  std::string log;
  // Of the last link that succeeded: a program that is in use outlasts one that fails.
  std::shared_ptr<LinkedProgram> linked;
  std::weak_ptr<void> feedback_hold;  // Lives while any transform feedback is active with this program.
};

class ProgramPipeline : public Object {
 public:
  using Object::Object;

  std::array<std::shared_ptr<Program>, kStageCount> stages;
  std::shared_ptr<Program> active;  // The one that glUniform* sets.
  bool validate_status = false;
  std::string log;
};

// These record the error if the name is not of that kind.
Shader* find_shader(Context& gl, GLuint name);
Program* find_program(Context& gl, GLuint name);
Program* find_linked_program(Context& gl, GLuint name);

// Deletes the object now, or when its last user leaves.
void delete_when_unused(Context& gl, ShaderOrProgram& object);
// Makes `place` a user of the object, which may be null, and no longer of the one before.
void hold(Context& gl, std::shared_ptr<Shader>& place, Shader* shader);
void hold(Context& gl, std::shared_ptr<Program>& place, Program* program);
void release_programs(Context& gl, ProgramPipeline& pipeline);

// The stage of a shader type, or nothing, with the error.
std::optional<Stage> stage_of(Context& gl, GLenum type);
GLenum shader_type_of(Stage stage);
const shader::Environment& shader_environment(Context& gl);
// The program that is in use for a stage, if there is one. It may lack that stage (GL 4.6 §7.4).
inline const std::shared_ptr<Program>& program_for(const ProgramBindings& bindings, Stage stage) {
  return bindings.current || !bindings.pipeline ? bindings.current
                                                : bindings.pipeline->stages[static_cast<size_t>(stage)];
}
// Null unless the program has the stage.
inline LinkedProgram* linked_stage(const std::shared_ptr<Program>& program, Stage stage) {
  return program && program->linked && program->linked->has(stage) ? program->linked.get() : nullptr;
}
// Gives the stage's subroutine uniforms the values that this context chose.
void apply_subroutines(Context& gl, LinkedProgram& linked, Stage stage);
// The program that glUniform* sets, if there is one.
inline Program* active_program(const ProgramBindings& bindings) {
  return bindings.current || !bindings.pipeline ? bindings.current.get() : bindings.pipeline->active.get();
}
// What a query of a text's length gives: with the terminator, or zero for none.
GLint length_with_terminator(std::string_view text);
// copy_text, after checking the capacity. False, with the error, if that is negative.
bool return_text(Context& gl, std::string_view text, GLsizei capacity, GLsizei* length, GLchar* out);
// The text that glShaderSource is given, or nothing, with the error.
std::optional<std::string> join_source(Context& gl, GLsizei count, const GLchar* const* strings,
                                       const GLint* lengths);

// Why the pipeline, or the program alone, cannot run; empty if it can (ES 3.1 §11.1.3.11).
std::string validation_failure(Context& gl, const ProgramPipeline& pipeline);
std::string validation_failure(const Program& program);

}  // namespace paneless::gl
