// The GLSL of the outline stage.
#pragma once

#include <string>

#include "base/shader_abi.h"
#include "gl/fixed/matrix.h"

namespace paneless::gl {

// The first three are those of gpu::PolygonMode.
enum class FaceMode : uint8_t { fill, line, point, culled };
enum class LineShape : uint8_t { aliased, rectangle, smooth };

// All that shapes the code. It has no padding.
struct OutlineKey {
  bool has(FaceMode mode) const { return faces[0] == mode || faces[1] == mode; }

  std::array<FaceMode, 2> faces{};  // Front and back.
  bool takes_lines = false;
  LineShape lines{};
  bool smooths_polygons = false;
  // Of the vertex stage.
  uint8_t clip_distances = 0;
  uint8_t cull_distances = 0;
  bool has_layer = false;
  bool has_viewport = false;
  bool has_primitive_id = false;
  bool has_many_varyings = false;  // Too many for one invocation to emit all pieces.

  bool operator==(const OutlineKey&) const = default;
};

// Its storage block starts with this, and goes on with a FanRecord for each primitive.
struct OutlineValues {
  std::array<Vec4, kMaxViewports> viewports;
  Vec4 offset;                // The factor, the units as a depth, the clamp, and the depth range's span.
  uint32_t offset_modes = 0;  // A bit for each FaceMode that has the offset.
  uint32_t front_is_clockwise = 0;
  uint32_t clamps_depth = 0;
  uint32_t has_whole_points = 0;  // They cover whole pixels.
  float line_width = 0;
  float sprite_direction = 0;  // How t changes with y.
  float stipple_factor = 0;
  uint32_t stipple_pattern = 0;
};

// The most that it emits for one primitive.
uint32_t outline_vertices(const OutlineKey& key);
std::string outline_source(const OutlineKey& key);

}  // namespace paneless::gl
