// Keeps depth images and their mirrors in step. Each picture here is of an image that has a DepthMirror.
#pragma once

#include "gpu/memory/depth_mirror.h"
#include "gpu/program/draw_state.h"

namespace paneless::gpu {

class Stream;

// `none` if the mirror is of another picture.
DepthMirror::Content mirrored_content(const Subresource& picture);

// Brings the image up to date, for a use that is not a draw into it.
void write_back_depths(Stream& stream, const std::shared_ptr<Image>& image, Access access);
// For a clear of the whole picture, by either rasterizer.
void note_depth_clear(Stream& stream, const Subresource& picture, float value);

// Allocates the buffer, if there is none of that size.
void reserve_depths(Stream& stream, const Subresource& picture);
// For the kernels, of a picture that is constant or drawn. With the value that they must fill it with, if
// any.
std::pair<BufferRange, std::optional<float>> take_depths(const Subresource& picture, bool writes);

// For a draw on the hardware that tests depths. Returns whether the kernels have drawn some of those.
bool hand_over_depths(Stream& stream, const DrawState& state);
// The two rasterizers round depths in their own ways, and a program may draw a triangle again to test for
// equality. So wherever this draw comes within rounding of the kernels' depth, the hardware first stores its
// own.
void reconcile_depths(Stream& stream, const DrawState& state, const Draw& draw);

}  // namespace paneless::gpu
