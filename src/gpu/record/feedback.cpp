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

void record_begin_feedback(VkCommandBuffer commands, const Feedback& feedback) {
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
  vkCmdBindTransformFeedbackBuffersEXT(commands, 0, counters.count, buffers, offsets, sizes);
  vkCmdBeginTransformFeedbackEXT(commands, 0, counters.count, counters.buffers, counters.offsets);
}

void record_end_feedback(VkCommandBuffer commands, const Feedback& feedback) {
  const Counters counters(feedback);
  vkCmdEndTransformFeedbackEXT(commands, 0, counters.count, counters.buffers, counters.offsets);
}

}  // namespace paneless::gpu
