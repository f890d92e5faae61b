// The disk cache, as processes see it.
#include <deque>
#include <fstream>

#include "job.h"
#include "support/child.h"
#include "support/scratch_folder.h"

namespace paneless::test {
namespace {

constexpr char kCompileCase[] = "run programs of each kind";

TEST_CASE(kCompileCase, "[.]") {
  const Context gl;
  for (int variety = 0; variety < 3; ++variety) CHECK(run_job(kGreen, variety) == kGreen);
  use_compute_program(R"(#version 310 es
      #extension GL_no_such_extension : warn
      layout(local_size_x = 2) in;
      layout(std430, binding = 0) buffer Out { uint values[]; };
      void main() { values[gl_LocalInvocationIndex] = 7u + gl_LocalInvocationIndex; })");
  GLuint shader = 0;
  glGetAttachedShaders(get_integer(GL_CURRENT_PROGRAM), 1, nullptr, &shader);
  CHECK(shader_log(shader).find("GL_no_such_extension") != std::string::npos);
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, make_buffer<GLuint>(GL_SHADER_STORAGE_BUFFER, {0, 0}));
  glDispatchCompute(1, 1, 1);
  glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
  CHECK(read_buffer<GLuint>(GL_SHADER_STORAGE_BUFFER, 2) == std::vector<GLuint>{7, 8});
}

constexpr size_t kShaders = 5;

bool compiles(const std::string& environment) {
  return Child("PANELESS_LOG=debug " + environment, kCompileCase).finish().find("compiling a shader") !=
         std::string::npos;
}

TEST_CASE("with the cache warm nothing is compiled, and damage only costs a compile", "[cache]") {
  const ScratchFolder folder;
  const std::string setting = "PANELESS_CACHE=" + folder.path();
  CHECK(compiles(setting));
  CHECK_FALSE(compiles(setting));
  REQUIRE(folder.files().size() == kShaders);
  for (const auto& file : folder.files()) std::fstream(file).seekp(-9, std::ios::end) << "damage";
  CHECK(compiles(setting));
  CHECK_FALSE(compiles(setting));
}

TEST_CASE("the cache is under XDG_CACHE_HOME unless it is off or cannot be made", "[cache]") {
  const ScratchFolder folder;
  CHECK(compiles("PANELESS_CACHE=off XDG_CACHE_HOME=" + folder.path()));
  CHECK_FALSE(std::filesystem::exists(folder.path() + "/paneless"));
  CHECK(compiles("PANELESS_CACHE= XDG_CACHE_HOME=" + folder.path()));
  CHECK(std::filesystem::exists(folder.path() + "/paneless"));
  CHECK(Child("PANELESS_CACHE=/dev/null/cache", kCompileCase).finish().find("paneless:") ==
        std::string::npos);
}

TEST_CASE("16 processes fill one cache", "[cache]") {
  const ScratchFolder folder;
  const std::string setting = "PANELESS_CACHE=" + folder.path();
  std::deque<Child> children;
  for (int i = 0; i < 16; ++i) children.emplace_back("PANELESS_LOG=info " + setting, kCompileCase);
  for (Child& child : children) CHECK(child.finish().find("damaged") == std::string::npos);
  CHECK(folder.files().size() == kShaders);
  CHECK_FALSE(compiles(setting));
}

}  // namespace
}  // namespace paneless::test
