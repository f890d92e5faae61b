// Compiling: GLSL or OpenGL's SPIR-V in; SPIR-V that lacks only its inputs and outputs, and what it declares,
// out.
#pragma once

#include <map>
#include <memory>
#include <string_view>

#include "shader/environment.h"
#include "shader/variable.h"

namespace paneless::shader {

// What one binding of a stage's descriptor set stands for.
struct Slot {
  enum class Kind : uint8_t { sampler, image, uniform_block, storage_block, counter_buffer, tables };

  Kind kind{};
  DescriptorSlot descriptor;
  std::string name;               // Of the uniform's leaf, or of the block.
  uint32_t binding = 0;           // Of a counter buffer.
  bool fetched = false;           // Of a sampler: texelFetch reads it.
  bool takes_any_format = false;  // Of an image: stores go in the unit's format, whichever the shader names.
};

// What the layout qualifiers of a tessellation or a geometry shader say.
struct PrimitiveLayout {
  enum class Domain : uint8_t { triangles, quads, isolines };
  enum class Spacing : uint8_t { equal, fractional_even, fractional_odd };

  PrimitiveKind input{};  // Of a geometry shader.
  PrimitiveKind output{};
  uint32_t vertices = 0;
  uint32_t invocations = 1;
  Domain domain{};
  Spacing spacing{};
  bool clockwise = false;
};

// What glShaderBinary and glSpecializeShader are given.
struct ForeignModule {
  std::vector<uint32_t> words;
  std::string entry_point;
  std::map<uint32_t, uint32_t> constants;  // By their ids.
};

// The result of a compile. It never changes, so contexts and threads share it.
struct Shader {
  Stage stage{};
  bool compiled = false;
  std::string log;
  std::string link_error;  // For faults that only a link may report, such as a missing main().
  uint64_t serial = 0;     // No two shaders of a process have the same.

  // What it was made from, for program binaries: one of these.
  std::vector<std::string> sources;
  std::vector<uint32_t> stored_spirv;
  std::optional<ForeignModule> foreign;

  std::vector<uint32_t> spirv;
  uint32_t version = 0;
  bool is_desktop = false;

  // In the order of their declarations, whether they are used or not.
  std::vector<Variable> inputs;
  std::vector<Variable> outputs;
  std::vector<Variable> uniforms;  // The offsets are in the stage's block of loose uniforms.
  std::vector<Variable> uniform_blocks;
  std::vector<Variable> storage_blocks;
  uint32_t uniform_bytes = 0;
  std::vector<Slot> slots;
  std::vector<uint32_t> tables;  // What the slot of that kind holds.
  uint32_t subgroup_size = 0;    // The device's, even if the stage has none.
  bool has_subgroups = false;
  std::vector<std::string> subroutines;  // By index. Explicit indices can leave empty names between.

  bool all_invariant = false;
  bool invariant_position = false;  // gl_Position, or gl_FragCoord.
  bool invariant_point = false;     // gl_PointSize, or gl_PointCoord.
  bool broadcasts_color = false;    // gl_FragColor goes to every draw buffer.
  uint32_t frag_data_mask = 0;      // The elements of gl_FragData that it may write.
  bool origin_upper_left = false;
  bool pixel_center_integer = false;
  uint32_t advanced_blending = 0;  // A bit for each equation that it supports.
  uint32_t clip_distances = 0;     // How many of gl_ClipDistance, from the first on.
  uint32_t cull_distances = 0;
  // The members that gl_PerVertex is redeclared with, a bit each.
  std::optional<uint32_t> per_vertex_inputs;
  std::optional<uint32_t> per_vertex_outputs;
  bool declares_feedback = false;
  std::array<uint32_t, kMaxFeedbackBuffers> feedback_strides{};  // Zero where none is declared.
  PrimitiveLayout primitives;
  std::array<uint32_t, 3> local_size{};
  uint64_t shared_bytes = 0;
};

// What it adds to a cache.
size_t approximate_bytes(const Shader& shader);

// Never null. A source that was compiled before, by any context, is not compiled again.
std::shared_ptr<const Shader> compile(const Environment& environment, Stage stage, std::string_view source);
// One shader from several of a stage, as desktop GL links them. Why they do not fit is its `link_error`.
std::shared_ptr<const Shader> combine(const Environment& environment,
                                      std::span<const std::shared_ptr<const Shader>> parts);
// Makes a shader from SPIR-V that a program brings (GL 4.6 §7.2.1).
std::shared_ptr<const Shader> specialize(const Environment& environment, Stage stage, ForeignModule foreign);
// Makes a shader from SPIR-V that is not lowered yet, as program binaries of format 1 hold it.
std::shared_ptr<const Shader> restore(const Environment& environment, std::vector<uint32_t> spirv);

}  // namespace paneless::shader
