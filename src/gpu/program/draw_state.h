// All that a draw or a dispatch depends on, as plain data. Enumerations are in the order of Vulkan's.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "base/bytes.h"
#include "base/flags.h"
#include "base/shader_abi.h"
#include "gpu/memory/block.h"
#include "gpu/memory/compare_op.h"
#include "gpu/program/render_target.h"
#include "gpu/program/vertex_format.h"

namespace paneless::gpu {

class Program;
class Query;
class Sampler;

enum class Topology : uint8_t {
  points,
  lines,
  line_strip,
  triangles,
  triangle_strip,
  triangle_fan,
  lines_adjacency,
  line_strip_adjacency,
  triangles_adjacency,
  triangle_strip_adjacency,
  patches,
};
enum class PolygonMode : uint8_t { fill, line, point };
enum class IndexType : uint8_t { u8, u16, u32 };
enum class CullMode : uint8_t { none, front, back, both };
enum class BlendOp : uint8_t { add, subtract, reverse_subtract, min, max };
enum class StencilOp : uint8_t {
  keep,
  zero,
  replace,
  increment,
  decrement,
  invert,
  increment_wrap,
  decrement_wrap,
};
enum class BlendFactor : uint8_t {
  zero,
  one,
  src_color,
  one_minus_src_color,
  dst_color,
  one_minus_dst_color,
  src_alpha,
  one_minus_src_alpha,
  dst_alpha,
  one_minus_dst_alpha,
  constant_color,
  one_minus_constant_color,
  constant_alpha,
  one_minus_constant_alpha,
  src_alpha_saturate,
  src1_color,
  one_minus_src1_color,
  src1_alpha,
  one_minus_src1_alpha,
};

// The equations of KHR_blend_equation_advanced, in its order.
enum class AdvancedBlend : uint8_t {
  multiply,
  screen,
  overlay,
  darken,
  lighten,
  color_dodge,
  color_burn,
  hard_light,
  soft_light,
  difference,
  exclusion,
  hsl_hue,
  hsl_saturation,
  hsl_color,
  hsl_luminosity,
  none,
};
// A truth table: bit 0 is the result for a source and a destination of 1, and bit 3 for both of 0.
enum class LogicOp : uint8_t { copy = 0b0011 };

constexpr uint32_t index_size(IndexType type) {
  return 1U << static_cast<uint32_t>(type);
}

// Points, lines, triangles or patches.
inline Topology class_of(Topology topology) {
  using enum Topology;
  static constexpr Topology kClasses[] = {points, lines, lines,     triangles, triangles, triangles,
                                          lines,  lines, triangles, triangles, patches};
  return kClasses[static_cast<size_t>(topology)];
}

struct Viewport {
  // A negative height turns the picture upside down.
  struct Area {
    Area() = default;
    Area(float x, float y, float width, float height) : x(x), y(y), width(width), height(height) {}
    Area(const Rect& rect)
        : Area(static_cast<float>(rect.x), static_cast<float>(rect.y), static_cast<float>(rect.width),
               static_cast<float>(rect.height)) {}

    bool operator==(const Area&) const = default;

    float x = 0;
    float y = 0;
    float width = 0;
    float height = 0;
  };

  Area rect;
  float near = 0;
  float far = 1;
  Rect scissor{0, 0, INT32_MAX, INT32_MAX};

  bool operator==(const Viewport&) const = default;
};

// Of every 16 runs of fragments along a line, those whose bit is set are left out.
struct LineStipple {
  std::array<uint8_t, 2> gaps{};  // The low byte comes first.
  uint8_t repeats = 0;            // A run has this many fragments after its first.

