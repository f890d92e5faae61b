// Gathers the vertices of glBegin and glEnd on the host, for immediate mode and for display lists.
#pragma once

#include "gl/legacy/attribute.h"
#include "gl/legacy/polygons.h"

namespace paneless::gl {

// The vertices between one glBegin and its glEnd.
struct Block {
  Primitive primitive;
  uint32_t first = 0;
  uint32_t count = 0;
  std::optional<Vec4> color;  // What is current for it, where the state does not tell.
};

// Where the attributes lie in an interleaved vertex.
struct VertexLayout {
  // Makes `array` read such vertices from the start of a buffer, or without one from an address.
  void describe(VertexArray& array, std::shared_ptr<Buffer> buffer, const void* address = nullptr) const;

  uint32_t columns = 0;  // A bit for each array.
  uint32_t stride = 0;
  std::array<uint16_t, kArrayCount> offsets{};  // In words.
  std::array<gpu::VertexFormat, kArrayCount> formats;
};

// Its vertices are interleaved, with a column for each attribute that it was given. Its blocks are of one
// kind.
class Assembly {
 public:
  const VertexLayout& layout() const { return layout_; }
  uint32_t columns() const { return layout_.columns; }
  bool has_column_for(const AttributeValue& value) const {
    return (value.is_long ? long_columns_ : columns()) >> value.array & 1;
  }
  bool has_floats_for(uint32_t array) const { return float_columns_ >> array & 1; }
  // The vertices so far get the value.
  void add_column(const AttributeValue& value);
  // These are the values of the next vertex. Each needs its column.
  void set(const AttributeValue& value);
  void set_floats(uint32_t array, const Vec4& value) {
    std::memcpy(&next_[layout_.offsets[array]], &value, sizeof(value));
  }
  AttributeValue get(uint32_t array) const;
  // Like set(), but it adds the column if there is none.
  void put(const AttributeValue& value) { has_column_for(value) ? set(value) : add_column(value); }

  bool is_open() const { return is_open_; }
  bool takes(const Primitive& primitive) const {
    return blocks_.empty() || blocks_[0].primitive.kind == primitive.kind;
  }
  void begin(const Primitive& primitive);
  void add_vertex() {
    words_.insert(words_.end(), next_.begin(), next_.end());
    ++vertex_count_;
  }
  // The block has the colour of its last vertex, or else this one.
  void end();
  void end(const std::optional<Vec4>& color);
  // That of the next vertex, if there is a column for it.
  std::optional<Vec4> color() const;
  // Ends the open block after its last whole primitive. The result has the block's remainder, still open.
  Assembly split();
  void drop_vertices();
  // Drops the columns too.
  void clear();

  std::span<const Block> blocks() const { return blocks_; }
  uint32_t vertex_count() const { return vertex_count_; }
  Bytes vertices() const { return std::as_bytes(std::span(words_)); }
  // If that column has floats.
  Vec4 floats(uint32_t array, uint32_t vertex) const {
    return load_unaligned<Vec4>(&words_[vertex * next_.size() + layout_.offsets[array]]);
  }

 private:
  VertexLayout layout_;
  uint32_t float_columns_ = 0;
  uint32_t long_columns_ = 0;  // They have room for doubles.
  std::vector<uint32_t> next_;
  std::vector<uint32_t> words_;
  uint32_t vertex_count_ = 0;
  std::vector<Block> blocks_;
  bool is_open_ = false;
};

}  // namespace paneless::gl
