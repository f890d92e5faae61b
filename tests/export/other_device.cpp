#include "other_device.h"

#include <cstring>

namespace paneless::test {

OtherDevice::OtherDevice(const Context& gl, bool has_semaphores) {
  const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                      .apiVersion = VK_API_VERSION_1_3};
  const VkInstanceCreateInfo instance{.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                      .pApplicationInfo = &application};
  REQUIRE(vkCreateInstance(&instance, nullptr, &instance_) == VK_SUCCESS);
  find_device(gl.display());
  const float priority = 1;
  const VkDeviceQueueCreateInfo queue{
      .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1, .pQueuePriorities = &priority};
  const VkPhysicalDeviceVulkan12Features features{
      .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES, .timelineSemaphore = true};
  const char* extensions[] = {VK_KHR_EXTERNAL_MEMORY_FD_EXTENSION_NAME,
                              VK_KHR_EXTERNAL_SEMAPHORE_FD_EXTENSION_NAME};
  const VkDeviceCreateInfo device{.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                  .pNext = &features,
                                  .queueCreateInfoCount = 1,
                                  .pQueueCreateInfos = &queue,
                                  .enabledExtensionCount = has_semaphores ? 2U : 1U,
                                  .ppEnabledExtensionNames = extensions};
  REQUIRE(vkCreateDevice(physical_, &device, nullptr, &device_) == VK_SUCCESS);
  vkGetDeviceQueue(device_, 0, 0, &queue_);
  const VkCommandPoolCreateInfo pool{VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
  REQUIRE(vkCreateCommandPool(device_, &pool, nullptr, &pool_) == VK_SUCCESS);
}

OtherDevice::~OtherDevice() {
  vkDeviceWaitIdle(device_);
  for (; !destructors_.empty(); destructors_.pop_back()) destructors_.back()();
  vkDestroyCommandPool(device_, pool_, nullptr);
  vkDestroyDevice(device_, nullptr);
  vkDestroyInstance(instance_, nullptr);
}

void OtherDevice::find_device(EGLDisplay display) {
  EGLAttrib egl_device = 0;
  EGLint size = 0;
  GL_PROC(eglQueryDisplayAttribEXT)(display, EGL_DEVICE_EXT, &egl_device);
  GL_PROC(eglQueryDeviceBinaryEXT)
  (reinterpret_cast<EGLDeviceEXT>(egl_device), EGL_DEVICE_UUID_EXT, uuid_.size(), uuid_.data(), &size);
  std::array<VkPhysicalDevice, 16> all{};
  uint32_t count = all.size();
  vkEnumeratePhysicalDevices(instance_, &count, all.data());
  for (uint32_t i = 0; i < count; ++i) {
    VkPhysicalDeviceIDProperties ids{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ID_PROPERTIES};
    VkPhysicalDeviceProperties2 properties{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &ids};
    vkGetPhysicalDeviceProperties2(all[i], &properties);
    if (std::memcmp(ids.deviceUUID, uuid_.data(), uuid_.size()) == 0) physical_ = all[i];
  }
  REQUIRE(physical_);
}

uint32_t OtherDevice::memory_type(VkMemoryPropertyFlags wanted) const {
  VkPhysicalDeviceMemoryProperties types{};
  vkGetPhysicalDeviceMemoryProperties(physical_, &types);
  uint32_t type = 0;
  while (!(types.memoryTypes[type].propertyFlags & wanted)) ++type;
  return type;
}

VkDeviceMemory OtherDevice::allocate(const void* extension, VkDeviceSize size, uint32_t type) {
  const VkMemoryAllocateInfo info{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, extension, size, type};
  VkDeviceMemory memory{};
  REQUIRE(vkAllocateMemory(device_, &info, nullptr, &memory) == VK_SUCCESS);
  destructors_.emplace_back([=, this] { vkFreeMemory(device_, memory, nullptr); });
  return memory;
}

VkBuffer OtherDevice::make_buffer(VkDeviceSize size, VkDeviceMemory memory, VkDeviceSize offset,
                                  bool is_external) {
  const VkExternalMemoryBufferCreateInfo external{VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_BUFFER_CREATE_INFO,
                                                  nullptr, kOpaque};
  const VkBufferCreateInfo info{.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                .pNext = is_external ? &external : nullptr,
                                .size = size,
                                .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT};
  VkBuffer buffer{};
  REQUIRE(vkCreateBuffer(device_, &info, nullptr, &buffer) == VK_SUCCESS);
  destructors_.emplace_back([=, this] { vkDestroyBuffer(device_, buffer, nullptr); });
  REQUIRE(vkBindBufferMemory(device_, buffer, memory, offset) == VK_SUCCESS);
  return buffer;
}

OtherDevice::Staging OtherDevice::make_staging(VkDeviceSize size) {
  constexpr VkDeviceSize kPadding = 4096;
  VkDeviceMemory memory =
      allocate(nullptr, size + kPadding, memory_type(VK_MEMORY_PROPERTY_HOST_COHERENT_BIT));
  void* mapped = nullptr;
  REQUIRE(vkMapMemory(device_, memory, 0, size, 0, &mapped) == VK_SUCCESS);
  return {make_buffer(size, memory, 0, false), static_cast<uint8_t*>(mapped)};
}

VkImage OtherDevice::make_image(const VkImageCreateInfo& info) {
  VkImage image{};
  REQUIRE(vkCreateImage(device_, &info, nullptr, &image) == VK_SUCCESS);
  destructors_.emplace_back([=, this] { vkDestroyImage(device_, image, nullptr); });
  return image;
}

VkSemaphore OtherDevice::make_semaphore(const void* extension) {
  const VkSemaphoreCreateInfo info{VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO, extension};
  VkSemaphore semaphore{};
  REQUIRE(vkCreateSemaphore(device_, &info, nullptr, &semaphore) == VK_SUCCESS);
  destructors_.emplace_back([=, this] { vkDestroySemaphore(device_, semaphore, nullptr); });
  return semaphore;
}

void OtherDevice::submit(const std::function<void(VkCommandBuffer)>& record, const Order& order) {
  const VkCommandBufferAllocateInfo allocation{
      .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, .commandPool = pool_, .commandBufferCount = 1};
  const VkCommandBufferBeginInfo begin{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
  const VkMemoryBarrier written{VK_STRUCTURE_TYPE_MEMORY_BARRIER, nullptr, VK_ACCESS_TRANSFER_WRITE_BIT,
                                VK_ACCESS_HOST_READ_BIT};
  const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
  VkCommandBuffer commands{};
  vkAllocateCommandBuffers(device_, &allocation, &commands);
  vkBeginCommandBuffer(commands, &begin);
  record(commands);
  vkCmdPipelineBarrier(commands, stage, VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &written, 0, nullptr, 0, nullptr);
  vkEndCommandBuffer(commands);
  const uint32_t waits = order.awaited ? 1 : 0;
  const VkTimelineSemaphoreSubmitInfo value{VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO, nullptr, waits,
                                            &order.value};
  const VkSubmitInfo info{
      VK_STRUCTURE_TYPE_SUBMIT_INFO, &value,          waits, &order.awaited, &stage, 1, &commands,
      order.signalled ? 1U : 0U,     &order.signalled};
  REQUIRE(vkQueueSubmit(queue_, 1, &info, VK_NULL_HANDLE) == VK_SUCCESS);
}

void OtherDevice::wait() const {
  REQUIRE(vkQueueWaitIdle(queue_) == VK_SUCCESS);
}

}  // namespace paneless::test
