// The child of a fork inherits each lock as it is, in Vulkan's drivers and in the compiler too. So a fork
// closes this gate, and waits for the threads that are inside the driver.
//
// The gate holds no thread for good, as the program's own fork handlers may be waiting for one. Whether the
// fork caught the driver at rest is for the child to see.
#pragma once

#include <atomic>
#include <chrono>

namespace paneless {

// A thread's presence in the driver. A call costs it two plain stores.
class alignas(64) Visitor {
 public:
  // This thread's, until as many calls of release().
  static Visitor& acquire();
  void release();
  // Null if the thread has none.
  static Visitor* of_this_thread();
  // At work or waiting.
  static bool is_anyone_inside();

  void enter() {
    if (depth_++ > 0) return;
    is_working_.store(true, std::memory_order_relaxed);
    std::atomic_signal_fence(std::memory_order_seq_cst);  // The fork makes up for a real fence by waiting.
    if (gate_.load(std::memory_order_relaxed) != Gate::open) wait_while(Gate::closing);
  }
  void leave() {
    if (--depth_ == 0) is_working_.store(false, std::memory_order_release);
  }
  bool is_inside() const { return depth_ > 0; }

 private:
  friend class ForkGate;
  friend class Waiting;

  // Each keeps out more than the one before: first new calls, and then those that go on after a wait.
  enum class Gate : uint8_t { open, closing, closed, left_closed };

  [[gnu::cold]] void wait_while(Gate least);

  static constinit inline std::atomic<Gate> gate_ = Gate::open;
  static constinit inline std::atomic<Visitor*> first_ = nullptr;

  std::atomic<bool> is_working_ = false;
  std::atomic<bool> is_waiting_ = false;
  uint32_t depth_ = 0;
  std::atomic<bool> is_taken_ = true;
  uint32_t holds_ = 0;
  Visitor* next_ = nullptr;
};

// While it lives, this thread only waits, for a device or another thread, and so need not hold up a fork.
class Waiting {
 public:
  Waiting();
  Waiting(const Waiting&) = delete;
  Waiting& operator=(const Waiting&) = delete;
  ~Waiting();

 private:
  Visitor* visitor_;
};

// The side of the thread that forks.
class ForkGate {
 public:
  // Waits for the other threads, until `deadline` at most.
  static void close(std::chrono::steady_clock::time_point deadline);
  // The fork handler is done. Threads pass from now on if the forking one stays blocked.
  static void leave_closed();
  static void open();
  // From close() to open(), even if threads pass.
  static bool is_forking();
  // In the child: opens the gate, and tells whether no thread was at work.
  static bool reopen_in_child();

 private:
  static bool is_anyone_working();
};

}  // namespace paneless
