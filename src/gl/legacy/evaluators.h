// Evaluators: GL 4.6 compatibility §21.1.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "gl/fixed/matrix.h"
#include "gl/gl.h"

namespace paneless::gl {

constexpr GLint kMaxEvalOrder = 30;
// Of each dimension, in the order of their names from GL_MAP1_COLOR_4 or GL_MAP2_COLOR_4 on.
constexpr size_t kMapCount = 9;

struct Interval {
  float start = 0;
  float end = 1;
};

// One of one dimension has an order of 1 along v.
struct EvaluatorMap {
  std::array<Interval, 2> domain;
  std::array<GLint, 2> orders{1, 1};
  std::vector<Vec4> points;  // v changes fastest. Empty for the initial one.
};

struct GridAxis {
  GLint segments = 1;
  Interval domain;
};

// What GL_EVAL_BIT saves.
struct EvaluatorSwitches {
  struct Enabled {
    std::array<std::array<bool, kMapCount>, 2> maps{};
    bool auto_normal = false;
  };

  Enabled enabled;
  GridAxis grid1;
  std::array<GridAxis, 2> grid2;
};

struct Evaluators {
  EvaluatorSwitches switches;
  std::array<std::array<EvaluatorMap, kMapCount>, 2> maps;
};

// How many numbers glMap1 or glMap2 reads. 0 if it would refuse these arguments.
int64_t control_point_span(GLenum target, std::array<GLint, 2> strides, std::array<GLint, 2> orders);

}  // namespace paneless::gl
