#include "gpu/record/feedback.h"

#include "gpu/program/draw_state.h"

namespace paneless::gpu {
namespace {

struct Counters {
  explicit Counters(const Feedback& feedback) {
    for (uint32_t i = 0; i < kMaxFeedbackBuffers; ++i) {
      if (!feedback.buffers[i].block) continue;
      buffers[i] = feedback.counters.buffer();
      offsets[i] = feedback.counters.offset + i * sizeof(uint32_t);
      count = i + 1;
    }
  }

  uint32_t count = 0;
  VkBuffer buffers[kMaxFeedbackBuffers]{};
  VkDeviceSize offsets[kMaxFeedbackBuffers]{};
};

}  // namespace

FeedbackCommands::FeedbackCommands(VkDevice device)
    : bind(PANELESS_DEVICE_FUNCTION(device, vkCmdBindTransformFeedbackBuffersEXT)),
      begin(PANELESS_DEVICE_FUNCTION(device, vkCmdBeginTransformFeedbackEXT)),
      end(PANELESS_DEVICE_FUNCTION(device, vkCmdEndTransformFeedbackEXT)),
      begin_query(PANELESS_DEVICE_FUNCTION(device, vkCmdBeginQueryIndexedEXT)),
      end_query(PANELESS_DEVICE_FUNCTION(device, vkCmdEndQueryIndexedEXT)),
      draw(PANELESS_DEVICE_FUNCTION(device, vkCmdDrawIndirectByteCountEXT)) {}

void FeedbackCommands::record_begin(VkCommandBuffer commands, const Feedback& feedback) const {
  const Counters counters(feedback);
  VkBuffer buffers[kMaxFeedbackBuffers]{};
  VkDeviceSize offsets[kMaxFeedbackBuffers]{};
  VkDeviceSize sizes[kMaxFeedbackBuffers]{};
  for (uint32_t i = 0; i < counters.count; ++i) {
    // A binding cannot be null, so a gap is an empty range.
    const BufferRange range =
        feedback.buffers[i].block ? feedback.buffers[i] : BufferRange{feedback.counters.block};
    buffers[i] = range.buffer();
    offsets[i] = range.offset;
    sizes[i] = range.size;
  }
  bind(commands, 0, counters.count, buffers, offsets, sizes);
  begin(commands, 0, counters.count, counters.buffers, counters.offsets);
}

void FeedbackCommands::record_end(VkCommandBuffer commands, const Feedback& feedback) const {
  const Counters counters(feedback);
  end(commands, 0, counters.count, counters.buffers, counters.offsets);
}

}  // namespace paneless::gpu
