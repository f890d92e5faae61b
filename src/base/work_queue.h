#pragma once

#include <atomic>
#include <chrono>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>

namespace paneless {

// Work that nobody waits for, since whoever needs its result first does it instead.
struct Job {
  std::function<void()> work;
  std::atomic<bool> is_over = false;
};

// Runs jobs on deep stacks. Its threads last only while there is work, so an idle process has none.
// Thread-safe, and never to be destroyed.
class WorkQueue {
 public:
  // A job that has not begun is dropped with its last pointer. Null if the queue is closed.
  std::shared_ptr<const Job> start(std::function<void()> work, uint32_t most_threads);
  // Drops the jobs that have not begun, and waits for the others.
  void close(std::chrono::steady_clock::time_point deadline);

 private:
  void serve();
  std::shared_ptr<Job> take_job();

  std::mutex mutex_;
  std::deque<std::weak_ptr<Job>> queue_;
  std::atomic<uint32_t> threads_ = 0;
  std::atomic<bool> is_closed_ = false;
};

}  // namespace paneless
