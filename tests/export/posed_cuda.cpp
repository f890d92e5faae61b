// Makes lavapipe pose as a GPU with CUDA. It is both a Vulkan layer, which adds the vendor and semaphores
// that can be exported, and libcuda.so.1, whose device pointers are the host's. A call that breaks a rule of
// CUDA's fails.
#include <sys/eventfd.h>
#include <unistd.h>
#include <vulkan/vk_layer.h>

#include <algorithm>
#include <cstring>
#include <map>
#include <mutex>
#include <string_view>
#include <utility>
#include <vector>

#include "gpu/external/cuda.h"

#define EXPORTED extern "C" [[gnu::visibility("default")]]

// For tests/clients/tensors.py.
struct PosedCuda {
  int is_busy = 0;  // No work ends until the host waits for it.
  int lacks_context_events = 0;
  int starts = 0;
  int buffers = 0;
  int host_waits = 0;
  void* last_stream = nullptr;
};

namespace paneless::test {
namespace {

using namespace gpu::cuda;

constexpr Result kInvalidValue = 1;
constexpr Result kInvalidContext = 201;
constexpr Result kNotSupported = 801;
constexpr int kOrdinal = 1;  // Another device comes first.

struct Memory {
  VkDeviceMemory handle;
  uint64_t size;
};

struct State {
  PFN_vkGetInstanceProcAddr instance_proc{};
  PFN_vkGetDeviceProcAddr device_proc{};
  std::map<std::string_view, PFN_vkVoidFunction> next;
  VkDevice device{};
  Uuid uuid{};
  std::mutex mutex;
  std::map<VkDeviceMemory, uint64_t> sizes;
  std::map<int, VkDeviceMemory> exported_memory;
  std::map<int, VkSemaphore> exported_semaphores;
  bool event_is_pending = false;
  PosedCuda posed;
};

State& state = *new State;
thread_local int pushed_contexts = 0;

#define NEXT(name) reinterpret_cast<PFN_##name>(state.next.at(#name))
#define OF_DEVICE(name) reinterpret_cast<PFN_##name>(state.device_proc(state.device, #name))

const std::map<std::string_view, PFN_vkVoidFunction>& hooks();

template <class Link>
auto* take_link(const void* chain, VkStructureType type) {
  auto* link = static_cast<Link*>(const_cast<void*>(chain));
  while (link->sType != type || link->function != VK_LAYER_LINK_INFO)
    link = static_cast<Link*>(const_cast<void*>(link->pNext));
  return std::exchange(link->u.pLayerInfo, link->u.pLayerInfo->pNext);
}

VkResult CreateInstance(const VkInstanceCreateInfo* info, const VkAllocationCallbacks* callbacks,
                        VkInstance* instance) {
  state.instance_proc =
      take_link<VkLayerInstanceCreateInfo>(info->pNext, VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO)
          ->pfnNextGetInstanceProcAddr;
  const auto create =
      reinterpret_cast<PFN_vkCreateInstance>(state.instance_proc(nullptr, "vkCreateInstance"));
  const VkResult result = create(info, callbacks, instance);
  if (result != VK_SUCCESS) return result;
  for (const auto& [name, hook] : hooks()) state.next[name] = state.instance_proc(*instance, name.data());
  return result;
}

VkResult EnumerateDeviceExtensionProperties(VkPhysicalDevice device, const char* layer, uint32_t* count,
                                            VkExtensionProperties* out) {
  const uint32_t room = *count;
  const VkResult result = NEXT(vkEnumerateDeviceExtensionProperties)(device, layer, count, out);
  if (layer || (out && *count == room)) return result;
  if (out) out[*count] = {VK_KHR_EXTERNAL_SEMAPHORE_FD_EXTENSION_NAME, 1};
  ++*count;
  return result;
}

void GetPhysicalDeviceProperties(VkPhysicalDevice device, VkPhysicalDeviceProperties* properties) {
  NEXT(vkGetPhysicalDeviceProperties)(device, properties);
  properties->vendorID = kVendor;
  properties->deviceType = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
}

void GetPhysicalDeviceProperties2(VkPhysicalDevice device, VkPhysicalDeviceProperties2* properties) {
  VkPhysicalDeviceIDProperties ids{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ID_PROPERTIES};
  VkPhysicalDeviceProperties2 own{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &ids};
  NEXT(vkGetPhysicalDeviceProperties2)(device, &own);
  std::memcpy(state.uuid.data(), ids.deviceUUID, VK_UUID_SIZE);
  NEXT(vkGetPhysicalDeviceProperties2)(device, properties);
  GetPhysicalDeviceProperties(device, &properties->properties);
}

void GetPhysicalDeviceExternalSemaphoreProperties(VkPhysicalDevice /*device*/,
                                                  const VkPhysicalDeviceExternalSemaphoreInfo* info,
                                                  VkExternalSemaphoreProperties* properties) {
  const bool is_opaque = info->handleType == VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_OPAQUE_FD_BIT;
  properties->externalSemaphoreFeatures = is_opaque ? VK_EXTERNAL_SEMAPHORE_FEATURE_EXPORTABLE_BIT : 0;
  properties->compatibleHandleTypes = info->handleType;
}

VkResult CreateDevice(VkPhysicalDevice physical, const VkDeviceCreateInfo* info,
                      const VkAllocationCallbacks* callbacks, VkDevice* device) {
  state.device_proc =
      take_link<VkLayerDeviceCreateInfo>(info->pNext, VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO)
          ->pfnNextGetDeviceProcAddr;
  std::vector<const char*> names(info->ppEnabledExtensionNames,
                                 info->ppEnabledExtensionNames + info->enabledExtensionCount);
  std::erase(names, std::string_view(VK_KHR_EXTERNAL_SEMAPHORE_FD_EXTENSION_NAME));
  VkDeviceCreateInfo real = *info;
  real.enabledExtensionCount = names.size();
  real.ppEnabledExtensionNames = names.data();
  const VkResult result = NEXT(vkCreateDevice)(physical, &real, callbacks, device);
  state.device = *device;
  return result;
}

VkResult CreateSemaphore(VkDevice device, const VkSemaphoreCreateInfo* info,
                         const VkAllocationCallbacks* callbacks, VkSemaphore* semaphore) {
  VkSemaphoreCreateInfo real = *info;
  const auto* first = static_cast<const VkBaseInStructure*>(info->pNext);
  if (first && first->sType == VK_STRUCTURE_TYPE_EXPORT_SEMAPHORE_CREATE_INFO) real.pNext = first->pNext;
  return OF_DEVICE(vkCreateSemaphore)(device, &real, callbacks, semaphore);
}

VkResult GetSemaphoreFdKHR(VkDevice /*device*/, const VkSemaphoreGetFdInfoKHR* info, int* descriptor) {
  const std::lock_guard lock(state.mutex);
  *descriptor = eventfd(0, EFD_CLOEXEC);
  state.exported_semaphores[*descriptor] = info->semaphore;
  return VK_SUCCESS;
}

VkResult AllocateMemory(VkDevice device, const VkMemoryAllocateInfo* info,
                        const VkAllocationCallbacks* callbacks, VkDeviceMemory* memory) {
  const VkResult result = OF_DEVICE(vkAllocateMemory)(device, info, callbacks, memory);
  const std::lock_guard lock(state.mutex);
  state.sizes[*memory] = info->allocationSize;
  return result;
}

VkResult GetMemoryFdKHR(VkDevice device, const VkMemoryGetFdInfoKHR* info, int* descriptor) {
  const VkResult result = OF_DEVICE(vkGetMemoryFdKHR)(device, info, descriptor);
  const std::lock_guard lock(state.mutex);
  state.exported_memory[*descriptor] = info->memory;
  return result;
}

#define HOOK(name) \
  { "vk" #name, reinterpret_cast<PFN_vkVoidFunction>(name) }

const std::map<std::string_view, PFN_vkVoidFunction>& hooks() {
  static const auto& all = *new std::map<std::string_view, PFN_vkVoidFunction>{
      HOOK(AllocateMemory),
      HOOK(CreateDevice),
      HOOK(CreateInstance),
      HOOK(CreateSemaphore),
      HOOK(EnumerateDeviceExtensionProperties),
      HOOK(GetMemoryFdKHR),
      HOOK(GetPhysicalDeviceExternalSemaphoreProperties),
      HOOK(GetPhysicalDeviceProperties),
      HOOK(GetPhysicalDeviceProperties2),
      HOOK(GetSemaphoreFdKHR),
  };
  return all;
}

// Runs what needs a current context.
template <class Call>
Result in_context(Call call) {
  const std::lock_guard lock(state.mutex);
  return pushed_contexts > 0 ? call() : kInvalidContext;
}

Result wait_on_host() {
  return in_context([] {
    ++state.posed.host_waits;
    state.event_is_pending = false;
    return kSuccess;
  });
}

}  // namespace

EXPORTED PosedCuda* posed_cuda() {
  return &state.posed;
}

EXPORTED PFN_vkVoidFunction posed_cuda_device_proc(VkDevice device, const char* name) {
  if (std::string_view(name) == "vkGetDeviceProcAddr")
    return reinterpret_cast<PFN_vkVoidFunction>(posed_cuda_device_proc);
  return hooks().contains(name) ? hooks().at(name) : state.device_proc(device, name);
}

EXPORTED PFN_vkVoidFunction posed_cuda_instance_proc(VkInstance instance, const char* name) {
  return hooks().contains(name) ? hooks().at(name) : state.instance_proc(instance, name);
}

// NOLINTBEGIN(readability-identifier-naming): the names are CUDA's.
EXPORTED Result cuInit(unsigned /*flags*/) {
  ++state.posed.starts;
  return kSuccess;
}

EXPORTED Result cuDeviceGetCount(int* count) {
  *count = kOrdinal + 1;
  return state.posed.starts ? kSuccess : kInvalidValue;
}

EXPORTED Result cuDeviceGet(int* device, int ordinal) {
  *device = ordinal;
  return kSuccess;
}

EXPORTED Result cuDeviceGetUuid(Uuid* uuid, int device) {
  *uuid = device == kOrdinal ? state.uuid : Uuid{0xFF};
  return kSuccess;
}

EXPORTED Result cuDevicePrimaryCtxRetain(Handle* context, int device) {
  *context = &state;
  return device == kOrdinal ? kSuccess : kInvalidValue;
}

EXPORTED Result cuCtxPushCurrent_v2(Handle context) {
  return context == &state && pushed_contexts++ == 0 ? kSuccess : kInvalidContext;
}

EXPORTED Result cuCtxPopCurrent_v2(Handle* /*context*/) {
  --pushed_contexts;
  return kSuccess;
}

EXPORTED Result cuCtxSynchronize() {
  return wait_on_host();
}

EXPORTED Result cuEventSynchronize(Handle /*event*/) {
  return wait_on_host();
}

EXPORTED Result cuEventCreate(Handle* event, unsigned /*flags*/) {
  *event = &state.event_is_pending;
  return in_context([] { return kSuccess; });
}

EXPORTED Result cuCtxRecordEvent(Handle /*context*/, Handle /*event*/) {
  state.event_is_pending = true;
  return state.posed.lacks_context_events ? kNotSupported : kSuccess;
}

EXPORTED Result cuEventQuery(Handle /*event*/) {
  return state.event_is_pending && state.posed.is_busy ? kNotReady : kSuccess;
}

EXPORTED Result cuImportExternalMemory(Handle* imported, const MemoryImport* import) {
  return in_context([&] {
    VkDeviceMemory memory = state.exported_memory.at(import->handle.descriptor);
    if (import->size != state.sizes.at(memory) || close(import->handle.descriptor) != 0) return kInvalidValue;
    *imported = new Memory{memory, import->size};
    return kSuccess;
  });
}

EXPORTED Result cuExternalMemoryGetMappedBuffer(void** address, const Memory* memory,
                                                const MemoryRange* range) {
  return in_context([&] {
    if (range->offset + range->size > memory->size) return kInvalidValue;
    ++state.posed.buffers;
    return Result{
        OF_DEVICE(vkMapMemory)(state.device, memory->handle, range->offset, range->size, 0, address)};
  });
}

EXPORTED Result cuMemFree_v2(Address /*address*/) {
  return in_context([] { return state.posed.buffers-- > 0 ? kSuccess : kInvalidValue; });
}

EXPORTED Result cuDestroyExternalMemory(const Memory* memory) {
  delete memory;
  return kSuccess;
}

EXPORTED Result cuImportExternalSemaphore(VkSemaphore* imported, const SemaphoreImport* import) {
  return in_context([&] {
    *imported = state.exported_semaphores.at(import->handle.descriptor);
    return close(import->handle.descriptor) == 0 ? kSuccess : kInvalidValue;
  });
}

// The host stands for the stream.
EXPORTED Result cuWaitExternalSemaphoresAsync(const VkSemaphore* semaphore, const SemaphoreWait* wait,
                                              unsigned count, Handle stream) {
  constexpr uint64_t kNanoseconds = 60'000'000'000;
  return in_context([&] {
    const VkSemaphoreWaitInfo info{
        VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO, nullptr, 0, count, semaphore, &wait->value};
    state.posed.last_stream = stream;
    return Result{OF_DEVICE(vkWaitSemaphores)(state.device, &info, kNanoseconds)};
  });
}
// NOLINTEND(readability-identifier-naming)

}  // namespace paneless::test
