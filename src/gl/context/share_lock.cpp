#include "gl/context/share_lock.h"

#include <chrono>
#include <utility>

#include "base/fork_gate.h"

namespace paneless::gl {
namespace {

// Most calls end within a few turns of the scheduler. A compile or a readback does not.
constexpr int kMostYields = 64;
constexpr std::chrono::microseconds kPollInterval(50);

}  // namespace

void ShareLock::Reader::take() {
  const std::lock_guard guard(lock_);
  thread_ = std::this_thread::get_id();
  next_ = std::exchange(lock_.readers_, this);
}

void ShareLock::Reader::give_up() {
  const std::lock_guard guard(lock_);
  Reader** link = &lock_.readers_;
  while (*link != this) link = &(*link)->next_;
  *link = next_;
}

void ShareLock::Reader::lock_in_turn() {
  unlock();
  lock_.take_turn();
  is_locked_ = true;
  lock_.turn_.unlock();
}

void ShareLock::lock() {
  take_turn();
  if (depth_++ > 0) return;
  is_wanted_ = true;
  for (const Reader* reader = readers_; reader; reader = reader->next_) {
    // A thread finds its own reader locked if a signal handler calls exit().
    if (reader->thread_ == std::this_thread::get_id()) continue;
    if (!threads_have_met_) meet_other_thread();
    if (!reader->is_locked_) continue;
    const Waiting waiting;
    for (int tries = 0; reader->is_locked_; ++tries)
      tries < kMostYields ? std::this_thread::yield() : std::this_thread::sleep_for(kPollInterval);
  }
}

void ShareLock::unlock() {
  if (--depth_ == 0) is_wanted_.store(false, std::memory_order_release);
  turn_.unlock();
}

// A reader that has missed this has set its flag before, and a store takes far less than the sleep to be
// seen.
void ShareLock::meet_other_thread() {
  threads_have_met_ = true;
  std::this_thread::sleep_for(kPollInterval);
}

void ShareLock::take_turn() {
  if (turn_.try_lock()) return;
  const Waiting waiting;
  turn_.lock();
}

}  // namespace paneless::gl
