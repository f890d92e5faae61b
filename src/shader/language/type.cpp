#include "shader/language/type.h"

#include <algorithm>

namespace paneless::shader::glsl {
namespace {

constexpr uint64_t kCountless = UINT32_MAX;

// In the order of TextureShape.
constexpr ShapeTraits kShapes[] = {
    {.directions = 2, .size_components = 2},  // flat
    {.directions = 3, .size_components = 3},  // volume
    {.directions = 3, .size_components = 2},  // cube
    {.directions = 2, .size_components = 3, .layered = true},
    {.directions = 2, .size_components = 2, .multisampled = true, .mipmapped = false},
    {.directions = 2, .size_components = 2},  // external
    {.directions = 1, .size_components = 1},  // line
    {.directions = 1, .size_components = 2, .layered = true},
    {.directions = 2, .size_components = 2, .mipmapped = false},  // rectangle
    {.directions = 1, .size_components = 1, .mipmapped = false},  // buffer
    {.directions = 3, .size_components = 3, .layered = true},     // cube_array
    {.directions = 2, .size_components = 3, .layered = true, .multisampled = true, .mipmapped = false},
};

}  // namespace

bool Type::operator==(const Type& other) const {
  if (base != other.base || scalar != other.scalar || rows != other.rows || columns != other.columns ||
      shape != other.shape || shadow != other.shadow || structure != other.structure) {
    return false;
  }
  const ArraySize* mine = array;
  const ArraySize* theirs = other.array;
  while (mine && theirs && mine->length == theirs->length) {
    mine = mine->inner;
    theirs = theirs->inner;
  }
  return !mine && !theirs;
}

bool Type::is_block() const {
  return structure && structure->is_block;
}

bool Type::has_opaque() const {
  return structure ? structure->has_opaque : base != Base::basic && base != Base::nothing;
}

bool Type::has_array() const {
  return array || (structure && structure->has_array);
}

bool Type::has_open_size() const {
  for (const ArraySize* size = array; size; size = size->inner) {
    if (size->length == ArraySize::kOpen) return true;
  }
  return false;
}

bool Type::has(Flags<Scalar> wanted) const {
  return structure ? structure->scalars.any(wanted) : base == Base::basic && wanted.any(scalar);
}

uint64_t Type::components() const {
  uint64_t count = structure ? std::min(structure->components, kCountless) : uint64_t{rows} * columns;
  for (const ArraySize* size = array; size; size = size->inner)
    count = std::min(count * std::max(size->length, 1U), kCountless);
  return count;
}

uint32_t Type::depth() const {
  uint32_t levels = structure ? structure->depth : 0;
  for (const ArraySize* size = array; size; size = size->inner) ++levels;
  return levels;
}

Type Type::element() const {
  if (!array) return basic(scalar, columns > 1 ? rows : 1);
  Type inner = *this;
  inner.array = array->inner;
  return inner;
}

std::optional<uint32_t> Structure::find(std::string_view member) const {
  const auto found =
      std::lower_bound(by_name.begin(), by_name.end(), member,
                       [&](uint32_t position, std::string_view key) { return members[position].name < key; });
  if (found == by_name.end() || members[*found].name != member) return std::nullopt;
  return *found;
}

const ShapeTraits& traits_of(TextureShape shape) {
  return kShapes[static_cast<size_t>(shape)];
}

}  // namespace paneless::shader::glsl
