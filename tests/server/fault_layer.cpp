#include "fault_layer.h"

#include <vulkan/vk_layer.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <map>
#include <mutex>
#include <string_view>
#include <tuple>
#include <vector>

#include "h100_pose.h"

namespace paneless::test {
namespace {

constexpr uint32_t kBuses[] = {0x65, 0x3b, 0xb3};
constexpr int kCard = 0;
constexpr int kFeatureless = 1;

constexpr VkMemoryPropertyFlags kLocal = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT;
constexpr VkMemoryPropertyFlags kVisible = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT;
constexpr VkMemoryPropertyFlags kCoherent = VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
constexpr VkMemoryPropertyFlags kCached = VK_MEMORY_PROPERTY_HOST_CACHED_BIT;

struct Memory {
  VkMemoryPropertyFlags flags = 0;
  size_t size = 0;
  std::byte* real = nullptr;
  std::vector<std::byte> cache;  // What the host sees, where that is not coherent.
};

struct DeviceState {
  VkDevice handle{};
  PFN_vkGetDeviceProcAddr next_proc{};
  int pose = -1;
  bool lost = false;
  VkPhysicalDeviceMemoryProperties memory{};
  std::map<VkDeviceMemory, Memory> allocations;
};

struct State {
  PFN_vkGetInstanceProcAddr next_proc{};
  std::map<std::string_view, PFN_vkVoidFunction> next_functions;
  std::vector<VkPhysicalDevice> posed;
  std::mutex mutex;
  std::map<void*, DeviceState> devices;  // By dispatch table, which a device shares with its queue.
};

State& state = *new State;

DeviceState& device_of(void* dispatchable) {
  const std::lock_guard lock(state.mutex);
  return state.devices[*static_cast<void**>(dispatchable)];
}

#define NEXT_OF_INSTANCE(name) reinterpret_cast<PFN_##name>(state.next_functions.at(#name))
#define NEXT(object, name) \
  reinterpret_cast<PFN_##name>(device_of(object).next_proc(device_of(object).handle, #name))

using Hooks = std::map<std::string_view, PFN_vkVoidFunction>;
const Hooks& hooks();

int pose_of(VkPhysicalDevice device) {
  const auto found = std::find(state.posed.begin(), state.posed.end(), device);
  return found == state.posed.end() ? -1 : static_cast<int>(found - state.posed.begin());
}

bool fails_now() {
  return faults().calls_until_failure > 0 && --faults().calls_until_failure == 0;
}

template <class Link>
Link* find_link(const void* chain, VkStructureType type) {
  auto* link = static_cast<Link*>(const_cast<void*>(chain));
  while (link->sType != type || link->function != VK_LAYER_LINK_INFO)
    link = static_cast<Link*>(const_cast<void*>(link->pNext));
  return link;
}

VkResult CreateInstance(const VkInstanceCreateInfo* info, const VkAllocationCallbacks* callbacks,
                        VkInstance* instance) {
  auto* link =
      find_link<VkLayerInstanceCreateInfo>(info->pNext, VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO);
  state.next_proc = link->u.pLayerInfo->pfnNextGetInstanceProcAddr;
  link->u.pLayerInfo = link->u.pLayerInfo->pNext;
  const VkResult result = reinterpret_cast<PFN_vkCreateInstance>(
      state.next_proc(nullptr, "vkCreateInstance"))(info, callbacks, instance);
  if (result != VK_SUCCESS) return result;
  // Asked later, the loader would answer with the top of the chain.
  for (const auto& [name, hook] : hooks())
    state.next_functions[name] = state.next_proc(*instance, name.data());
  return result;
}

VkResult EnumeratePhysicalDevices(VkInstance instance, uint32_t* count, VkPhysicalDevice* devices) {
  const VkResult result = NEXT_OF_INSTANCE(vkEnumeratePhysicalDevices)(instance, count, devices);
  if (devices && std::getenv("POSE_AS_GPUS"))
    state.posed.assign(devices, devices + std::min<size_t>(*count, std::size(kBuses)));
  return result;
}

VkResult EnumerateDeviceExtensionProperties(VkPhysicalDevice device, const char* layer, uint32_t* count,
                                            VkExtensionProperties* out) {
  const auto next = NEXT_OF_INSTANCE(vkEnumerateDeviceExtensionProperties);
  uint32_t real = 0;
  if (pose_of(device) != kFeatureless) next(device, layer, &real, nullptr);
  std::vector<VkExtensionProperties> all(real);
  if (real) next(device, layer, &real, all.data());
  if (pose_of(device) >= 0) all.push_back({VK_EXT_PCI_BUS_INFO_EXTENSION_NAME, 2});
  if (poses_as_h100()) pose_as_h100(all);
  *count = out ? std::min<size_t>(*count, all.size()) : all.size();
  if (out) std::copy_n(all.begin(), *count, out);
  return VK_SUCCESS;
}

void GetPhysicalDeviceProperties(VkPhysicalDevice device, VkPhysicalDeviceProperties* properties) {
  NEXT_OF_INSTANCE(vkGetPhysicalDeviceProperties)(device, properties);
  if (std::getenv("POSE_AS_INTEL")) properties->limits.maxFragmentInputComponents = 116;
  if (poses_as_h100()) pose_as_h100(*properties);
  if (pose_of(device) < 0) return;
  properties->deviceType = pose_of(device) == kFeatureless ? VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU
                                                           : VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
  std::snprintf(properties->deviceName, sizeof properties->deviceName, "Posed GPU %d", pose_of(device));
}

void GetPhysicalDeviceProperties2(VkPhysicalDevice device, VkPhysicalDeviceProperties2* properties) {
  NEXT_OF_INSTANCE(vkGetPhysicalDeviceProperties2)(device, properties);
  GetPhysicalDeviceProperties(device, &properties->properties);
  const int pose = pose_of(device);
  for (auto* link = static_cast<VkBaseOutStructure*>(properties->pNext); link; link = link->pNext) {
    if (poses_as_h100()) pose_as_h100(*link);
    if (pose < 0) continue;
    if (link->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PCI_BUS_INFO_PROPERTIES_EXT) {
      reinterpret_cast<VkPhysicalDevicePCIBusInfoPropertiesEXT*>(link)->pciBus = kBuses[pose];
    } else if (link->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ID_PROPERTIES) {
      std::memset(reinterpret_cast<VkPhysicalDeviceIDProperties*>(link)->deviceUUID,
                  static_cast<int>(kBuses[pose]), VK_UUID_SIZE);
    } else if (link->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_1_PROPERTIES) {
      std::memset(reinterpret_cast<VkPhysicalDeviceVulkan11Properties*>(link)->deviceUUID,
                  static_cast<int>(kBuses[pose]), VK_UUID_SIZE);
    }
  }
}

void GetPhysicalDeviceFeatures2(VkPhysicalDevice device, VkPhysicalDeviceFeatures2* features) {
  NEXT_OF_INSTANCE(vkGetPhysicalDeviceFeatures2)(device, features);
  if (pose_of(device) == kFeatureless) features->features = {.robustBufferAccess = true};
  if (poses_as_h100()) pose_as_h100(features->features);
  if (!std::getenv("POSE_AS_INTEL")) return;
  features->features.shaderFloat64 = false;
  for (auto* link = static_cast<VkBaseOutStructure*>(features->pNext); link; link = link->pNext) {
    if (link->sType != VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRIMITIVES_GENERATED_QUERY_FEATURES_EXT) continue;
    auto& generated = *reinterpret_cast<VkPhysicalDevicePrimitivesGeneratedQueryFeaturesEXT*>(link);
    generated.primitivesGeneratedQueryWithNonZeroStreams = false;
    generated.primitivesGeneratedQueryWithRasterizerDiscard = false;
  }
}

// The real device has one type of memory. It is shown as several.
void GetPhysicalDeviceMemoryProperties(VkPhysicalDevice device, VkPhysicalDeviceMemoryProperties* memory) {
  NEXT_OF_INSTANCE(vkGetPhysicalDeviceMemoryProperties)(device, memory);
  if (poses_as_h100()) pose_as_h100(*memory);
  if (pose_of(device) != kCard) return;
  memory->memoryHeapCount = 2;
  memory->memoryHeaps[1] = {256 << 20, VK_MEMORY_HEAP_DEVICE_LOCAL_BIT};
  const VkMemoryType types[] = {
      {kLocal, 0}, {kVisible | kCoherent, 0}, {kLocal | kVisible | kCoherent, 1}, {kVisible | kCached, 0}};
  memory->memoryTypeCount = std::size(types);
  std::copy_n(types, std::size(types), memory->memoryTypes);
}

VkResult CreateDevice(VkPhysicalDevice physical, const VkDeviceCreateInfo* info,
                      const VkAllocationCallbacks* callbacks, VkDevice* device) {
  auto* link = find_link<VkLayerDeviceCreateInfo>(info->pNext, VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO);
  const PFN_vkGetDeviceProcAddr next_proc = link->u.pLayerInfo->pfnNextGetDeviceProcAddr;
  link->u.pLayerInfo = link->u.pLayerInfo->pNext;
  if (fails_now()) return VK_ERROR_OUT_OF_DEVICE_MEMORY;
  const VkResult result = NEXT_OF_INSTANCE(vkCreateDevice)(physical, info, callbacks, device);
  if (result != VK_SUCCESS) return result;
  device_of(*device) = {*device, next_proc, pose_of(physical)};
  GetPhysicalDeviceMemoryProperties(physical, &device_of(*device).memory);
  return result;
}

uint32_t all_memory_types(VkDevice device) {
  return (1U << device_of(device).memory.memoryTypeCount) - 1;
}

void GetBufferMemoryRequirements(VkDevice device, VkBuffer buffer, VkMemoryRequirements* requirements) {
  NEXT(device, vkGetBufferMemoryRequirements)(device, buffer, requirements);
  requirements->memoryTypeBits = all_memory_types(device);
}

void GetImageMemoryRequirements(VkDevice device, VkImage image, VkMemoryRequirements* requirements) {
  NEXT(device, vkGetImageMemoryRequirements)(device, image, requirements);
  if (poses_as_h100()) requirements->memoryTypeBits = all_memory_types(device);
}

void GetImageMemoryRequirements2(VkDevice device, const VkImageMemoryRequirementsInfo2* info,
                                 VkMemoryRequirements2* needs) {
  NEXT(device, vkGetImageMemoryRequirements2)(device, info, needs);
  if (auto* wish = static_cast<VkMemoryDedicatedRequirements*>(needs->pNext);
      wish && device_of(device).pose == kCard)
    wish->prefersDedicatedAllocation = true;
}

VkResult AllocateMemory(VkDevice device, const VkMemoryAllocateInfo* info,
                        const VkAllocationCallbacks* callbacks, VkDeviceMemory* memory) {
  if (fails_now()) return VK_ERROR_OUT_OF_DEVICE_MEMORY;
  VkMemoryAllocateInfo real = *info;
  DeviceState& own = device_of(device);
  if (own.pose == kCard || poses_as_h100()) real.memoryTypeIndex = 0;
  ++placements().allocations;
  const auto* link = static_cast<const VkBaseInStructure*>(info->pNext);
  if (link && link->sType == VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO)
    ++placements().dedicated_allocations;
  const VkResult result = NEXT(device, vkAllocateMemory)(device, &real, callbacks, memory);
  if (result == VK_SUCCESS)
    own.allocations[*memory] = {own.memory.memoryTypes[info->memoryTypeIndex].propertyFlags,
                                info->allocationSize};
  return result;
}

VkResult MapMemory(VkDevice device, VkDeviceMemory memory, VkDeviceSize offset, VkDeviceSize size,
                   VkMemoryMapFlags flags, void** data) {
  Memory& mapped = device_of(device).allocations[memory];
  if (!(mapped.flags & kVisible)) std::abort();
  if (fails_now()) return VK_ERROR_MEMORY_MAP_FAILED;
  const VkResult result = NEXT(device, vkMapMemory)(device, memory, offset, size, flags, data);
  mapped.real = static_cast<std::byte*>(*data);
  if (!(mapped.flags & kCached)) placements().uncached_mappings[memory] = {mapped.real, mapped.size};
  if (!(mapped.flags & kCoherent)) {
    mapped.cache.assign(mapped.size, std::byte{0xCD});
    *data = mapped.cache.data();
  }
  return result;
}

VkResult InvalidateMappedMemoryRanges(VkDevice device, uint32_t count, const VkMappedMemoryRange* ranges) {
  for (const VkMappedMemoryRange& range : std::span(ranges, count)) {
    Memory& mapped = device_of(device).allocations[range.memory];
    std::copy_n(mapped.real + range.offset, range.size, mapped.cache.data() + range.offset);
  }
  return VK_SUCCESS;
}

void FreeMemory(VkDevice device, VkDeviceMemory memory, const VkAllocationCallbacks* callbacks) {
  placements().uncached_mappings.erase(memory);
  device_of(device).allocations.erase(memory);
  NEXT(device, vkFreeMemory)(device, memory, callbacks);
}

VkResult BindBufferMemory(VkDevice device, VkBuffer buffer, VkDeviceMemory memory, VkDeviceSize offset) {
  if (fails_now()) return VK_ERROR_OUT_OF_DEVICE_MEMORY;
  VkMemoryRequirements needs{};
  GetBufferMemoryRequirements(device, buffer, &needs);
  placements().buffers[buffer] = {needs.size, (device_of(device).allocations[memory].flags & kLocal) != 0};
  return NEXT(device, vkBindBufferMemory)(device, buffer, memory, offset);
}

void DestroyBuffer(VkDevice device, VkBuffer buffer, const VkAllocationCallbacks* callbacks) {
  placements().buffers.erase(buffer);
  NEXT(device, vkDestroyBuffer)(device, buffer, callbacks);
}

VkResult CreateImage(VkDevice device, const VkImageCreateInfo* info, const VkAllocationCallbacks* callbacks,
                     VkImage* image) {
  if (fails_now()) return VK_ERROR_OUT_OF_DEVICE_MEMORY;
  if (info->tiling == VK_IMAGE_TILING_LINEAR) ++placements().linear_images;
  return NEXT(device, vkCreateImage)(device, info, callbacks, image);
}

template <class... Rest>
void CmdPipelineBarrier(VkCommandBuffer buffer, VkPipelineStageFlags before, VkPipelineStageFlags after,
                        Rest... rest) {
  commands().barriers.emplace_back(before, after);
  NEXT(buffer, vkCmdPipelineBarrier)(buffer, before, after, rest...);
}

void CmdBeginRendering(VkCommandBuffer commands, const VkRenderingInfo* info) {
  if (info->colorAttachmentCount) test::commands().color_load = info->pColorAttachments->loadOp;
  ++placements().passes;
  for (const VkRenderingAttachmentInfo* attachment : {info->pColorAttachments, info->pDepthAttachment}) {
    if (attachment && (info->colorAttachmentCount || attachment == info->pDepthAttachment))
      placements().attachment_layouts.insert(attachment->imageLayout);
  }
  NEXT(commands, vkCmdBeginRendering)(commands, info);
}

void CmdBindPipeline(VkCommandBuffer buffer, VkPipelineBindPoint point, VkPipeline pipeline) {
  ++commands().pipeline_binds;
  NEXT(buffer, vkCmdBindPipeline)(buffer, point, pipeline);
}

bool is_lost_now(DeviceState& device) {
  if (faults().lose_device.exchange(false)) device.lost = true;
  return device.lost;
}

VkResult GetQueryPoolResults(VkDevice device, VkQueryPool pool, uint32_t first, uint32_t count, size_t size,
                             void* data, VkDeviceSize stride, VkQueryResultFlags flags) {
  if (is_lost_now(device_of(device))) return VK_ERROR_DEVICE_LOST;
  return NEXT(device, vkGetQueryPoolResults)(device, pool, first, count, size, data, stride, flags);
}

VkResult QueueSubmit(VkQueue queue, uint32_t count, const VkSubmitInfo* submits, VkFence fence) {
  ++commands().submissions;
  commands().pipeline_binds = 0;
  if (is_lost_now(device_of(queue))) return VK_ERROR_DEVICE_LOST;
  return fails_now() ? VK_ERROR_OUT_OF_DEVICE_MEMORY
                     : NEXT(queue, vkQueueSubmit)(queue, count, submits, fence);
}

template <class Function>
struct Fallible;

template <class Object, class... Rest>
struct Fallible<VkResult (*)(Object, Rest...)> {
  template <class Next>
  static VkResult call(Object object, Rest... rest) {
    if constexpr (std::is_same_v<VkResult (*)(Object, Rest...), PFN_vkCreateGraphicsPipelines>) {
      ++faults().graphics_pipelines;
      commands().compiles += std::get<2>(std::tie(rest...))->stageCount > 0;
    }
    return fails_now() ? VK_ERROR_OUT_OF_DEVICE_MEMORY : Next()(object)(object, rest...);
  }
};

#define HOOK(name) \
  { "vk" #name, reinterpret_cast<PFN_vkVoidFunction>(name) }
#define FALLIBLE(name)                                                                                   \
  {                                                                                                      \
#name, reinterpret_cast < PFN_vkVoidFunction>                                                        \
               (Fallible <PFN_##name>::call <decltype([](void* object) { return NEXT(object, name); })>) \
  }

const Hooks& hooks() {
  static const auto& all = *new Hooks{
      HOOK(AllocateMemory),
      HOOK(CmdBeginRendering),
      HOOK(CmdBindPipeline),
      {"vkCmdPipelineBarrier",
       reinterpret_cast<PFN_vkVoidFunction>(PFN_vkCmdPipelineBarrier{CmdPipelineBarrier})},
      HOOK(BindBufferMemory),
      HOOK(CreateDevice),
      HOOK(CreateImage),
      HOOK(CreateInstance),
      HOOK(DestroyBuffer),
      HOOK(EnumerateDeviceExtensionProperties),
      HOOK(EnumeratePhysicalDevices),
      HOOK(FreeMemory),
      HOOK(GetBufferMemoryRequirements),
      HOOK(GetImageMemoryRequirements),
      HOOK(GetImageMemoryRequirements2),
      HOOK(GetPhysicalDeviceFeatures2),
      HOOK(GetPhysicalDeviceMemoryProperties),
      HOOK(GetPhysicalDeviceProperties),
      HOOK(GetPhysicalDeviceProperties2),
      HOOK(GetQueryPoolResults),
      HOOK(InvalidateMappedMemoryRanges),
      HOOK(MapMemory),
      HOOK(QueueSubmit),
      FALLIBLE(vkAllocateCommandBuffers),
      FALLIBLE(vkAllocateDescriptorSets),
      FALLIBLE(vkBeginCommandBuffer),
      FALLIBLE(vkBindImageMemory),
      FALLIBLE(vkCreateBuffer),
      FALLIBLE(vkCreateCommandPool),
      FALLIBLE(vkCreateComputePipelines),
      FALLIBLE(vkCreateDescriptorPool),
      FALLIBLE(vkCreateDescriptorSetLayout),
      FALLIBLE(vkCreateGraphicsPipelines),
      FALLIBLE(vkCreateImageView),
      FALLIBLE(vkCreatePipelineLayout),
      FALLIBLE(vkCreateQueryPool),
      FALLIBLE(vkCreateSampler),
      FALLIBLE(vkCreateSemaphore),
      FALLIBLE(vkCreateShaderModule),
      FALLIBLE(vkEndCommandBuffer),
  };
  return all;
}

PFN_vkVoidFunction find_hook(std::string_view name) {
  const auto found = hooks().find(name);
  return found == hooks().end() ? nullptr : found->second;
}

}  // namespace

Commands& commands() {
  static auto& all = *new Commands;
  return all;
}

Placements& placements() {
  static auto* const shared = new Placements;
  return *shared;
}

Faults& faults() {
  static Faults shared;
  return shared;
}

extern "C" [[gnu::visibility("default")]] PFN_vkVoidFunction fault_layer_device_proc(VkDevice device,
                                                                                     const char* name) {
  if (std::string_view(name) == "vkGetDeviceProcAddr")
    return reinterpret_cast<PFN_vkVoidFunction>(fault_layer_device_proc);
  const PFN_vkVoidFunction hook = find_hook(name);
  return hook ? hook : device_of(device).next_proc(device, name);
}

extern "C" [[gnu::visibility("default")]] PFN_vkVoidFunction fault_layer_instance_proc(VkInstance instance,
                                                                                       const char* name) {
  const PFN_vkVoidFunction hook = find_hook(name);
  return hook ? hook : state.next_proc(instance, name);
}

}  // namespace paneless::test
