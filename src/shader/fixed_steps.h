// What the fixed-function state does to the results of shaders, and Vulkan does not. The entry points do it,
// so each value makes other code.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "base/shader_abi.h"

namespace paneless::shader {

struct Shader;

// How the result of a depth comparison becomes a colour.
enum class DepthMode : uint8_t { luminance, intensity, alpha, red };
// By DepthMode: each channel is the result, 0 or 1.
constexpr const char* kDepthChannels[] = {"rrr1", "rrrr", "000r", "r001"};

// What happens to the coordinates of a sampler's lookups. Bits 0 to 2 clamp one each, as GL_CLAMP does.
using Wrapping = uint8_t;
constexpr Wrapping kHasNearestFilter = 1 << 3;  // Which must not reach the border colour.
constexpr Wrapping kHasBorderTexels = 1 << 4;   // The image has them round the texture.
// For each element of each sampler of a stage, in the order of the slots.
using Wrappings = std::array<Wrapping, 32>;

// In their order. All zeros are what a link assumes.
struct FixedSteps {
  // Clears those that would change nothing for these shaders. `fragment` may be null.
  void fit(const Shader& last, const Shader* fragment);
  // What the steps read after a stage's loose uniforms. See StepUniforms.
  uint32_t vertex_bytes() const { return std::bit_width(clip_planes) * 16; }
  uint32_t fragment_bytes() const { return stipples ? 16 + 128 : alpha_failures ? 16 : 0; }

  // Of the last stage before the rasterizer.
  bool keeps_vertex_colors = false;  // Otherwise they are clamped.
  uint8_t clip_planes = 0;
  bool reports_vertices = false;  // To feedback buffer 0, in place of what the program captures.
  std::array<Wrappings, kSetCount> wrappings{};  // By stage.

  // The geometry stage is the driver's own, and follows the last one. See entry/outline_stage.h.
  bool has_outline_stage = false;
  bool smooths_edges = false;  // These two need it.
  bool stipples_lines = false;

  bool two_sided = false;
  bool flat_colors = false;
  bool centroid_colors = false;
  uint8_t sprite_coords = 0;                // The elements of gl_TexCoord that gl_PointCoord replaces.
  std::array<DepthMode, 32> depth_modes{};  // For shadow2D() and its like, by the fragment shader's sampler.
  bool smooth_points = false;
  bool stipples = false;
  bool clamps_fragment_colors = false;
  uint8_t alpha_failures = 0;  // Bits 0 to 2: a fragment goes if its alpha is less, equal or greater.

  bool operator==(const FixedSteps&) const = default;
};

// The last vertex stage has the clip planes after its loose uniforms, and the fragment stage this.
struct StepUniforms {
  // The test compares floor(alpha * scale + 0.5) with the reference.
  struct alignas(16) AlphaTest {
    float reference;
    float scale;
  } alpha_test;
  std::array<uint32_t, 32> stipple;
};
constexpr uint32_t kMaxStepBytes = sizeof(StepUniforms);

// All that the vertex stages make of a vertex.
struct ReportedVertex {
  using Vector = std::array<float, 4>;

  Vector position;  // In clip coordinates.
  std::array<std::array<Vector, 2>, 2>
      colors;  // The primary and the secondary one, each for the front and the back.
  Vector fog;  // Its x is the distance.
  std::array<Vector, 8> tex_coords;
  std::array<float, kMaxClipDistances> clip_distances;  // Zero where nothing clips.
};

}  // namespace paneless::shader
