#include "build.h"

#include <algorithm>
#include <spirv-tools/libspirv.hpp>

#include "shader/translate.h"

namespace paneless::shader {
namespace {

void require_valid(const std::vector<uint32_t>& spirv) {
  if (spirv.empty()) return;
  std::string complaints;
  spvtools::SpirvTools tools(SPV_ENV_VULKAN_1_3);
  tools.SetMessageConsumer(
      [&](spv_message_level_t, const char*, const spv_position_t&, const char* text) { complaints += text; });
  spvtools::ValidatorOptions options;
  options.SetUniformBufferStandardLayout(true);
  tools.Validate(spirv.data(), spirv.size(), options);
  REQUIRE(complaints == "");
}

}  // namespace

Environment full_environment() {
  return {.extensions = kAllExtensions, .counter_buffer_bindings = 2};
}

Environment desktop_environment() {
  Environment environment = full_environment();
  environment.max_version = 320;
  environment.max_desktop_version = 460;
  environment.device_captures = 1;
  return environment;
}

std::string compile_error(Stage stage, const std::string& source, const Environment& environment) {
  const auto shader = compile(environment, stage, source);
  REQUIRE((shader->compiled || !shader->log.empty()));
  return shader->compiled ? "" : shader->log;
}

std::vector<uint32_t> unlowered(Stage stage, const std::string& source) {
  std::vector<uint32_t> words;
  const std::string_view text = source;
  translate(full_environment(), stage, {&text, 1}, [&](Module& module) { words = module.words(); });
  return words;
}

LinkRequest request_for(const Sources& sources, const Environment& environment) {
  std::map<Stage, std::vector<std::shared_ptr<const Shader>>> parts;
  for (const auto& [stage, source] : sources) {
    REQUIRE(compile_error(stage, source, environment) == "");
    parts[stage].push_back(compile(environment, stage, source));
  }
  LinkRequest request;
  for (const auto& [stage, shaders] : parts)
    request.shaders[static_cast<size_t>(stage)] = combine(environment, shaders);
  return request;
}

LinkRequest request_for(const std::string& vertex, const std::string& fragment) {
  return request_for(Sources{{Stage::vertex, vertex}, {Stage::fragment, fragment}});
}

std::string link_error(const LinkRequest& request, const Environment& environment) {
  const ProgramPointer program = link(environment, request);
  REQUIRE(program->linked == program->log.empty());
  std::ranges::for_each(program->code.spirv, require_valid);
  require_valid(program->code.capturing_spirv);
  return program->log;
}

ProgramPointer build(const LinkRequest& request, const Environment& environment) {
  REQUIRE(link_error(request, environment) == "");
  return link(environment, request);
}

ProgramPointer build(const std::string& vertex, const std::string& fragment) {
  return build(request_for(vertex, fragment));
}

ProgramPointer build_compute(const std::string& source) {
  return build(request_for(Sources{{Stage::compute, source}}));
}

const Resource& named(const Resources& resources, const std::string& name) {
  INFO(name);
  const auto found = std::ranges::find(resources, name, &Resource::name);
  REQUIRE((found != resources.end()));
  return *found;
}

std::string repeat(const std::string& text, size_t count) {
  std::string all;
  for (size_t i = 0; i < count; ++i) all += text;
  return all;
}

}  // namespace paneless::shader
