#include "gl/share_lock.h"

#include <utility>

namespace paneless::gl {
namespace {

// Most calls end within a few turns of the scheduler. A compile or a readback does not.
constexpr int kMostYields = 64;
constexpr std::chrono::microseconds kPollInterval(50);

}  // namespace

void ShareLock::Seat::take() {
  const std::lock_guard lock(whole_);
  thread_ = std::this_thread::get_id();
  next_ = std::exchange(whole_.seats_, this);
}

void ShareLock::Seat::give_up() {
  const std::lock_guard lock(whole_);
  Seat** link = &whole_.seats_;
  while (*link != this) link = &(*link)->next_;
  *link = next_;
}

void ShareLock::Seat::lock_in_turn() {
  unlock();
  const std::lock_guard turn(whole_.turn_);
  is_locked_ = true;
}

void ShareLock::lock() {
  turn_.lock();
  empty_seats_by(Deadline::max());
}

bool ShareLock::try_lock_until(Deadline deadline) {
  if (!turn_.try_lock_until(deadline)) return false;
  if (empty_seats_by(deadline)) return true;
  unlock();
  return false;
}

void ShareLock::unlock() {
  if (--depth_ == 0) is_wanted_.store(false, std::memory_order_release);
  turn_.unlock();
}

bool ShareLock::empty_seats_by(Deadline deadline) {
  if (depth_++ > 0) return true;
  is_wanted_ = true;
  for (const Seat* seat = seats_; seat; seat = seat->next_) {
    // A thread finds its own seat locked if a signal handler calls exit().
    for (int tries = 0; seat->is_locked_ && seat->thread_ != std::this_thread::get_id(); ++tries) {
      if (std::chrono::steady_clock::now() >= deadline) return false;
      tries < kMostYields ? std::this_thread::yield() : std::this_thread::sleep_for(kPollInterval);
    }
  }
  return true;
}

}  // namespace paneless::gl
