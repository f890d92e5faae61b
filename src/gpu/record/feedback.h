#pragma once

#include "gpu/adapter/vulkan.h"

namespace paneless::gpu {

struct Feedback;

// Both are inside a render pass, and the pipeline must not change between them.
void record_begin_feedback(VkCommandBuffer commands, const Feedback& feedback);
void record_end_feedback(VkCommandBuffer commands, const Feedback& feedback);

}  // namespace paneless::gpu
