#pragma once

#include <atomic>
#include <mutex>
#include <thread>

namespace paneless::gl {

// The lock of a share group. Each of its current contexts has a seat. To read the shared objects, a context
// locks its own seat and nothing else, so contexts draw side by side. To change them it locks the whole,
// which waits for the other seats and keeps them from being locked. The whole is recursive.
class ShareLock {
 public:
  // Used by the thread that took it.
  class Seat {
   public:
    explicit Seat(ShareLock& whole) : whole_(whole) {}

    void take();
    void give_up();

    // Each side sets its flag and then reads the other's, so at least one of them steps back. That takes a
    // fence, which costs as much as a small call. So it starts only once two threads have met.
    void lock() {
      is_locked_.store(true, std::memory_order_relaxed);
      std::atomic_signal_fence(std::memory_order_seq_cst);
      if (!whole_.threads_have_met_.load(std::memory_order_relaxed)) return;
      is_locked_ = true;
      if (whole_.is_wanted_) lock_in_turn();
    }
    void unlock() { is_locked_.store(false, std::memory_order_release); }
    // For the holder: whether this seat is as good as the whole.
    bool is_alone() const { return whole_.seats_ == this && !next_; }

   private:
    friend class ShareLock;

    void lock_in_turn();

    ShareLock& whole_;
    std::atomic<bool> is_locked_ = false;
    std::thread::id thread_;
    Seat* next_ = nullptr;
  };

  void lock();
  void unlock();

 private:
  void take_turn();
  void meet_other_thread();

  std::recursive_mutex turn_;  // Held with the whole.
  int depth_ = 0;
  std::atomic<bool> is_wanted_ = false;
  std::atomic<bool> threads_have_met_ = false;
  Seat* seats_ = nullptr;  // Changes only while the whole is held.
};

}  // namespace paneless::gl
