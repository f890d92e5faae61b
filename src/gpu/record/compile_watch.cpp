#include "gpu/record/compile_watch.h"

#include "gpu/memory/sampler.h"
#include "gpu/program/program.h"

namespace paneless::gpu {
namespace {

struct Mixer {
  template <class... Values>
  void add(Values... values) {
    ((sum = (std::rotl(sum, 29) ^ static_cast<uint64_t>(values)) * 0x9e3779b97f4a7c15), ...);
  }
  void add_images(const StageBindings& bindings) {
    for (const Descriptor& descriptor : bindings.descriptors) {
      if (!descriptor.image) continue;
      add(descriptor.image->id(), reinterpret_cast<uintptr_t>(descriptor.view),
          descriptor.sampler ? descriptor.sampler->id() : 0);
    }
  }

  uint64_t sum = 1;
};

}  // namespace

// Handles are used again, but not while the resource that owns them lives.
CompileWatch::Signature CompileWatch::of(const DrawState& state, VkPipeline pipeline, Topology topology) {
  const DepthStencil& tests = state.depth_stencil;
  Mixer mixer;
  mixer.add(state.program->id(), reinterpret_cast<uintptr_t>(pipeline), topology, !state.queries.empty(),
            state.raster.discard, state.raster.depth_bias, tests.depth_test, tests.depth_write,
            tests.depth_compare);
  if (state.raster.depth_bias)
    mixer.add(std::bit_cast<uint32_t>(state.raster.depth_bias_factor),
              std::bit_cast<uint32_t>(state.raster.depth_bias_units));
  if (tests.stencil_test) mixer.add(hash_bytes(bytes_of(tests.front)), hash_bytes(bytes_of(tests.back)));
  for (const uint32_t i : SetBits(state.attribute_mask)) {
    const VertexAttribute& attribute = state.attributes[i];
    mixer.add(i, attribute.format.vulkan(), attribute.stride, attribute.divisor);
  }
  for (const StageBindings& stage : state.stages) mixer.add_images(stage);
  return mixer.sum;
}

CompileWatch::Signature CompileWatch::of(const Dispatch& dispatch) {
  Mixer mixer;
  mixer.add(dispatch.program->id());
  mixer.add_images(dispatch.bindings);
  return mixer.sum;
}

}  // namespace paneless::gpu
