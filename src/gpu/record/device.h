#pragma once

#include <atomic>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <vector>

#include "base/work_queue.h"
#include "gpu/memory/device_core.h"
#include "gpu/memory/resource.h"
#include "gpu/record/compile_watch.h"

namespace paneless::gpu {

class Batch;
class ProgramCache;
class QuerySlots;
class Rasterizer;
class SamplerCache;
class Stream;

using RasterizerFactory = std::function<std::unique_ptr<Rasterizer>(Stream&)>;

// A device with its one queue, its timeline, and the caches that all contexts share. Thread-safe.
class Device : public DeviceCore {
 public:
  static constexpr uint64_t kForever = ~uint64_t{0};

  // `watch_exit` is called while the device compiles its first shaders, and once it has run them.
  Device(const Adapter& adapter, void (*watch_exit)(), RasterizerFactory (*rasterizers)(DeviceCore&));
  ~Device();

  ProgramCache& programs() { return *programs_; }
  SamplerCache& samplers() { return *samplers_; }
  QuerySlots& query_slots() { return *query_slots_; }

  // Null where the hardware draws everything.
  std::unique_ptr<Rasterizer> make_rasterizer(Stream& stream) const;

  // Lets go of what was kept for a context that has ended.
  void trim_caches() noexcept;

  // An empty batch, recycled if possible.
  std::unique_ptr<Batch> acquire_batch();
  // Batches run in the order of their submission, and each sees all that the earlier ones wrote.
  Serial submit(std::unique_ptr<Batch> batch);

  // A batch with no commands, which awaits or signals a semaphore of `owner`.
  Serial submit_alone(Resource& owner, VkSemaphore Batch::*role, VkSemaphore semaphore);

  // For calls in which a driver uses the queue by itself.
  [[nodiscard]] std::unique_lock<std::mutex> lock_queue() { return std::unique_lock(queue_mutex_); }

  bool is_complete(Serial serial);
  // False if the time ran out.
  bool wait(Serial serial, uint64_t nanoseconds = kForever);
  // With a submission that is under way.
  Serial last_submitted();

  // Null unless the device compiles as it runs, and only what is new.
  const CompileWatch* compile_watch() const { return compile_watch_.get(); }
  // The last submission in which the device may compile on threads of this process.
  Serial last_compiling() const { return last_compiling_; }
  // The same, of the calling thread's own; 0 if those went to another device.
  Serial own_last_compiling() const;
  // Asks nothing of the driver, and so may be late to see the end.
  bool may_be_compiling() const { return !is_lost() && last_compiling_ > completed_; }

  // Whether no batch, submitted or not, stands in the way of this access by the host.
  bool is_idle(const Resource& resource, Access host);
  // Waits for the submitted batches that do.
  void wait(const Resource& resource, Access host) { wait(resource.blocking(host).submitted); }

 private:
  Serial enqueue(std::unique_ptr<Batch> batch);
  void note_compiles(const Batch& batch, Serial serial);
  void watch_first_compile(Serial serial);
  void record_new_resources(Batch& batch);
  bool await(Serial serial, uint64_t nanoseconds);
  bool poll(Serial serial, uint64_t nanoseconds);
  void retire(Serial completed);

  VkQueue queue_{};
  Owned<VkSemaphore, vkDestroySemaphore> timeline_;
  std::unique_ptr<ProgramCache> programs_;
  std::unique_ptr<SamplerCache> samplers_;
  std::unique_ptr<QuerySlots> query_slots_;
  std::unique_ptr<CompileWatch> compile_watch_;
  RasterizerFactory rasterizers_;

  std::atomic<Serial> submitted_ = 0;
  std::atomic<Serial> completed_ = 0;
  std::atomic<Serial> last_compiling_ = 0;

  std::mutex queue_mutex_;  // Guards the queue and the rest.
  void (*watch_exit_)();    // Null after its last call.
  std::shared_ptr<const Job> first_compile_watch_;
  std::deque<std::unique_ptr<Batch>> running_;
  std::vector<std::unique_ptr<Batch>> spare_;
};

}  // namespace paneless::gpu
