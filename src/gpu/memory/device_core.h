#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <vector>

#include "gpu/adapter/adapter.h"
#include "gpu/adapter/error.h"

namespace paneless {
class WorkQueue;
}

namespace paneless::gpu {

class Allocator;
class Block;
class Image;

// What resources and programs need of a device: its handle and its memory. Thread-safe.
class DeviceCore {
 public:
  const Adapter& adapter() const { return adapter_; }
  bool has(Capability capability) const { return adapter_.has(capability); }
  bool has(Quirk quirk) const { return adapter_.has(quirk); }
  VkDevice handle() const { return handle_; }
  Allocator& allocator() { return *allocator_; }
  WorkQueue& work_queue() { return *work_queue_; }
  bool is_lost() const { return lost_; }
  void lose() { lost_ = true; }

  // Gives a new image its layout and blank contents ahead of the next submission, whoever makes it.
  void initialize_later(const std::shared_ptr<Image>& image);
  void blank_later(const std::shared_ptr<Block>& block);

  // In place of check(), for the calls that can find the device lost.
  void check_queue(VkResult result, const char* action);
  // Before the device is given anything to compile. Throws if exit() has destroyed its compiler.
  void check_compiler() const;

 protected:
  // Those that no submission has initialized yet.
  struct NewResources {
    std::mutex mutex;
    std::vector<std::weak_ptr<Image>> images;
    std::vector<std::weak_ptr<Block>> blocks;
  };

  explicit DeviceCore(const Adapter& adapter);
  ~DeviceCore();

  NewResources& new_resources() { return new_resources_; }

 private:
  const Adapter& adapter_;
  VkDevice handle_;
  std::unique_ptr<Allocator> allocator_;
  std::unique_ptr<WorkQueue> work_queue_;
  std::atomic<bool> lost_ = false;
  NewResources new_resources_;
};

}  // namespace paneless::gpu
