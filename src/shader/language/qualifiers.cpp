#include "shader/language/qualifiers.h"

#include "shader/language/name_index.h"
#include "shader/spirv/enums.h"

namespace paneless::shader::glsl {
namespace {

using namespace spv;

constexpr Availability kLocations =
    since(300, 330).or_with({Extension::explicit_attrib_location, Extension::separate_shader_objects,
                             Extension::explicit_uniform_location});
constexpr Availability kBindings =
    since(310, 420).or_with({Extension::pack_420, Extension::atomic_counters, Extension::storage_blocks,
                             Extension::image_load_store});
constexpr Availability kIndices =
    desktop_since(330).or_with({Extension::explicit_attrib_location, Extension::explicit_uniform_location,
                                Extension::blend_func_extended});
constexpr Availability kCompute = part::compute.in(Stage::compute);
constexpr Availability kGeometry = part::geometry.in(Stage::geometry);
constexpr Availability kEvaluation = part::tessellation.in(Stage::tess_evaluation);
constexpr Availability kFeedback = part::enhanced_layouts.in(kVertexStages | Stage::tess_control);
constexpr Availability kCoordinates =
    desktop_since(150).or_with(Extension::frag_coord_conventions).in(Stage::fragment);
constexpr Availability kDepth = desktop_since(420).or_with(Extension::conservative_depth).in(Stage::fragment);
constexpr Availability kBlending = since(320, kNever).or_with(Extension::blend_advanced).in(Stage::fragment);
constexpr Availability kDesktopImages =
    desktop_since(420).or_with({Extension::image_load_store, Extension::image_formats});

constexpr LayoutName packing(std::string_view name, BlockPacking value, Availability availability) {
  return {name, availability, Setting::packing, static_cast<uint32_t>(value)};
}

constexpr LayoutName format(std::string_view name, ImageFormat value) {
  return {name, value <= ImageFormat::r32ui ? part::images : kDesktopImages, Setting::format,
          static_cast<uint32_t>(value)};
}

// GLSL 4.60 §4.4
constexpr LayoutName kLayoutNames[] = {
    {"location", kLocations, Setting::location},
    {"component", part::enhanced_layouts, Setting::component},
    {"index", kIndices, Setting::index},
    {"binding", kBindings, Setting::binding},
    {"offset", part::atomic_counters.or_with(Extension::enhanced_layouts), Setting::offset},
    {"align", part::enhanced_layouts, Setting::align},
    packing("shared", BlockPacking::shared, part::uniform_blocks),
    packing("packed", BlockPacking::packed, part::uniform_blocks),
    packing("std140", BlockPacking::std140, part::uniform_blocks),
    packing("std430", BlockPacking::std430, part::storage_blocks),
    {"column_major", part::uniform_blocks, Setting::row_major, 0},
    {"row_major", part::uniform_blocks, Setting::row_major, 1},
    {"xfb_buffer", kFeedback, Setting::xfb_buffer},
    {"xfb_offset", kFeedback, Setting::xfb_offset},
    {"xfb_stride", kFeedback, Setting::xfb_stride},

    {"local_size_x", kCompute, Setting::local_size_x},
    {"local_size_y", kCompute, Setting::local_size_y},
    {"local_size_z", kCompute, Setting::local_size_z},

    {"vertices", part::tessellation.in(Stage::tess_control), Setting::vertices},
    {"triangles", kEvaluation, Setting::primitive, ExecutionModeTriangles},
    {"triangles", kGeometry, Setting::primitive, ExecutionModeTriangles},
    {"quads", kEvaluation, Setting::primitive, ExecutionModeQuads},
    {"isolines", kEvaluation, Setting::primitive, ExecutionModeIsolines},
    {"equal_spacing", kEvaluation, Setting::spacing, ExecutionModeSpacingEqual},
    {"fractional_even_spacing", kEvaluation, Setting::spacing, ExecutionModeSpacingFractionalEven},
    {"fractional_odd_spacing", kEvaluation, Setting::spacing, ExecutionModeSpacingFractionalOdd},
    {"cw", kEvaluation, Setting::vertex_order, ExecutionModeVertexOrderCw},
    {"ccw", kEvaluation, Setting::vertex_order, ExecutionModeVertexOrderCcw},
    {"point_mode", kEvaluation, Setting::point_mode, 1},

    {"points", kGeometry, Setting::primitive, ExecutionModeInputPoints},  // Of outputs too.
    {"lines", kGeometry, Setting::primitive, ExecutionModeInputLines},
    {"lines_adjacency", kGeometry, Setting::primitive, ExecutionModeInputLinesAdjacency},
    {"triangles_adjacency", kGeometry, Setting::primitive, ExecutionModeInputTrianglesAdjacency},
    {"line_strip", kGeometry, Setting::primitive, ExecutionModeOutputLineStrip},
    {"triangle_strip", kGeometry, Setting::primitive, ExecutionModeOutputTriangleStrip},
    {"max_vertices", kGeometry, Setting::max_vertices},
    {"invocations",
     since(320, 400).or_with({Extension::geometry, Extension::gpu_shader5_arb}).in(Stage::geometry),
     Setting::invocations},
    {"stream", part::gpu_shader5_arb.in(Stage::geometry), Setting::stream},

    {"early_fragment_tests", part::images.in(Stage::fragment), Setting::early_fragment_tests, 1},
    {"origin_upper_left", kCoordinates, Setting::origin_upper_left, 1},
    {"pixel_center_integer", kCoordinates, Setting::pixel_center_integer, 1},
    {"depth_any", kDepth, Setting::depth, ExecutionModeDepthReplacing},
    {"depth_greater", kDepth, Setting::depth, ExecutionModeDepthGreater},
    {"depth_less", kDepth, Setting::depth, ExecutionModeDepthLess},
    {"depth_unchanged", kDepth, Setting::depth, ExecutionModeDepthUnchanged},
    {"blend_support_multiply", kBlending, Setting::blend_support, 1 << 0},
    {"blend_support_screen", kBlending, Setting::blend_support, 1 << 1},
    {"blend_support_overlay", kBlending, Setting::blend_support, 1 << 2},
    {"blend_support_darken", kBlending, Setting::blend_support, 1 << 3},
    {"blend_support_lighten", kBlending, Setting::blend_support, 1 << 4},
    {"blend_support_colordodge", kBlending, Setting::blend_support, 1 << 5},
    {"blend_support_colorburn", kBlending, Setting::blend_support, 1 << 6},
    {"blend_support_hardlight", kBlending, Setting::blend_support, 1 << 7},
    {"blend_support_softlight", kBlending, Setting::blend_support, 1 << 8},
    {"blend_support_difference", kBlending, Setting::blend_support, 1 << 9},
    {"blend_support_exclusion", kBlending, Setting::blend_support, 1 << 10},
    {"blend_support_hsl_hue", kBlending, Setting::blend_support, 1 << 11},
    {"blend_support_hsl_saturation", kBlending, Setting::blend_support, 1 << 12},
    {"blend_support_hsl_color", kBlending, Setting::blend_support, 1 << 13},
    {"blend_support_hsl_luminosity", kBlending, Setting::blend_support, 1 << 14},
    {"blend_support_all_equations", kBlending, Setting::blend_support, (1 << 15) - 1},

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
    format("rg32f", ImageFormat::rg32f),
    format("rg16f", ImageFormat::rg16f),
    format("r11f_g11f_b10f", ImageFormat::r11f_g11f_b10f),
    format("r16f", ImageFormat::r16f),
    format("rgba16", ImageFormat::rgba16),
    format("rgb10_a2", ImageFormat::rgb10_a2),
    format("rg16", ImageFormat::rg16),
    format("rg8", ImageFormat::rg8),
    format("r16", ImageFormat::r16),
    format("r8", ImageFormat::r8),
    format("rgba16_snorm", ImageFormat::rgba16_snorm),
    format("rg16_snorm", ImageFormat::rg16_snorm),
    format("rg8_snorm", ImageFormat::rg8_snorm),
    format("r16_snorm", ImageFormat::r16_snorm),
    format("r8_snorm", ImageFormat::r8_snorm),
    format("rg32i", ImageFormat::rg32i),
    format("rg16i", ImageFormat::rg16i),
    format("rg8i", ImageFormat::rg8i),
    format("r16i", ImageFormat::r16i),
    format("r8i", ImageFormat::r8i),
    format("rgb10_a2ui", ImageFormat::rgb10_a2ui),
    format("rg32ui", ImageFormat::rg32ui),
    format("rg16ui", ImageFormat::rg16ui),
    format("rg8ui", ImageFormat::rg8ui),
    format("r16ui", ImageFormat::r16ui),
    format("r8ui", ImageFormat::r8ui),
};
constexpr NameIndex kIndex(kLayoutNames);

}  // namespace

std::optional<Setting> Layout::merge(const Layout& other) {
  for (size_t i = 0; i < values_.size(); ++i) {
    const auto setting = static_cast<Setting>(i);
    if (!other.has(setting)) continue;
    if (has(setting) && values_[i] != other.values_[i]) return setting;
    set(setting, other.values_[i]);
  }
  return std::nullopt;
}

std::span<const LayoutName> find_layout_name(std::string_view name) {
  return kIndex.find(name);
}

std::string spell(Setting setting, uint32_t value) {
  std::string name;
  for (const LayoutName& row : kLayoutNames) {
    if (row.setting != setting) continue;
    if (!row.value) return std::string(row.name) + " = " + std::to_string(value);
    if (row.value == value) return std::string(row.name);
    name = "no " + std::string(row.name);
  }
  return name;
}

}  // namespace paneless::shader::glsl
