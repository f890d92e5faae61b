#include <cstdio>
#include <cstdlib>
#include <utility>

#include "support/harness.h"
#include "support/paths.h"
#include "support/progress.h"
#include "support/validation.h"

namespace paneless::test {
namespace {

struct Tally {
  int passed = 0;
  int failed = 0;
  int skipped = 0;
};

Tally tally;
std::string skip_reason;

}  // namespace

void mark_skipped(const std::string& reason) {
  skip_reason = reason;
}

void finish_test(const std::string& name, bool assertions_held) {
  const std::string reason = std::exchange(skip_reason, {});
  const std::string messages = take_validation_messages();
  if (!messages.empty()) {
    std::printf("FAILED under Vulkan validation: %s\n%s\n", name.c_str(), messages.c_str());
  }
  if (!assertions_held || !messages.empty()) {
    ++tally.failed;
    print_progress("failed", name);
  } else if (!reason.empty()) {
    std::printf("skipped: %s: %s\n", name.c_str(), reason.c_str());
    ++tally.skipped;
    print_progress("skipped", name);
  } else {
    ++tally.passed;
    print_progress("passed", name);
  }
}

}  // namespace paneless::test

int main(int argc, char** argv) {
  using namespace paneless::test;
  // The caller's choice comes first, so that a test can be tried on another vendor.
  setenv("__EGL_VENDOR_LIBRARY_FILENAMES", built_vendor_file(), /*overwrite=*/0);
  if (!enable_validation()) {
    std::perror("cannot set up the validation layer's log");
    return EXIT_FAILURE;
  }
  const int status = run_catch_session(argc, argv);
  std::printf("%d passed, %d failed, %d skipped\n", tally.passed, tally.failed, tally.skipped);
  return status == 0 && tally.failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
