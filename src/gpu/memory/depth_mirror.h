#pragma once

#include <mutex>

#include "gpu/memory/block.h"

namespace paneless::gpu {

// Shaders cannot store to a depth image. So a compute draw keeps one picture of it in a buffer, which goes
// back to the image only when something else needs it. See raster/depths.h.
struct DepthMirror {
  enum class Content : uint8_t {
    none,
    constant,  // The picture was cleared to `value`. The buffer says nothing.
    drawn,     // The buffer has the picture.
    mixed,     // The hardware has drawn over what the buffer has.
  };

  struct State {
    Content content = Content::none;
    uint32_t level = 0;
    uint32_t layer = 0;
    float value = 0;
    BufferRange buffer;
    bool image_is_stale = false;
    const void* written_back_by = nullptr;  // A stream, which may not have submitted that yet.
  };

  std::mutex mutex;
  State state;
};

}  // namespace paneless::gpu
