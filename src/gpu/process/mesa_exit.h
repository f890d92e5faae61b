// Gets the child of a fork through exit(). Mesa has a handler there that signals and joins its cache threads,
// of which the child has only their stacks, and their places among the waiters of a condition.
#pragma once

namespace paneless::gpu {

void survey_mesa_before_fork() noexcept;
// In the child, at once.
void reserve_dead_thread_stacks();
// At exit, ahead of Mesa's handlers. In a child, runs them on threads that are left behind if they hang.
void run_mesa_handlers_aside() noexcept;
// Before a new instance or device. Throws after that, as a thread that was left behind holds a lock they
// need.
void check_mesa_can_start();

}  // namespace paneless::gpu
