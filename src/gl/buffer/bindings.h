#pragma once

#include <array>
#include <memory>

#include "gl/context/limits.h"

namespace paneless::gl {

class Buffer;

struct IndexedBinding {
  // The part of the range that the buffer has now, as it can be resized while it is bound.
  uint64_t usable_size() const;

  std::shared_ptr<Buffer> buffer;
  GLintptr offset = 0;
  GLsizeiptr size = 0;  // 0 for the whole buffer.
};

// The element array is the vertex array's, and the indexed feedback bindings are the feedback object's.
struct BufferBindings {
  std::shared_ptr<Buffer> array;
  std::shared_ptr<Buffer> atomic_counter;
  std::shared_ptr<Buffer> copy_read;
  std::shared_ptr<Buffer> copy_write;
  std::shared_ptr<Buffer> dispatch_indirect;
  std::shared_ptr<Buffer> draw_indirect;
  std::shared_ptr<Buffer> parameter;
  std::shared_ptr<Buffer> pixel_pack;
  std::shared_ptr<Buffer> pixel_unpack;
  std::shared_ptr<Buffer> query;
  std::shared_ptr<Buffer> shader_storage;
  std::shared_ptr<Buffer> texture;
  std::shared_ptr<Buffer> transform_feedback;
  std::shared_ptr<Buffer> uniform;

  std::array<IndexedBinding, kMaxAtomicCounterBuffers> atomic_counters;
  std::array<IndexedBinding, kMaxStorageBufferBindings> storage_blocks;
  std::array<IndexedBinding, kMaxUniformBufferBindings> uniform_blocks;
};

}  // namespace paneless::gl
