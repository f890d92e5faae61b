// Builds the geometry of a list into static, indexed buffers.

#include <string_view>

#include "gl/buffer/buffer.h"
#include "gl/legacy/diversion.h"
#include "gl/legacy/geometry.h"
#include "gl/legacy/lists/list.h"

namespace paneless::gl {
namespace {

std::shared_ptr<Buffer> static_buffer(Context& gl, Bytes contents) {
  auto buffer = std::make_shared<Buffer>(0);
  buffer->storage =
      gpu::Buffer(gl.stream(), contents.size(), contents.data(), gpu::Placement::device, buffer->role);
  return buffer;
}

// Each vertex once. `order` gets where each has gone.
std::string distinct_vertices(const Assembly& assembly, std::vector<uint32_t>& order) {
  const std::string_view all(reinterpret_cast<const char*>(assembly.vertices().data()),
                             assembly.vertices().size());
  std::unordered_map<std::string_view, uint32_t> places(assembly.vertex_count());
  std::string distinct;
  for (size_t at = 0; at < all.size(); at += assembly.stride()) {
    const auto [place, is_new] = places.try_emplace(all.substr(at, assembly.stride()), places.size());
    if (is_new) distinct += place->first;
    order.push_back(place->second);
  }
  return distinct;
}

std::optional<gpu::TriangleSieve> sieve_of(Context& gl, const Assembly& assembly, Vertices order,
                                           const std::vector<uint32_t>& list) {
  const gpu::Adapter& adapter = gl.device().adapter();
  if (assembly.blocks()[0].primitive.kind != PrimitiveKind::triangles || !assembly.has_floats_for(0) ||
      !gpu::TriangleSieve::pays(adapter, list.size() / 3))
    return {};
  std::vector<Vec4> positions(std::ranges::max(order) + 1);
  for (uint32_t vertex = 0; vertex < order.size(); ++vertex)
    positions[order[vertex]] = assembly.position(vertex);
  return gpu::TriangleSieve(std::move(positions), list, adapter.limits().subPixelPrecisionBits);
}

// Its elements are those of the blocks, and then those of all of them as one list.
class Mesh {
 public:
  Mesh(Context& gl, const Assembly& assembly)
      : array_(std::make_shared<VertexArray>(0)),
        blocks_(assembly.blocks().begin(), assembly.blocks().end()) {
    std::vector<uint32_t> order;
    const std::string vertices = distinct_vertices(assembly, order);
    assembly.describe(*array_, static_buffer(gl, std::as_bytes(std::span(vertices))));
    std::vector<uint32_t> list;
    if (can_join(blocks_)) append_blocks(blocks_, order, list);
    sieve_ = sieve_of(gl, assembly, order, list);
    whole_ = with_list({}, blocks_[0].primitive.kind, list);
    whole_.indices = list == order ? 0 : order.size() * sizeof(uint32_t);
    if (list != order) order.insert(order.end(), list.begin(), list.end());
    array_->elements = static_buffer(gl, std::as_bytes(std::span(order)));
    whole_.elements = array_->elements.get();
  }

  void operator()(Context& gl) const {
    gl.name_call("glBegin");
    if (make_way(gl, Place::outside))
      draw_geometry(gl, {array_, blocks_, whole_, sieve_ ? &*sieve_ : nullptr});
  }

 private:
  std::shared_ptr<VertexArray> array_;
  std::vector<Block> blocks_;
  DrawCall whole_;
  std::optional<gpu::TriangleSieve> sieve_;
};

// A block that holds nothing but attributes.
struct PlainBlock {
  std::span<const Step> attributes;
  uint32_t early = 0;  // The arrays that it sets up to its first vertex.
  uint32_t all = 0;
};

std::optional<PlainBlock> plain_block(std::span<const Step> rest) {
  PlainBlock block;
  for (size_t i = 1; i < rest.size(); ++i) {
    const auto* value = std::get_if<AttributeValue>(&rest[i]);
    if (!value) {
      block.attributes = rest.subspan(1, i - 1);
      return std::holds_alternative<BlockEnd>(rest[i]) ? std::optional(block) : std::nullopt;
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
    assembly_.begin(primitive);
    for (const Step& step : block.attributes) give(std::get<AttributeValue>(step));
    assembly_.end();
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
    if (!assembly_.blocks().empty()) steps_.emplace_back(Action(Mesh(gl_, assembly_)));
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
