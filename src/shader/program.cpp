#include "shader/program.h"

#include <algorithm>

#include "shader/content_cache.h"
#include "shader/error.h"
#include "shader/link/steps.h"

namespace paneless::shader {
namespace {

constexpr size_t kCacheBytes = 16 << 20;

struct CountedResource {
  uint32_t ResourceCounts::*count;
  const char* name;
};

// In the order of Slot::Kind, then counters.
constexpr std::array<CountedResource, 6> kCountedResources = {{
    {&ResourceCounts::textures, "samplers"},
    {&ResourceCounts::images, "images"},
    {&ResourceCounts::uniform_blocks, "uniform blocks"},
    {&ResourceCounts::storage_blocks, "storage blocks"},
    {&ResourceCounts::counter_buffers, "atomic counter buffers"},
    {&ResourceCounts::counters, "atomic counters"},
}};

// ES 3.1 §7.3
void check_stages(const LinkRequest& request) {
  const Shader* vertex = request.shader(Stage::vertex);
  const Shader* fragment = request.shader(Stage::fragment);
  const Shader* compute = request.shader(Stage::compute);
  for (const auto& shader : request.shaders) {
    if (shader && !shader->compiled) fail("the %s shader is not compiled", name_of(shader->stage));
    if (shader && !shader->link_error.empty()) throw Error{shader->link_error};
  }
  if (compute && (vertex || fragment)) fail("a compute shader cannot be linked with other stages");
  if (!compute && !vertex && !fragment) fail("the program has no shaders");
  if (!compute && !request.separable && (!vertex || !fragment)) {
    fail("the program has no %s shader", name_of(vertex ? Stage::fragment : Stage::vertex));
  }
  if (vertex && fragment && vertex->version != fragment->version) {
    fail("the shaders have different versions, %u and %u", vertex->version, fragment->version);
  }
}

void check_stage_limits(const Environment& environment, const Shader& shader, const Program& program) {
  uint64_t components = 0;
  for (const Resource& uniform : program.uniforms) {
    if (uniform.stage_offsets[static_cast<size_t>(shader.stage)]) {
      components += uint64_t{uniform.array_size} * uniform.type.components();
    }
  }
  if (components > uint64_t{environment.uniform_vectors} * 4 ||
      shader.uniform_bytes > environment.uniform_block_size) {
    fail("the uniforms of the %s shader need more than %u vectors", name_of(shader.stage),
         environment.uniform_vectors);
  }
  if (shader.stage != Stage::compute) return;
  if (shader.local_size[0] == 0) fail("the compute shader declares no work group size");
  if (uint64_t{shader.local_size[0]} * shader.local_size[1] * shader.local_size[2] >
      environment.work_group_invocations) {
    fail("a work group has more than %u invocations", environment.work_group_invocations);
  }
  if (shader.shared_bytes > environment.shared_memory_size) {
    fail("the shared variables need more than %u bytes", environment.shared_memory_size);
  }
}

void check_counts(const ResourceCounts& used, const ResourceCounts& limits, const char* user) {
  for (const auto& [count, name] : kCountedResources) {
    if (used.*count > limits.*count)
      fail("the %s uses %u %s, and %u are allowed", user, used.*count, name, limits.*count);
  }
}

uint32_t active_blocks(const std::vector<Variable>& blocks) {
  uint32_t count = 0;
  for (const Variable& block : blocks)
    count += block.used || block.layout != BlockLayout::packed ? block.elements() : 0;
  return count;
}

void check_limits(const Environment& environment, const Program& program) {
  ResourceCounts total{0, 0, 0, 0, 0, 0};
  for (const auto& shader : program.request.shaders) {
    if (!shader) continue;
    check_stage_limits(environment, *shader, program);
    ResourceCounts used{0, 0, 0, 0, 0, 0};
    for (const Slot& slot : shader->slots)
      used.*kCountedResources[static_cast<size_t>(slot.kind)].count += slot.descriptor.count;
    for (const Variable& uniform : shader->uniforms) {
      if (uniform.used && uniform.type.kind == TypeClass::atomic_counter) used.counters += uniform.elements();
    }
    used.uniform_blocks = active_blocks(shader->uniform_blocks);
    used.storage_blocks = active_blocks(shader->storage_blocks);
    const std::string user = format_text("%s shader", name_of(shader->stage));
    check_counts(used, environment.per_stage[static_cast<size_t>(shader->stage)], user.c_str());
    for (const CountedResource& counted : kCountedResources) total.*counted.count += used.*counted.count;
  }
  check_counts(total, environment.combined, "program");
  if (total.images + total.storage_blocks + std::popcount(program.colors.mask) >
      environment.combined_outputs) {
    fail("the program has more than %u images, storage blocks and outputs", environment.combined_outputs);
  }
}

void link_into(Program& program, const Environment& environment) {
  const LinkRequest& request = program.request;
  check_stages(request);
  link_inputs_and_outputs(environment, program);
  link_feedback(environment, program);
  link_uniforms(environment, program);
  link_blocks(environment, program);
  check_limits(environment, program);

  const Shader* vertex = request.shader(Stage::vertex);
  const Shader* fragment = request.shader(Stage::fragment);
  if (vertex && fragment)
    program.code = make_graphics_code(program, program, match_varyings(*vertex, *fragment, false));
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
  for (const std::string& name : request.feedback_varyings) key += '>' + name + '\0';
  return key;
}

size_t words_in(const Code& code) {
  size_t words = code.capturing_spirv.size();
  for (const auto& spirv : code.spirv) words += spirv.size();
  return words;
}

size_t approximate_bytes(const Program& program) {
  size_t words = words_in(program.code);
  // It keeps its shaders alive.
  for (const auto& shader : program.request.shaders)
    words += shader ? shader->spirv.size() + shader->stored_spirv.size() + shader->source.size() / 4 : 0;
  return sizeof program + words * 4 +
         (program.uniforms.size() + program.buffer_variables.size()) * sizeof(Resource);
}

}  // namespace

Resource resource_for(const Leaf& leaf, Stage stage) {
  return {.name = leaf.listed_name(),
          .type = leaf.variable->type,
          .is_array = leaf.array.has_value(),
          .array_size = leaf.elements(),
          .stages = stage,
          .format = leaf.variable->format};
}

// GLSL ES 3.10 §4.2.6
const char* type_difference(const Variable& a, const Variable& b, bool with_precision) {
  if (a.type != b.type || a.structure_name != b.structure_name) return "types";
  if (!std::ranges::equal(a.dimensions, b.dimensions, {}, &Dimension::size, &Dimension::size))
    return "array sizes";
  if (!std::ranges::equal(a.members, b.members, {}, &Variable::name, &Variable::name)) return "members";
  if (a.format != b.format) return "formats";
  if (with_precision && a.precision != b.precision) return "precisions";
  for (size_t i = 0; i < a.members.size(); ++i) {
    if (const char* difference = type_difference(a.members[i], b.members[i], with_precision))
      return difference;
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
    *program = {.log = error.log};
  }
  cache.insert(std::move(key), program, approximate_bytes(*program));
  return program;
}

std::shared_ptr<const Code> connect(const Program& vertex, const Program& fragment) {
  static auto& cache = *new ContentCache<Code>(kCacheBytes);

  std::string key = cache_key(vertex.request) + cache_key(fragment.request);
  if (auto known = cache.find(key)) return known;

  auto code = std::make_shared<Code>();
  try {
    const std::vector<Varying> varyings = match_varyings(*vertex.request.shader(Stage::vertex),
                                                         *fragment.request.shader(Stage::fragment), true);
    *code = make_graphics_code(vertex, fragment, varyings);
  } catch (const Error& error) {
    code->mismatch = error.log;
  }
  cache.insert(std::move(key), code, sizeof(Code) + words_in(*code) * 4);
  return code;
}

}  // namespace paneless::shader
