// What the test program's main() and its tests share.
#pragma once

#include <string>

namespace paneless::test {

// Runs Catch2 with the command line, calling finish_test after each test. Returns Catch2's status.
int run_catch_session(int argc, char** argv);
void finish_test(const std::string& name, bool assertions_held);

// Counts the running test as skipped. Tests use SKIP_UNLESS.
void mark_skipped(const std::string& reason);

}  // namespace paneless::test
