#include "shader/translate.h"

#include <glslang/Public/ShaderLang.h>
#include <glslang/SPIRV/GlslangToSpv.h>

#include "shader/error.h"
#include "shader/source/late_constants.h"
#include "shader/source/version_100.h"

namespace paneless::shader {
namespace {

constexpr std::array kLanguages = {EShLangVertex, EShLangFragment, EShLangCompute};

// glslang reports these when it links. In GLSL ES they fail the compile.
constexpr std::array kCompileErrorsFoundLate = {"Recursion detected", "both gl_FragColor and gl_FragData"};

// Only those that GLSL ES 3.10 has a constant or a check for.
TBuiltInResource resources_of(const Environment& environment) {
  const auto& [vertex, fragment, compute] = environment.per_stage;
  TBuiltInResource resources{};
  const auto set = [](int& limit, uint32_t value) { limit = static_cast<int>(value); };
  set(resources.maxVertexAttribs, environment.vertex_attributes);
  set(resources.maxVertexUniformVectors, environment.uniform_vectors);
  set(resources.maxFragmentUniformVectors, environment.uniform_vectors);
  set(resources.maxComputeUniformComponents, environment.uniform_vectors * 4);
  set(resources.maxVaryingVectors, environment.varying_vectors);
  set(resources.maxVertexOutputVectors, environment.vertex_output_vectors);
  set(resources.maxFragmentInputVectors, environment.varying_vectors);
  set(resources.maxDrawBuffers, environment.draw_buffers);
  set(resources.maxVertexTextureImageUnits, vertex.textures);
  set(resources.maxTextureImageUnits, fragment.textures);
  set(resources.maxComputeTextureImageUnits, compute.textures);
  set(resources.maxCombinedTextureImageUnits, environment.combined.textures);
  set(resources.maxImageUnits, environment.image_units);
  set(resources.maxVertexImageUniforms, vertex.images);
  set(resources.maxFragmentImageUniforms, fragment.images);
  set(resources.maxComputeImageUniforms, compute.images);
  set(resources.maxCombinedImageUniforms, environment.combined.images);
  set(resources.maxCombinedShaderOutputResources, environment.combined_outputs);
  set(resources.maxVertexAtomicCounters, vertex.counters);
  set(resources.maxFragmentAtomicCounters, fragment.counters);
  set(resources.maxComputeAtomicCounters, compute.counters);
  set(resources.maxCombinedAtomicCounters, environment.combined.counters);
  set(resources.maxVertexAtomicCounterBuffers, vertex.counter_buffers);
  set(resources.maxFragmentAtomicCounterBuffers, fragment.counter_buffers);
  set(resources.maxComputeAtomicCounterBuffers, compute.counter_buffers);
  set(resources.maxCombinedAtomicCounterBuffers, environment.combined.counter_buffers);
  set(resources.maxAtomicCounterBindings, environment.counter_buffer_bindings);
  set(resources.maxAtomicCounterBufferSize, environment.counter_buffer_size);
  set(resources.maxComputeWorkGroupCountX, environment.work_group_count[0]);
  set(resources.maxComputeWorkGroupCountY, environment.work_group_count[1]);
  set(resources.maxComputeWorkGroupCountZ, environment.work_group_count[2]);
  set(resources.maxComputeWorkGroupSizeX, environment.work_group_size[0]);
  set(resources.maxComputeWorkGroupSizeY, environment.work_group_size[1]);
  set(resources.maxComputeWorkGroupSizeZ, environment.work_group_size[2]);
  resources.minProgramTexelOffset = environment.min_texel_offset;
  resources.maxProgramTexelOffset = environment.max_texel_offset;
  resources.maxDualSourceDrawBuffersEXT = 1;  // The size of an array that glslang always declares.
  // None of the restrictions that GLSL ES 1.00 appendix A permits.
  resources.limits = {true, true, true, true, true, true, true, true, true};
  return resources;
}

// The tokens as text, each on the line that it came from.
std::string spell(const Preprocessor& source) {
  constexpr int kLongestRunOfNewlines = 16;
  std::string text = format_text("#version %u%s\n", source.version(), source.version() > 100 ? " es" : "");
  for (const LanguageExtension& extension : kLanguageExtensions) {
    if (extension.known_to_glslang && source.enabled(extension.name)) {
      text.append("#extension ").append(extension.name).append(" : enable\n");
    }
  }
  Tokens tokens = source.tokens();
  if (source.version() == 100) respell_version_100(tokens);
  if (defer_unfoldable_constants(tokens, source.version()))
    text += "#extension GL_EXT_shader_non_constant_global_initializers : enable\n";

  int32_t file = -1;
  int32_t line = 0;
  for (const Token& token : tokens) {
    const int64_t step = int64_t{token.line} - line;
    if (token.file != file || step < 0 || step > kLongestRunOfNewlines) {
      text += format_text("\n#line %d %d\n", token.line, token.file);
    } else {
      text.append(step, '\n');
    }
    file = token.file;
    line = token.line;
    text.append(token.text) += ' ';
  }
  return text += '\n';
}

}  // namespace

Translation translate(const Environment& environment, Stage stage, const Preprocessor& source) {
  [[maybe_unused]] static const bool initialized = glslang::InitializeProcess();

  const EShLanguage language = kLanguages[static_cast<size_t>(stage)];
  const TBuiltInResource resources = resources_of(environment);
  const std::string text = spell(source);
  const char* const strings = text.c_str();
  glslang::TShader shader(language);
  shader.setStrings(&strings, 1);
  if (!shader.parse(&resources, 100, EEsProfile, false, false, EShMsgDefault))
    throw Error{shader.getInfoLog()};

  Translation translation{.warnings = shader.getInfoLog()};
  glslang::TProgram program;
  program.addShader(&shader);
  if (program.link(EShMsgDefault)) {
    glslang::GlslangToSpv(*program.getIntermediate(language), translation.spirv);
  } else {
    translation.link_error = program.getInfoLog();
    for (const char* fault : kCompileErrorsFoundLate) {
      if (translation.link_error.find(fault) != std::string::npos) throw Error{translation.link_error};
    }
  }
  return translation;
}

}  // namespace paneless::shader

// GlslangToSpv calls these four only on options that we never set. With definitions here, the linker leaves
// out SPIRV-Tools, which is larger than all the rest of the library and would slow its loading.
namespace glslang {

using Words = std::vector<unsigned>;
// NOLINTBEGIN(readability-identifier-naming, readability-named-parameter)
void SpirvToolsDisassemble(std::ostream&, const Words&) {}
void SpirvToolsStripDebugInfo(const TIntermediate&, Words&, spv::SpvBuildLogger*) {}
void SpirvToolsTransform(const TIntermediate&, Words&, spv::SpvBuildLogger*, const SpvOptions*) {}
void SpirvToolsValidate(const TIntermediate&, Words&, spv::SpvBuildLogger*, bool) {}
// NOLINTEND(readability-identifier-naming, readability-named-parameter)

}  // namespace glslang
