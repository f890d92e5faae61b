// Compares our declarations with those of CUDA's toolkit, where that is installed.
#if __has_include("/usr/local/cuda/include/cuda.h")
#include <cstddef>

#include "/usr/local/cuda/include/cuda.h"
#include "gpu/external/cuda.h"

namespace paneless::gpu::cuda {

#define SAME_SIZE(ours, theirs) \
  static_assert(sizeof(ours) == sizeof(theirs) && alignof(ours) == alignof(theirs))
#define SAME_MEMBER(ours, member, theirs, their_member)                     \
  static_assert(offsetof(ours, member) == offsetof(theirs, their_member) && \
                sizeof(ours{}.member) == sizeof(theirs{}.their_member))

SAME_SIZE(Result, CUresult);
SAME_SIZE(Address, CUdeviceptr);
SAME_SIZE(Uuid, CUuuid);
SAME_SIZE(MemoryImport, CUDA_EXTERNAL_MEMORY_HANDLE_DESC);
SAME_MEMBER(MemoryImport, handle.descriptor, CUDA_EXTERNAL_MEMORY_HANDLE_DESC, handle.fd);
SAME_MEMBER(MemoryImport, size, CUDA_EXTERNAL_MEMORY_HANDLE_DESC, size);
SAME_MEMBER(MemoryImport, flags, CUDA_EXTERNAL_MEMORY_HANDLE_DESC, flags);
SAME_SIZE(MemoryRange, CUDA_EXTERNAL_MEMORY_BUFFER_DESC);
SAME_MEMBER(MemoryRange, size, CUDA_EXTERNAL_MEMORY_BUFFER_DESC, size);
SAME_SIZE(SemaphoreImport, CUDA_EXTERNAL_SEMAPHORE_HANDLE_DESC);
SAME_MEMBER(SemaphoreImport, handle.descriptor, CUDA_EXTERNAL_SEMAPHORE_HANDLE_DESC, handle.fd);
SAME_SIZE(SemaphoreWait, CUDA_EXTERNAL_SEMAPHORE_WAIT_PARAMS);
SAME_MEMBER(SemaphoreWait, value, CUDA_EXTERNAL_SEMAPHORE_WAIT_PARAMS, params.fence.value);
SAME_MEMBER(SemaphoreWait, flags, CUDA_EXTERNAL_SEMAPHORE_WAIT_PARAMS, flags);
static_assert(kSuccess == CUDA_SUCCESS && kNotReady == CUDA_ERROR_NOT_READY);
static_assert(kEventWithoutTiming == CU_EVENT_DISABLE_TIMING);
static_assert(kOpaqueMemory == CU_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD);
static_assert(kOpaqueTimeline == CU_EXTERNAL_SEMAPHORE_HANDLE_TYPE_TIMELINE_SEMAPHORE_FD);

}  // namespace paneless::gpu::cuda
#endif
