// Proves that the other suites' silence means something: the layer is loaded, and its messages reach us.
#include "support/validation.h"

#include <vulkan/vulkan.h>

#include "support/catch.h"

namespace paneless::test {
namespace {

constexpr VkDeviceSize kSize = 256;

// A command buffer that is being recorded, and a buffer for it to write.
struct Recording {
  Recording() {
    const VkInstanceCreateInfo instance_info{.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO};
    REQUIRE(vkCreateInstance(&instance_info, nullptr, &instance) == VK_SUCCESS);
    uint32_t count = 1;
    VkPhysicalDevice physical_device{};
    REQUIRE(vkEnumeratePhysicalDevices(instance, &count, &physical_device) >= VK_SUCCESS);
    const float priority = 1;
    const VkDeviceQueueCreateInfo queue_info{
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1, .pQueuePriorities = &priority};
    const VkDeviceCreateInfo device_info{.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                         .queueCreateInfoCount = 1,
                                         .pQueueCreateInfos = &queue_info};
    REQUIRE(vkCreateDevice(physical_device, &device_info, nullptr, &device) == VK_SUCCESS);

    const VkBufferCreateInfo buffer_info{.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                         .size = kSize,
                                         .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT};
    vkCreateBuffer(device, &buffer_info, nullptr, &buffer);
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(device, buffer, &needs);
    const VkMemoryAllocateInfo memory_info{.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                           .allocationSize = needs.size};
    vkAllocateMemory(device, &memory_info, nullptr, &memory);
    vkBindBufferMemory(device, buffer, memory, 0);

    const VkCommandPoolCreateInfo pool_info{.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
    vkCreateCommandPool(device, &pool_info, nullptr, &pool);
    const VkCommandBufferAllocateInfo commands_info{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                                    .commandPool = pool,
                                                    .commandBufferCount = 1};
    vkAllocateCommandBuffers(device, &commands_info, &commands);
    const VkCommandBufferBeginInfo begin_info{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    vkBeginCommandBuffer(commands, &begin_info);
  }

  ~Recording() {
    vkDestroyCommandPool(device, pool, nullptr);
    vkDestroyBuffer(device, buffer, nullptr);
    vkFreeMemory(device, memory, nullptr);
    vkDestroyDevice(device, nullptr);
    vkDestroyInstance(instance, nullptr);
  }

  VkInstance instance{};
  VkDevice device{};
  VkBuffer buffer{};
  VkDeviceMemory memory{};
  VkCommandPool pool{};
  VkCommandBuffer commands{};
};

TEST_CASE_METHOD(Recording, "correct Vulkan calls leave no message") {
  vkCmdFillBuffer(commands, buffer, 0, kSize, 1);
  CHECK(take_validation_messages().empty());
}

TEST_CASE_METHOD(Recording, "an invalid Vulkan call leaves a message") {
  vkCmdFillBuffer(commands, buffer, 1, 4, 1);
  CHECK(take_validation_messages().find("VUID-vkCmdFillBuffer-dstOffset") != std::string::npos);
}

TEST_CASE_METHOD(Recording, "a missing barrier leaves a message") {
  vkCmdFillBuffer(commands, buffer, 0, kSize, 1);
  vkCmdFillBuffer(commands, buffer, 0, kSize, 2);
  CHECK(take_validation_messages().find("SYNC-HAZARD-WRITE") != std::string::npos);
}

// Hidden. The build runs it on its own and expects the program to fail.
TEST_CASE_METHOD(Recording, "a message fails a test whose assertions hold", "[.must-fail]") {
  vkCmdFillBuffer(commands, buffer, 0, kSize, 1);
  vkCmdFillBuffer(commands, buffer, 0, kSize, 2);
  CHECK(vkEndCommandBuffer(commands) == VK_SUCCESS);
}

}  // namespace
}  // namespace paneless::test
