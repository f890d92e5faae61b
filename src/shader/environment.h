// What a context offers to shaders. It is part of every cache key, so it has no padding.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "base/shader_abi.h"

namespace paneless::shader {

// A bit for each row of language/extensions.cpp.
using OfferedExtensions = std::array<uint32_t, 5>;
constexpr OfferedExtensions kAllExtensions{~0U, ~0U, ~0U, ~0U, ~0U};

// How many of each kind of resource one stage, or all stages together, may use.
struct ResourceCounts {
  uint32_t textures = 16;
  uint32_t images = 4;
  uint32_t uniform_blocks = 12;
  uint32_t storage_blocks = 4;
  uint32_t counter_buffers = 1;
  uint32_t counters = 8;

  bool operator==(const ResourceCounts&) const = default;
};

// The defaults are about the least that OpenGL ES 3.1 allows.
struct Environment {
  uint32_t max_version = 310;        // Of GLSL ES.
  uint32_t max_desktop_version = 0;  // Zero in OpenGL ES.
  uint32_t has_compatibility = 0;    // 1 for that profile.
  OfferedExtensions extensions{};

  uint32_t vertex_attributes = 16;
  uint32_t varying_vectors = 15;
  uint32_t vertex_output_vectors = 16;
  uint32_t clip_distances = 8;
  uint32_t texture_coords = 8;
  uint32_t draw_buffers = 4;
  uint32_t uniform_vectors = 256;
  uint32_t uniform_locations = 1024;
  std::array<ResourceCounts, kStageCount> per_stage{};
  ResourceCounts combined{.textures = 48, .uniform_blocks = 24};
  uint32_t combined_outputs = 8;

  uint32_t image_units = 4;
  uint32_t uniform_buffer_bindings = 36;
  uint32_t storage_buffer_bindings = 4;
  uint32_t counter_buffer_bindings = 1;
  uint32_t uniform_block_size = 16384;
  uint32_t storage_block_size = 1 << 27;
  uint32_t counter_buffer_size = 32;

  int32_t min_texel_offset = -8;
  int32_t max_texel_offset = 7;
  uint32_t feedback_interleaved_components = 64;
  uint32_t feedback_separate_components = 4;

  std::array<uint32_t, 3> work_group_count{65535, 65535, 65535};
  std::array<uint32_t, 3> work_group_size{128, 128, 64};
  uint32_t work_group_invocations = 128;
  uint32_t shared_memory_size = 16384;

  // By stage. Those of a vertex's attributes and of a fragment's colours are not used.
  std::array<uint32_t, kStageCount> input_components{0, 64, 64, 64, 60};
  std::array<uint32_t, kStageCount> output_components{64, 64, 64, 64};
  uint32_t cull_distances = 8;
  uint32_t combined_distances = 8;
  uint32_t dual_source_draw_buffers = 1;
  uint32_t viewports = 16;
  uint32_t samples = 4;
  uint32_t image_samples = 0;

  uint32_t patch_vertices = 32;
  uint32_t patch_components = 120;
  uint32_t tess_level = 64;
  uint32_t tess_control_total_components = 2048;
  uint32_t geometry_vertices = 256;
  uint32_t geometry_total_components = 1024;
  uint32_t geometry_invocations = 32;
  uint32_t vertex_streams = 4;
  uint32_t feedback_buffers = kMaxFeedbackBuffers;

  int32_t min_gather_offset = -8;
  int32_t max_gather_offset = 7;
  uint32_t subroutines = 256;
  uint32_t subroutine_locations = 1024;

  // What the code for the device can count on. The first four are 0 or 1.
  uint32_t device_captures = 0;       // The device does transform feedback itself.
  uint32_t indexes_image_arrays = 0;  // It takes computed indices into arrays of samplers and images.
  uint32_t has_base_instance = 0;     // A draw's first instance need not be 0.
  uint32_t hides_uniforms = 0;        // Its compiler must not find out that arithmetic is on uniforms alone.
  uint32_t subgroup_stages = 0;       // A bit for each stage that has subgroups, and can vote in them.
  uint32_t subgroup_size = 1;
  uint32_t subgroup_operations = 0;  // A bit for each of SPIR-V's capabilities, from GroupNonUniform on.

  // Takes the name of any GL extension, and ignores one that leaves the language as it is.
  void offer(std::string_view extension);

  bool operator==(const Environment&) const = default;
};

// Bounds on one shader, far above real use, that keep a compile short and its stack bounded.
constexpr size_t kMaxSourceBytes = 16 << 20;
constexpr size_t kMaxTokens = 2 << 20;  // Those that macros produce on the way count too.
constexpr size_t kMaxTokenLength = 1024;
constexpr size_t kMaxNesting = 256;            // Of brackets, calls, macro arguments and #if expressions.
constexpr size_t kMaxChainedOperators = 8192;  // In one expression.
constexpr size_t kMaxBranchNesting = 1023;     // SPIR-V's own limit. Each `else if` is a level.
constexpr size_t kMaxCases = 16383;            // Of one `switch`. SPIR-V's own limit, as is the next.
constexpr size_t kMaxParameters = 255;
constexpr size_t kMaxOverloads = 1024;  // Of one name.
constexpr size_t kMaxTypeNesting = 32;
constexpr size_t kMaxTypeMembers = 16384;           // Of one type, with those of nested structures.
constexpr size_t kMaxVariableComponents = 1 << 16;  // Outside of storage blocks.
constexpr size_t kMaxResources = 1 << 19;           // Names that a program lists for one interface.
constexpr size_t kMaxInstructions = 4 << 20;        // With all calls inlined.
constexpr size_t kMaxWarnings = 32;                 // Later ones are left out of the log.

}  // namespace paneless::shader
