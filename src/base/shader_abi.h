// What the SPIR-V from `shader` and the pipelines of `gpu` agree on.
//
// Each stage has a descriptor set of its own, so stages can be linked apart and rebound apart. Binding 0
// is the stage's loose uniforms as one uniform block, if it has any. Its other descriptors follow from 1.
#pragma once

#include <array>
#include <cstdint>

namespace paneless {

// Those of a draw in the order of the pipeline, then compute. Code loops over these lists, so a new stage is
// a name here and a row in each table that is indexed by stage.
enum class Stage : uint8_t { vertex, fragment, compute };
inline constexpr std::array kStages = {Stage::vertex, Stage::fragment, Stage::compute};
inline constexpr std::array kDrawStages = {Stage::vertex, Stage::fragment};
constexpr uint32_t kStageCount = kStages.size();

constexpr uint32_t kSetCount = kDrawStages.size();
constexpr uint32_t descriptor_set_of(Stage stage) {
  return stage == Stage::compute ? 0 : static_cast<uint32_t>(stage);
}

// What a module reads of the values that differ from one draw or dispatch to the next.
struct ShaderFacts {
  bool reads_driver_uniforms = false;
  bool reads_vertex_index = false;
  bool reads_instance_index = false;
};

constexpr uint32_t kLooseUniformBinding = 0;
constexpr uint32_t kFirstSlotBinding = 1;

enum class DescriptorKind : uint8_t { sampled_image, storage_image, uniform_buffer, storage_buffer };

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

// The push constants of every pipeline: state that GL has and Vulkan has not. All members are scalars or
// arrays of them, at their C++ offsets.
struct DriverUniforms {
  float depth_near = 0;
  float depth_far = 1;
  // Window y is FragCoord.y * y_scale + y_offset. The scale is -1 where the target stores its top row first.
  float y_scale = 1;
  float y_offset = 0;
  // gl_VertexID is VertexIndex + vertex_id_bias. gl_InstanceID is InstanceIndex.
  int32_t vertex_id_bias = 0;
  // Transform feedback is done with stores from the vertex shader. With v = gl_VertexID - feedback_first, a
  // vertex is record r = gl_InstanceID * feedback_count + v - feedback_skipped of each buffer. It is captured
  // if v < feedback_count and r < feedback_records.
  int32_t feedback_first = 0;
  uint32_t feedback_count = 0;
  uint32_t feedback_skipped = 0;
  uint32_t feedback_records = ~0U;
  // Storage buffer descriptors must be aligned more strictly than GL's bindings; these are the words to
  // skip. Feedback buffers are indexed by capture buffer, counter buffers by their `binding` qualifier.
  uint32_t feedback_word_offsets[kMaxFeedbackBuffers] = {};
  uint32_t counter_word_offsets[kMaxAtomicCounterBuffers] = {};

  bool operator==(const DriverUniforms&) const = default;
};

}  // namespace paneless
