// Several GPUs, as the fault layer poses them on lavapipe.
#include "fault_layer.h"
#include "job.h"
#include "support/child.h"
#include "support/scratch_folder.h"

namespace paneless::test {
namespace {

constexpr char kDescribeCase[] = "render and describe the default device";

// Only a GPU reads such a command itself.
void draw_indexed_indirect() {
  GLuint array = 0;
  glGenVertexArrays(1, &array);
  glBindVertexArray(array);
  use_color(kGreen);
  make_buffer<float>(GL_ARRAY_BUFFER, {-1, -1, 3, -1, -1, 3});
  glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, nullptr);
  glEnableVertexAttribArray(0);
  make_buffer<GLushort>(GL_ELEMENT_ARRAY_BUFFER, {0, 0, 0, 1, 2});
  make_buffer<GLuint>(GL_DRAW_INDIRECT_BUFFER, {3, 1, 2, 0, 0});
  glDrawElementsIndirect(GL_TRIANGLES, GL_UNSIGNED_SHORT, nullptr);
}

TEST_CASE(kDescribeCase, "[.]") {
  const Context gl;
  if (gl_version() >= 31) {
    draw_indexed_indirect();
    CHECK(viewport_is(kGreen));
  }
  CHECK(run_job(kGreen) == kGreen);
  if (gl_version() >= 30) {
    make_buffer<int>(GL_ARRAY_BUFFER, {1, 2, 3});
    CHECK(read_buffer<int>(GL_ARRAY_BUFFER, 3) == std::vector{1, 2, 3});
  }
  CHECK(placements().linear_images == 0);
  std::printf("%s, ES %d\n", glGetString(GL_RENDERER), gl_version());
}

constexpr char kIntelCase[] = "render on a device posed as Intel";

TEST_CASE(kIntelCase, "[.]") {
  {
    const Context gl;
    CHECK(gl_version() == 32);
  }
  const Context gl({.compat = true});
  CHECK(has_gl_extension("GL_ARB_compute_shader"));
  CHECK(has_gl_extension("GL_ARB_tessellation_shader"));
  glColor3f(0, 1, 0);
  glRecti(-1, -1, 1, 1);
  CHECK(viewport_is(kGreen));
  std::printf("OpenGL %d\n", gl_version());
}

TEST_CASE("a device that lacks what Intel's do has OpenGL ES 3.2 and OpenGL 3.3", "[faults]") {
  CHECK_THAT(Child("POSE_AS_INTEL=1", kIntelCase).finish(), Catch::Contains("OpenGL 33"));
}

TEST_CASE("each worker renders on the GPU that its environment names", "[faults]") {
  const auto [environment, expected] = GENERATE(table<std::string, std::string>({
      {"", "Posed GPU 0, ES 32"},
      // The lowest PCI address is listed first. It has no optional feature, and the log says what that costs.
      {"PANELESS_DEVICE=0", "Posed GPU 1, ES 20"},
      {"PANELESS_DEVICE=0 PANELESS_LOG=info", "Posed GPU 1 has no OpenGL ES 3.0: "},
      {"PANELESS_DEVICE=1", "Posed GPU 0, ES 32"},
      {"PANELESS_DEVICE=00000000:B3:00.0", "Posed GPU 2, ES 32"},
      {"PANELESS_DEVICE='gpu 2'", "Posed GPU 2, ES 32"},
      {"CUDA_VISIBLE_DEVICES=GPU-65656565-6565-6565-6565-656565656565", "Posed GPU 0, ES 32"},
  }));
  // The loader makes a device for each copy of the driver's manifest.
  const ScratchFolder folder;
  std::string manifests;
  for (const char* name : {"/a.json", "/b.json", "/c.json"}) {
    std::filesystem::copy_file(std::getenv("VK_ICD_FILENAMES"), folder.path() + name);
    manifests += folder.path() + name + ":";
  }
  const std::string output =
      Child("POSE_AS_GPUS=1 VK_ICD_FILENAMES=" + manifests + " " + environment, kDescribeCase).finish();
  INFO(environment << "\n" << output);
  CHECK(output.find(expected) != std::string::npos);
}

}  // namespace
}  // namespace paneless::test
