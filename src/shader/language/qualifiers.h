// The words that can stand before a type (GLSL ES 3.10 §4.3 to §4.10).
#pragma once

#include "shader/language/version.h"
#include "shader/variable.h"

namespace paneless::shader::glsl {

// In the order that versions before ES 3.10 demand.
enum class Qualifier : uint8_t {
  precise,
  invariant,
  smooth,
  flat,
  noperspective,
  centroid,
  sample,
  patch,
  subroutine,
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

// A declaration has at most one qualifier of each of these four sets.
constexpr Flags<Qualifier> kInterpolations{Qualifier::smooth, Qualifier::flat, Qualifier::noperspective};
constexpr Flags<Qualifier> kAuxiliaries{Qualifier::centroid, Qualifier::sample, Qualifier::patch};
constexpr Flags<Qualifier> kPrecisions{Qualifier::lowp, Qualifier::mediump, Qualifier::highp};
constexpr Flags<Qualifier> kStorages{Qualifier::in,        Qualifier::out,     Qualifier::inout,
                                     Qualifier::attribute, Qualifier::varying, Qualifier::uniform,
                                     Qualifier::buffer,    Qualifier::shared};

constexpr Flags<Qualifier> kMemoryQualifiers{Qualifier::coherent, Qualifier::volatile_, Qualifier::restrict,
                                             Qualifier::readonly, Qualifier::writeonly};

// What `layout(...)` can set. Names that exclude each other, as std140 and packed do, set the same one.
enum class Setting : uint8_t {
  location,
  component,
  index,
  binding,
  offset,
  align,
  packing,
  row_major,
  format,
  local_size_x,
  local_size_y,
  local_size_z,
  early_fragment_tests,
  origin_upper_left,
  pixel_center_integer,
  blend_support,  // A bit for each equation.
  depth,          // This and the next three hold a spv::ExecutionMode.
  primitive,
  spacing,
  vertex_order,
  point_mode,
  vertices,
  max_vertices,
  invocations,
  stream,
  xfb_buffer,
  xfb_offset,
  xfb_stride,
  count,
};

constexpr Flags<Setting> kFeedbackSettings{Setting::xfb_buffer, Setting::xfb_offset, Setting::xfb_stride};

// The values of `layout(...)`.
class Layout {
 public:
  std::optional<uint32_t> operator[](Setting setting) const {
    return given_.any(setting) ? std::optional(values_[static_cast<size_t>(setting)]) : std::nullopt;
  }
  bool has(Flags<Setting> any) const { return given_.any(any); }
  // Zero if it is not given.
  uint32_t value(Setting setting) const { return values_[static_cast<size_t>(setting)]; }
  void set(Setting setting, uint32_t value) {
    given_ |= setting;
    values_[static_cast<size_t>(setting)] = value;
  }
  // Takes over what `other` gives. Returns a setting for which both have a value, and not the same.
  std::optional<Setting> merge(const Layout& other);
  bool operator==(const Layout&) const = default;

 private:
  Flags<Setting> given_;
  std::array<uint32_t, static_cast<size_t>(Setting::count)> values_{};
};

enum class BlockPacking : uint8_t { shared, packed, std140, std430 };

struct LayoutName {
  std::string_view name;
  Availability availability;
  Setting setting;
  std::optional<uint32_t> value;  // If it has none, `= value` follows.
};

// The rows of every version and stage.
std::span<const LayoutName> find_layout_name(std::string_view name);
// As a shader would write it.
std::string spell(Setting setting, uint32_t value);

}  // namespace paneless::shader::glsl
