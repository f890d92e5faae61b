#pragma once

#include <string>
#include <vector>

#include "gpu/adapter/vulkan.h"
#include "gpu/record/stream.h"

namespace paneless::gpu {

// For the statistics, cuts a batch's commands into spans, which it times on the device and labels for other
// tools. A span lasts until the next begins, and so includes the barrier after it.
class Profiler {
 public:
  explicit Profiler(DeviceCore& device);

  // Outside a render pass.
  void begin_span(VkCommandBuffer commands, std::string label);
  void end_spans(VkCommandBuffer commands);
  // Once the batch has run.
  void collect();

 private:
  DeviceCore& device_;
  Owned<VkQueryPool, vkDestroyQueryPool> timestamps_;
  std::vector<std::string> labels_;
};

std::string label_of(const RenderTarget& target);
std::string label_of(const Dispatch& dispatch);
std::string label_of(std::span<const Use> transfer);

}  // namespace paneless::gpu
