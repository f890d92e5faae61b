#include "gpu/record/device.h"

#include <thread>
#include "base/exit_gate.h"
#include "base/fork_gate.h"
#include "base/log.h"
#include "base/poll.h"
#include "base/stats.h"
#include "gpu/memory/allocator.h"
#include "gpu/memory/block.h"
#include "gpu/memory/image.h"
#include "gpu/memory/sampler.h"
#include "gpu/program/program.h"
#include "gpu/record/batch.h"
#include "gpu/record/query.h"
#include "gpu/record/rasterizer.h"

namespace paneless::gpu {
namespace {

constexpr size_t kMostSpareBatches = 16;
// Sleeping adds 30 to 90 microseconds to a wait for an H100, which is little only beside a wait of this
// length.
constexpr uint64_t kLongestPollNanoseconds = 2'000'000;
// In a sandbox, even a call that yields takes microseconds.
constexpr std::chrono::microseconds kLongestSpin(100);

constinit thread_local std::pair<const Device*, Serial> own_compile{};

Owned<VkSemaphore, vkDestroySemaphore> make_timeline(VkDevice device) {
  const VkSemaphoreTypeCreateInfo type{.sType = VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO,
                                       .semaphoreType = VK_SEMAPHORE_TYPE_TIMELINE};
  const VkSemaphoreCreateInfo info{.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO, .pNext = &type};
  return {device, vkCreateSemaphore, info, "create the timeline"};
}

}  // namespace

Device::Device(const Adapter& adapter, void (*watch_exit)(), RasterizerFactory (*rasterizers)(DeviceCore&))
    : DeviceCore(adapter),
      timeline_(make_timeline(handle())),
      programs_(std::make_unique<ProgramCache>(*this)),
      samplers_(std::make_unique<SamplerCache>(*this)),
      query_slots_(std::make_unique<QuerySlots>(handle())),
      rasterizers_(rasterizers(*this)),
      watch_exit_(watch_exit) {
  vkGetDeviceQueue(handle(), adapter.queue_family(), 0, &queue_);
  spare_.reserve(kMostSpareBatches);
  if (has(Quirk::compiles_as_it_runs) && !has(Quirk::compiles_at_each_draw))
    compile_watch_ = std::make_unique<CompileWatch>();
}

Device::~Device() = default;

std::unique_ptr<Rasterizer> Device::make_rasterizer(Stream& stream) const {
  return rasterizers_ ? rasterizers_(stream) : nullptr;
}

void Device::trim_caches() noexcept try {
  if (is_lost()) return;
  is_complete(submitted_);  // Retires what has run.
  programs_->trim();
  allocator().stop_sparing();
} catch (const std::exception& error) {
  log(LogLevel::info, "%s", error.what());
}

std::unique_ptr<Batch> Device::acquire_batch() {
  is_complete(submitted_);  // Retires what has run.
  {
    const std::lock_guard lock(queue_mutex_);
    if (!spare_.empty()) {
      std::unique_ptr<Batch> batch = std::move(spare_.back());
      spare_.pop_back();
      return batch;
    }
  }
  return std::make_unique<Batch>(*this);
}

Serial Device::submit(std::unique_ptr<Batch> batch) {
  const Timed timed(Event::submit);
  const Serial serial = enqueue(std::move(batch));
  // A fork that has let this thread pass will not wait for the device again.
  if (ForkGate::is_forking()) wait(last_compiling_);
  return serial;
}

Serial Device::submit_alone(Resource& owner, VkSemaphore Batch::*role, VkSemaphore semaphore) {
  auto batch = acquire_batch();
  batch->track(owner, Access::write);
  (*batch).*role = semaphore;
  return submit(std::move(batch));
}

Serial Device::enqueue(std::unique_ptr<Batch> batch) {
  std::unique_lock lock(queue_mutex_);
  // Another thread's batch may have a pipeline from just before the exit.
  if (is_exiting && batch->runs_shaders && has(Quirk::compiles_as_it_runs) &&
      (!is_exiting_thread || has(Quirk::compiles_at_each_draw))) {
    lock.unlock();
    check_compiler();
  }
  const std::lock_guard new_resources_lock(new_resources().mutex);
  record_new_resources(*batch);
  const size_t reset_pools = query_slots_->record_resets(*batch);
  const std::vector<VkCommandBuffer> commands = batch->close();
  const Serial serial = submitted_ + 1;
  const VkSemaphore signals[] = {timeline_, batch->signals};
  const uint64_t values[] = {serial, serial};
  const uint32_t signal_count = batch->signals ? 2 : 1;
  const VkPipelineStageFlags all_stages = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
  const VkTimelineSemaphoreSubmitInfo value{.sType = VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO,
                                            .signalSemaphoreValueCount = signal_count,
                                            .pSignalSemaphoreValues = values};
  const VkSubmitInfo info{.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                          .pNext = &value,
                          .waitSemaphoreCount = batch->awaits ? 1U : 0U,
                          .pWaitSemaphores = &batch->awaits,
                          .pWaitDstStageMask = &all_stages,
                          .commandBufferCount = static_cast<uint32_t>(commands.size()),
                          .pCommandBuffers = commands.data(),
                          .signalSemaphoreCount = signal_count,
                          .pSignalSemaphores = signals};
  // Queued first, as nothing may fail once the device has the batch.
  running_.push_back(std::move(batch));
  const VkResult result = vkQueueSubmit(queue_, 1, &info, VK_NULL_HANDLE);
  if (result != VK_SUCCESS) running_.pop_back();
  check_queue(result, "submit commands");

  running_.back()->mark_submitted(serial);
  note_compiles(*running_.back(), serial);
  new_resources().images.clear();
  new_resources().blocks.clear();
  query_slots_->note_resets(reset_pools);
  submitted_ = serial;
  return serial;
}

void Device::note_compiles(const Batch& batch, Serial serial) {
  if (!has(Quirk::compiles_as_it_runs) || !(batch.may_compile || (batch.runs_shaders && !compile_watch_)))
    return;
  for (const uint64_t signature : batch.new_signatures) compile_watch_->add(signature);
  if (last_compiling_.exchange(serial) == 0 && watch_exit_) watch_first_compile(serial);
  own_compile = {this, serial};
}

// The compiler adds exit handlers as it goes, each of which would run ahead of ours and destroy what it is
// using.
void Device::watch_first_compile(Serial serial) {
  static constexpr std::chrono::seconds kLongestFirstCompile(2);
  const auto keep_handler_ahead = [this, serial, watch_exit = watch_exit_] {
    const auto deadline = std::chrono::steady_clock::now() + kLongestFirstCompile;
    while (!is_complete(serial) && std::chrono::steady_clock::now() < deadline) {
      watch_exit();
      const Waiting waiting;
      std::this_thread::sleep_for(kPollInterval);
    }
  };
  try {
    first_compile_watch_ = work_queue().start(keep_handler_ahead, 1);
  } catch (const std::bad_alloc&) {
    log(LogLevel::info, "cannot watch the first compile");
  }
}

Serial Device::own_last_compiling() const {
  return own_compile.first == this ? own_compile.second : 0;
}

void Device::record_new_resources(Batch& batch) {
  for (const std::weak_ptr<Image>& entry : new_resources().images) {
    if (const std::shared_ptr<Image> image = entry.lock()) {
      const uint32_t replaced = batch.track_for_another(*image, Access::write).replaced_levels;
      const auto zeros =
          image->record_initialization(batch.commands(Batch::Section::new_resources), replaced);
      if (zeros) batch.track(*zeros, Access::read);
    }
  }
  for (const std::weak_ptr<Block>& entry : new_resources().blocks) {
    if (const std::shared_ptr<Block> block = entry.lock()) {
      batch.track_for_another(*block, Access::write);
      vkCmdFillBuffer(batch.commands(Batch::Section::new_resources), block->buffer(), 0, VK_WHOLE_SIZE, 0);
    }
  }
}

bool Device::is_complete(Serial serial) {
  if (serial <= completed_) return true;
  Serial reached = 0;
  check_queue(vkGetSemaphoreCounterValue(handle(), timeline_, &reached), "read the timeline");
  retire(reached);
  return serial <= reached;
}

bool Device::await(Serial serial, uint64_t nanoseconds) {
  VkSemaphore timeline = timeline_;
  const VkSemaphoreWaitInfo info{.sType = VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO,
                                 .semaphoreCount = 1,
                                 .pSemaphores = &timeline,
                                 .pValues = &serial};
  const VkResult result = [&] {
    const Waiting waiting;
    return vkWaitSemaphores(handle(), &info, nanoseconds);
  }();
  check_queue(result, "wait for the device");
  if (result == VK_TIMEOUT) return false;
  retire(serial);
  return true;
}

bool Device::poll(Serial serial, uint64_t nanoseconds) {
  const auto start = std::chrono::steady_clock::now();
  while (!await(serial, 0)) {
    const auto waited = std::chrono::steady_clock::now() - start;
    if (waited >= std::chrono::nanoseconds(nanoseconds)) return false;
    if (waited >= kLongestSpin) std::this_thread::yield();
  }
  return true;
}

bool Device::wait(Serial serial, uint64_t nanoseconds) {
  if (serial <= completed_) return true;
  const Timed timed(Event::wait);
  // A CPU device needs the core.
  if (!adapter().is_software()) {
    const uint64_t polled = std::min(nanoseconds, kLongestPollNanoseconds);
    if (poll(serial, polled)) return true;
    if (nanoseconds != kForever) nanoseconds -= polled;
  }
  return await(serial, nanoseconds);
}

Serial Device::last_submitted() {
  const std::lock_guard lock(queue_mutex_);
  return submitted_;
}

bool Device::is_idle(const Resource& resource, Access host) {
  const Resource::Pending& pending = resource.blocking(host);
  return pending.recording == 0 && is_complete(pending.submitted);
}

void Device::retire(Serial completed) {
  if (completed <= completed_) return;
  std::unique_lock lock(queue_mutex_);
  completed_ = std::max(completed_.load(), completed);
  while (!running_.empty() && running_.front()->serial() <= completed) {
    std::unique_ptr<Batch> batch = std::move(running_.front());
    running_.pop_front();
    if (batch->runs_shaders && watch_exit_) std::exchange(watch_exit_, nullptr)();
    lock.unlock();  // Freeing resources can take long.
    batch->reset();
    lock.lock();
    if (spare_.size() < kMostSpareBatches) spare_.push_back(std::move(batch));
  }
}

}  // namespace paneless::gpu
