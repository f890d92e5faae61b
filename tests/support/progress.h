#pragma once

#include <cstdio>
#include <cstdlib>
#include <string>

namespace paneless::test {

// Tells the kit how far the program got, so that it can go on after a crash or a hang.
inline void print_progress(const char* event, const std::string& test) {
  if (!std::getenv("PANELESS_TESTS_PROGRESS")) return;
  std::printf("\n#%s %s\n", event, test.c_str());
  std::fflush(stdout);
}

}  // namespace paneless::test
