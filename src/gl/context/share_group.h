#pragma once

#include <array>

#include "base/flags.h"
#include "gl/context/dirty.h"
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

// What the last changes to shared objects have outdated, so that other contexts translate no more than that
// again.
class ChangeLog {
 public:
  uint64_t revision() const { return revision_; }
  void add(Flags<Dirty> state) { recent_[revision_++ % recent_.size()] = state; }
  Flags<Dirty> since(uint64_t revision) const {
    if (revision_ - revision > recent_.size()) return Flags<Dirty>::all();
    Flags<Dirty> state;
    for (; revision != revision_; ++revision) state |= recent_[revision % recent_.size()];
    return state;
  }

 private:
  uint64_t revision_ = 0;
  std::array<Flags<Dirty>, 16> recent_;
};

// The objects that contexts can share (ES 3.1 §5).
struct ShareGroup : std::enable_shared_from_this<ShareGroup> {
  ShareLock lock;
  ChangeLog changes;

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
