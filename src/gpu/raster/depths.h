// Keeps images of depths and stencil values in step with their mirrors. Each image here has a DepthMirror.
#pragma once

#include "gpu/memory/depth_mirror.h"
#include "gpu/program/draw_state.h"

namespace paneless::gpu {

class Stream;

using Plane = DepthMirror::Plane;
constexpr Plane kPlanes[] = {Plane::depth, Plane::stencil};

inline bool tests(const DrawState& state, Plane plane) {
  return plane == Plane::depth ? state.target.has_depth && state.depth_stencil.depth_test
                               : state.target.has_stencil && state.depth_stencil.stencil_test;
}

// `none` if the mirror is of another picture.
DepthMirror::Content mirrored_content(const Subresource& picture, Plane plane);

// Brings the image up to date, for a use that is not a draw into it.
void write_back(Stream& stream, const std::shared_ptr<Image>& image, Plane plane, Access access);
// For a clear of the whole picture, by either rasterizer.
void note_clear(Stream& stream, const Subresource& picture, Plane plane, float value);

// Allocates the buffer, if there is none of that size.
void reserve_mirror(Stream& stream, const Subresource& picture, Plane plane);

struct MirroredPlane {
  BufferRange buffer;
  std::optional<float> clear;  // What the kernels must first fill it with.
};
// For the kernels to draw to a picture that is constant or drawn.
MirroredPlane take_mirror(const Subresource& picture, Plane plane, bool writes);

// For a draw on the hardware. Returns whether it tests depths of which the kernels have drawn some.
bool hand_over(Stream& stream, const DrawState& state);
// The two rasterizers round depths in their own ways, and a program may draw a triangle again to test for
// equality. So wherever this draw comes within rounding of the kernels' depth, the hardware first stores its
// own. Where the draw may replace that depth, the mirror forgets it.
void reconcile_depths(Stream& stream, const DrawState& state, const Draw& draw);

}  // namespace paneless::gpu
