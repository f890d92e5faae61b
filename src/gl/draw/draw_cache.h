#pragma once

#include "gl/fixed/engine.h"
#include "gl/program/executable.h"
#include "gpu/blend/blender.h"
#include "gpu/program/draw_state.h"

namespace paneless::gl {

// The context's state as the last draw translated it.
struct DrawCache {
  // Lets go of the resources that follow from this state. Returns what must then be translated again.
  Flags<Dirty> release(Flags<Dirty> of);

  Executable executable;
  gpu::DrawState state;
  bool has_plain_program = false;  // A vertex and a fragment stage, with one viewport and no capture.
  gpu::AdvancedBlend advanced_blend = gpu::AdvancedBlend::none;
  gpu::Blender blender;
  bool target_is_empty = false;      // Then `state` has a stand-in, and draws no fragment.
  bool discards_by_scissor = false;  // In place of rasterizer discard.
  std::array<uint64_t, kSetCount> uniform_revisions{};
  std::array<uint8_t, kMaxVertexAttributes> origins{};  // Where the input at each location starts.
  uint32_t converted_attributes = 0;  // Those that the device converts again after it has written to them.
  uint32_t streamed_attributes = 0;   // Those that each draw must copy or convert.

  // Those that are bound to a copy of their current value, and that value.
  uint32_t constant_attributes = 0;
  std::array<std::array<uint32_t, 4>, kMaxVertexAttributes> constants{};
};

// As it is.
DrawCache& cache_of(Context& gl);
// Brings the cache up to date with what is dirty. Null, with the error, if the state allows no draw. If
// there is no program to draw with, its executable has none, and the rest is stale.
DrawCache* update_draw_cache(Context& gl);
// Likewise, in a context with fixed-function stages.
DrawCache* update_fixed_draw_cache(Context& gl, Figure figure, const Rectangle& rectangle = {});

}  // namespace paneless::gl
