#include "support/child.h"

#include <filesystem>
#include <utility>

#include "support/catch.h"

namespace paneless::test {

Child::Child(const std::string& environment, const std::string& test_case) {
  const std::string program = std::filesystem::read_symlink("/proc/self/exe");
  pipe_ = popen((environment + " '" + program + "' '" + test_case + "' 2>&1").c_str(), "re");
  REQUIRE(pipe_);
}

Child::~Child() {
  if (pipe_) pclose(pipe_);
}

std::string Child::finish() {
  std::string output;
  for (char text[512]; std::fgets(text, sizeof text, pipe_);) output += text;
  INFO(output);
  REQUIRE(pclose(std::exchange(pipe_, nullptr)) == 0);
  REQUIRE(output.find("1 passed, 0 failed") != std::string::npos);
  return output;
}

}  // namespace paneless::test
