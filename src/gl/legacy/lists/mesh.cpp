// Builds the geometry of a list into static, indexed buffers.

#include "gl/buffer/buffer.h"
#include "gl/legacy/diversion.h"
#include "gl/legacy/geometry.h"
#include "gl/legacy/state.h"
#include "gpu/record/triangle_culler.h"

namespace paneless::gl {
namespace {

constexpr uint32_t kNowhere = ~0U;

// Appends each vertex once. Returns where each has gone.
std::vector<uint32_t> append_distinct(const Assembly& assembly, std::vector<std::byte>& out) {
  const size_t stride = assembly.layout().stride;
  std::vector<uint32_t> table(std::bit_ceil(2 * size_t{assembly.vertex_count()}), kNowhere);
  std::vector<uint32_t> places(assembly.vertex_count());
  for (size_t i = 0; i < places.size(); ++i) {
    const Bytes vertex = assembly.vertices().subspan(i * stride, stride);
    size_t slot = hash_bytes(vertex) & (table.size() - 1);
    while (table[slot] != kNowhere && std::memcmp(&out[table[slot] * stride], vertex.data(), stride) != 0)
      slot = (slot + 1) & (table.size() - 1);
    if (table[slot] == kNowhere) {
      table[slot] = out.size() / stride;
      out.insert(out.end(), vertex.begin(), vertex.end());
    }
    places[i] = table[slot];
  }
  return places;
}

std::unique_ptr<gpu::TriangleCuller> culler_of(Context& gl, const Assembly& assembly, Vertices places,
                                               std::vector<uint32_t> list) {
  const gpu::Adapter& adapter = gl.device().adapter();
  if (!assembly.has_floats_for(0) || !gpu::TriangleCuller::pays(adapter, list.size() / 3)) return nullptr;
  std::vector<Vec4> positions(std::ranges::max(places) + 1);
  for (uint32_t vertex = 0; vertex < places.size(); ++vertex)
    positions[places[vertex]] = assembly.floats(0, vertex);
  return std::make_unique<gpu::TriangleCuller>(std::move(positions), std::move(list),
                                               adapter.limits().subPixelPrecisionBits);
}

// Its buffer has the vertices, the elements of the blocks, and those of all of them as one list.
class Mesh {
 public:
  // `order` has the vertex for each place in the blocks. If it is empty, that is the assembly's own.
  Mesh(Context& gl, const Assembly& assembly, std::span<const Block> blocks, std::vector<uint32_t> order)
      : layout_(assembly.layout()), blocks_(blocks.begin(), blocks.end()) {
    std::vector<std::byte> contents;
    const std::vector<uint32_t> places = append_distinct(assembly, contents);
    for (uint32_t& vertex : order) vertex = places[vertex];
    if (order.empty()) order = places;
    const auto append = [&](Vertices indices) {
      const Bytes bytes = std::as_bytes(indices);
      contents.insert(contents.end(), bytes.begin(), bytes.end());
      return contents.size() - bytes.size();
    };
    order_offset_ = append(order);
    if (can_join(blocks)) {
      const auto is_quads = [](const Block& block) { return block.primitive.shape == Shape::quads; };
      std::vector<uint32_t> list;
      append_blocks(blocks, order, false, list);
      list_size_ = list.size();
      list_offset_ = flat_list_offset_ = list == order ? order_offset_ : append(list);
      if (blocks[0].primitive.kind == PrimitiveKind::triangles)
        culler_ = culler_of(gl, assembly, places, std::move(list));
      if (std::ranges::any_of(blocks, is_quads)) {
        std::vector<uint32_t> flat_list;
        append_blocks(blocks, order, true, flat_list);
        flat_list_offset_ = append(flat_list);
      }
    }
    buffer_.storage =
        gpu::Buffer(gl.stream(), contents.size(), contents.data(), gpu::Placement::device, buffer_.role);
  }

  void draw(Context& gl) {
    gl.name_call("glBegin");
    if (!make_way(gl, Place::outside)) return;
    // The array is described anew for each draw, so it need not own the buffer.
    layout_.describe(*geometry_array(gl), {std::shared_ptr<Buffer>(), &buffer_});
    draw_geometry(
        gl, {blocks_, &buffer_, order_offset_, [&](const DrawCache& cache) { return whole(gl, cache); }});
  }

 private:
  DrawCall whole(Context& gl, const DrawCache& cache) {
    const uintptr_t offset = cache.executable.has_flat_varyings ? flat_list_offset_ : list_offset_;
    // The host knows the positions that the fixed stage makes, and the samples unless the edges are aliased.
    if (culler_ && offset == list_offset_ && gl.fixed->engine->has_vertex_stage() &&
        !aliases_edges(gl, cache)) {
      const Matrix transform = gl.fixed->projection.top() * gl.fixed->modelview.top();
      if (auto seen = culler_->sift(cache.state, transform.columns))
        return with_list({}, PrimitiveKind::triangles, gl.legacy->immediate.indices = std::move(*seen));
    }
    return {.primitive = list_of(blocks_[0].primitive.kind),
            .count = list_size_,
            .index_type = gpu::IndexType::u32,
            .indices = offset,
            .elements = &buffer_};
  }

