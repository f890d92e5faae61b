// Makes libdrm and libgbm answer as those of real GPUs do. The test program's own definitions come before
// theirs.
#pragma once

#include <cstdint>

namespace paneless::test {

// While it lives, and for the whole process.
struct Pose {
  Pose();
  Pose(const Pose&) = delete;
  Pose& operator=(const Pose&) = delete;
  ~Pose();

  // Each node is amdgpu's or i915's, and gives this for the tiling of any buffer.
  const char* kernel_driver = nullptr;
  uint64_t tiling = 0;
  bool refuses_linear_rendering = false;  // As NVIDIA's back end does.
};

}  // namespace paneless::test
