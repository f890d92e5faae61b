// What the SPIR-V from `shader` and the pipelines of `gpu` agree on.
//
// Each stage has a descriptor set of its own, so stages can be linked apart and rebound apart. Binding 0
// is the stage's loose uniforms as one uniform block, if it has any. Its other descriptors follow from 1.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "base/bytes.h"
#include "base/flags.h"

namespace paneless {

// Those of a draw in the order of the pipeline, then compute. Code loops over these lists, so a new stage is
// a name here and a row in each table that is indexed by stage.
enum class Stage : uint8_t { vertex, tess_control, tess_evaluation, geometry, fragment, compute };
inline constexpr std::array kStages = {Stage::vertex,   Stage::tess_control, Stage::tess_evaluation,
                                       Stage::geometry, Stage::fragment,     Stage::compute};
inline constexpr std::array kDrawStages = {Stage::vertex, Stage::tess_control, Stage::tess_evaluation,
                                           Stage::geometry, Stage::fragment};
constexpr uint32_t kStageCount = kStages.size();
constexpr uint32_t kSetCount = kDrawStages.size();

// The usual stages come first, so that most programs have two sets and no gap.
inline constexpr uint32_t kDescriptorSets[kStageCount] = {0, 3, 4, 2, 1, 0};
constexpr uint32_t descriptor_set_of(Stage stage) {
  return kDescriptorSets[static_cast<size_t>(stage)];
}

// What a stage takes or makes. In a draw, strips, fans and loops count as their kind of list.
enum class PrimitiveKind : uint8_t {
  points,
  lines,
  triangles,
  lines_adjacency,
  triangles_adjacency,
  patches
};

// What a module uses of the values that differ from one draw or dispatch to the next.
struct ShaderFacts {
  bool reads_driver_uniforms = false;
  bool reads_vertex_index = false;  // Or another value that joining two draws would change.
  bool reads_instance_index = false;
  bool writes_viewport_index = false;
  bool runs_for_each_sample = false;
  bool may_capture = false;  // Other draws of its program, by other code.
};

// The ways in which the code of a linked program can be rewritten. A set of them is the key of a variant.
enum class Rewrite : uint8_t {
  // The inputs of the fragment stage are interpolated at each sample. GL's sample shading promises that, and
  // Vulkan's does not.
  interpolate_at_samples,
  // The vertex stage halves x and y, and clips them where they were.
  halve_position,
  // The stage reads its loose uniforms from an array that is indexed by instance.
  array_vertex_uniforms,
  array_fragment_uniforms,
};
constexpr size_t kRewriteCount = 4;

struct RewriteRequest {
  Flags<Rewrite> rewrites;
  // For the arrays: the strides of the vertex and the fragment stage, 0 where there is none, and their
  // length.
  std::array<uint32_t, 2> strides{};
  uint32_t capacity = 0;
};
// SPIR-V by descriptor_set_of(), empty for a stage that is absent.
using StageCodes = std::array<std::vector<uint32_t>, kSetCount>;

constexpr uint32_t kLooseUniformBinding = 0;
constexpr uint32_t kFirstSlotBinding = 1;

enum class DescriptorKind : uint8_t {
  sampled_image,
  storage_image,
  uniform_buffer,
  storage_buffer,
  sampled_texel_buffer,
  storage_texel_buffer,
};

// One binding of a stage's set.
struct DescriptorSlot {
  DescriptorKind kind{};
  bool written = false;  // The shader may store to it.
  uint16_t count = 1;    // Array elements.

  bool operator==(const DescriptorSlot&) const = default;
};

// What a shader reads from an attribute or an image, or writes to an attachment.
enum class NumericType : uint8_t { floating, signed_integer, unsigned_integer };

constexpr uint32_t kMaxVertexAttributes = 16;
constexpr uint32_t kMaxColorAttachments = 8;
constexpr uint32_t kMaxFeedbackBuffers = 4;
constexpr uint32_t kMaxAtomicCounterBuffers = 8;
constexpr uint32_t kMaxVertexStreams = 4;
constexpr uint32_t kMaxViewports = 16;
constexpr uint32_t kMaxClipDistances = 8;

// State that GL has and Vulkan has not, and that seldom changes: each value makes a pipeline of its own.
// Member i is the 32-bit unsigned specialization constant with id i, and 0 by default.
struct Specialization {
  // Of the last stage before the rasterizer. A gl_ClipDistance whose bit is clear clips nothing.
  uint32_t clip_distances = 0;
  // Likewise. Unless it is set, clip z becomes (z + w) / 2.
  uint32_t depth_is_zero_to_one = 0;
  // Likewise: the point size is DriverUniforms::point_size, whatever the shader writes. Only for desktop
  // GLSL.
  uint32_t fixed_point_size = 0;
  // The t of gl_PointCoord runs the other way than in OpenGL ES.
  uint32_t point_coord_is_flipped = 0;

  bool operator==(const Specialization&) const = default;
};

// The push constants of every pipeline: state that GL has and Vulkan has not. Shaders read the members as
// words, at their C++ offsets.
struct DriverUniforms {
  float depth_near = 0;
  float depth_far = 1;
  // Window y is FragCoord.y * y_scale + y_offset. The scale is -1 where the target stores its top row first.
  float y_scale = 1;
  float y_offset = 0;
  float target_height = 0;  // For origin_upper_left.
  uint32_t samples = 1;     // gl_NumSamples
  float point_size = 1;
  // The outer and the inner levels, for a program with no tessellation control shader.
  float tessellation_levels[6] = {1, 1, 1, 1, 1, 1};
  // gl_VertexID is VertexIndex + vertex_id_bias. gl_BaseVertex is (BaseVertex + vertex_id_bias) * is_indexed.
  // gl_DrawID is DrawIndex + draw_id_bias. gl_InstanceID is InstanceIndex, less BaseInstance where the
  // context has ARB_base_instance.
  int32_t is_indexed = 0;
  int32_t draw_id_bias = 0;
  int32_t vertex_id_bias = 0;
  // Where the device has no transform feedback, the vertex shader stores. With v = gl_VertexID -
  // feedback_first, a vertex is record r = gl_InstanceID * feedback_count + v - feedback_skipped of each
  // buffer. It is captured if v < feedback_count and r < feedback_records.
  int32_t feedback_first = 0;
  uint32_t feedback_count = 0;
  uint32_t feedback_skipped = 0;
  uint32_t feedback_records = ~0U;
  // Storage buffer descriptors must be aligned more strictly than GL's bindings; these are the words to
  // skip. Feedback buffers are indexed by capture buffer, counter buffers by their `binding` qualifier.
  uint32_t feedback_word_offsets[kMaxFeedbackBuffers] = {};
  uint8_t counter_word_offsets[kMaxAtomicCounterBuffers] = {};

  // By their bits, which is quicker.
  bool operator==(const DriverUniforms& other) const {
    return std::memcmp(bytes_of(*this).data(), bytes_of(other).data(), sizeof other) == 0;
  }
};
static_assert(sizeof(DriverUniforms) <= 128, "every device has this much");

}  // namespace paneless
