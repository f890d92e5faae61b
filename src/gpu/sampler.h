#pragma once

#include <memory>

#include "gpu/resource.h"
#include "gpu/vulkan.h"

namespace paneless::gpu {

class Device;

struct SamplerDesc {};

class Sampler : public Resource {
 public:
  VkSampler handle() const;
};

// One sampler for each description. Bounded, as devices may allow as few as 4,000. Thread-safe.
class SamplerCache {
 public:
  explicit SamplerCache(Device& device);
  std::shared_ptr<Sampler> get(const SamplerDesc& desc);
};

}  // namespace paneless::gpu
