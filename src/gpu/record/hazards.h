#pragma once

#include <array>
#include <span>

#include "base/flags.h"
#include "gpu/adapter/vulkan.h"
#include "gpu/memory/resource.h"

namespace paneless::gpu {

class Adapter;

// The parts of a device that a barrier can order apart.
enum class Unit : uint8_t {
  transfer,
  compute,
  front_end,  // Reads indirect dispatches and predicates. Few commands need to stall it.
  vertex,     // All of a draw that comes before the rasterizer.
  fragment,
  attachment,
};
constexpr size_t kUnitCount = 6;

// By Unit, the last epochs in which a batch read and wrote a resource, or 0. An epoch is the span between two
// barriers, counted from 1.
struct History {
  using Epochs = std::array<uint32_t, kUnitCount>;

  bool is_empty() const { return reads == Epochs() && !is_written; }

  Epochs reads{};
  Epochs writes{};
  uint32_t stored_in = 0;  // The last run of unordered stores that had one to it. See Stream::order_stores().
  bool is_written = false;
};

// Works out the barriers of one command buffer. Each waits for the units whose work conflicts, and holds up
// only those that it conflicts with: a GPU flushes no other cache, and keeps its other units busy.
class Hazards {
 public:
  explicit Hazards(const Adapter& adapter) : adapter_(adapter) {}

  // Asks for a barrier if the access conflicts with an earlier one.
  void check(const History& history, Unit unit, Access access);
  // Notes an access of this epoch.
  void mark(History& history, Unit unit, Access access);
  // Notes a pass that only cleared the image. That is seldom sampled, so expect_pass() leaves it out.
  void mark_cleared(History& history);
  // Asks for a barrier in which an image can change its layout for `unit`.
  void change_layout(History& history, Unit unit);
  // Asks for what makes all writes so far visible to the draws of a render pass. What a pass has drawn is
  // left out for the vertex unit, which seldom reads it, and can then run while that pass ends.
  void expect_pass();
  void wait_for_everything() { sources_ = targets_ = Flags<Unit>::all(); }

  bool needs_barrier() const { return sources_.any(); }
  // Begins the next epoch.
  void record_barrier(VkCommandBuffer commands, std::span<VkImageMemoryBarrier> layout_changes);
  // For conflicts of a command with itself, which no barrier can settle.
  void forget() { sources_ = targets_ = {}; }

 private:
  void require(const History::Epochs& earlier, Unit unit);

  const Adapter& adapter_;
  uint32_t epoch_ = 1;
  History::Epochs last_writes_{};
  // For each unit, the epochs of the others that it is ordered after.
  std::array<History::Epochs, kUnitCount> settled_{};
  Flags<Unit> sources_;
  Flags<Unit> targets_;
};

// Between two transfers.
void record_transfer_barrier(VkCommandBuffer commands);
// Makes all that ran before visible to all that comes after, the host included.
void record_closing_barrier(VkCommandBuffer commands);

}  // namespace paneless::gpu
