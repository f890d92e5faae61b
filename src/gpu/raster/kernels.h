#pragma once

#include <map>
#include <mutex>

#include "gpu/raster/run.h"

namespace paneless::gpu {

class DeviceCore;

// A kernel with a stage of a program linked in. Its slots are one of the colours, if it writes any, one of
// the stage's loose uniforms, and then the stage's.
struct Kernel {
  std::shared_ptr<Program> program;
  Stage stage{};
  uint32_t descriptor_sets = 0;  // 0 if it does not run the stage.
};

struct RunKernels {
  Kernel geometry;
  Kernel tile;
  TileConstants constants;
};

// What all of a device's contexts share. Thread-safe.
class KernelCache {
 public:
  explicit KernelCache(DeviceCore& device) : device_(device) {}

  RunKernels kernels_for(const Run& run);
  // Memory for the triangles between the two kernels. One block serves all, as batches run one after another.
  // It lasts while anyone holds it.
  BufferRange scratch(uint64_t size);
  // Counts the times that a DepthMirror has been cleared or drawn to.
  std::atomic<uint64_t> depth_revision = 0;

 private:
  struct Recipe;
  struct Entry {
    std::shared_ptr<Program> program;
    uint64_t last_use = 0;
  };

  Kernel kernel_for(const Run& run, const Recipe& recipe);

  DeviceCore& device_;
  std::mutex mutex_;
  std::map<std::vector<uint32_t>, Entry> entries_;
  uint64_t uses_ = 0;
  std::weak_ptr<Block> scratch_;
  uint64_t scratch_size_ = 0;
};

}  // namespace paneless::gpu
