#include "shader/language/qualifiers.h"

#include "shader/language/name_index.h"

namespace paneless::shader::glsl {
namespace {

constexpr LayoutName packing(std::string_view name, BlockPacking value, Availability availability) {
  return {name, availability, Setting::packing, static_cast<uint32_t>(value)};
}

constexpr LayoutName format(std::string_view name, ImageFormat value) {
  return {name, since(310, 420), Setting::format, static_cast<uint32_t>(value)};
}

// GLSL ES 3.10 §4.4
constexpr LayoutName kLayoutNames[] = {
    {"location", since(300, 330), Setting::location},
    {"binding", since(310, 420), Setting::binding},
    {"offset", since(310, 420), Setting::offset},
    packing("shared", BlockPacking::shared, since(300, 140)),
    packing("packed", BlockPacking::packed, since(300, 140)),
    packing("std140", BlockPacking::std140, since(300, 140)),
    packing("std430", BlockPacking::std430, since(310, 430)),
    {"column_major", since(300, 140), Setting::row_major, 0},
    {"row_major", since(300, 140), Setting::row_major, 1},
    {"local_size_x", since(310, 430).in(Stage::compute), Setting::local_size_x},
    {"local_size_y", since(310, 430).in(Stage::compute), Setting::local_size_y},
    {"local_size_z", since(310, 430).in(Stage::compute), Setting::local_size_z},
    {"early_fragment_tests", since(310, 420).in(Stage::fragment), Setting::early_fragment_tests, 1},
    format("rgba32f", ImageFormat::rgba32f),
    format("rgba16f", ImageFormat::rgba16f),
    format("r32f", ImageFormat::r32f),
    format("rgba8", ImageFormat::rgba8),
    format("rgba8_snorm", ImageFormat::rgba8_snorm),
    format("rgba32i", ImageFormat::rgba32i),
    format("rgba16i", ImageFormat::rgba16i),
    format("rgba8i", ImageFormat::rgba8i),
    format("r32i", ImageFormat::r32i),
    format("rgba32ui", ImageFormat::rgba32ui),
    format("rgba16ui", ImageFormat::rgba16ui),
    format("rgba8ui", ImageFormat::rgba8ui),
    format("r32ui", ImageFormat::r32ui),
};
constexpr NameIndex kIndex(kLayoutNames);

}  // namespace

const LayoutName* find_layout_name(std::string_view name) {
  const std::span<const LayoutName> rows = kIndex.find(name);
  return rows.empty() ? nullptr : rows.data();
}

}  // namespace paneless::shader::glsl
