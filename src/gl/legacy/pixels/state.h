// The state of pixel rectangles, and of the buffers that no framebuffer has.
#pragma once

#include <map>
#include <vector>

#include "gl/fixed/state.h"

namespace paneless::gl {

class LinkedProgram;
class VertexArray;

using Vec2 = std::array<GLfloat, 2>;

constexpr GLsizei kMaxPixelMapSize = 256;

// GL 4.6 compatibility table 8.2
struct PixelTransfer {
  bool maps_color = false;
  bool maps_stencil = false;
  GLint index_shift = 0;
  GLint index_offset = 0;
  Vec4 color_scale{1, 1, 1, 1};
  Vec4 color_bias{};
  GLfloat depth_scale = 1;
  GLfloat depth_bias = 0;
  std::array<GLfloat, 2> zoom{1, 1};
};

// §12.2
struct RasterPosition {
  bool is_valid = true;
  Vec4 window{0, 0, 0, 1};  // With the w of clip coordinates.
  GLfloat distance = 0;
  Vec4 color{1, 1, 1, 1};
  Vec4 secondary_color{0, 0, 0, 1};
  std::array<Vec4, kMaxFixedUnits> tex_coords = [] {
    std::array<Vec4, kMaxFixedUnits> coords{};
    coords.fill({0, 0, 0, 1});
    return coords;
  }();
};

// Only kept, as every framebuffer is RGBA and has no accumulation buffer.
struct AbsentBuffers {
  Vec4 clear_accumulation{};
  GLfloat clear_index = 0;
  GLuint index_mask = ~0U;
  bool index_logic_op = false;
};

struct PixelState {
  // Never empty.
  std::vector<GLfloat>& map(GLenum name) { return maps[name - GL_PIXEL_MAP_I_TO_I].values; }
  const std::vector<GLfloat>& map(GLenum name) const { return maps[name - GL_PIXEL_MAP_I_TO_I].values; }

  struct Map {
    std::vector<GLfloat> values{0};
  };

  PixelTransfer transfer;
  std::array<Map, GL_PIXEL_MAP_A_TO_A - GL_PIXEL_MAP_I_TO_I + 1> maps;
  RasterPosition raster;
  AbsentBuffers absent;
  std::vector<Vec2> held_bitmaps;  // The corners of their triangles. Calls are diverted meanwhile.
  // What window_draw.cpp draws with, made at first need.
  std::map<const void*, std::shared_ptr<LinkedProgram>> programs;
  std::shared_ptr<VertexArray> array;
};

}  // namespace paneless::gl
