// What draws and dispatches need from programs.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "base/bytes.h"
#include "base/flags.h"
#include "base/shader_abi.h"
#include "gl/texture/sampling.h"
#include "gpu/memory/block.h"
#include "gpu/program/program.h"
#include "shader/fixed_steps.h"

namespace paneless::gl {

class Context;
class LinkedProgram;
class Program;

// The program that runs each stage, or null.
using StagePrograms = std::array<LinkedProgram*, kStageCount>;

// All that the code of a draw is made from.
struct Shading {
  LinkedProgram*& of(Stage stage) { return programs[static_cast<size_t>(stage)]; }
  LinkedProgram* of(Stage stage) const { return programs[static_cast<size_t>(stage)]; }
  // Null if no program has the stage.
  const shader::Shader* shader(Stage stage) const;
  // The stage whose outputs are captured and rasterized.
  Stage last_vertex_stage() const {
    return of(Stage::geometry) && !steps.has_outline_stage ? Stage::geometry
           : of(Stage::tess_evaluation)                    ? Stage::tess_evaluation
                                                           : Stage::vertex;
  }
  // What the steps read after the stage's loose uniforms.
  uint32_t step_bytes(Stage stage) const {
    return stage == Stage::fragment       ? steps.fragment_bytes()
           : stage == last_vertex_stage() ? steps.vertex_bytes()
                                          : 0;
  }

  StagePrograms programs{};
  shader::FixedSteps steps;
  uint8_t patch_vertices = 0;  // Only where there is an evaluation shader and no control shader.
  bool captures = false;

  bool operator==(const Shading&) const = default;
};

// Where one descriptor of a stage gets its contents from.
struct DescriptorSource {
  enum class Kind : uint8_t {
    texture,
    image,
    uniform_block,
    storage_block,
    atomic_counters,
    feedback,
    tables
  };

  Kind kind{};
  uint32_t index = 0;       // The unit or the binding point, as the program has it now.
  SamplerType sampler;      // Of a texture or an image.
  GLenum image_format = 0;  // The layout qualifier of an image.
  uint32_t min_bytes = 0;   // Of a buffer.
  const gpu::BufferRange* tables = nullptr;
};

// The binding point of the outline stage's storage block, which no program can name.
constexpr uint32_t kOutlineBinding = ~0U;

inline bool is_same_type(const SamplerType& a, const SamplerType& b) {
  return a.texture == b.texture && a.numeric == b.numeric && a.shadow == b.shadow;
}

struct StageExecutable {
  Bytes uniforms;
  const uint64_t* uniform_revision = nullptr;  // Counts the changes to them.
  std::span<const DescriptorSource> sources;   // One for each descriptor, in order.
};

// What the vertex stage reads, by location.
struct VertexInputs {
  uint32_t mask = 0;
  std::array<NumericType, kMaxVertexAttributes> types{};
  std::array<uint8_t, kMaxVertexAttributes> arrays{};  // As LinkedProgram has them.
  // The locations whose input is of doubles, with how many of them are in each: 1 to 4. The vertex stage
  // takes their bits as unsigned integers: the first two doubles at the location itself, and any others at
  // the location that is upper_halves[location].
  std::array<uint8_t, kMaxVertexAttributes> doubles{};
  std::array<uint8_t, kMaxVertexAttributes> upper_halves{};

  bool operator==(const VertexInputs& other) const { return std::memcmp(this, &other, sizeof other) == 0; }
};

// Its spans stay valid, and up to date, until Dirty::program is next marked.
struct Executable {
  const StageExecutable& of(Stage stage) const { return stages[descriptor_set_of(stage)]; }

  std::shared_ptr<gpu::Program> program;
  std::array<StageExecutable, kSetCount> stages;  // By descriptor_set_of().
  VertexInputs inputs;
  uint32_t output_mask = 0;  // The locations that the fragment stage writes.
  std::array<NumericType, kMaxColorAttachments> output_types{};
  bool mixes_sampler_types = false;
  bool has_subroutines = false;
  bool has_flat_varyings = false;   // So that it matters which vertex provokes.
  bool reads_primitive_id = false;  // In the fragment stage.

  Flags<Stage> present;  // The stages of `program`. A draw needs only a vertex stage.
  std::optional<PrimitiveKind> geometry_input;
  std::optional<PrimitiveKind> tessellation_output;  // Points, lines or triangles, as is the next.
  std::optional<PrimitiveKind> geometry_output;
  uint32_t advanced_blending =
      0;  // Bit i for blend_support of the ith equation of KHR_blend_equation_advanced.
};

enum class Work : uint8_t { draw, draw_and_capture, dispatch };

// What the current program or pipeline has for draws.
Shading shading_in_use(const Context& gl);
// The executable of the current program or pipeline, or for a draw that of `instead`. Without a `program` if
// there is none for this work, which is no error for a draw. Null, with the error, if the pipeline does
// not validate; or, for Context::prepare(), if it is yet to be made.
const Executable* current_executable(Context& gl, Work work, const Shading* instead = nullptr);
// That of a program with no other. Null if it is likely to be joined with some.
const Executable* whole_executable(Context& gl, const LinkedProgram& linked);
// False, with the error, if samplers of different types read one unit (ES 3.1 §7.9).
bool validate_sampler_units(Context& gl, const Executable& executable);

// What glBeginTransformFeedback needs of the current vertex stage.
struct FeedbackLayout {
  std::shared_ptr<Program>
      program;                    // While this pointer or a copy lives, the program cannot be linked again.
  std::vector<uint32_t> strides;  // Bytes a vertex, for each buffer. Empty if nothing is captured.
  std::array<uint8_t, kMaxFeedbackBuffers> streams{};  // For each buffer. One with a stride of 0 is not used.
};
FeedbackLayout current_feedback_layout(Context& gl);

}  // namespace paneless::gl
