#pragma once

#include "gpu/adapter/vulkan.h"

namespace paneless::gpu {

struct Feedback;

// The commands of VK_EXT_transform_feedback. Null on a device that lacks it.
struct FeedbackCommands {
  explicit FeedbackCommands(VkDevice device);

  // Both are inside a render pass, and the pipeline must not change between them.
  void record_begin(VkCommandBuffer commands, const Feedback& feedback) const;
  void record_end(VkCommandBuffer commands, const Feedback& feedback) const;

  PFN_vkCmdBindTransformFeedbackBuffersEXT bind;
  PFN_vkCmdBeginTransformFeedbackEXT begin;
  PFN_vkCmdEndTransformFeedbackEXT end;
  PFN_vkCmdBeginQueryIndexedEXT begin_query;
  PFN_vkCmdEndQueryIndexedEXT end_query;
  PFN_vkCmdDrawIndirectByteCountEXT draw;
};

}  // namespace paneless::gpu
