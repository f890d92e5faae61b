#include "gpu/record/profiler.h"

#include "base/log.h"
#include "base/stats.h"
#include "gpu/adapter/labels.h"
#include "gpu/memory/device_core.h"
#include "gpu/record/render_pass.h"

namespace paneless::gpu {
namespace {

// The last takes all that follows.
constexpr uint32_t kMostSpans = 1023;

std::string size_of(Extent extent, uint32_t samples) {
  return format_text("%u x %u", extent.width, extent.height) +
         (samples > 1 ? format_text(" x %u samples", samples) : "");
}

}  // namespace

Profiler::Profiler(DeviceCore& device)
    : device_(device),
      timestamps_(device.handle(), vkCreateQueryPool,
                  VkQueryPoolCreateInfo{.sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
                                        .queryType = VK_QUERY_TYPE_TIMESTAMP,
                                        .queryCount = kMostSpans + 1},
                  "create a pool of timestamps") {}

void Profiler::begin_span(VkCommandBuffer commands, std::string label) {
  if (labels_.size() == kMostSpans) {
    labels_.back() = "the rest of a long batch";
    return;
  }
  labels_.push_back(std::move(label));
  if (labels_.size() == 1) {
    vkCmdResetQueryPool(commands, timestamps_, 0, kMostSpans + 1);
  } else {
    end_label(commands);
  }
  vkCmdWriteTimestamp(commands, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, timestamps_, labels_.size() - 1);
  begin_label(commands, labels_.back().c_str());
}

void Profiler::end_spans(VkCommandBuffer commands) {
  if (labels_.empty()) return;
  end_label(commands);
  vkCmdWriteTimestamp(commands, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, timestamps_, labels_.size());
}

void Profiler::collect() {
  const std::vector<std::string> labels = std::exchange(labels_, {});
  std::array<uint64_t, kMostSpans + 1> ticks{};
  if (labels.empty() ||
      vkGetQueryPoolResults(device_.handle(), timestamps_, 0, labels.size() + 1, sizeof ticks, ticks.data(),
                            sizeof ticks[0], VK_QUERY_RESULT_64_BIT) != VK_SUCCESS)
    return;
  const uint64_t valid_bits = ~uint64_t{0} >> (64 - device_.adapter().timestamp_bits());
  const double period = device_.adapter().limits().timestampPeriod;
  for (size_t i = 0; i < labels.size(); ++i) {
    const double nanoseconds = period * static_cast<double>((ticks[i + 1] - ticks[i]) & valid_bits);
    add_to_stats(Event::device_work, labels[i], std::chrono::nanoseconds(static_cast<int64_t>(nanoseconds)));
  }
}

std::string label_of(const RenderTarget& target) {
  return (has_colors(target) ? "a pass of " : "a pass with no colours, of ") +
         size_of(target.extent, target.samples);
}

std::string label_of(const Dispatch& dispatch) {
  const auto [x, y, z] = dispatch.groups;
  return dispatch.indirect.block ? "an indirect dispatch"
                                 : format_text("%s of %u x %u x %u groups", dispatch.label, x, y, z);
}

std::string label_of(std::span<const Use> transfer) {
  std::string label = "a transfer";
  for (const Use& use : transfer) {
    label += use.access == Access::read ? " from " : " to ";
    label += use.image ? size_of(use.image->extent(0), use.image->desc().samples) : "a buffer";
  }
  return label;
}

}  // namespace paneless::gpu
