#include "shader/program.h"

#include <algorithm>

#include "shader/content_cache.h"
#include "shader/entry/code.h"
#include "shader/error.h"
#include "shader/link/steps.h"

namespace paneless::shader {
namespace {

constexpr size_t kCacheBytes = 16 << 20;

// GL 4.6 §7.3, ES 3.2 §7.3
void check_stages(const LinkRequest& request) {
  const Shader* first = nullptr;
  for (const auto& shader : request.shaders) {
    if (!shader) continue;
    if (!shader->compiled) fail("the %s shader is not compiled", name_of(shader->stage));
    if (!shader->link_error.empty()) throw Error{shader->link_error};
    if (!first) first = shader.get();
    if (shader->stage == Stage::compute && first != shader.get())
      fail("a compute shader cannot be linked with other stages");
    if (shader->foreign.has_value() != first->foreign.has_value()) fail("SPIR-V cannot be linked with GLSL");
    if (shader->is_desktop != first->is_desktop) fail("GLSL ES cannot be linked with desktop GLSL");
    if (!shader->is_desktop && shader->version != first->version &&
        std::min(shader->version, first->version) < 310)
      fail("the shaders have different versions, %u and %u", first->version, shader->version);
  }
  if (!first) fail("the program has no shaders");
  if (first->stage == Stage::compute || request.separable) return;

  const auto require = [&](Stage stage, bool needed) {
    if (needed && !request.shader(stage)) fail("the program has no %s shader", name_of(stage));
  };
  require(Stage::vertex, !first->is_desktop || first->stage != Stage::fragment);
  require(Stage::tess_control, !first->is_desktop && request.shader(Stage::tess_evaluation));
  require(Stage::tess_evaluation, request.shader(Stage::tess_control));
  require(Stage::fragment, !first->is_desktop);
}

// The resources of SPIR-V have no names (GL 4.6 §7.3.1.1). Those that they had here only told them apart.
void forget_names(Program& program) {
  for (Resources* list : {&program.inputs, &program.outputs, &program.uniforms, &program.uniform_blocks,
                          &program.storage_blocks, &program.buffer_variables, &program.feedback_varyings}) {
    for (Resource& resource : *list) resource.name.clear();
  }
}

void link_into(Program& program, const Environment& environment) {
  const LinkRequest& request = program.request;
  // With no shaders, all stages are the fixed ones (GL 4.6 compatibility §7.3).
  program.linked = environment.has_compatibility && request.shaders == decltype(request.shaders)();
  if (program.linked) return;
  check_stages(request);
  program.log = check_varyings(environment, request);
  link_inputs_and_outputs(environment, program);
  link_feedback(environment, program);
  link_uniforms(environment, program);
  link_blocks(environment, program);
  link_subroutines(environment, program);
  check_limits(environment, program);
  if (std::ranges::any_of(request.shaders, [](const auto& shader) { return shader && shader->foreign; }))
    forget_names(program);

  program.device_captures = environment.device_captures != 0;
  program.has_base_instance = environment.has_base_instance != 0;
  Chain chain{};
  for (size_t stage = 0; stage < chain.size(); ++stage)
    chain[stage] = request.shaders[stage] ? &program : nullptr;
  const bool is_whole = request.shader(Stage::vertex) &&
                        (request.shader(Stage::fragment) || !request.separable) &&
                        !request.shader(Stage::tess_control) == !request.shader(Stage::tess_evaluation);
  if (is_whole) program.code = make_graphics_code(chain, 0);
  if (const Shader* compute = request.shader(Stage::compute)) program.code = make_compute_code(*compute);
  program.linked = true;
}

std::string cache_key(const LinkRequest& request) {
  std::string key = "|";
  for (const auto& shader : request.shaders) key += std::to_string(shader ? shader->serial : 0) + ' ';
  key += request.separable ? 'S' : '-';
  key += request.separate_feedback ? 'F' : '-';
  for (const auto& [name, location] : request.attribute_bindings)
    key += std::to_string(location) + '=' + name + '\0';
  for (const auto& [name, place] : request.color_bindings)
    key += std::to_string(place.location) + ',' + std::to_string(place.index) + ':' + name + '\0';
  for (const std::string& name : request.feedback_varyings) key += '>' + name + '\0';
  return key;
}

size_t words_in(const Code& code) {
  size_t words = code.capturing_spirv.size();
  for (const auto& spirv : code.spirv) words += spirv.size();
  return words;
}

size_t approximate_bytes(const Program& program) {
  size_t bytes = sizeof program + words_in(program.code) * 4;
  // It keeps its shaders alive.
  for (const auto& shader : program.request.shaders) bytes += shader ? approximate_bytes(*shader) : 0;
  return bytes + (program.uniforms.size() + program.buffer_variables.size()) * sizeof(Resource);
}

}  // namespace

const Shader* LinkRequest::last_vertex_shader() const {
  for (const Stage stage : {Stage::geometry, Stage::tess_evaluation, Stage::vertex}) {
    if (shader(stage)) return shader(stage);
  }
  return nullptr;
}

Resource resource_for(const Leaf& leaf, Stage stage) {
  return {.name = leaf.listed_name(),
          .type = leaf.variable->type,
          .is_array = leaf.array.has_value(),
          .array_size = leaf.elements(),
          .stages = stage,
          .format = leaf.variable->format};
}

// GLSL ES 3.10 §4.2.6
const char* type_difference(const Variable& a, const Variable& b, Flags<Detail> details) {
  const bool compares_names = details.any(Detail::structure_names);
  if (a.type != b.type || (compares_names && a.structure_name != b.structure_name)) return "types";
  if (!std::ranges::equal(a.dimensions, b.dimensions, {}, &Dimension::size, &Dimension::size))
    return "array sizes";
  if (!std::ranges::equal(a.members, b.members, {}, &Variable::name, &Variable::name)) return "members";
  if (a.format != b.format) return "formats";
  if (details.any(Detail::precisions) && a.precision != b.precision) return "precisions";
  for (size_t i = 0; i < a.members.size(); ++i) {
    if (const char* difference = type_difference(a.members[i], b.members[i], details)) return difference;
  }
  return nullptr;
}

std::shared_ptr<const Program> link(const Environment& environment, const LinkRequest& request) {
  static auto& cache = *new ContentCache<Program>(kCacheBytes);  // Never destroyed: calls may come at exit.

  std::string key =
      std::string(reinterpret_cast<const char*>(&environment), sizeof environment) + cache_key(request);
  if (auto known = cache.find(key)) return known;

  auto program = std::make_shared<Program>(Program{.request = request});
  try {
    link_into(*program, environment);
  } catch (const Error& error) {
    *program = {.log = error.log, .exceeds_limit = error.exceeds_limit};
  }
  cache.insert(std::move(key), program, approximate_bytes(*program));
  return program;
}

std::shared_ptr<const Code> connect(const Chain& chain, uint32_t patch_vertices, const FixedSteps& steps) {
  static auto& cache = *new ContentCache<Code>(kCacheBytes);

  std::string key =
      std::string(reinterpret_cast<const char*>(&steps), sizeof steps) + std::to_string(patch_vertices);
  for (const Program* program : chain) key += program ? cache_key(program->request) : "|";
  if (auto known = cache.find(key)) return known;

  auto code = std::make_shared<Code>();
  try {
    *code = make_graphics_code(chain, patch_vertices, steps);
  } catch (const Error& error) {
    code->mismatch = error.log;
  }
  cache.insert(std::move(key), code, sizeof(Code) + words_in(*code) * 4);
  return code;
}

}  // namespace paneless::shader
