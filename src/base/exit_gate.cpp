#include "base/exit_gate.h"

#include <chrono>
#include <thread>

namespace paneless {
namespace {

using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;

constexpr auto kUsualExitTime = 1s;

constinit std::atomic<Clock::time_point> likely_end = Clock::time_point::max();

}  // namespace

void let_exit_pass() {
  while (!is_exiting_thread && Clock::now() < likely_end.load()) std::this_thread::sleep_for(10ms);
}

void expect_exit_to_end() {
  likely_end = Clock::now() + kUsualExitTime;
}

}  // namespace paneless
