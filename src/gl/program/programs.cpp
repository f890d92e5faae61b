// Program objects and their binaries (ES 3.1 §7.3, §7.5, §7.12).
#include <algorithm>
#include <cstring>

#include "base/log.h"
#include "gl/api/api_table.h"
#include "gl/api/unlocked.h"
#include "gl/draw/forecast.h"
#include "gl/program/objects.h"
#include "gl/program/resources.h"
#include "shader/language/version.h"

namespace paneless::gl {
namespace {

// Makes `result` the outcome of the program's last link.
void install(Context& gl, Program& program, const std::shared_ptr<const shader::Program>& result) {
  if (result->linked) {
    program.linked = std::make_shared<LinkedProgram>(result);
    build_likely_pipeline(gl, *program.linked);
  } else {
    // A program that was tested on a driver with higher limits may not look at the log.
    log(result->exceeds_limit ? LogLevel::warning : LogLevel::info, "program %u does not link:\n%s",
        program.name, result->log.c_str());
  }
  program.link_status = result->linked;
  program.binary_retrievable = program.next_binary_retrievable;
  program.validate_status = false;
  program.log = result->log;
  if (program.users != 0) gl.touch_shared(Dirty::program);
}

// Programs only hand it back, so it needs no registered value.
constexpr GLenum kBinaryFormat = 0x504E4C;

GLuint CreateProgram(Context& gl) {
  auto& names = gl.shared().programs;
  return names.create<Program>(names.reserve())->name;
}

void DeleteProgram(Context& gl, GLuint name) {
  if (name == 0) return;
  if (Program* program = find_program(gl, name)) delete_when_unused(gl, *program);
}

GLboolean IsProgram(Context& gl, GLuint name) {
  const ShaderOrProgram* object = gl.shared().programs.find(name);
  return object && object->is_program ? GL_TRUE : GL_FALSE;
}

void AttachShader(Context& gl, GLuint program_name, GLuint shader_name) {
  Program* program = find_program(gl, program_name);
  Shader* shader = program ? find_shader(gl, shader_name) : nullptr;
  if (!shader) return;
  for (const std::shared_ptr<Shader>& other : program->attached) {
    if (other.get() == shader || (gl.has(es) && other->stage == shader->stage))
      return gl.error(GL_INVALID_OPERATION, "shader %u is already attached for that stage", other->name);
  }
  hold(gl, program->attached.emplace_back(), shader);
}

void DetachShader(Context& gl, GLuint program_name, GLuint shader_name) {
  Program* program = find_program(gl, program_name);
  const Shader* shader = program ? find_shader(gl, shader_name) : nullptr;
  if (!shader) return;
  const auto place = std::ranges::find(program->attached, shader, &std::shared_ptr<Shader>::get);
  if (place == program->attached.end())
    return gl.error(GL_INVALID_OPERATION, "shader %u is not attached", shader_name);
  hold(gl, *place, nullptr);
  program->attached.erase(place);
}

void GetAttachedShaders(Context& gl, GLuint name, GLsizei capacity, GLsizei* count, GLuint* shaders) {
  const Program* program = find_program(gl, name);
  if (!program) return;
  if (capacity < 0) return gl.error(GL_INVALID_VALUE, "the count is negative");
  GLsizei written = 0;
  for (const auto& shader : program->attached) {
    if (shaders && written < capacity) shaders[written++] = shader->name;
  }
  if (count) *count = written;
}

Program* find_program_to_link(Context& gl, GLuint name) {
  Program* program = find_program(gl, name);
  if (program && !program->feedback_hold.expired())
    return gl.fail(GL_INVALID_OPERATION, "transform feedback is active with the program");
  return program;
}

void LinkProgram(Context& gl, GLuint name) {
  Program* program = find_program_to_link(gl, name);
  if (!program) return;
  shader::LinkRequest request = program->next_link;
  std::array<std::vector<std::shared_ptr<const shader::Shader>>, kStageCount> parts;
  for (const std::shared_ptr<Shader>& attached : program->attached) {
    parts[static_cast<size_t>(attached->stage)].push_back(
        attached->result ? attached->result
                         : std::make_shared<shader::Shader>(shader::Shader{attached->stage}));
  }
  const auto kept = gl.shared().programs.share(name);
  const auto link = [&] {
    const shader::Environment& environment = shader_environment(gl);
    for (size_t stage = 0; stage < kStageCount; ++stage) {
      if (!parts[stage].empty()) request.shaders[stage] = shader::combine(environment, parts[stage]);
    }
    return shader::link(environment, request);
  };
  install(gl, *program, compile_unlocked(gl, link));
}

GLuint CreateShaderProgramv(Context& gl, GLenum type, GLsizei count, const GLchar* const* strings) {
  const std::optional<Stage> stage = stage_of(gl, type);
  const std::optional<std::string> source = stage ? join_source(gl, count, strings, nullptr) : std::nullopt;
  if (!stage || !source) return 0;
  const shader::Environment& environment = shader_environment(gl);
  const auto compiled = compile_unlocked(gl, [&] { return shader::compile(environment, *stage, *source); });
  shader::LinkRequest request{.separable = true};
  request.shaders[static_cast<size_t>(*stage)] = compiled;
  const auto result = compile_unlocked(gl, [&] { return shader::link(environment, request); });

  Program& program = *find_program(gl, CreateProgram(gl));
  program.next_link.separable = compiled->compiled;
  install(gl, program, result);
  program.log += compiled->log;
  return program.name;
}

void UseProgram(Context& gl, GLuint name) {
  if (gl.draws.is_capturing()) return gl.error(GL_INVALID_OPERATION, "transform feedback is active");
  if (gl.programs.current && gl.programs.current->delete_pending) gl.claim_objects();
  Program* program = name != 0 ? find_linked_program(gl, name) : nullptr;
  if (name != 0 && !program) return;
  if (program == gl.programs.current.get() && gl.programs.subroutines.empty()) return;
  gl.programs.subroutines.clear();
  hold(gl, gl.programs.current, program);
  gl.touch(Dirty::program);
}

void ValidateProgram(Context& gl, GLuint name) {
  Program* program = find_program(gl, name);
  if (!program) return;
  const std::string failure = validation_failure(*program);
  program->validate_status = failure.empty();
  // The reason why a link failed says more.
  if (program->link_status || program->log.empty()) program->log = failure;
}

std::vector<std::byte> binary_of(const Program& program) {
  return program.link_status ? shader::serialize(program.interface()) : std::vector<std::byte>();
}

void GetProgramBinary(Context& gl, GLuint name, GLsizei capacity, GLsizei* length, GLenum* format,
                      void* out) {
  const Program* program = find_linked_program(gl, name);
  if (!program) return;
  if (capacity < 0) return gl.error(GL_INVALID_VALUE, "the buffer's size is negative");
  const std::vector<std::byte> binary = binary_of(*program);
  if (binary.size() > static_cast<size_t>(capacity))
    return gl.error(GL_INVALID_OPERATION, "the binary needs %zu bytes", binary.size());
  if (out) std::memcpy(out, binary.data(), binary.size());
  if (length) *length = static_cast<GLsizei>(binary.size());
  if (format) *format = kBinaryFormat;
}

void ProgramBinary(Context& gl, GLuint name, GLenum format, const void* binary, GLsizei length) {
  Program* program = find_program_to_link(gl, name);
  if (!program) return;
  if (format != kBinaryFormat)
    return gl.error(GL_INVALID_ENUM, "0x%04X is not a valid binary format", format);
  if (length < 0) return gl.error(GL_INVALID_VALUE, "the length is negative");
  install(gl, *program, shader::deserialize(shader_environment(gl), bytes(binary, binary ? length : 0)));
  if (program->link_status) program->next_link.separable = program->interface().request.separable;
}

bool is_built(const Program& program) {
  return !program.link_status || !program.linked->building || program.linked->building->is_over;
}

struct ProgramParameter {
  GLenum name;
  Features needs;
  StateValue (*get)(Context& gl, const Program& program);
  std::optional<Stage> stage = {};  // That the program must have.
};

// By PrimitiveKind.
constexpr GLenum kInputPrimitives[] = {GL_POINTS, GL_LINES, GL_TRIANGLES, GL_LINES_ADJACENCY,
                                       GL_TRIANGLES_ADJACENCY};
constexpr GLenum kOutputPrimitives[] = {GL_POINTS, GL_LINE_STRIP, GL_TRIANGLE_STRIP};
// By the enumerations of PrimitiveLayout.
constexpr GLenum kDomains[] = {GL_TRIANGLES, GL_QUADS, GL_ISOLINES};
constexpr GLenum kSpacings[] = {GL_EQUAL, GL_FRACTIONAL_EVEN, GL_FRACTIONAL_ODD};

#define PROGRAM_PARAMETER(name, features, ...)                                                         \
  ProgramParameter {                                                                                   \
    name, features,                                                                                    \
        []([[maybe_unused]] Context& gl, const Program& program) -> StateValue { return __VA_ARGS__; } \
  }

// The expression can use the stage's `shader`, and its `layout`.
#define STAGE_PARAMETER(name, features, stage, ...)                                         \
  ProgramParameter {                                                                        \
    name, features,                                                                         \
        [](Context& /*gl*/, const Program& program) -> StateValue {                         \
          const shader::Shader& shader = *program.interface().request.shader(Stage::stage); \
          [[maybe_unused]] const auto& layout = shader.primitives;                          \
          return __VA_ARGS__;                                                               \
        },                                                                                  \
        Stage::stage                                                                        \
  }

constexpr ProgramParameter kParameters[] = {
    PROGRAM_PARAMETER(GL_DELETE_STATUS, es20, program.delete_pending),
    PROGRAM_PARAMETER(GL_LINK_STATUS, es20, program.link_status),
    PROGRAM_PARAMETER(GL_COMPLETION_STATUS_KHR, KHR_parallel_shader_compile, is_built(program)),
    PROGRAM_PARAMETER(GL_VALIDATE_STATUS, es20, program.validate_status),
    PROGRAM_PARAMETER(GL_INFO_LOG_LENGTH, es20, length_with_terminator(program.log)),
    PROGRAM_PARAMETER(GL_ATTACHED_SHADERS, es20, program.attached.size()),
    PROGRAM_PARAMETER(GL_ACTIVE_ATTRIBUTES, es20, attributes_of(program.interface()).size()),
    PROGRAM_PARAMETER(GL_ACTIVE_ATTRIBUTE_MAX_LENGTH, es20, longest_name(attributes_of(program.interface()))),
    PROGRAM_PARAMETER(GL_ACTIVE_UNIFORMS, es20, program.interface().uniforms.size()),
    PROGRAM_PARAMETER(GL_ACTIVE_UNIFORM_MAX_LENGTH, es20, longest_name(program.interface().uniforms)),
    PROGRAM_PARAMETER(GL_PROGRAM_BINARY_LENGTH, es30 | OES_get_program_binary, binary_of(program).size()),
    PROGRAM_PARAMETER(GL_PROGRAM_BINARY_RETRIEVABLE_HINT, es30, program.binary_retrievable),
    PROGRAM_PARAMETER(GL_ACTIVE_UNIFORM_BLOCKS, es30, program.interface().uniform_blocks.size()),
    PROGRAM_PARAMETER(GL_ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH, es30,
                      longest_name(program.interface().uniform_blocks)),
    PROGRAM_PARAMETER(
        GL_TRANSFORM_FEEDBACK_BUFFER_MODE, es30,
        program.interface().request.separate_feedback ? GL_SEPARATE_ATTRIBS : GL_INTERLEAVED_ATTRIBS),
    PROGRAM_PARAMETER(GL_TRANSFORM_FEEDBACK_VARYINGS, es30, program.interface().feedback_varyings.size()),
    PROGRAM_PARAMETER(GL_TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH, es30,
                      longest_name(program.interface().feedback_varyings)),
    PROGRAM_PARAMETER(GL_PROGRAM_SEPARABLE, separable_programs,
                      gl.has(desktop) ? program.link_status&& program.next_link.separable
                                      : program.interface().request.separable),
    PROGRAM_PARAMETER(GL_ACTIVE_ATOMIC_COUNTER_BUFFERS, es31, program.interface().counter_buffers.size()),
    STAGE_PARAMETER(GL_COMPUTE_WORK_GROUP_SIZE, es31, compute, shader.local_size),
    STAGE_PARAMETER(GL_GEOMETRY_VERTICES_OUT, geometry_shaders, geometry, layout.vertices),
    STAGE_PARAMETER(GL_GEOMETRY_INPUT_TYPE, geometry_shaders, geometry,
                    kInputPrimitives[static_cast<size_t>(layout.input)]),
    STAGE_PARAMETER(GL_GEOMETRY_OUTPUT_TYPE, geometry_shaders, geometry,
                    kOutputPrimitives[static_cast<size_t>(layout.output)]),
    STAGE_PARAMETER(GL_GEOMETRY_SHADER_INVOCATIONS, OES_geometry_shader | ARB_gpu_shader5, geometry,
                    layout.invocations),
    STAGE_PARAMETER(GL_TESS_CONTROL_OUTPUT_VERTICES, tessellation_shaders, tess_control, layout.vertices),
    STAGE_PARAMETER(GL_TESS_GEN_MODE, tessellation_shaders, tess_evaluation,
                    kDomains[static_cast<size_t>(layout.domain)]),
    STAGE_PARAMETER(GL_TESS_GEN_SPACING, tessellation_shaders, tess_evaluation,
                    kSpacings[static_cast<size_t>(layout.spacing)]),
    STAGE_PARAMETER(GL_TESS_GEN_VERTEX_ORDER, tessellation_shaders, tess_evaluation,
                    layout.clockwise ? GL_CW : GL_CCW),
    STAGE_PARAMETER(GL_TESS_GEN_POINT_MODE, tessellation_shaders, tess_evaluation,
                    layout.output == PrimitiveKind::points),
};

void GetProgramiv(Context& gl, GLuint name, GLenum parameter, GLint* out) {
  const Program* program = find_program(gl, name);
  const ProgramParameter* row = program ? gl.look_up(kParameters, parameter, "program parameter") : nullptr;
  if (!row) return;
  if (row->stage && !program->interface().request.shader(*row->stage))
    return gl.error(GL_INVALID_OPERATION, "the program has no linked %s shader",
                    shader::name_of(*row->stage));
  row->get(gl, *program).write_to(out);
}

void GetProgramInfoLog(Context& gl, GLuint name, GLsizei capacity, GLsizei* length, GLchar* out) {
  if (const Program* program = find_program(gl, name)) return_text(gl, program->log, capacity, length, out);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY(CreateProgram, es20),
    GL_ENTRY(DeleteProgram, es20),
    GL_ENTRY(IsProgram, es20),
    GL_ENTRY(AttachShader, es20),
    GL_ENTRY(DetachShader, es20),
    GL_ENTRY(GetAttachedShaders, es20),
    GL_ENTRY(LinkProgram, es20),
    GL_DRAW_ENTRY(UseProgram, es20),
    GL_ENTRY(ValidateProgram, es20),
    GL_ENTRY(GetProgramiv, es20),
    GL_ENTRY(GetProgramInfoLog, es20),
    GL_ENTRY(GetProgramBinary, es30 | OES_get_program_binary),
    GL_ENTRY(ProgramBinary, es30 | OES_get_program_binary),
    GL_ENTRY(CreateShaderProgramv, separable_programs),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_CURRENT_PROGRAM, es20, name_of(gl.programs.current)),
    GL_STATE(GL_NUM_PROGRAM_BINARY_FORMATS, es30 | OES_get_program_binary, 1),
    GL_STATE(GL_PROGRAM_BINARY_FORMATS, es30 | OES_get_program_binary, kBinaryFormat),
};

}  // namespace

const ApiTable kProgramApi{kEntryPoints, kQueries};

}  // namespace paneless::gl
