#include "base/fork_gate.h"

#include <unistd.h>

#include <cstdio>
#include <string_view>
#include <utility>

#include "base/file_descriptor.h"
#include "base/poll.h"

namespace paneless {
namespace {

using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;

// A fork that sleeps this long is taken to wait for a lock of the program's, which a thread at the gate
// holds.
constexpr auto kLongestSleepOfFork = 50ms;

constinit thread_local Visitor* own = nullptr;
constinit std::atomic<pid_t> forking_thread = 0;

// As opposed to copying a large process, or waiting for a processor.
bool is_asleep(pid_t thread) {
  char text[128];
  std::snprintf(text, sizeof text, "/proc/self/task/%d/stat", thread);
  const FileDescriptor file(open(text, O_RDONLY | O_CLOEXEC));
  const ssize_t size = file ? read(file.get(), text, sizeof text) : 0;
  const std::string_view status(text, std::max<ssize_t>(size, 0));
  const size_t end_of_name = status.rfind(')');
  return end_of_name == status.npos || status.substr(end_of_name).starts_with(") S");
}

}  // namespace

Visitor& Visitor::acquire() {
  for (Visitor* spare = first_; spare && !own; spare = spare->next_) {
    if (!spare->is_taken_ && !spare->is_taken_.exchange(true)) own = spare;
  }
  if (!own) {
    own = new Visitor;  // Never freed, so that the list needs no lock.
    own->next_ = first_;
    while (!first_.compare_exchange_weak(own->next_, own)) continue;
  }
  ++own->holds_;
  return *own;
}

void Visitor::release() {
  if (--holds_ > 0) return;
  own = nullptr;
  is_taken_ = false;
}

Visitor* Visitor::of_this_thread() {
  return own;
}

bool Visitor::is_anyone_inside() {
  for (const Visitor* visitor = first_; visitor; visitor = visitor->next_) {
    if (visitor->is_working_ || visitor->is_waiting_ || visitor->is_working_)
      return true;  // It may change over.
  }
  return false;
}

void Visitor::wait_while(Gate least) {
  if (forking_thread == gettid()) return;  // The program's own fork handlers may call us.
  while (gate_ >= least) {
    is_working_ = false;
    for (auto last_awake = Clock::now(); gate_ >= least; std::this_thread::sleep_for(10 * kPollInterval)) {
      Gate left = Gate::left_closed;
      if (gate_ != left || !is_asleep(forking_thread)) last_awake = Clock::now();
      if (Clock::now() - last_awake > kLongestSleepOfFork) gate_.compare_exchange_strong(left, Gate::open);
    }
    is_working_ = true;
  }
}

Waiting::Waiting() : visitor_(own && own->is_working_ ? own : nullptr) {
  if (!visitor_) return;
  visitor_->is_waiting_ = true;
  visitor_->is_working_ = false;
}

Waiting::~Waiting() {
  if (!visitor_) return;
  visitor_->is_working_ = true;
  visitor_->is_waiting_ = false;
  if (Visitor::gate_ >= Visitor::Gate::closed) visitor_->wait_while(Visitor::Gate::closed);
}

void ForkGate::close(Clock::time_point deadline) {
  const pid_t self = gettid();
  for (pid_t none = 0; !forking_thread.compare_exchange_strong(none, self); none = 0)
    std::this_thread::sleep_for(kPollInterval);
  Visitor::gate_ = Visitor::Gate::closing;
  std::this_thread::sleep_for(kPollInterval);
  holds_by(deadline, [] {
    // A thread that has waited may hold a lock that one at work needs, so it is stopped only once none is.
    Visitor::gate_ = Visitor::Gate::closed;
    if (!is_anyone_working()) return true;
    Visitor::gate_ = Visitor::Gate::closing;
    return false;
  });
}

void ForkGate::leave_closed() {
  Visitor::gate_ = Visitor::Gate::left_closed;
}

void ForkGate::open() {
  if (forking_thread != gettid()) return;
  Visitor::gate_ = Visitor::Gate::open;
  forking_thread = 0;
}

bool ForkGate::is_forking() {
  return forking_thread != 0;
}

bool ForkGate::reopen_in_child() {
  const bool was_at_rest = !is_anyone_working();
  for (Visitor* visitor = Visitor::first_; visitor; visitor = visitor->next_) {
    if (visitor != own) visitor->is_working_ = visitor->is_waiting_ = false;
  }
  Visitor::gate_ = Visitor::Gate::open;
  forking_thread = 0;
  return was_at_rest;
}

bool ForkGate::is_anyone_working() {
  for (const Visitor* visitor = Visitor::first_; visitor; visitor = visitor->next_) {
    if (visitor->is_working_) return true;
  }
  return false;
}

}  // namespace paneless
