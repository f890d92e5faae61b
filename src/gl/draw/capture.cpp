#include "gl/draw/capture.h"

#include "gl/buffer/buffer.h"
#include "gl/context/context.h"
#include "gl/draw/feedback.h"
#include "gl/draw/query.h"

namespace paneless::gl {
namespace {

// How many vertices a descriptor of each buffer can hold.
uint64_t window_size(const Context& gl, const Feedback& feedback) {
  const uint32_t widest = *std::max_element(feedback.layout.strides.begin(), feedback.layout.strides.end());
  return (gl.limits.storage_block_size - gl.limits.storage_buffer_offset_alignment) / widest;
}

// Captures that many of the draw's vertices, after the first `skipped`.
void capture(Context& gl, DrawCache& cache, const DrawCall& call, uint64_t skipped, uint64_t vertices) {
  Feedback& feedback = *gl.draws.feedback;
  if (feedback.captured_vertices + vertices > feedback.window + window_size(gl, feedback)) {
    feedback.window = feedback.captured_vertices;
    gl.touch(Dirty::buffer_blocks);
    if (!update_draw_cache(gl)) return;
  }
  gpu::DrawState& state = cache.state;
  state.driver.feedback_skipped = skipped;
  state.driver.feedback_records = vertices;
  for (size_t i = 0; i < feedback.layout.strides.size(); ++i) {
    const uint64_t stride = feedback.layout.strides[i];
    const uint64_t misalignment =
        (feedback.buffers[i].offset + feedback.window * stride) % gl.limits.storage_buffer_offset_alignment;
    state.driver.feedback_word_offsets[i] =
        (misalignment + (feedback.captured_vertices - feedback.window) * stride) / 4;
  }
  if (skipped > 0) {
    state.raster.discard = true;
    state.changed |= gpu::Part::raster;
    gl.touch(Dirty::raster);
  }
  gl.stream().order_stores();
  submit_draw(gl, cache, call);
  gl.stream().order_stores();
  feedback.captured_vertices += vertices;
}

}  // namespace

bool bind_feedback(Context& gl, gpu::DrawState& state) {
  const Feedback& feedback = *gl.draws.feedback;
  gpu::Feedback bound;
  if (gl.draws.is_capturing() && feedback.running.counters) {
    bound.counters = feedback.running.counters->writable_range(0, feedback.running.counters->size());
    for (size_t i = 0; i < kMaxFeedbackBuffers; ++i) {
      const IndexedBinding& binding = feedback.buffers[i];
      if (feedback.running.strides[i] == 0) continue;
      if (binding.buffer && !check_not_locked(gl, *binding.buffer)) return false;
      const uint64_t size = std::min<uint64_t>(binding.usable_size(), gl.limits.feedback_buffer_size) / 4 * 4;
      bound.buffers[i] = size ? binding.buffer->writable_range(gl, binding.offset, size)
                              : gpu::BufferRange{bound.counters.block};
    }
  }
  state.set(gpu::Part::feedback, state.feedback, std::move(bound));
  return true;
}

void draw_and_capture(Context& gl, DrawCache& cache, const DrawCall& call) {
  Feedback& feedback = *gl.draws.feedback;
  const uint32_t per_primitive = call.primitive.list_vertices;
  if (per_primitive == 0)
    return gl.error(GL_INVALID_OPERATION, "the mode is not that of glBeginTransformFeedback");
  const uint32_t count = call.count - call.count % per_primitive;
  const uint64_t vertices = uint64_t{count} * call.instances;
  if (vertices > feedback.room())
    return gl.error(GL_INVALID_OPERATION, "the transform feedback buffers are too small");

  if (feedback.running.counters) {
    submit_draw(gl, cache, call);
    feedback.captured_vertices += vertices;
    return;
  }
  cache.state.driver.feedback_first = call.first_vertex;
  cache.state.driver.feedback_count = count;
  // A draw that outgrows a descriptor runs again, unseen, for each further part. Split, it would change
  // gl_InstanceID.
  const uint64_t most = window_size(gl, feedback);
  for (uint64_t done = 0; done < vertices; done += most)
    capture(gl, cache, call, done, std::min(most, vertices - done));
  for (const std::shared_ptr<Query>& query : gl.draws.active_queries) {
    if (query->target.counter == gpu::Counter::captured) query->counted_on_host += vertices / per_primitive;
  }
}

}  // namespace paneless::gl
