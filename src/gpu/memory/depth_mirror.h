#pragma once

#include <array>
#include <mutex>

#include "gpu/memory/block.h"

namespace paneless::gpu {

// Shaders cannot store to an image of depths or stencil values. So compute draws keep one picture of each in
// a buffer, which goes back to the image only when something else needs it. See raster/depths.h.
struct DepthMirror {
  enum class Plane : uint8_t { depth, stencil };
  enum class Content : uint8_t {
    none,
    constant,  // The picture was cleared to `value`. The buffer says nothing.
    drawn,     // The buffer has the picture.
    mixed,     // The hardware has drawn over the depths that the buffer has.
  };

  struct State {
    Content content = Content::none;
    uint32_t level = 0;
    uint32_t layer = 0;
    float value = 0;
    BufferRange buffer;  // A word for each sample's depth, or a word for a pixel with a byte for each sample.
    bool image_is_stale = false;
    const void* written_back_by = nullptr;  // A stream, which may not have submitted that yet.
  };

  std::mutex mutex;
  std::array<State, 2> planes;
};

}  // namespace paneless::gpu
