// Puts a geometry shader of the driver's own between any vertex stage and any fragment stage.
//
// The shader knows nothing of their varyings. For each vertex that it emits, it says how to blend them from
// those of its input. All else goes by name, in the locations after theirs:
//
//   in  vec4 low_distances, high_distances  The clip distances, and then the cull distances.
//   in  vec4 extras                         The point size, and the bits of the layer and of the viewport.
//   out vec3 weights, window_weights        Of the first three vertices, with perspective and without.
//   out int provoking                       The vertex that flat varyings come from.
//   out edges, details, marks               See OutlineInputs.
//
// Its positions are Vulkan's.
#pragma once

#include "shader/entry/packed_varyings.h"

namespace paneless::shader {

// The first location that the fragment stage reads no packed from.
uint32_t spare_location(std::span<const PackedVarying> packs);

// After a vertex stage has written its outputs.
void send_to_outline_stage(Routine& routine, const Shader& outliner, std::span<const PackedVarying> packs);
// Before the outline stage emits a vertex.
void send_from_outline_stage(Routine& routine, const Shader& outliner, std::span<const PackedVarying> packs);
void open_outline_inputs(Module& module, const Shader& outliner, std::span<const PackedVarying> packs);

// What a fragment learns of the shape that it belongs to.
struct OutlineInputs {
  enum class Kind : uint8_t { fill, line, point };

  OutlineInputs(Routine& entry, uint32_t location);

  // A boolean.
  Value is(Routine& entry, Kind wanted) const;

  Value edges;  // How many pixels it lies inside each of four.
  Value point_coord;
  Value stipple_position;  // In bits of the pattern.
  Value kind;
  Value stipple_pattern;
};

}  // namespace paneless::shader
