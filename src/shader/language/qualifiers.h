// The words that can stand before a type (GLSL ES 3.10 §4.3 to §4.10).
#pragma once

#include "shader/language/version.h"
#include "shader/variable.h"

namespace paneless::shader::glsl {

// In the order that versions before ES 3.10 demand.
enum class Qualifier : uint8_t {
  invariant,
  smooth,
  flat,
  centroid,
  const_,
  in,
  out,
  inout,
  attribute,
  varying,
  uniform,
  buffer,
  shared,
  coherent,
  volatile_,
  restrict,
  readonly,
  writeonly,
  lowp,
  mediump,
  highp,
  count,
};

// A declaration has at most one qualifier of each of these three sets.
constexpr Flags<Qualifier> kInterpolations{Qualifier::smooth, Qualifier::flat};
constexpr Flags<Qualifier> kPrecisions{Qualifier::lowp, Qualifier::mediump, Qualifier::highp};
constexpr Flags<Qualifier> kStorages{Qualifier::in,        Qualifier::out,     Qualifier::inout,
                                     Qualifier::attribute, Qualifier::varying, Qualifier::uniform,
                                     Qualifier::buffer,    Qualifier::shared};

constexpr Flags<Qualifier> kMemoryQualifiers{Qualifier::coherent, Qualifier::volatile_, Qualifier::restrict,
                                             Qualifier::readonly, Qualifier::writeonly};

// What `layout(...)` can set. Names that exclude each other, as std140 and packed do, set the same one.
enum class Setting : uint8_t {
  location,
  binding,
  offset,
  packing,
  row_major,
  format,
  local_size_x,
  local_size_y,
  local_size_z,
  early_fragment_tests,
  count,
};

enum class BlockPacking : uint8_t { shared, packed, std140, std430 };

struct LayoutName {
  std::string_view name;
  Availability availability;
  Setting setting;
  std::optional<uint32_t> value;  // If it has none, `= value` follows.
};

const LayoutName* find_layout_name(std::string_view name);

}  // namespace paneless::shader::glsl
