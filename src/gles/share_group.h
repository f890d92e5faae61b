#pragma once

#include <mutex>

#include "gles/object.h"

namespace paneless::gles {

class Buffer;
class Renderbuffer;
class Sampler;
class ShaderOrProgram;
class Sync;
class Texture;

// The objects that contexts can share (ES 3.1 §5).
struct ShareGroup : std::enable_shared_from_this<ShareGroup> {
  // Held for the length of each GL call. Recursive, because a debug callback may call GL.
  std::recursive_mutex mutex;
  // Counts changes to the objects, so that a context can tell that another one made some.
  uint64_t revision = 0;

  Names<Buffer> buffers;
  Names<Texture> textures;
  Names<Renderbuffer> renderbuffers;
  Names<Sampler> samplers;
  Names<ShaderOrProgram> programs;
  Names<Sync> syncs;
};

}  // namespace paneless::gles
