// A Vulkan device of the test's own, on the GPU of the current context.
#pragma once

#include <vulkan/vulkan.h>

#include <functional>
#include <vector>

#include "support/test.h"

#define VK_PROC(device, name) reinterpret_cast<PFN_##name>(vkGetDeviceProcAddr(device, #name))

namespace paneless::test {

using Bytes = std::vector<uint8_t>;

constexpr auto kOpaque = VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT;

// What it makes ends with it.
class OtherDevice {
 public:
  // Null for none. A timeline has a value.
  struct Order {
    VkSemaphore awaited{};
    uint64_t value = 0;
    VkSemaphore signalled{};
  };
  struct Staging {
    VkBuffer buffer{};
    uint8_t* bytes = nullptr;
  };

  OtherDevice(const Context& gl, bool has_semaphores);
  OtherDevice(const OtherDevice&) = delete;
  OtherDevice& operator=(const OtherDevice&) = delete;
  ~OtherDevice();

  operator VkDevice() const { return device_; }
  const std::array<uint8_t, VK_UUID_SIZE>& uuid() const { return uuid_; }
  uint32_t video_memory_type() const { return memory_type(VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT); }
  VkDeviceMemory allocate(const void* extension, VkDeviceSize size, uint32_t type);
  // For transfers.
  VkBuffer make_buffer(VkDeviceSize size, VkDeviceMemory memory, VkDeviceSize offset = 0,
                       bool is_external = true);
  Staging make_staging(VkDeviceSize size);
  VkImage make_image(const VkImageCreateInfo& info);
  VkSemaphore make_semaphore(const void* extension);
  // Ends with a barrier for the host.
  void submit(const std::function<void(VkCommandBuffer)>& record, const Order& order);
  void wait() const;

 private:
  void find_device(EGLDisplay display);
  uint32_t memory_type(VkMemoryPropertyFlags wanted) const;

  std::array<uint8_t, VK_UUID_SIZE> uuid_{};
  VkInstance instance_{};
  VkPhysicalDevice physical_{};
  VkDevice device_{};
  VkQueue queue_{};
  VkCommandPool pool_{};
  std::vector<std::function<void()>> destructors_;
};

}  // namespace paneless::test
