// What makes frames slow, each with its reason. See docs/profiling.md.
#pragma once

#include <chrono>
#include <string_view>

namespace paneless {

enum class Event : uint8_t {
  submit,
  wait,
  pass,
  compute_pass,
  barrier,
  conversion,
  compile,
  fallback,
  hardware_draw,  // On a device with compute draws.
  spill,
  device_work,
};

// Whether PANELESS_STATS is set.
extern const bool keeps_stats;

// With no `reason`, the call that is under way stands for it.
void add_to_stats(Event event, std::string_view reason, std::chrono::nanoseconds time, uint64_t count = 1);

inline void count(Event event, std::string_view reason = {}) {
  if (keeps_stats) add_to_stats(event, reason, {});
}

// Counts an event that the program could avoid, and tells the log and the program of it once. `reason` is a
// literal.
void report_slow_path(Event event, const char* reason);

// Counts an event that lasts as long as this does.
class Timed {
 public:
  explicit Timed(Event event, std::string_view reason = {}) : event_(event), reason_(reason) {
    if (keeps_stats) start_ = std::chrono::steady_clock::now();
  }
  Timed(const Timed&) = delete;
  Timed& operator=(const Timed&) = delete;
  ~Timed() {
    if (keeps_stats) add_to_stats(event_, reason_, std::chrono::steady_clock::now() - start_);
  }

 private:
  Event event_;
  std::string_view reason_;
  std::chrono::steady_clock::time_point start_;
};

// The API's side of this thread's work.
struct Caller {
  const char* (*name)();  // Of the call that is under way, or null.
  void (*tell)(const char* kind, const char* reason);
};
void set_caller(const Caller& caller);

}  // namespace paneless
