// Shader objects (ES 3.1 §7.1, §7.2, §7.12).
#include "base/log.h"
#include "gl/api/api_table.h"
#include "gl/api/unlocked.h"
#include "gl/program/objects.h"

namespace paneless::gl {
namespace {

std::string_view log_of(const Shader& shader) {
  return shader.result ? std::string_view(shader.result->log) : "";
}

GLuint CreateShader(Context& gl, GLenum type) {
  const std::optional<Stage> stage = stage_of(gl, type);
  if (!stage) return 0;
  auto& names = gl.shared().programs;
  return names.create<Shader>(names.reserve(), *stage)->name;
}

void DeleteShader(Context& gl, GLuint name) {
  if (name == 0) return;
  if (Shader* shader = find_shader(gl, name)) delete_when_unused(gl, *shader);
}

GLboolean IsShader(Context& gl, GLuint name) {
  const ShaderOrProgram* object = gl.shared().programs.find(name);
  return object && !object->is_program ? GL_TRUE : GL_FALSE;
}

void ShaderSource(Context& gl, GLuint name, GLsizei count, const GLchar* const* strings,
                  const GLint* lengths) {
  Shader* shader = find_shader(gl, name);
  if (!shader) return;
  std::optional<std::string> source = join_source(gl, count, strings, lengths);
  if (!source) return;
  shader->source = std::move(source);
  shader->spirv = nullptr;
}

void CompileShader(Context& gl, GLuint name) {
  Shader* shader = find_shader(gl, name);
  if (!shader) return;
  if (shader->spirv)
    return gl.error(GL_INVALID_OPERATION, "shader %u is SPIR-V, which is specialized and not compiled", name);
  if (!shader->source) {
    shader->result = std::make_shared<shader::Shader>(
        shader::Shader{.stage = shader->stage, .log = "ERROR: the shader has no source\n"});
    return;
  }
  const auto kept = gl.shared().programs.share(name);
  const std::string source = *shader->source;
  shader->result =
      compile_unlocked(gl, [&] { return shader::compile(shader_environment(gl), shader->stage, source); });
  if (!shader->result->compiled)
    log(LogLevel::info, "shader %u does not compile:\n%s", name, shader->result->log.c_str());
}

// A hint, and the compiler's tables serve every context of the process.
void ReleaseShaderCompiler(Context& /*gl*/) {}

std::optional<GLint> shader_parameter(Context& gl, const Shader& shader, GLenum parameter) {
  switch (parameter) {
    case GL_SHADER_TYPE: return shader_type_of(shader.stage);
    case GL_DELETE_STATUS: return shader.delete_pending;
    case GL_COMPILE_STATUS: return shader.result && shader.result->compiled;
    case GL_INFO_LOG_LENGTH: return length_with_terminator(log_of(shader));
    case GL_SHADER_SOURCE_LENGTH: return shader.source ? shader.source->size() + 1 : 0;
    case GL_COMPLETION_STATUS_KHR: return GL_TRUE;
    case GL_SPIR_V_BINARY:
      if (gl.has(ARB_gl_spirv)) return shader.spirv != nullptr;
      [[fallthrough]];
    default: return gl.fail(GL_INVALID_ENUM, "0x%04X is not a valid shader parameter", parameter);
  }
}

void GetShaderiv(Context& gl, GLuint name, GLenum parameter, GLint* out) {
  const Shader* shader = find_shader(gl, name);
  if (!shader) return;
  const std::optional<GLint> value = shader_parameter(gl, *shader, parameter);
  if (value && out) *out = *value;
}

void GetShaderInfoLog(Context& gl, GLuint name, GLsizei capacity, GLsizei* length, GLchar* out) {
  if (const Shader* shader = find_shader(gl, name)) return_text(gl, log_of(*shader), capacity, length, out);
}

void GetShaderSource(Context& gl, GLuint name, GLsizei capacity, GLsizei* length, GLchar* out) {
  if (const Shader* shader = find_shader(gl, name))
    return_text(gl, shader->source.value_or(""), capacity, length, out);
}

struct PrecisionFormat {
  GLint least;  // The base-2 logarithms of the range's ends, and of the precision.
  GLint greatest;
  GLint precision;
};

// Below highp is SPIR-V's RelaxedPrecision, for which a device may use 16 bits.
constexpr EnumRow<PrecisionFormat> kPrecisionFormats[] = {
    {GL_LOW_FLOAT, {15, 15, 10}}, {GL_MEDIUM_FLOAT, {15, 15, 10}}, {GL_HIGH_FLOAT, {127, 127, 23}},
    {GL_LOW_INT, {15, 14, 0}},    {GL_MEDIUM_INT, {15, 14, 0}},    {GL_HIGH_INT, {31, 30, 0}},
};

void GetShaderPrecisionFormat(Context& gl, GLenum shader_type, GLenum type, GLint* range, GLint* precision) {
  if (shader_type != GL_VERTEX_SHADER && shader_type != GL_FRAGMENT_SHADER) {
    return gl.error(GL_INVALID_ENUM, "0x%04X is not a vertex or fragment shader type", shader_type);
  }
  const auto* row = gl.look_up(kPrecisionFormats, type, "precision type");
  if (!row) return;
  StateValue(std::array{row->value.least, row->value.greatest}).write_to(range);
  if (precision) *precision = row->value.precision;
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY(CreateShader, es20),    GL_ENTRY(DeleteShader, es20),
    GL_ENTRY(IsShader, es20),        GL_ENTRY(ShaderSource, es20),
    GL_ENTRY(CompileShader, es20),   GL_ENTRY(ReleaseShaderCompiler, es20),
    GL_ENTRY(GetShaderiv, es20),     GL_ENTRY(GetShaderInfoLog, es20),
    GL_ENTRY(GetShaderSource, es20), GL_ENTRY(GetShaderPrecisionFormat, es20),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_SHADER_COMPILER, es20, true),
};

}  // namespace

std::optional<std::string> join_source(Context& gl, GLsizei count, const GLchar* const* strings,
                                       const GLint* lengths) {
  if (count < 0) {
    gl.error(GL_INVALID_VALUE, "the count is negative");
    return std::nullopt;
  }
  std::string source;
  for (GLsizei i = 0; i < count; ++i) {
    if (!strings || !strings[i]) {
      gl.error(GL_INVALID_VALUE, "string %d is null", i);
      return std::nullopt;
    }
    std::string_view text =
        lengths && lengths[i] >= 0 ? std::string_view(strings[i], lengths[i]) : strings[i];
    // A length that counts the terminator, or a byte-order mark of a second file, is not meant as source.
    if (text.find('\0') == text.size() - 1 && !text.empty()) text.remove_suffix(1);
    if (i > 0 && text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
    source += text;
  }
  return source;
}

const ApiTable kShaderApi{kEntryPoints, kQueries};

}  // namespace paneless::gl
