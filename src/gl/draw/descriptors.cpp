#include "gl/draw/descriptors.h"

#include <cinttypes>

#include "gl/buffer/buffer.h"
#include "gl/draw/feedback.h"
#include "gl/fixed/state.h"

namespace paneless::gl {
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
  return gpu::Buffer(gl.stream(), size, nullptr, gpu::Placement::upload, gpu::Buffer::Role::pinned)
      .range(0, size);
}

// Nothing, with the error, if the buffer is mapped.
std::optional<gpu::BufferRange> range_of(Context& gl, const DescriptorSource& source,
                                         DriverUniforms& driver) {
  if (source.tables) return *source.tables;
  if (source.index == kOutlineBinding) return gl.fixed->detour.outline_stage.records;
  const IndexedBinding& binding = binding_of(gl, source);
  if (binding.buffer && !check_not_locked(gl, *binding.buffer)) return std::nullopt;
  const Feedback& feedback = *gl.draws.feedback;
  const uint64_t skipped =
      source.kind == Kind::feedback
          ? std::min(feedback.window * feedback.layout.strides[source.index], binding.usable_size())
          : 0;
  const uint64_t offset = binding.offset + skipped;
  const uint64_t size = binding.usable_size() - skipped;
  const uint64_t misalignment = size ? offset % gl.limits.storage_buffer_offset_alignment : 0;
  if (source.kind == Kind::atomic_counters) driver.counter_word_offsets[source.index] = misalignment / 4;
  if (size == 0) return blank_range(gl, source.min_bytes);
  Buffer& buffer = *binding.buffer;
  if (source.kind == Kind::uniform_block)
    return buffer.range(gl, offset, std::min<uint64_t>(size, gl.limits.uniform_block_size));
  if (source.kind == Kind::storage_block && size > static_cast<uint64_t>(gl.limits.storage_block_size)) {
    gl.warn("buffer %u is bound with %" PRIu64
            " bytes, and shaders reach only GL_MAX_SHADER_STORAGE_BLOCK_SIZE, %" PRId64 ", of them",
            buffer.name, size, int64_t{gl.limits.storage_block_size});
  }
  return buffer.writable_range(gl, offset - misalignment,
                               std::min<uint64_t>(size + misalignment, gl.limits.storage_block_size));
}

}  // namespace

Binding bind_descriptors(Context& gl, const StageExecutable& stage, Flags<Dirty> stale,
                         gpu::StageBindings& bindings, DriverUniforms& driver) {
  bindings.descriptors.resize(stage.sources.size());
  Binding outcome = Binding::unchanged;
  for (size_t i = 0; i < stage.sources.size(); ++i) {
    const DescriptorSource& source = stage.sources[i];
    const bool is_texture = source.kind == Kind::texture || source.kind == Kind::image;
    if (!stale.any(is_texture ? Dirty::textures : Dirty::buffer_blocks)) continue;
    const auto bind = [&](const gpu::Descriptor& descriptor) {
      if (descriptor == bindings.descriptors[i]) return;
      bindings.descriptors[i] = descriptor;
      outcome = Binding::changed;
    };
    if (source.kind == Kind::texture) {
      bind(sampled_texture(gl, source.index, source.sampler));
    } else if (source.kind == Kind::image) {
      bind(storage_image(gl, source.index, source.sampler, source.image_format));
    } else if (auto range = range_of(gl, source, driver)) {
      bind({.buffer = std::move(*range)});
    } else {
      return Binding::failed;
    }
  }
  return outcome;
}

}  // namespace paneless::gl
