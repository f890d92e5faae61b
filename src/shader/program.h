// Linking: shaders in; the resources that GL lists, and SPIR-V that is ready for Vulkan, out.
#pragma once

#include <map>

#include "base/bytes.h"
#include "base/flags.h"
#include "shader/shader.h"

namespace paneless::shader {

// All that a link depends on, apart from the environment.
struct LinkRequest {
  std::array<std::shared_ptr<const Shader>, kStageCount> shaders;
  std::map<std::string, uint32_t> attribute_bindings;
  std::vector<std::string> feedback_varyings;
  bool separate_feedback = false;
  bool separable = false;

  const Shader* shader(Stage stage) const { return shaders[static_cast<size_t>(stage)].get(); }
};

// An entry of one of a program's interfaces. The numbers are the properties of ES 3.1 table 7.2.
struct Resource {
  std::string name;
  BasicType type;
  bool is_array = false;
  uint32_t array_size = 1;
  int32_t location = -1;
  uint32_t locations_per_element = 1;
  Flags<Stage> stages;

  int32_t block_index = -1;
  int32_t counter_buffer_index = -1;
  int32_t offset = -1;
  int32_t array_stride = -1;
  int32_t matrix_stride = -1;
  bool row_major = false;
  uint32_t top_level_array_size = 1;
  uint32_t top_level_array_stride = 0;

  // Of a block or a counter buffer.
  uint32_t binding = 0;
  uint32_t data_size = 0;
  std::vector<uint32_t> members;

  // Of a loose uniform, where it is in each stage's block. Each of its vectors starts kVectorStride later.
  static constexpr uint32_t kVectorStride = 16;
  std::array<std::optional<uint32_t>, kStageCount> stage_offsets;
  // Of a sampler or an image, where its elements are in Program::units.
  uint32_t first_unit = 0;
  ImageFormat format = ImageFormat::none;
};

using Resources = std::vector<Resource>;

struct UniformLocation {
  static constexpr uint32_t kNone = ~0U;
  uint32_t uniform = kNone;
  uint32_t element = 0;
};

// A part of an output that transform feedback records.
struct Capture {
  uint32_t id = 0;
  std::vector<uint32_t> path;
  uint32_t buffer = 0;
  uint32_t word = 0;  // In the buffer's record.
};

// Modules that fit together, as base/shader_abi.h lays down.
struct Code {
  std::array<std::vector<uint32_t>, kStageCount> spirv;
  // The vertex shader again, with one more storage buffer after its slots for each feedback buffer.
  std::vector<uint32_t> capturing_spirv;
  std::string mismatch;  // Why there are no modules, for stages of two programs.
};

// What one location of a stage's inputs or outputs holds.
struct LocationTypes {
  uint32_t mask = 0;
  std::array<NumericType, kMaxVertexAttributes> types{};
};

// The result of a link. It never changes, so contexts and threads share it.
struct Program {
  bool linked = false;
  std::string log;
  LinkRequest request;

  Resources inputs;
  Resources outputs;
  Resources uniforms;
  Resources uniform_blocks;
  Resources storage_blocks;
  Resources buffer_variables;
  Resources counter_buffers;
  Resources feedback_varyings;

  std::vector<UniformLocation> locations;
  std::vector<uint32_t> units;  // What each sampler and image is set to at first.
  // For each slot of each stage, the index of its uniform, of its first block, or of its counter buffer.
  std::array<std::vector<uint32_t>, kStageCount> slot_resources;

  // By the variable's name, for the vertex and the fragment stage.
  std::map<std::string, uint32_t> attribute_locations;
  LocationTypes attributes;
  LocationTypes colors;
  std::vector<Capture> captures;
  std::vector<uint32_t> feedback_strides;  // In bytes.

  Code code;  // Empty if the program has only one of the two stages of a draw.
};

// Never null. A request that was linked before, by any context, is not linked again.
std::shared_ptr<const Program> link(const Environment& environment, const LinkRequest& request);

// Joins the vertex stage of one separable program to the fragment stage of another (ES 3.1 §7.4.1).
std::shared_ptr<const Code> connect(const Program& vertex, const Program& fragment);

// A linked program as bytes, and back. Bytes that are damaged, or that ask for more than the environment has,
// give a program that is not linked.
std::vector<std::byte> serialize(const Program& program);
std::shared_ptr<const Program> deserialize(const Environment& environment, Bytes binary);

}  // namespace paneless::shader
