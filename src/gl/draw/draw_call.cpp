#include "gl/draw/draw_call.h"

#include <numeric>

#include "base/stats.h"
#include "gl/buffer/buffer.h"
#include "gl/draw/feedback.h"
#include "gl/legacy/hooks.h"
#include "gl/texture/image_units.h"
#include "gl/vertex/vertex_array.h"
#include "gpu/record/overhanging_draw.h"
#include "gpu/transfer/aliased_draw.h"
#include "gpu/transfer/converter.h"

namespace paneless::gl {
namespace {

using gpu::Capability;

bool must_rewrite_indices(Context& gl, const DrawCall& call) {
  if (call.primitive.closed) return true;
  if (!call.index_type) return false;
  if (call.index_type == gpu::IndexType::u8 && !gl.device().has(Capability::uint8_indices)) return true;
  return call.restart && (call.restart != largest_index(*call.index_type) ||
                          (call.primitive.list_vertices && !gl.device().has(Capability::list_restart)));
}

// The device can give indices another type and restart, and spares the host a wait for those that it has
// written.
bool device_widens_indices(Context& gl, const DrawCall& call, uint32_t count) {
  const bool drops_restarts =
      call.restart && call.primitive.list_vertices && !gl.device().has(Capability::list_restart);
  return call.elements && call.elements->storage.role() == gpu::Buffer::Role::written &&
         !call.primitive.closed && !drops_restarts &&
         gpu::can_convert(gl.device().adapter(), count * sizeof(uint32_t));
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
  Buffer* buffer = call.elements;
  const uint32_t size = gpu::index_size(*call.index_type);
  draw.index_type = *call.index_type;
  IndexList list{{}, draw.index_type, call.restart};
  draw.restart = list.restart.has_value();
  draw.count = readable_indices(call);
  if (draw.count == 0) return {};

  const uint64_t length = uint64_t{draw.count} * size;
  const bool rewrite = must_rewrite_indices(gl, call);
  const bool in_place = buffer && !rewrite && call.indices % size == 0;
  if (!in_place && !scan && device_widens_indices(gl, call, draw.count)) {
    draw.indices =
        gpu::widen_indices(gl.stream(), buffer->range(gl, call.indices, length), list.type, list.restart);
    draw.index_type = gpu::IndexType::u32;
    return {};
  }
  const gpu::HostBytes stored =
      buffer && (scan || !in_place) ? buffer->read(gl, call.indices, length) : nullptr;
  if (scan || !in_place)
    list.data = bytes(buffer ? stored.get() : reinterpret_cast<const void*>(call.indices), length);
  if (in_place) {
    draw.indices = buffer->range(gl, call.indices, length);
  } else if (rewrite) {
    report_slow_path(Event::fallback, "the host rewrites indices that the device cannot take");
    use_indices(gl, draw, rewrite_indices(list, call.primitive));
    draw.restart &= !call.primitive.list_vertices;
  } else {
    draw.indices = gl.stream().scratch(list.data);
  }
  return scan ? vertices_of(list) : VertexRange{};
}

// OpenGL ES lets a point be clipped as a square, as devices do.
bool may_overhang(const Context& gl, const gpu::DrawState& state, const gpu::Draw& draw) {
  const gpu::Topology kind = gpu::class_of(draw.topology);
  if (kind == gpu::Topology::triangles || state.raster.discard ||
      !gl.device().has(Capability::clip_distances))
    return false;
  if (kind == gpu::Topology::points)
    return gl.has(desktop) && (state.driver.point_size > 1 || !state.raster.specialization.fixed_point_size);
  return state.raster.line_width > 1 && gpu::has_pixels_beside_viewport(state);
}

// False if the draw is not to run. prepare_draw() has left the condition open if that saves a wait.
bool apply_condition(Context& gl, const DrawCache& cache, gpu::Draw& draw) {
  Condition& condition = gl.draws.condition;
  const bool is_one_draw = cache.advanced_blend == gpu::AdvancedBlend::none && !aliases_edges(gl, cache);
  if (is_one_draw && condition.suits_device(gl)) draw.predicate = condition.predicate(gl);
  return draw.predicate || !condition.fails(gl);
}

void record(Context& gl, DrawCache& cache, const DrawCall& call, gpu::Draw& draw) {
  if (gl.draws.condition.query && !apply_condition(gl, cache, draw)) return;
  if (cache.converted_attributes) refresh_conversions(gl, cache);
  gpu::DrawState& state = cache.state;
  state.driver.is_indexed = call.index_type && !call.was_not_indexed;
  state.driver.draw_id_bias = call.id;
  const SliceCopies slices(gl, state.stages);
  if (cache.advanced_blend != gpu::AdvancedBlend::none) {
    report_slow_path(Event::fallback, "a shader blends, from a copy of the colour buffer");
    cache.blender.draw(gl.stream(), state, draw, cache.advanced_blend, aliases_edges(gl, cache));
  } else if (aliases_edges(gl, cache)) {
    report_slow_path(Event::fallback, "multisampling is off in a buffer with samples");
    gpu::draw_aliased(gl.stream(), state, draw);
  } else if (may_overhang(gl, state, draw)) {
    gpu::draw_overhanging(gl.stream(), state, draw);
  } else {
    gl.stream().draw(state, draw);
  }
  slices.write_back(gl);
}

// Whether the host has to read the vertices or the indices.
bool needs_reading(Context& gl, const DrawCache& cache, const DrawCall& call) {
  return cache.streamed_attributes || must_rewrite_indices(gl, call) ||
         (gl.legacy && is_legacy_draw(gl, cache, call));
}

// Whether it has to know the counts and the firsts.
bool needs_host(Context& gl, const DrawCache& cache, const DrawCall& call) {
  return needs_reading(gl, cache, call) ||
         (call.index_type && !gl.device().has(Capability::indirect_indices));
}

void submit_from_host(Context& gl, DrawCache& cache, DrawCall call, const Commands& commands) {
  const uint64_t size = indirect_command_size(call.index_type.has_value());
  const uint64_t length = uint64_t{commands.count - 1} * commands.stride + size;
  // A copy, as the draws may write to the buffer.
  report_slow_path(Event::fallback, "the host reads the commands of an indirect draw");
  Buffer* buffer = gl.buffers.draw_indirect.get();
  const gpu::HostBytes stored = buffer ? buffer->read(gl, commands.offset, length) : nullptr;
  const std::byte* first = buffer ? stored.get() : reinterpret_cast<const std::byte*>(commands.offset);
  const std::vector<std::byte> all(first, first + length);
  for (uint32_t id = 0; id < commands.count; ++id) {
    const auto word = [&](size_t i) {
      return load_unaligned<uint32_t>(&all[size_t{id} * commands.stride + 4 * i]);
    };
    call.id = static_cast<int32_t>(id);
    call.count = word(0);
    call.instances = word(1);
    call.first_vertex = static_cast<int32_t>(word(call.index_type ? 3 : 2));
    if (call.index_type) call.indices = uint64_t{word(2)} * gpu::index_size(*call.index_type);
    if (gl.has(ARB_base_instance)) call.first_instance = word(size / 4 - 1);
    submit_draw(gl, cache, call);
  }
}

}  // namespace

uint32_t readable_indices(const DrawCall& call) {
  if (!call.elements) return call.indices ? call.count : 0;
  const uint64_t end = call.elements->size();
  return std::min<uint64_t>(
      call.count, (end - std::min<uint64_t>(call.indices, end)) / gpu::index_size(*call.index_type));
}

bool aliases_edges(const Context& gl, const DrawCache& cache) {
  return !gl.render.multisample && cache.state.target.samples > 1;
}

void submit_draw(Context& gl, DrawCache& cache, const DrawCall& call) {
  if (gl.legacy && records_draws(gl)) return record_draw(gl, call);
  if (!gl.legacy || !is_legacy_draw(gl, cache, call)) return submit_native_draw(gl, cache, call);
  if (!gl.draws.is_suppressed(gl)) draw_legacy(gl, cache, call);
}

void submit_native_draw(Context& gl, DrawCache& cache, const DrawCall& call) {
  if (!cache.executable.program || call.instances == 0) return;
  gpu::Draw draw{call.primitive.topology, call.count, call.instances, call.first_vertex, call.first_instance};
  const bool shifts = cache.streamed_attributes && streams_vertices(gl, cache);
  VertexRange vertices{0, call.count};
  if (call.index_type) {
    vertices = set_indices(gl, call, draw, shifts);
  } else if (call.primitive.closed) {
    close_loop(gl, draw);
  }
  if (draw.count == 0 || (shifts && static_cast<int64_t>(vertices.first) + call.first_vertex < 0)) return;

  // Only the vertices in use are copied, so the draw is shifted to start at the first of them.
  const uint32_t shift = shifts ? vertices.first + call.first_vertex : 0;
  if (cache.streamed_attributes)
    stream_attributes(gl, cache, {shift, vertices.count}, {call.first_instance, call.instances});
  draw.first_vertex = static_cast<int32_t>(call.first_vertex - shift);
  cache.state.driver.vertex_id_bias = static_cast<int32_t>(shift);
  record(gl, cache, call, draw);
}

bool takes_ranges(Context& gl, const DrawCache& cache, const DrawCall& call) {
  return gl.stream().takes_ranges() && cache.executable.program && !(gl.legacy && records_draws(gl)) &&
         !gl.draws.is_capturing() && !needs_reading(gl, cache, call) && (!call.index_type || call.elements);
}

void submit_ranges(Context& gl, DrawCache& cache, const DrawCall& call, std::span<gpu::DrawRange> ranges) {
  gpu::Draw draw{.topology = call.primitive.topology, .ranges = ranges};
  if (call.index_type) {
    draw.indices = call.elements->range(gl, 0, call.elements->size());
    for (gpu::DrawRange& range : ranges)
      range.first += draw.indices.offset / gpu::index_size(*call.index_type);
    draw.index_type = *call.index_type;
    draw.restart = call.restart.has_value();
  }
  cache.state.driver.vertex_id_bias = 0;
  record(gl, cache, call, draw);
}

void submit_indirect_draws(Context& gl, DrawCache& cache, const DrawCall& call, Commands commands) {
  if (!cache.executable.program || commands.count == 0) return;
  const gpu::Device& device = gl.device();
  const bool on_host =
      !gl.buffers.draw_indirect || needs_host(gl, cache, call) ||
      commands.count > device.adapter().limits().maxDrawIndirectCount ||
      (commands.count > 1 && (!device.has(Capability::multi_draw_indirect) ||
                              commands.stride < indirect_command_size(call.index_type.has_value())));
  const bool device_counts = commands.count_offset && !on_host && device.has(Capability::draw_count);
  const uint64_t count_offset = commands.count_offset.value_or(0);
  if (commands.count_offset && !device_counts) {
    const gpu::HostBytes count = gl.buffers.parameter->read(gl, count_offset, 4);
    commands.count = std::min(commands.count, load_unaligned<uint32_t>(count.get()));
    if (commands.count == 0) return;
  }
  if (on_host) return submit_from_host(gl, cache, call, commands);

  Buffer& source = *gl.buffers.draw_indirect;
  gpu::Draw draw{
      .topology = call.primitive.topology,
      .indirect = source.range(gl, commands.offset, source.size() - commands.offset),
      .commands = commands.count,
      .stride = std::max<uint32_t>(commands.stride, indirect_command_size(call.index_type.has_value()))};
  if (device_counts) draw.counter = gl.buffers.parameter->range(gl, count_offset, 4);
  if (call.index_type) {
    Buffer& elements = *call.elements;
    if (elements.size() == 0) return;
    draw.indices = elements.range(gl, 0, elements.size());
    draw.index_type = *call.index_type;
    draw.restart = call.restart.has_value();
  }
  cache.state.driver.vertex_id_bias = 0;
  record(gl, cache, call, draw);
}

void submit_captured_draw(Context& gl, DrawCache& cache, DrawCall call, const Captured& captured,
                          size_t buffer) {
  if (!cache.executable.program || call.instances == 0) return;
  const uint64_t offset = buffer * sizeof(uint32_t);
  const uint32_t stride = captured.strides[buffer];
  if (needs_host(gl, cache, call) || gl.device().has(gpu::Quirk::captured_draws_repeat_indirect)) {
    call.count = load_unaligned<uint32_t>(captured.counters->read(gl.stream(), offset, 4).get()) / stride;
    return submit_draw(gl, cache, call);
  }
  cache.state.driver.vertex_id_bias = 0;
  gpu::Draw draw{.topology = call.primitive.topology,
                 .instances = call.instances,
                 .stride = stride,
                 .counter = captured.counters->range(offset, 4)};
  record(gl, cache, call, draw);
}

}  // namespace paneless::gl
