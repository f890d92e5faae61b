#pragma once

#include <cstdio>
#include <string>

namespace paneless::test {

// One hidden test case of this program, run in a process of its own. The driver reads its settings once, so
// this is how a test tries others.
class Child {
 public:
  // `environment` is assignments as a shell takes them.
  Child(const std::string& environment, const std::string& test_case);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  // Waits, and returns all that it printed. Ends the test if the child failed.
  std::string finish();

 private:
  FILE* pipe_;
};

}  // namespace paneless::test
