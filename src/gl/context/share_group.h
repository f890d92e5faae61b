#pragma once

#include "gl/context/object.h"
#include "gl/context/share_lock.h"

namespace paneless::gl {

class Buffer;
struct DisplayLists;
class Framebuffer;
struct MemoryObject;
class Renderbuffer;
class Sampler;
struct Semaphore;
class ShaderOrProgram;
class Sync;
class Texture;

// The objects that contexts can share (ES 3.1 §5).
struct ShareGroup : std::enable_shared_from_this<ShareGroup> {
  ShareLock lock;
  // Counts changes to the objects, so that a context can tell that another one made some.
  uint64_t revision = 0;

  Names<Buffer> buffers;
  Names<Texture> textures;
  Names<Renderbuffer> renderbuffers;
  Names<Framebuffer> framebuffers;  // Only those of EXT_framebuffer_object.
  Names<Sampler> samplers;
  Names<ShaderOrProgram> programs;
  Names<Sync> syncs;
  Names<MemoryObject> memory_objects;
  Names<Semaphore> semaphores;
  std::shared_ptr<DisplayLists> lists;  // Null until a context makes one.
};

}  // namespace paneless::gl
