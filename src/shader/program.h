// Linking: shaders in; the resources that GL lists, and SPIR-V that is ready for Vulkan, out.
#pragma once

#include <map>

#include "base/bytes.h"
#include "base/flags.h"
#include "shader/fixed_steps.h"
#include "shader/shader.h"

namespace paneless::shader {

// Where a fragment output goes.
struct ColorPlace {
  uint32_t location = 0;
  uint32_t index = 0;
};

// All that a link depends on, apart from the environment.
struct LinkRequest {
  std::array<std::shared_ptr<const Shader>, kStageCount> shaders;
  std::map<std::string, uint32_t> attribute_bindings;
  std::map<std::string, ColorPlace> color_bindings;
  std::vector<std::string> feedback_varyings;
  bool separate_feedback = false;
  bool separable = false;

  const Shader* shader(Stage stage) const { return shaders[static_cast<size_t>(stage)].get(); }
  // The last one before the rasterizer that makes primitives, or null.
  const Shader* last_vertex_shader() const;
};

// An entry of one of a program's interfaces. The numbers are the properties of GL 4.6 table 7.2.
struct Resource {
  std::string name;
  BasicType type;
  bool is_array = false;
  uint32_t array_size = 1;
  int32_t location = -1;
  uint32_t locations_per_element = 1;
  uint32_t component = 0;
  int32_t location_index = -1;
  bool patch = false;
  Flags<Stage> stages;

  int32_t block_index = -1;
  int32_t buffer_index = -1;  // Of a counter, or of a feedback varying.
  int32_t offset = -1;
  int32_t array_stride = -1;
  int32_t matrix_stride = -1;
  bool row_major = false;
  uint32_t top_level_array_size = 1;
  uint32_t top_level_array_stride = 0;

  // Of a block, a counter buffer or a feedback buffer.
  uint32_t binding = 0;
  uint32_t data_size = 0;
  std::vector<uint32_t> members;  // Of a subroutine uniform, the subroutines that it can select.

  // Of a loose uniform, where it is in each stage's block. Each of its vectors starts a stride later.
  uint32_t vector_stride() const { return std::bit_ceil(type.column_words()) * 4; }
  std::array<std::optional<uint32_t>, kStageCount> stage_offsets;
  // Of a sampler or an image, where its elements are in Program::units.
  uint32_t first_unit = 0;
  ImageFormat format = ImageFormat::none;
};

using Resources = std::vector<Resource>;

struct UniformLocation {
  static constexpr uint32_t kNone = ~0U;
  static constexpr uint32_t kInactive = kNone - 1;  // A qualifier names it, but no code uses the uniform.
  uint32_t uniform = kNone;
  uint32_t element = 0;
};

// The words of an output that transform feedback records one after the other.
struct Capture {
  const Variable* output = nullptr;
  uint32_t first_word = 0;
  uint32_t words = 0;
  uint32_t buffer = 0;
  uint32_t offset = 0;  // Bytes into the buffer's record.
};

struct Subroutines {
  Resources functions;
  Resources uniforms;
  std::vector<UniformLocation> locations;
};

// Modules that fit together, as base/shader_abi.h lays down.
struct Code {
  std::array<std::vector<uint32_t>, kStageCount> spirv;
  // The last stage before the rasterizer again, for transform feedback. If the device has none, the stage has
  // one more storage buffer after its slots for each feedback buffer.
  std::vector<uint32_t> capturing_spirv;
  std::string mismatch;  // Why there are no modules, for stages of several programs.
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
  bool exceeds_limit = false;  // That is why it is not linked.
  LinkRequest request;
  bool device_captures = false;  // These two are the environment's.
  bool has_base_instance = false;

  Resources inputs;
  Resources outputs;
  Resources uniforms;
  Resources uniform_blocks;
  Resources storage_blocks;
  Resources buffer_variables;
  Resources counter_buffers;
  Resources feedback_varyings;
  Resources feedback_buffers;
  std::array<Subroutines, kStageCount> subroutines;

  std::vector<UniformLocation> locations;
  // What each stage's block of loose uniforms starts as. The rest of it is zeros.
  std::array<std::vector<uint32_t>, kStageCount> first_values;
  std::vector<uint32_t> units;  // What each sampler and image is set to at first.
  // For each slot of each stage, the index of its uniform, of its first block, or of its counter buffer.
  std::array<std::vector<uint32_t>, kStageCount> slot_resources;

  // By the variable's name, for the vertex and the fragment stage.
  std::map<std::string, uint32_t> attribute_locations;
  std::map<std::string, ColorPlace> color_places;
  LocationTypes attributes;
  // For each location, how many doubles it holds, and where the device takes those after the second from.
  std::array<uint8_t, kMaxVertexAttributes> attribute_doubles{};
  std::array<uint8_t, kMaxVertexAttributes> upper_halves{};
  LocationTypes colors;
  std::vector<Capture> captures;
  std::vector<uint32_t> feedback_strides;  // In bytes. Zero for a buffer that gets nothing.
  std::array<uint8_t, kMaxFeedbackBuffers> feedback_streams{};

  Code code;  // Empty if it is left to connect().
};

// Never null. A request that was linked before, by any context, is not linked again.
std::shared_ptr<const Program> link(const Environment& environment, const LinkRequest& request);

// For each stage of a draw, the program that it comes from, or null. There must be a vertex stage.
using Chain = std::array<const Program*, kSetCount>;
// Joins stages of separable programs (GL 4.6 §7.4.1). An evaluation shader that has no control shader before
// it gets one for patches of this size.
std::shared_ptr<const Code> connect(const Chain& chain, uint32_t patch_vertices,
                                    const FixedSteps& steps = {});

// A linked program as bytes, and back. Bytes that are damaged, or that ask for more than the environment has,
// give a program that is not linked.
std::vector<std::byte> serialize(const Program& program);
std::shared_ptr<const Program> deserialize(const Environment& environment, Bytes binary);

}  // namespace paneless::shader
