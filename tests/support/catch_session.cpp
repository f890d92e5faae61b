// Version 2 of Catch2 compiles its whole runner here, so this file depends on little and rarely changes.
#define CATCH_CONFIG_RUNNER
#include "support/catch.h"
#include "support/harness.h"
#include "support/progress.h"

#ifdef PANELESS_CATCH2_V3
#include <catch2/catch_session.hpp>
#include <catch2/catch_test_case_info.hpp>
#include <catch2/reporters/catch_reporter_event_listener.hpp>
#include <catch2/reporters/catch_reporter_registrars.hpp>
#endif

namespace paneless::test {
namespace {

#ifdef PANELESS_CATCH2_V3
using Listener = Catch::EventListenerBase;
const std::string& name_of(const Catch::TestCaseStats& stats) {
  return stats.testInfo->name;
}
#else
using Listener = Catch::TestEventListenerBase;
const std::string& name_of(const Catch::TestCaseStats& stats) {
  return stats.testInfo.name;
}
#endif

struct TestWatcher : Listener {
  using Listener::Listener;

  void testCaseStarting(const Catch::TestCaseInfo& test) override { print_progress("started", test.name); }
  void testCaseEnded(const Catch::TestCaseStats& stats) override {
    finish_test(name_of(stats), stats.totals.testCases.failed == 0);
  }
};

CATCH_REGISTER_LISTENER(TestWatcher)

}  // namespace

int run_catch_session(int argc, char** argv) {
  return Catch::Session().run(argc, argv);
}

}  // namespace paneless::test
