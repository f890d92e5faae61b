#include "gl/draw/draw_call.h"

#include <numeric>

#include "gl/buffer/buffer.h"
#include "gl/texture/image_units.h"
#include "gl/vertex/vertex_array.h"

namespace paneless::gl {
namespace {

using gpu::Capability;

bool must_rewrite_indices(Context& gl, const DrawCall& call) {
  if (call.primitive.closed) return true;
  if (!call.index_type) return false;
  return (call.index_type == gpu::IndexType::u8 && !gl.device().has(Capability::uint8_indices)) ||
         (gl.render.primitive_restart && call.primitive.list_vertices &&
          !gl.device().has(Capability::list_restart));
}

void use_indices(Context& gl, gpu::Draw& draw, const std::vector<uint32_t>& indices) {
  draw.count = indices.size();
  draw.index_type = gpu::IndexType::u32;
  if (!indices.empty()) draw.indices = gl.stream().scratch(std::as_bytes(std::span(indices)));
}

// Indexes the vertices in order, and then the first again.
void close_loop(Context& gl, gpu::Draw& draw) {
  const uint32_t vertices = std::exchange(draw.count, 0);
  if (vertices < 2) return;
  draw.count = vertices + 1;
  draw.index_type = gpu::IndexType::u32;
  draw.indices = gl.stream().scratch(uint64_t{draw.count} * sizeof(uint32_t));
  auto* indices = reinterpret_cast<uint32_t*>(draw.indices.host());
  std::iota(indices, indices + vertices, 0);
  indices[vertices] = 0;
}

// Sets the draw's indices. Returns the range of their values if `scan` is set.
VertexRange set_indices(Context& gl, const DrawCall& call, gpu::Draw& draw, bool scan) {
  Buffer* buffer = gl.vertices.array->elements.get();
  const uint32_t size = gpu::index_size(*call.index_type);
  draw.index_type = *call.index_type;
  draw.restart = gl.render.primitive_restart;
  // Indices past the end of the buffer are not drawn.
  if (buffer) {
    const uint64_t end = buffer->size();
    draw.count = std::min<uint64_t>(call.count, (end - std::min<uint64_t>(call.indices, end)) / size);
  } else if (!call.indices) {
    draw.count = 0;
  }
  if (draw.count == 0) return {};

  const uint64_t length = uint64_t{draw.count} * size;
  const bool rewrite = must_rewrite_indices(gl, call);
  const bool in_place = buffer && !rewrite && call.indices % size == 0;
  IndexList list{{}, draw.index_type, draw.restart};
  const gpu::HostBytes stored =
      buffer && (scan || !in_place) ? buffer->read(gl, call.indices, length) : nullptr;
  if (scan || !in_place)
    list.data = bytes(buffer ? stored.get() : reinterpret_cast<const void*>(call.indices), length);
  if (in_place) {
    draw.indices = buffer->storage.range(call.indices, length);
  } else if (rewrite) {
    use_indices(gl, draw, rewrite_indices(list, call.primitive));
    draw.restart &= !call.primitive.list_vertices;
  } else {
    draw.indices = gl.stream().scratch(list.data);
  }
  return scan ? vertices_of(list) : VertexRange{};
}

void record(Context& gl, gpu::DrawState& state, const gpu::Draw& draw) {
  const SliceCopies slices(gl, state.stages);
  gl.stream().draw(state, draw);
  slices.write_back(gl);
}

}  // namespace

void submit_draw(Context& gl, DrawCache& cache, const DrawCall& call) {
  if (!cache.executable.program || call.instances == 0) return;
  gpu::Draw draw{call.primitive.topology, call.count, call.instances, call.first_vertex};
  const bool shifts = cache.streamed_attributes && streams_vertices(gl, cache);
  VertexRange vertices{0, call.count};
  if (call.index_type) {
    vertices = set_indices(gl, call, draw, shifts);
  } else if (call.primitive.closed) {
    close_loop(gl, draw);
  }
  if (draw.count == 0) return;

  // Only the vertices in use are copied, so the draw is shifted to start at the first of them.
  const uint32_t shift = shifts ? vertices.first + call.first_vertex : 0;
  if (cache.streamed_attributes) stream_attributes(gl, cache, {shift, vertices.count}, call.instances);
  draw.first_vertex = static_cast<int32_t>(call.first_vertex - shift);
  cache.state.driver.vertex_id_bias = static_cast<int32_t>(shift);
  record(gl, cache.state, draw);
}

void submit_indirect_draw(Context& gl, DrawCache& cache, DrawCall call, uint64_t offset) {
  if (!cache.executable.program) return;
  Buffer& commands = *gl.buffers.draw_indirect;
  if (cache.streamed_attributes || must_rewrite_indices(gl, call) ||
      (call.index_type && !gl.device().has(Capability::indirect_indices))) {
    const gpu::HostBytes command =
        commands.read(gl, offset, indirect_command_size(call.index_type.has_value()));
    const auto word = [&](size_t i) { return load_unaligned<uint32_t>(command.get() + 4 * i); };
    call.count = word(0);
    call.instances = word(1);
    call.first_vertex = static_cast<int32_t>(word(call.index_type ? 3 : 2));
    if (call.index_type) call.indices = uint64_t{word(2)} * gpu::index_size(*call.index_type);
    return submit_draw(gl, cache, call);
  }

  gpu::Draw draw{
      .topology = call.primitive.topology,
      .indirect = commands.storage.range(offset, indirect_command_size(call.index_type.has_value()))};
  if (call.index_type) {
    const gpu::Buffer& elements = gl.vertices.array->elements->storage;
    if (elements.size() == 0) return;
    draw.indices = elements.range(0, elements.size());
    draw.index_type = *call.index_type;
    draw.restart = gl.render.primitive_restart;
  }
  cache.state.driver.vertex_id_bias = 0;
  record(gl, cache.state, draw);
}

}  // namespace paneless::gl
