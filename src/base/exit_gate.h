// exit() destroys libglvnd's tables and the compiler of a CPU device, whatever other threads are doing. So
// they stop here until it is over.
#pragma once

#include <atomic>

namespace paneless {

constinit inline std::atomic<bool> is_exiting = false;
constinit inline thread_local bool is_exiting_thread = false;

// Once the exit has begun: holds up any thread but the one that exits, for as long as an exit may take. The
// thread goes on after that, as a later handler may be waiting for it.
[[gnu::cold]] void let_exit_pass();
// Starts the clock for that.
void expect_exit_to_end();

}  // namespace paneless
