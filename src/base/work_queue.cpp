#include "base/work_queue.h"

#include <sched.h>

#include <algorithm>

#include "base/deep_stack.h"
#include "base/fork_gate.h"
#include "base/log.h"
#include "base/poll.h"

namespace paneless {
namespace {

// Servers run many workers side by side, each of which would otherwise claim the whole machine.
constexpr uint32_t kMostThreads = 4;

// The program mostly waits meanwhile, so none is left for it.
uint32_t processors_to_use() {
  cpu_set_t allowed;
  const int count = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : INT32_MAX;
  return std::min<uint32_t>(count, kMostThreads);
}

}  // namespace

std::shared_ptr<const Job> WorkQueue::start(std::function<void()> work, uint32_t most_threads) {
  auto job = std::make_shared<Job>();
  job->work = std::move(work);
  const std::lock_guard lock(mutex_);
  if (is_closed_) return nullptr;
  queue_.push_back(job);
  if (threads_ < std::min(most_threads, processors_to_use()) && start_on_deep_stack([this] { serve(); }))
    ++threads_;
  return threads_ > 0 ? job : nullptr;
}

void WorkQueue::close(std::chrono::steady_clock::time_point deadline) {
  is_closed_ = true;
  holds_by(deadline, [&] {
    const std::lock_guard lock(mutex_);
    return threads_ == 0;
  });
}

void WorkQueue::serve() {
  while (const std::shared_ptr<Job> job = take_job()) {
    Visitor* visitor = nullptr;
    try {
      visitor = &Visitor::acquire();
      visitor->enter();
      if (!is_closed_) job->work();
    } catch (const std::exception& error) {
      log(LogLevel::info, "%s", error.what());
    }
    job->is_over = true;
    if (!visitor) continue;
    visitor->leave();
    visitor->release();
  }
}

// Null ends the thread.
std::shared_ptr<Job> WorkQueue::take_job() {
  const std::lock_guard lock(mutex_);
  while (!queue_.empty()) {
    std::shared_ptr<Job> job = queue_.front().lock();
    queue_.pop_front();
    if (job) return job;
  }
  --threads_;
  return nullptr;
}

}  // namespace paneless
