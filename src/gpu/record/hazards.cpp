#include "gpu/record/hazards.h"

#include <optional>

#include "gpu/adapter/adapter.h"

namespace paneless::gpu {
namespace {

struct Scope {
  VkPipelineStageFlags stages = 0;
  VkAccessFlags reads = 0;
  VkAccessFlags writes = 0;
};

constexpr VkAccessFlags kShaderReads = VK_ACCESS_SHADER_READ_BIT | VK_ACCESS_UNIFORM_READ_BIT;

constexpr struct {
  Unit unit;
  Scope scope;
  std::optional<Capability> needs = {};
} kScopes[] = {
    {Unit::transfer,
     {VK_PIPELINE_STAGE_TRANSFER_BIT, VK_ACCESS_TRANSFER_READ_BIT, VK_ACCESS_TRANSFER_WRITE_BIT}},
    {Unit::front_end, {VK_PIPELINE_STAGE_DRAW_INDIRECT_BIT, VK_ACCESS_INDIRECT_COMMAND_READ_BIT}},
    {Unit::front_end,
     {VK_PIPELINE_STAGE_CONDITIONAL_RENDERING_BIT_EXT, VK_ACCESS_CONDITIONAL_RENDERING_READ_BIT_EXT},
     Capability::conditional_rendering},
    {Unit::compute, {VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT, kShaderReads, VK_ACCESS_SHADER_WRITE_BIT}},
    {Unit::vertex, {VK_PIPELINE_STAGE_DRAW_INDIRECT_BIT, VK_ACCESS_INDIRECT_COMMAND_READ_BIT}},
    {Unit::vertex,
     {VK_PIPELINE_STAGE_VERTEX_INPUT_BIT, VK_ACCESS_INDEX_READ_BIT | VK_ACCESS_VERTEX_ATTRIBUTE_READ_BIT}},
    {Unit::vertex, {VK_PIPELINE_STAGE_VERTEX_SHADER_BIT, kShaderReads, VK_ACCESS_SHADER_WRITE_BIT}},
    {Unit::vertex,
     {VK_PIPELINE_STAGE_TESSELLATION_CONTROL_SHADER_BIT |
      VK_PIPELINE_STAGE_TESSELLATION_EVALUATION_SHADER_BIT},
     Capability::tessellation_stages},
    {Unit::vertex, {VK_PIPELINE_STAGE_GEOMETRY_SHADER_BIT}, Capability::geometry_stage},
    {Unit::vertex,
     {VK_PIPELINE_STAGE_TRANSFORM_FEEDBACK_BIT_EXT, VK_ACCESS_TRANSFORM_FEEDBACK_COUNTER_READ_BIT_EXT,
      VK_ACCESS_TRANSFORM_FEEDBACK_WRITE_BIT_EXT | VK_ACCESS_TRANSFORM_FEEDBACK_COUNTER_WRITE_BIT_EXT},
     Capability::transform_feedback},
    {Unit::fragment, {VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT, kShaderReads, VK_ACCESS_SHADER_WRITE_BIT}},
    {Unit::attachment,
     {VK_PIPELINE_STAGE_EARLY_FRAGMENT_TESTS_BIT | VK_PIPELINE_STAGE_LATE_FRAGMENT_TESTS_BIT,
      VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_READ_BIT, VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT}},
    {Unit::attachment,
     {VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT, VK_ACCESS_COLOR_ATTACHMENT_READ_BIT,
      VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT}},
};

Scope scope_of(const Adapter& adapter, Flags<Unit> units) {
  Scope sum;
  for (const auto& [unit, scope, needs] : kScopes) {
    if (units.any(unit) && (!needs || adapter.has(*needs)))
      sum = {sum.stages | scope.stages, sum.reads | scope.reads, sum.writes | scope.writes};
  }
  return sum;
}

void record(VkCommandBuffer commands, const Scope& before, const Scope& after,
            std::span<VkImageMemoryBarrier> layout_changes = {}) {
  const VkMemoryBarrier barrier{.sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
                                .srcAccessMask = before.writes,
                                .dstAccessMask = after.reads | after.writes};
  for (VkImageMemoryBarrier& change : layout_changes) {
    change.srcAccessMask = barrier.srcAccessMask;
    change.dstAccessMask = barrier.dstAccessMask;
  }
  vkCmdPipelineBarrier(commands, before.stages, after.stages, 0, 1, &barrier, 0, nullptr,
                       layout_changes.size(), layout_changes.data());
}

constexpr size_t index_of(Unit unit) {
  return static_cast<size_t>(unit);
}

}  // namespace

void Hazards::check(const History& history, Unit unit, Access access) {
  if (history.is_written) require(history.writes, unit);
  if (access == Access::write) require(history.reads, unit);
}

void Hazards::mark(History& history, Unit unit, Access access) {
  if (access == Access::read) {
    history.reads[index_of(unit)] = epoch_;
  } else {
    last_writes_[index_of(unit)] = history.writes[index_of(unit)] = epoch_;
    history.is_written = true;
  }
}

void Hazards::mark_cleared(History& history) {
  history.writes[index_of(Unit::attachment)] = epoch_;
  history.is_written = true;
}

// The change is a write. Waiting for `unit` too links it to the barriers that have settled earlier uses.
void Hazards::change_layout(History& history, Unit unit) {
  check(history, unit, Access::write);
  mark(history, unit, Access::write);
  sources_ |= unit;
  targets_ |= unit;
}

void Hazards::expect_pass() {
  History::Epochs writes = last_writes_;
  require(writes, Unit::fragment);
  require(writes, Unit::attachment);
  writes[index_of(Unit::attachment)] = 0;
  require(writes, Unit::vertex);
}

void Hazards::record_barrier(VkCommandBuffer commands, std::span<VkImageMemoryBarrier> layout_changes) {
  record(commands, scope_of(adapter_, sources_), scope_of(adapter_, targets_), layout_changes);
  for (size_t later = 0; later < kUnitCount; ++later) {
    for (size_t earlier = 0; earlier < kUnitCount; ++earlier) {
      if (sources_.any(Unit(earlier)) && targets_.any(Unit(later))) settled_[later][earlier] = epoch_;
    }
  }
  ++epoch_;
  forget();
}

void Hazards::require(const History::Epochs& earlier, Unit unit) {
  for (size_t i = 0; i < kUnitCount; ++i) {
    if (earlier[i] <= settled_[index_of(unit)][i]) continue;
    sources_ |= Unit(i);
    targets_ |= unit;
  }
}

void record_transfer_barrier(VkCommandBuffer commands) {
  record(commands, kScopes[0].scope, kScopes[0].scope);
}

void record_closing_barrier(VkCommandBuffer commands) {
  record(commands, {VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, VK_ACCESS_MEMORY_WRITE_BIT},
         {VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT,
          VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_HOST_READ_BIT, VK_ACCESS_MEMORY_WRITE_BIT});
}

}  // namespace paneless::gpu