  bool operator==(const LineStipple&) const = default;
};

struct Raster {
  bool discard = false;
  CullMode cull = CullMode::none;
  bool front_is_clockwise = false;  // With y pointing up.
  bool depth_bias = false;
  float depth_bias_factor = 0;
  float depth_bias_units = 0;
  float depth_bias_clamp = 0;
  float line_width = 1;
  // The rest is part of the pipeline. All but the first two need their capabilities.
  std::optional<Topology> generated;  // The class of what a geometry or tessellation stage makes.
  bool first_vertex_provokes = false;
  uint8_t patch_vertices = 0;
  PolygonMode polygon_mode = PolygonMode::fill;
  bool depth_clamp = false;
  bool smooth_lines = false;
  LineStipple line_stipple;
  Specialization specialization;

  Topology rasterized(Topology drawn) const { return generated.value_or(class_of(drawn)); }

  bool operator==(const Raster&) const = default;
};

struct StencilFace {
  CompareOp compare = CompareOp::always;
  StencilOp on_fail = StencilOp::keep;
  StencilOp on_depth_fail = StencilOp::keep;
  StencilOp on_pass = StencilOp::keep;
  uint8_t reference = 0;
  uint8_t compare_mask = 0xff;
  uint8_t write_mask = 0xff;

  bool operator==(const StencilFace&) const = default;
};

struct DepthStencil {
  bool depth_test = false;
  bool depth_write = true;
  CompareOp depth_compare = CompareOp::less;
  bool stencil_test = false;
  StencilFace front;
  StencilFace back;

  bool operator==(const DepthStencil&) const = default;
};

struct BlendEquation {
  BlendFactor source = BlendFactor::one;
  BlendFactor destination = BlendFactor::zero;
  BlendOp op = BlendOp::add;

  bool operator==(const BlendEquation&) const = default;
};

struct Blend {
  bool enabled = false;
  BlendEquation color;
  BlendEquation alpha;

  bool operator==(const Blend&) const = default;
};

// The stream keeps the alpha of an attachment whose format has none at 1, and does not blend integers.
struct Output {
  std::array<Blend, kMaxColorAttachments> blends;
  std::array<float, 4> constant{};
  // Red is bit 0. Must be 0 for an attachment that the program does not write.
  std::array<uint8_t, kMaxColorAttachments> write_masks{};
  bool alpha_to_coverage = false;
  // Each of these two needs its capability.
  bool alpha_to_one = false;
  LogicOp logic_op = LogicOp::copy;
  uint32_t sample_mask = ~0U;
  uint8_t shaded_samples = 0;  // The least number for which the fragment shader runs apart.

  bool operator==(const Output&) const = default;
};

// The device must be able to fetch it: see can_fetch(). A stride is 0 or no less than the format's size.
struct VertexAttribute {
  BufferRange source;
  VertexFormat format;
  uint32_t stride = 0;
  uint32_t divisor = 0;  // 0 steps by vertex.

  bool operator==(const VertexAttribute&) const = default;
};

// An image with its view, and a sampler if it is sampled; or a buffer range, with a format if it holds
// texels. With Capability::null_descriptors, a range of texels may have no block.
struct Descriptor {
  std::shared_ptr<Image> image;
  VkImageView view{};
  std::shared_ptr<Sampler> sampler;
  BufferRange buffer;
  Format texel_format =
      Format::none;  // One that the device has for texel buffers. The range is whole texels.

  bool operator==(const Descriptor&) const = default;
};

struct StageBindings {
  Bytes uniforms;                       // Copied by the draw.
  std::vector<Descriptor> descriptors;  // One for each element of each slot, in order.
};

// Where a program with transform feedback writes. Needs that capability.
struct Feedback {
  std::array<BufferRange, kMaxFeedbackBuffers> buffers;  // Without a block if not used.
  BufferRange
      counters;  // For each buffer, 32 bits that count the bytes in it. No block if nothing is captured.