  VertexLayout layout_;
  std::vector<Block> blocks_;
  Buffer buffer_{0};
  uintptr_t order_offset_ = 0;
  uintptr_t list_offset_ = 0;
  uintptr_t flat_list_offset_ = 0;  // See Cut.
  uint32_t list_size_ = 0;
  std::unique_ptr<gpu::TriangleCuller> culler_;
};

Action drawing_of(Context& gl, const Assembly& assembly, std::span<const Block> blocks,
                  std::vector<uint32_t> order = {}) {
  return [mesh = std::make_shared<Mesh>(gl, assembly, blocks, std::move(order))](Context& gl) {
    mesh->draw(gl);
  };
}

// A block that holds nothing but attributes.
struct PlainBlock {
  std::span<const Step> attributes;
  uint32_t early = 0;  // The arrays that it sets up to its first vertex.
  uint32_t all = 0;
  bool is_from_arrays = false;
};

std::optional<PlainBlock> plain_block(std::span<const Step> rest) {
  PlainBlock block;
  for (size_t i = 1; i < rest.size(); ++i) {
    const auto* value = std::get_if<AttributeValue>(&rest[i]);
    if (!value) {
      block.attributes = rest.subspan(1, i - 1);
      const auto* end = std::get_if<BlockEnd>(&rest[i]);
      block.is_from_arrays = end && end->is_from_arrays;
      return end ? std::optional(block) : std::nullopt;
    }
    block.all |= 1U << value->array;
    if (!(block.early & 1)) block.early = block.all;
  }
  return std::nullopt;
}

// A mesh has a column for each attribute that the list has set since its last command. It reads the others as
// they are when it is drawn, so a new column takes a new mesh.
class Builder {
 public:
  explicit Builder(Context& gl) : gl_(gl) {}

  void set(const AttributeValue& value) {
    if (!(assembly_.columns() >> value.array & 1)) end_mesh();
    give(value);
  }

  // False if some vertices take an attribute from the list, and others from the state when it is called.
  bool add(const Primitive& primitive, const PlainBlock& block) {
    if (!(block.all & 1)) return false;  // It draws nothing, but may raise errors.
    if (block.all & ~block.early & ~assembly_.columns()) return false;
    if (!assembly_.takes(primitive) || (block.early & ~assembly_.columns())) end_mesh();
    const std::optional<Vec4> color = assembly_.color();
    assembly_.begin(primitive);
    for (const Step& step : block.attributes) give(std::get<AttributeValue>(step));
    // A colour array does not reach a shader's material, in a list or outside one.
    block.is_from_arrays ? assembly_.end(color) : assembly_.end();
    return true;
  }

  void keep(Step step) {
    end_run();
    steps_.push_back(std::move(step));
  }

  std::vector<Step> finish() {
    end_run();
    steps_.shrink_to_fit();
    return std::move(steps_);
  }

 private:
  void give(const AttributeValue& value) {
    assembly_.put(value);
    if (value.is_position()) assembly_.add_vertex();
  }

  void end_mesh() {
    if (!assembly_.blocks().empty()) steps_.emplace_back(drawing_of(gl_, assembly_, assembly_.blocks()));
    assembly_.drop_vertices();
  }

  // The last value of each attribute becomes current.
  void end_run() {
    end_mesh();
    for (const uint32_t array : SetBits(assembly_.columns() & ~1U)) steps_.emplace_back(assembly_.get(array));
    assembly_.clear();
  }

  Context& gl_;
  Assembly assembly_;
  std::vector<Step> steps_;
};

}  // namespace

Action mesh_from_arrays(Context& gl, const DrawCall& call) {
  Assembly assembly;
  std::vector<Block> blocks;
  std::vector<uint32_t> order;
  std::unordered_map<uint32_t, uint32_t> places;  // Of the indices, in the assembly.
  for (const auto& run : vertex_runs(gl, call)) {
    Block block{call.primitive, static_cast<uint32_t>(order.size())};
    for (const uint32_t index : run) {
      const int64_t vertex = int64_t{index} + call.first_vertex;
      if (vertex < 0) continue;
      const uint32_t next = assembly.vertex_count();
      order.push_back(call.index_type ? places.try_emplace(index, next).first->second : next);
      if (order.back() != next) continue;
      fetch_vertex(gl, vertex, [&](const AttributeValue& value) { assembly.put(value); });
      assembly.add_vertex();
    }
    block.count = order.size() - block.first;
    if (block.count != 0) blocks.push_back(block);
  }
  if (blocks.empty()) return [](Context& /*gl*/) {};
  places = {};
  return drawing_of(gl, assembly, blocks, std::move(order));
}

std::vector<Step> with_meshes(Context& gl, std::vector<Step> steps) {
  Builder builder(gl);
  for (size_t i = 0; i < steps.size(); ++i) {
    const auto* value = std::get_if<AttributeValue>(&steps[i]);
    const auto* primitive = std::get_if<Primitive>(&steps[i]);
    const auto block = primitive ? plain_block(std::span(steps).subspan(i)) : std::nullopt;
    if (value && !value->is_position()) {
      builder.set(*value);
    } else if (block && builder.add(*primitive, *block)) {
      i += block->attributes.size() + 1;
    } else {
      builder.keep(std::move(steps[i]));
    }
  }
  return builder.finish();
}

}  // namespace paneless::gl
