// Program pipeline objects (ES 3.1 §7.4).
#include "gl/api/api_table.h"
#include "gl/program/objects.h"

namespace paneless::gl {
namespace {

// By Stage.
constexpr std::array<GLbitfield, kStageCount> kStageBits = {
    GL_VERTEX_SHADER_BIT,   GL_TESS_CONTROL_SHADER_BIT, GL_TESS_EVALUATION_SHADER_BIT,
    GL_GEOMETRY_SHADER_BIT, GL_FRAGMENT_SHADER_BIT,     GL_COMPUTE_SHADER_BIT};

GLbitfield stage_bits_of(const Context& gl) {
  GLbitfield bits = GL_VERTEX_SHADER_BIT | GL_FRAGMENT_SHADER_BIT;
  if (gl.has(tessellation_shaders)) bits |= GL_TESS_CONTROL_SHADER_BIT | GL_TESS_EVALUATION_SHADER_BIT;
  if (gl.has(geometry_shaders)) bits |= GL_GEOMETRY_SHADER_BIT;
  return gl.has(es31) ? bits | GL_COMPUTE_SHADER_BIT : bits;
}

// Any use of a generated name makes its object.
std::shared_ptr<ProgramPipeline> find_pipeline(Context& gl, GLuint name,
                                               GLenum error = GL_INVALID_OPERATION) {
  if (!gl.programs.pipelines.is_reserved(name))
    return gl.fail(error, "there is no program pipeline %u", name);
  return object_to_bind(gl, gl.programs.pipelines, name);
}

void GenProgramPipelines(Context& gl, GLsizei count, GLuint* names) {
  generate_names(gl, gl.programs.pipelines, count, names);
}

void CreateProgramPipelines(Context& gl, GLsizei count, GLuint* names) {
  generate_names(gl, gl.programs.pipelines, count, names);
  for (GLsizei i = 0; names && i < count; ++i) gl.programs.pipelines.create(names[i]);
}

void DeleteProgramPipelines(Context& gl, GLsizei count, const GLuint* names) {
  delete_names(gl, gl.programs.pipelines, count, names, Dirty::program, [&](ProgramPipeline& pipeline) {
    release_programs(gl, pipeline);
    if (gl.programs.pipeline.get() == &pipeline) gl.programs.pipeline = nullptr;
  });
}

GLboolean IsProgramPipeline(Context& gl, GLuint name) {
  return gl.programs.pipelines.find(name) ? GL_TRUE : GL_FALSE;
}

void BindProgramPipeline(Context& gl, GLuint name) {
  if (gl.draws.is_capturing()) return gl.error(GL_INVALID_OPERATION, "transform feedback is active");
  const auto pipeline = name != 0 ? find_pipeline(gl, name) : nullptr;
  if (name != 0 && !pipeline) return;
  gl.programs.pipeline = pipeline;
  if (!gl.programs.current) gl.programs.subroutines.clear();
  gl.touch(Dirty::program);
}

void UseProgramStages(Context& gl, GLuint name, GLbitfield stages, GLuint program_name) {
  if (stages != GL_ALL_SHADER_BITS && (stages & ~stage_bits_of(gl)) != 0) {
    return gl.error(GL_INVALID_VALUE, "0x%X has bits that are no stage's", stages);
  }
  const auto pipeline = find_pipeline(gl, name);
  if (!pipeline) return;
  if (pipeline == gl.programs.pipeline && gl.draws.is_capturing())
    return gl.error(GL_INVALID_OPERATION, "transform feedback is active");
  Program* program = program_name != 0 ? find_linked_program(gl, program_name) : nullptr;
  if (program_name != 0 && !program) return;
  if (program && !program->interface().request.separable)
    return gl.error(GL_INVALID_OPERATION, "program %u is not separable", program_name);

  // Leaving one stage must not end a deleted program that the next stage takes.
  std::shared_ptr<Program> kept;
  hold(gl, kept, program);
  for (size_t stage = 0; stage < kStageCount; ++stage) {
    if ((stages & kStageBits[stage]) == 0) continue;
    if (pipeline == gl.programs.pipeline && !gl.programs.current && !gl.programs.subroutines.empty())
      gl.programs.subroutines[stage] = {};
    hold(gl, pipeline->stages[stage], program && program->linked->has(kStages[stage]) ? program : nullptr);
  }
  hold(gl, kept, nullptr);
  gl.touch(Dirty::program);
}

void ActiveShaderProgram(Context& gl, GLuint name, GLuint program_name) {
  const auto pipeline = find_pipeline(gl, name);
  if (!pipeline) return;
  Program* program = program_name != 0 ? find_linked_program(gl, program_name) : nullptr;
  if (program || program_name == 0) hold(gl, pipeline->active, program);
}

void ValidateProgramPipeline(Context& gl, GLuint name) {
  const auto pipeline = find_pipeline(gl, name);
  if (!pipeline) return;
  pipeline->log = validation_failure(gl, *pipeline);
  pipeline->validate_status = pipeline->log.empty();
}

void GetProgramPipelineiv(Context& gl, GLuint name, GLenum parameter, GLint* out) {
  const auto pipeline = find_pipeline(gl, name);
  if (!pipeline) return;
  switch (parameter) {
    case GL_ACTIVE_PROGRAM: return StateValue(name_of(pipeline->active)).write_to(out);
    case GL_VALIDATE_STATUS: return StateValue(pipeline->validate_status).write_to(out);
    case GL_INFO_LOG_LENGTH: return StateValue(length_with_terminator(pipeline->log)).write_to(out);
    default:
      if (const auto stage = stage_of(gl, parameter))
        StateValue(name_of(pipeline->stages[static_cast<size_t>(*stage)])).write_to(out);
  }
}

void GetProgramPipelineInfoLog(Context& gl, GLuint name, GLsizei capacity, GLsizei* length, GLchar* out) {
  if (const auto pipeline = find_pipeline(gl, name, GL_INVALID_VALUE))
    return_text(gl, pipeline->log, capacity, length, out);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY(CreateProgramPipelines, ARB_direct_state_access),
    GL_ENTRY(GenProgramPipelines, separable_programs),
    GL_ENTRY(DeleteProgramPipelines, separable_programs),
    GL_ENTRY(IsProgramPipeline, separable_programs),
    GL_DRAW_ENTRY(BindProgramPipeline, separable_programs),
    GL_ENTRY(UseProgramStages, separable_programs),
    GL_ENTRY(ActiveShaderProgram, separable_programs),
    GL_ENTRY(ValidateProgramPipeline, separable_programs),
    GL_ENTRY(GetProgramPipelineiv, separable_programs),
    GL_ENTRY(GetProgramPipelineInfoLog, separable_programs),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_PROGRAM_PIPELINE_BINDING, separable_programs, name_of(gl.programs.pipeline))};

}  // namespace

const ApiTable kPipelineApi{kEntryPoints, kQueries};

}  // namespace paneless::gl
