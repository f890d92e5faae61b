// What the kernels of `gpu/raster` and the linker of `shader/kernel` agree on. A kernel is a compute shader
// with a hole, into which a vertex or a fragment shader of shader_abi.h is linked.
//
// The kernel has these, by name:
//
//   void run_stage()                       Empty. The linker makes it run the stage once.
//   uvec4 stage_input(location, mode)      Gives the bits of an input. `mode` has the bits of InputMode.
//   uvec4 stage_outputs[]                  Gets the bits of the outputs, by location.
//   uint uniform_index, descriptor_index   Select among the draws' loose uniforms, and their descriptors.
//   bool is_discarded                      Is set by `discard`.
//
// and a variable for each built-in one that it serves, as the table in shader/kernel/survey.cpp names them.
#pragma once

#include <span>

#include "base/shader_abi.h"

namespace paneless {

enum InputMode : uint32_t { input_is_flat = 1, input_is_centroid = 2 };

// The kernel's own specialization constants start here.
constexpr uint32_t kFirstKernelConstant = 16;
static_assert(sizeof(Specialization) / 4 <= kFirstKernelConstant);

// What a kernel must know of a stage.
struct StageSurvey {
  const char* obstacle = nullptr;  // Why no kernel can run it.
  uint32_t input_locations = 0;
  uint32_t screen_space_locations = 0;  // A bit for each input that is `noperspective`.
  uint32_t clip_distances = 0;
  bool discards = false;
  bool writes_depth = false;
  float operations = 0;  // A guess at the scalar operations of one invocation.
};

struct KernelRequest {
  std::span<const uint32_t> kernel;
  std::span<const uint32_t> constants;  // The values of its specialization constants.
  std::span<const uint32_t> stage;      // Empty to leave the hole.
  Specialization specialization;
  // The stage's binding b becomes `first_binding` + b of set 0. Its loose uniforms become a storage buffer
  // with an array of them, and each slot has its descriptors `descriptor_sets` times over.
  uint32_t first_binding = 0;
  uint32_t uniform_stride = 0;
  uint32_t descriptor_sets = 1;
};

}  // namespace paneless
