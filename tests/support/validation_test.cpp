// Proves that the other suites' silence means something: the layer is loaded, and its messages reach us.
#include "support/validation.h"

#include <vulkan/vulkan.h>

#include "store.spv.h"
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

    const VkBufferCreateInfo buffer_info{
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
        .size = kSize,
        .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT | VK_BUFFER_USAGE_STORAGE_BUFFER_BIT};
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

TEST_CASE_METHOD(Recording, "a missing barrier before a shader's store leaves a message") {
  const VkDescriptorSetLayoutBinding binding{0, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1,
                                             VK_SHADER_STAGE_COMPUTE_BIT};
  const VkDescriptorSetLayoutCreateInfo set_info{
      .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, .bindingCount = 1, .pBindings = &binding};
  VkDescriptorSetLayout set_layout{};
  vkCreateDescriptorSetLayout(device, &set_info, nullptr, &set_layout);
  const VkPipelineLayoutCreateInfo layout_info{.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                               .setLayoutCount = 1,
                                               .pSetLayouts = &set_layout};
  VkPipelineLayout layout{};
  vkCreatePipelineLayout(device, &layout_info, nullptr, &layout);
  const VkShaderModuleCreateInfo code{.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                      .codeSize = sizeof store_spirv,
                                      .pCode = store_spirv};
  VkShaderModule shader{};
  vkCreateShaderModule(device, &code, nullptr, &shader);
  const VkComputePipelineCreateInfo pipeline_info{
      .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
      .stage = {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, nullptr, 0, VK_SHADER_STAGE_COMPUTE_BIT,
                shader, "main"},
      .layout = layout};
  VkPipeline pipeline{};
  vkCreateComputePipelines(device, VK_NULL_HANDLE, 1, &pipeline_info, nullptr, &pipeline);

  const VkDescriptorPoolSize room{binding.descriptorType, 1};
  const VkDescriptorPoolCreateInfo pool_info{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                             .maxSets = 1,
                                             .poolSizeCount = 1,
                                             .pPoolSizes = &room};
  VkDescriptorPool sets{};
  vkCreateDescriptorPool(device, &pool_info, nullptr, &sets);
  const VkDescriptorSetAllocateInfo one_set{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, nullptr, sets, 1,
                                            &set_layout};
  VkDescriptorSet set{};
  vkAllocateDescriptorSets(device, &one_set, &set);
  const VkDescriptorBufferInfo range{buffer, 0, kSize};
  const VkWriteDescriptorSet write{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                   .dstSet = set,
                                   .descriptorCount = 1,
                                   .descriptorType = binding.descriptorType,
                                   .pBufferInfo = &range};
  vkUpdateDescriptorSets(device, 1, &write, 0, nullptr);

  vkCmdFillBuffer(commands, buffer, 0, kSize, 2);
  vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
  vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, layout, 0, 1, &set, 0, nullptr);
  vkCmdDispatch(commands, 1, 1, 1);
  CHECK(take_validation_messages().find("SYNC-HAZARD-WRITE") != std::string::npos);

  vkDestroyDescriptorPool(device, sets, nullptr);
  vkDestroyPipeline(device, pipeline, nullptr);
  vkDestroyShaderModule(device, shader, nullptr);
  vkDestroyPipelineLayout(device, layout, nullptr);
  vkDestroyDescriptorSetLayout(device, set_layout, nullptr);
}

// Hidden. The build runs it on its own and expects the program to fail.
TEST_CASE_METHOD(Recording, "a message fails a test whose assertions hold", "[.must-fail]") {
  vkCmdFillBuffer(commands, buffer, 0, kSize, 1);
  vkCmdFillBuffer(commands, buffer, 0, kSize, 2);
  CHECK(vkEndCommandBuffer(commands) == VK_SUCCESS);
}

}  // namespace
}  // namespace paneless::test
