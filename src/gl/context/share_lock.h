#pragma once

#include <atomic>
#include <mutex>
#include <thread>

namespace paneless::gl {

// The read-write lock of a share group, with a flag for each reader, so that contexts draw side by side and
// share no cache line. A writer waits for the other readers, and keeps them out. Writing is recursive.
class ShareLock {
 public:
  // Used by the thread that took it.
  class Reader {
   public:
    explicit Reader(ShareLock& lock) : lock_(lock) {}

    void take();
    void give_up();

    // Each side sets its flag and then reads the other's, so at least one of them steps back. That takes a
    // fence, which costs as much as a small call. So it starts only once two threads have met.
    void lock() {
      is_locked_.store(true, std::memory_order_relaxed);
      std::atomic_signal_fence(std::memory_order_seq_cst);
      if (!lock_.threads_have_met_.load(std::memory_order_relaxed)) return;
      is_locked_ = true;
      if (lock_.is_wanted_) lock_in_turn();
    }
    void unlock() { is_locked_.store(false, std::memory_order_release); }
    // For the holder: whether there is no other reader, so that it may write.
    bool is_alone() const { return lock_.readers_ == this && !next_; }

   private:
    friend class ShareLock;

    void lock_in_turn();

    ShareLock& lock_;
    std::atomic<bool> is_locked_ = false;
    std::thread::id thread_;
    Reader* next_ = nullptr;
  };

  void lock();
  void unlock();

 private:
  void take_turn();
  void meet_other_thread();

  std::recursive_mutex turn_;  // Held by the writer.
  int depth_ = 0;
  std::atomic<bool> is_wanted_ = false;
  std::atomic<bool> threads_have_met_ = false;
  Reader* readers_ = nullptr;  // Changes only under the writer.
};

}  // namespace paneless::gl
