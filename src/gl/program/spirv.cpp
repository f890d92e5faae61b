// Shaders that a program brings as SPIR-V (GL 4.6 §7.2).
#include "gl/program/spirv.h"

#include <algorithm>
#include <cstring>

#include "base/log.h"
#include "gl/api/api_table.h"
#include "gl/api/unlocked.h"
#include "gl/program/objects.h"
#include "shader/foreign.h"

namespace paneless::gl {
namespace {

void ShaderBinary(Context& gl, GLsizei count, const GLuint* names, GLenum format, const void* binary,
                  GLsizei length) {
  if (count < 0 || length < 0) return gl.error(GL_INVALID_VALUE, "the count or the length is negative");
  if (format != GL_SHADER_BINARY_FORMAT_SPIR_V || !gl.has(ARB_gl_spirv))
    return gl.error(GL_INVALID_ENUM, "0x%04X is not a shader binary format", format);
  std::optional<std::vector<uint32_t>> words = shader::spirv_words(bytes(binary, binary ? length : 0));
  if (!words) return gl.error(GL_INVALID_VALUE, "the binary is not SPIR-V");
  std::vector<Shader*> shaders;
  Flags<Stage> stages;
  for (GLsizei i = 0; names && i < count; ++i) {
    Shader* shader = shaders.emplace_back(find_shader(gl, names[i]));
    if (!shader) return;
    if (stages.any(shader->stage))
      return gl.error(GL_INVALID_OPERATION, "two of the shaders are of one stage");
    stages |= shader->stage;
  }
  const auto module = std::make_shared<const std::vector<uint32_t>>(std::move(*words));
  for (Shader* shader : shaders) {
    shader->spirv = module;
    shader->source.reset();
    shader->result = nullptr;
  }
}

void SpecializeShader(Context& gl, GLuint name, const GLchar* entry_point, GLuint count, const GLuint* ids,
                      const GLuint* values) {
  Shader* shader = find_shader(gl, name);
  if (!shader) return;
  if (!shader->spirv) return gl.error(GL_INVALID_OPERATION, "shader %u has no SPIR-V", name);
  if (shader->result && shader->result->compiled)
    return gl.error(GL_INVALID_OPERATION, "shader %u is specialized already", name);
  if (!entry_point || (count != 0 && (!ids || !values)))
    return gl.error(GL_INVALID_VALUE, "an argument is null");
  shader::ForeignModule foreign{*shader->spirv, entry_point};
  for (GLuint i = 0; i < count; ++i) foreign.constants[ids[i]] = values[i];
  const std::string lack = shader::what_is_lacking(foreign, shader->stage);

  const auto kept = gl.shared().programs.share(name);
  shader->result = compile_unlocked(
      gl, [&] { return shader::specialize(shader_environment(gl), shader->stage, foreign); });
  if (!lack.empty()) return gl.error(GL_INVALID_VALUE, "%s", lack.c_str());
  if (!shader->result->compiled)
    log(LogLevel::info, "shader %u cannot be specialized:\n%s", name, shader->result->log.c_str());
}

std::vector<GLenum> binary_formats(const Context& gl) {
  return std::vector<GLenum>(gl.has(ARB_gl_spirv) ? 1 : 0, GL_SHADER_BINARY_FORMAT_SPIR_V);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY(ShaderBinary, es20),
    GL_ENTRY(SpecializeShader, ARB_gl_spirv),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_NUM_SHADER_BINARY_FORMATS, es20, binary_formats(gl).size()),
    GL_STATE(GL_SHADER_BINARY_FORMATS, es20, binary_formats(gl)),
    GL_STATE(GL_NUM_SPIR_V_EXTENSIONS, ARB_spirv_extensions, spirv_extension_names(gl).size()),
};

}  // namespace

std::span<const char* const> spirv_extension_names(const Context& gl) {
  const std::span all = shader::kSpirvExtensions;
  return all.first(gl.has(ARB_shader_draw_parameters) ? all.size() : all.size() - 1);
}

const ApiTable kSpirvApi{kEntryPoints, kQueries};

}  // namespace paneless::gl
