#pragma once

#include <array>
#include <memory>
#include <mutex>
#include <unordered_map>

#include "base/bytes.h"
#include "gpu/adapter/vulkan.h"
#include "gpu/memory/compare_op.h"
#include "gpu/memory/resource.h"
#include "gpu/pixels/format.h"

namespace paneless::gpu {

class DeviceCore;

enum class Filter : uint8_t { nearest, linear };
enum class MipFilter : uint8_t { nearest, linear, none };
enum class Wrap : uint8_t { repeat, mirrored_repeat, clamp_to_edge, clamp_to_border, mirror_clamp_to_edge };

// Has no padding, as it is hashed by its bytes.
struct SamplerDesc {
  Filter mag_filter = Filter::nearest;
  Filter min_filter = Filter::nearest;
  MipFilter mip_filter = MipFilter::none;
  std::array<Wrap, 3> wrap{Wrap::clamp_to_edge, Wrap::clamp_to_edge, Wrap::clamp_to_edge};
  bool compare = false;
  CompareOp compare_op = CompareOp::less_equal;
  bool seamless = true;
  uint8_t anisotropy = 1;
  // For a wrap mode of clamp_to_border: the format of the image, whether its stencil is read, and the swizzle
  // of its view.
  Format border_format = Format::none;
  bool border_is_stencil = false;
  Swizzle border_swizzle = kIdentitySwizzle;
  std::array<uint32_t, 4> border{};  // The bits of four floats or integers, as the format has it.
  float min_lod = -1000;
  float max_lod = 1000;
  float lod_bias = 0;

  // By its bytes, so that a level of detail of NaN equals itself.
  bool operator==(const SamplerDesc& other) const {
    return std::memcmp(bytes_of(*this).data(), bytes_of(other).data(), sizeof other) == 0;
  }
};
static_assert(sizeof(SamplerDesc) == 44);

class Sampler : public Resource {
 public:
  Sampler(DeviceCore& device, const SamplerDesc& desc);

  VkSampler handle() const { return handle_; }

 private:
  Owned<VkSampler, vkDestroySampler> handle_;
};

// One sampler for each description. Thread-safe.
class SamplerCache {
 public:
  explicit SamplerCache(DeviceCore& device) : device_(device) {}

  std::shared_ptr<Sampler> get(SamplerDesc desc);
  // Devices may allow as few as 4,000. When the cache nears that, users should let go of theirs and trim it.
  bool is_crowded();
  void trim();

 private:
  struct Hash {
    size_t operator()(const SamplerDesc& desc) const { return hash_bytes(bytes_of(desc)); }
  };

  void drop_unused();

  DeviceCore& device_;
  std::mutex mutex_;
  std::unordered_map<SamplerDesc, std::shared_ptr<Sampler>, Hash> samplers_;
  size_t kept_ = 0;    // By the last drop_unused().
  size_t pinned_ = 0;  // By the last trim().
};

}  // namespace paneless::gpu
