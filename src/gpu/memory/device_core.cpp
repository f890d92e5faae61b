#include "gpu/memory/device_core.h"

#include "base/exit_gate.h"
#include "base/weak_list.h"
#include "base/work_queue.h"
#include "gpu/memory/allocator.h"

namespace paneless::gpu {

DeviceCore::DeviceCore(const Adapter& adapter)
    : adapter_(adapter),
      handle_(adapter.create_device()),
      allocator_(std::make_unique<Allocator>(adapter, handle_)),
      work_queue_(std::make_unique<WorkQueue>()) {}

DeviceCore::~DeviceCore() = default;

void DeviceCore::initialize_later(const std::shared_ptr<Image>& image) {
  const std::lock_guard lock(new_resources_.mutex);
  push_pruning(new_resources_.images, image);
}

void DeviceCore::blank_later(const std::shared_ptr<Block>& block) {
  const std::lock_guard lock(new_resources_.mutex);
  push_pruning(new_resources_.blocks, block);
}

void DeviceCore::check_queue(VkResult result, const char* action) {
  if (result == VK_ERROR_DEVICE_LOST) lost_ = true;
  check(result, action);
}

void DeviceCore::check_compiler() const {
  if (!is_exiting || !has(Quirk::compiles_as_it_runs)) return;
  let_exit_pass();
  throw Error(Error::Kind::out_of_memory, "the process is exiting, and the CPU device has lost its compiler");
}

}  // namespace paneless::gpu
