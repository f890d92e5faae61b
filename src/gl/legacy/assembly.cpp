#include "gl/legacy/assembly.h"

namespace paneless::gl {
namespace {

constexpr gpu::VertexFormat kDoubles{gpu::VertexFormat::Type::f64};
constexpr uint32_t kColors = array_of(kColorAttribute);

}  // namespace

void Assembly::add_column(const AttributeValue& value) {
  const auto added = std::span(value.words).first(value.word_count());
  const size_t old_size = next_.size();
  const size_t size = old_size + added.size();
  next_.reserve(size);
  words_.resize(vertex_count_ * size);
  for (size_t i = vertex_count_; i-- > 0;) {
    std::memmove(&words_[i * size], &words_[i * old_size], old_size * sizeof(uint32_t));
    std::ranges::copy(added, &words_[i * size + old_size]);
  }
  next_.resize(size);
  layout_.offsets[value.array] = old_size;
  layout_.stride = size * sizeof(uint32_t);
  layout_.columns |= 1U << value.array;
  long_columns_ |= uint32_t{value.is_long} << value.array;
  set(value);
  for (Block& block : blocks_) block.color = value.array == kColors ? value.floats() : block.color;
}

// All the vertices have the last type: a shader that reads another gets undefined values (§10.2.1).
void Assembly::set(const AttributeValue& value) {
  std::copy_n(value.words.begin(), value.word_count(), &next_[layout_.offsets[value.array]]);
  layout_.formats[value.array] = value.is_long ? kDoubles : gpu::VertexFormat::plain(value.type, 4);
  float_columns_ &= ~(1U << value.array);
  float_columns_ |= uint32_t{!value.is_long && value.type == NumericType::floating} << value.array;
}

AttributeValue Assembly::get(uint32_t array) const {
  AttributeValue value{static_cast<uint8_t>(array), layout_.formats[array] == kDoubles,
                       layout_.formats[array].numeric()};
  std::copy_n(&next_[layout_.offsets[array]], value.word_count(), value.words.begin());
  return value;
}

void Assembly::begin(const Primitive& primitive) {
  blocks_.push_back({primitive, vertex_count_});
  is_open_ = true;
}

std::optional<Vec4> Assembly::color() const {
  return has_floats_for(kColors) ? std::optional(get(kColors).floats()) : std::nullopt;
}

void Assembly::end() {
  end(has_floats_for(kColors) && vertex_count_ != 0 ? std::optional(floats(kColors, vertex_count_ - 1))
                                                    : std::nullopt);
}

void Assembly::end(const std::optional<Vec4>& color) {
  Block& block = blocks_.back();
  block.count = vertex_count_ - block.first;
  // With no stray vertices between them, lists can be drawn as one.
  if (block.primitive.list_vertices) block.count -= block.count % block.primitive.list_vertices;
  vertex_count_ = block.first + block.count;
  words_.resize(vertex_count_ * next_.size());
  block.color = color;
  if (block.count == 0) blocks_.pop_back();
  is_open_ = false;
}

Assembly Assembly::split() {
  using enum gpu::Topology;
  const Primitive primitive = blocks_.back().primitive;
  const uint32_t first = blocks_.back().first;
  const uint32_t count = vertex_count_ - first;
  const bool is_strip = primitive.shape == Shape::quad_strip || primitive.topology == triangle_strip;
  const bool is_fan = primitive.topology == triangle_fan && count > 2;
  // A strip goes on from an even vertex, to keep its winding. What cannot be split goes on whole.
  const uint32_t kept =
      std::min(count, primitive.list_vertices ? count % primitive.list_vertices
                      : is_strip              ? 2 + count % 2
                      : is_fan || (primitive.topology == line_strip && !primitive.closed) ? 1
                                                                                          : count);
  Assembly rest = *this;
  rest.drop_vertices();
  rest.begin(primitive);
  const auto carry = [&](uint32_t vertex) {
    const auto values = std::span(words_).subspan(vertex * next_.size(), next_.size());
    rest.words_.insert(rest.words_.end(), values.begin(), values.end());
    ++rest.vertex_count_;
  };
  if (is_fan) carry(first);
  for (uint32_t vertex = vertex_count_ - kept; vertex < vertex_count_; ++vertex) carry(vertex);
  vertex_count_ -= kept == count ? count : is_strip ? count % 2 : 0;
  end();
  return rest;
}

void Assembly::drop_vertices() {
  words_.clear();
  blocks_.clear();
  vertex_count_ = 0;
  is_open_ = false;
}

void Assembly::clear() {
  drop_vertices();
  next_.clear();
  layout_.columns = layout_.stride = float_columns_ = long_columns_ = 0;
}

void VertexLayout::describe(VertexArray& array, std::shared_ptr<Buffer> buffer, const void* address) const {
  array.enabled = columns;
  for (const uint32_t i : SetBits(columns)) {
    VertexAttribute& attribute = array.attributes[i];
    attribute.format = formats[i];
    attribute.is_long = formats[i] == kDoubles;
    attribute.fetchable = !attribute.is_long;
    attribute.relative_offset = offsets[i] * sizeof(uint32_t);
    attribute.binding = 0;
  }
  array.bindings[0] = {std::move(buffer), reinterpret_cast<GLintptr>(address), address != nullptr,
                       static_cast<GLsizei>(stride)};
}

}  // namespace paneless::gl
