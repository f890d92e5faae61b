// Compiling: GLSL ES in; SPIR-V that lacks only its inputs and outputs, and what it declares, out.
#pragma once

#include <memory>
#include <string_view>

#include "shader/environment.h"
#include "shader/variable.h"

namespace paneless::shader {

// What one binding of a stage's descriptor set stands for.
struct Slot {
  enum class Kind : uint8_t { sampler, image, uniform_block, storage_block, counter_buffer };

  Kind kind{};
  DescriptorSlot descriptor;
  std::string name;      // Of the uniform's leaf, or of the block.
  uint32_t binding = 0;  // Of a counter buffer.
};

// The result of a compile. It never changes, so contexts and threads share it.
struct Shader {
  Stage stage{};
  bool compiled = false;
  std::string log;
  std::string link_error;  // For faults that only a link may report, such as a missing main().
  uint64_t serial = 0;     // No two shaders of a process have the same.

  // What it was made from, for program binaries: the one or the other.
  std::string source;
  std::vector<uint32_t> stored_spirv;

  std::vector<uint32_t> spirv;
  uint32_t version = 0;

  // In the order of their declarations, whether they are used or not.
  std::vector<Variable> inputs;
  std::vector<Variable> outputs;
  std::vector<Variable> uniforms;  // The offsets are in the stage's block of loose uniforms.
  std::vector<Variable> uniform_blocks;
  std::vector<Variable> storage_blocks;
  uint32_t uniform_bytes = 0;
  std::vector<Slot> slots;

  bool all_invariant = false;
  bool invariant_position = false;  // gl_Position, or gl_FragCoord.
  bool invariant_point = false;     // gl_PointSize, or gl_PointCoord.
  bool broadcasts_color = false;    // gl_FragColor goes to every draw buffer.
  uint32_t frag_data_mask = 0;      // The elements of gl_FragData that it may write.
  uint32_t clip_distances = 0;      // How many of gl_ClipDistance, from the first on.
  std::array<uint32_t, 3> local_size{};
  uint64_t shared_bytes = 0;
};

// Never null. A source that was compiled before, by any context, is not compiled again.
std::shared_ptr<const Shader> compile(const Environment& environment, Stage stage, std::string_view source);
// Makes a shader from SPIR-V that is not lowered yet, as program binaries of format 1 hold it.
std::shared_ptr<const Shader> restore(const Environment& environment, std::vector<uint32_t> spirv);

}  // namespace paneless::shader
