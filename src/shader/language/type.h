// The types of GLSL (GLSL ES 3.10 §4.1). A Type is a small value, which tables can hold.
#pragma once

#include <span>

#include "shader/language/qualifiers.h"

namespace paneless::shader::glsl {

enum class Scalar : uint8_t { boolean, int32, uint32, float32, int64, uint64, float64 };
constexpr size_t kScalarCount = 7;

// It has 64 bits.
constexpr bool is_wide(Scalar scalar) {
  return scalar >= Scalar::int64;
}

// Of a number, the same kind with 32 bits, and with 64.
constexpr Scalar narrowed(Scalar scalar) {
  return is_wide(scalar) ? static_cast<Scalar>(static_cast<int>(scalar) - 3) : scalar;
}

constexpr Scalar widened(Scalar scalar) {
  return static_cast<Scalar>(static_cast<int>(narrowed(scalar)) + 3);
}

constexpr bool is_real(Scalar scalar) {
  return narrowed(scalar) == Scalar::float32;
}

// What a type is, once its array sizes are left out. `basic` is a scalar, a vector or a matrix.
enum class Base : uint8_t { nothing, basic, sampler, image, atomic_counter, subroutine, structure };

struct Structure;

// A size that is settled after the declaration changes in place, for all the code that has used it by then.
struct ArraySize {
  static constexpr uint32_t kOpen = 0;
  mutable uint32_t length = kOpen;
  const ArraySize* inner = nullptr;
  mutable uint32_t reached = 0;  // While it is open: the highest constant index, plus one.
  bool ends_buffer = false;      // It stays open.
};

struct Type {
  Base base = Base::nothing;
  Scalar scalar{};  // Of a sampler or an image, what it returns.
  uint8_t rows = 1;
  uint8_t columns = 1;
  TextureShape shape{};
  bool shadow = false;
  const Structure* structure = nullptr;
  const ArraySize* array = nullptr;  // The outermost.

  bool operator==(const Type& other) const;

  bool is_void() const { return base == Base::nothing; }
  bool is_basic() const { return base == Base::basic && !array; }
  bool is_scalar() const { return is_basic() && rows == 1; }
  bool is_vector() const { return is_basic() && rows > 1 && columns == 1; }
  bool is_matrix() const { return is_basic() && columns > 1; }
  bool is_structure() const { return structure && !array; }
  bool is_block() const;  // Or an array of them.
  bool is_number() const { return is_basic() && scalar != Scalar::boolean; }
  // Of 32 bits, as an index or a size is.
  bool is_integer() const { return is_basic() && (scalar == Scalar::int32 || scalar == Scalar::uint32); }

  // These look through arrays and structures.
  bool has_opaque() const;
  bool has_array() const;
  bool has_open_size() const;
  bool has(Flags<Scalar> wanted) const;
  // Stops growing far above every limit. An open size counts as one.
  uint64_t components() const;
  uint64_t elements() const { return components() / without_arrays().components(); }
  uint32_t depth() const;

  // Of an array, a matrix or a vector: how many things an index selects from, and their type.
  uint32_t length() const { return array ? array->length : columns > 1 ? columns : rows; }
  Type element() const;
  Type without_arrays() const { return {base, scalar, rows, columns, shape, shadow, structure}; }
  Type with(Scalar other) const { return {base, other, rows, columns}; }
};

constexpr Type basic(Scalar scalar, size_t rows = 1, size_t columns = 1) {
  return {Base::basic, scalar, static_cast<uint8_t>(rows), static_cast<uint8_t>(columns)};
}

constexpr Flags<Scalar> kWideScalars{Scalar::int64, Scalar::uint64, Scalar::float64};

constexpr Type kBool = basic(Scalar::boolean);
constexpr Type kInt = basic(Scalar::int32);
constexpr Type kUint = basic(Scalar::uint32);
constexpr Type kFloat = basic(Scalar::float32);

// Literals, booleans and structures have none. None is less than every precision.
using MaybePrecision = std::optional<Precision>;

struct BuiltInVariable;

struct Member {
  std::string_view name;
  Type type;
  MaybePrecision precision;
  // In a block, with those that it inherits.
  Flags<Qualifier> qualifiers;
  Layout layout;
  const BuiltInVariable* built_in = nullptr;
};

// A structure, or the members of an interface block.
struct Structure {
  std::string_view name;
  std::span<const Member> members;
  std::span<const uint32_t> by_name;  // The members' positions, sorted.
  bool is_block = false;

  // Gathered from the members once, so that no question about a type walks through it.
  Flags<Scalar> scalars;
  bool has_opaque = false;
  bool has_array = false;
  uint64_t components = 0;
  uint64_t nested_members = 0;
  uint32_t depth = 0;

  std::optional<uint32_t> find(std::string_view member) const;
};

// How a texture of some shape is addressed.
struct ShapeTraits {
  uint8_t directions;  // The components of an offset or a gradient.
  uint8_t size_components;
  bool layered = false;
  bool multisampled = false;
  bool mipmapped = true;

  uint32_t coordinates() const { return directions + (layered ? 1 : 0); }
};

const ShapeTraits& traits_of(TextureShape shape);

}  // namespace paneless::shader::glsl
