#include "gles/draw/descriptors.h"

#include "gles/buffer/buffer.h"
#include "gles/draw/feedback.h"

namespace paneless::gles {
namespace {

using Kind = DescriptorSource::Kind;

const IndexedBinding& binding_of(Context& gl, const DescriptorSource& source) {
  switch (source.kind) {
    case Kind::uniform_block: return gl.buffers.uniform_blocks[source.index];
    case Kind::storage_block: return gl.buffers.storage_blocks[source.index];
    case Kind::atomic_counters: return gl.buffers.atomic_counters[source.index];
    default: return gl.draws.feedback->buffers[source.index];
  }
}

// Reading a binding that has no buffer is undefined, but must be safe: it gets zeros of its own.
gpu::BufferRange blank_range(Context& gl, uint32_t min_bytes) {
  const uint64_t size = std::max(min_bytes, 16U);
  return gpu::Buffer(gl.stream(), size, nullptr, gpu::Placement::upload).range(0, size);
}

}  // namespace

bool is_texture(const DescriptorSource& source) {
  return source.kind == Kind::texture || source.kind == Kind::image;
}

void bind_textures(Context& gl, const StageExecutable& stage, gpu::StageBindings& bindings) {
  bindings.descriptors.resize(stage.sources.size());
  for (size_t i = 0; i < stage.sources.size(); ++i) {
    const DescriptorSource& source = stage.sources[i];
    if (source.kind == Kind::texture) {
      bindings.descriptors[i] = sampled_texture(gl, source.index, source.sampler);
    } else if (source.kind == Kind::image) {
      bindings.descriptors[i] = storage_image(gl, source.index, source.sampler, source.image_format);
    }
  }
}

bool bind_buffers(Context& gl, const StageExecutable& stage, gpu::StageBindings& bindings,
                  DriverUniforms& driver) {
  bindings.descriptors.resize(stage.sources.size());
  for (size_t i = 0; i < stage.sources.size(); ++i) {
    const DescriptorSource& source = stage.sources[i];
    if (is_texture(source)) continue;
    const IndexedBinding& binding = binding_of(gl, source);
    if (binding.buffer && binding.buffer->is_locked()) {
      return gl.fail(GL_INVALID_OPERATION, "buffer %u, which the program uses, is mapped",
                     binding.buffer->name);
    }

    const uint64_t size = binding.usable_size();
    uint64_t misalignment = 0;
    gpu::BufferRange range;
    if (size == 0) {
      range = blank_range(gl, source.min_bytes);
    } else if (source.kind == Kind::uniform_block) {
      range = binding.buffer->storage.range(binding.offset,
                                            std::min<uint64_t>(size, gl.limits.uniform_block_size));
    } else {
      misalignment = binding.offset % gl.limits.storage_buffer_offset_alignment;
      range = binding.buffer->storage.writable_range(
          binding.offset - misalignment,
          std::min<uint64_t>(size + misalignment, gl.limits.storage_block_size));
    }
    if (source.kind == Kind::atomic_counters) driver.counter_word_offsets[source.index] = misalignment / 4;
    bindings.descriptors[i] = {.buffer = std::move(range)};
  }
  return true;
}

}  // namespace paneless::gles
