// How much of each kind of resource a stage, and a program, may use.
#include <bit>

#include "shader/error.h"
#include "shader/link/steps.h"

namespace paneless::shader {
namespace {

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

void check_stage_limits(const Environment& environment, const Shader& shader, const Program& program) {
  uint64_t components = 0;
  for (const Resource& uniform : program.uniforms) {
    if (uniform.stage_offsets[static_cast<size_t>(shader.stage)]) {
      components += uint64_t{uniform.array_size} * uniform.type.words();
    }
  }
  const uint32_t reserved = environment.has_compatibility ? kMaxStepBytes : 0;
  // Desktop GL reports what any types reach, and those that need no padding reach twice as much. Khronos's
  // tests hold compute shaders to the report.
  const bool is_lenient = environment.max_desktop_version != 0 && shader.stage != Stage::compute;
  const uint32_t vectors = environment.uniform_vectors * (is_lenient ? 2 : 1);
  if (components > uint64_t{vectors} * 4 ||
      shader.uniform_bytes + reserved > environment.uniform_block_size) {
    fail_limit("the uniforms of the %s shader need more than %u vectors", name_of(shader.stage), vectors);
  }
  if (shader.stage != Stage::compute) return;
  if (shader.local_size[0] == 0) fail("the compute shader declares no work group size");
  if (uint64_t{shader.local_size[0]} * shader.local_size[1] * shader.local_size[2] >
      environment.work_group_invocations) {
    fail_limit("a work group has more than %u invocations", environment.work_group_invocations);
  }
  if (shader.shared_bytes > environment.shared_memory_size) {
    fail_limit("the shared variables need more than %u bytes", environment.shared_memory_size);
  }
}

void check_counts(const ResourceCounts& used, const ResourceCounts& limits, const char* user) {
  for (const auto& [count, name] : kCountedResources) {
    if (used.*count > limits.*count)
      fail_limit("the %s uses %u %s, and %u are allowed", user, used.*count, name, limits.*count);
  }
}

uint32_t active_blocks(const std::vector<Variable>& blocks) {
  uint32_t count = 0;
  for (const Variable& block : blocks)
    count += block.used || block.layout != BlockLayout::packed ? block.elements() : 0;
  return count;
}

}  // namespace

void check_limits(const Environment& environment, const Program& program) {
  ResourceCounts total{0, 0, 0, 0, 0, 0};
  for (const auto& shader : program.request.shaders) {
    if (!shader) continue;
    check_stage_limits(environment, *shader, program);
    ResourceCounts used{0, 0, 0, 0, 0, 0};
    for (const Slot& slot : shader->slots) {
      if (slot.kind != Slot::Kind::tables)
        used.*kCountedResources[static_cast<size_t>(slot.kind)].count += slot.descriptor.count;
    }
    for (const Variable& uniform : shader->uniforms) {
      if (uniform.used && uniform.type.kind == TypeClass::atomic_counter) used.counters += uniform.elements();
    }
    for (const CountedResource& counted : kCountedResources) total.*counted.count += used.*counted.count;
    // Conformance demands that unused blocks count for their stage.
    used.uniform_blocks = active_blocks(shader->uniform_blocks);
    used.storage_blocks = active_blocks(shader->storage_blocks);
    const std::string user = format_text("%s shader", name_of(shader->stage));
    check_counts(used, environment.per_stage[static_cast<size_t>(shader->stage)], user.c_str());
  }
  check_counts(total, environment.combined, "program");
  if (total.images + total.storage_blocks + std::popcount(program.colors.mask) >
      environment.combined_outputs) {
    fail_limit("the program has more than %u images, storage blocks and outputs",
               environment.combined_outputs);
  }
}

}  // namespace paneless::shader