  bool operator==(const Feedback&) const = default;
};

// The parts of a DrawState.
enum class Part : uint8_t {
  target,
  program,
  viewport,
  raster,
  depth_stencil,
  output,
  attributes,
  feedback,
  queries,
  uniforms,  // These two have a value for each stage.
  descriptors = uniforms + kSetCount,
};

constexpr Part of_stage(Part first, Stage stage) {
  return static_cast<Part>(static_cast<uint32_t>(first) + descriptor_set_of(stage));
}

constexpr Flags<Part> kUniformParts = [] {
  Flags<Part> parts;
  for (const Stage stage : kDrawStages) parts |= of_stage(Part::uniforms, stage);
  return parts;
}();

// Whoever writes a part marks it as changed, and the stream records only those. Any number of states can
// take turns on a stream, so an internal draw just brings its own.
struct DrawState {
  // Writes a member, and marks its part if that is a change.
  template <class Value>
  void set(Part part, Value& member, std::type_identity_t<Value>&& value) {
    if (member == value) return;
    member = std::move(value);
    changed |= part;
  }

  StageBindings& of(Stage stage) { return stages[descriptor_set_of(stage)]; }
  const StageBindings& of(Stage stage) const { return stages[descriptor_set_of(stage)]; }

  Flags<Part> changed = Flags<Part>::all();

  RenderTarget target;
  std::shared_ptr<Program> program;
  Viewport viewport;
  std::vector<Viewport> more_viewports;  // The others, if the program selects among them.
  Raster raster;
  DepthStencil depth_stencil;
  Output output;
  uint32_t attribute_mask = 0;
  std::array<VertexAttribute, kMaxVertexAttributes> attributes;
  std::array<StageBindings, kSetCount> stages;

  Feedback feedback;
  std::vector<std::shared_ptr<Query>> queries;  // Those that count the draw. No two count the same.
  // Needs no mark. The stream fills in what follows from the viewport and the target. Internal shaders, which
  // have loose uniforms like any other, may ignore it.
  DriverUniforms driver;
};

// Its raster's, as many as the device needs.
float depth_bias_units_of(const Adapter& adapter, const DrawState& state);
// Its `driver`, with the rest filled in.
DriverUniforms driver_uniforms_of(const DrawState& state);

// As Vulkan's multi-draws take it.
struct DrawRange {
  uint32_t first;  // Index or vertex.
  uint32_t count;
  int32_t base_vertex;
};
constexpr size_t kMostDrawRanges = 1024;

// A draw runs if the first 32 bits of `value` are not 0; or, if inverted, if they are.
struct Predicate {
  std::shared_ptr<Block> value;
  bool is_inverted = false;
};

struct Draw {
  Topology topology = Topology::triangles;
  uint32_t count = 0;
  uint32_t instances = 1;
  int32_t first_vertex = 0;  // Added to each index of an indexed draw.
  uint32_t first_instance = 0;
  BufferRange indices;  // Without a block if not indexed.
  IndexType index_type = IndexType::u16;
  bool restart = false;
  // If it has a block, its commands replace the counts and the firsts.
  BufferRange indirect;
  uint32_t commands = 1;
  uint32_t stride = 0;
  // If it has a block, its 32 bits limit `commands`. Without `indirect`, they are the bytes that transform
  // feedback has written, and replace `count` by way of `stride`.
  BufferRange counter;

  // If there are some, they replace the count and the firsts. See Stream::takes_ranges().
  std::span<const DrawRange> ranges;
  const Predicate* predicate = nullptr;  // Needs Capability::conditional_rendering.
};

struct Dispatch {
  std::shared_ptr<Program> program;
  StageBindings bindings;
  DriverUniforms driver;
  std::array<uint32_t, 3> groups{};
  BufferRange indirect;  // If it has a block, it replaces `groups`.
  std::shared_ptr<Query> statistics;
  // What it reads and what it writes by addresses.
  std::span<Block* const> read_blocks;
  std::span<Block* const> written_blocks;
  const char* label = "a dispatch";  // For the statistics.
};

}  // namespace paneless::gpu
