#pragma once

#include <cstdint>

namespace paneless::gl {

// The state that a draw must look at again.
enum class Dirty : uint8_t {
  framebuffer,     // The draw framebuffer, its attachments or their storage, or its draw buffers.
  program,         // Which executable is in use.
  sampler_units,   // Which units a program reads. Comes with `textures`.
  textures,        // Textures, samplers or image units.
  buffer_blocks,   // Indexed buffer bindings, their storage, or the bindings that a program reads.
  vertex_sources,  // The vertex array, its buffers, or the current attribute values.
  viewport,
  raster,
  depth_stencil,
  output,
  query,
  // Of the fixed-function stages. All but the first are values, which need no other program.
  fixed_key,
  fixed_transform,
  fixed_lights,
  fixed_current,  // Attributes and materials.
  fixed_values,   // The rest.
};

}  // namespace paneless::gl
