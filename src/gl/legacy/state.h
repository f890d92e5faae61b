// The state that only the compatibility profile has, by the file that keeps it.
#pragma once

#include "gl/legacy/attribute_stack.h"
#include "gl/legacy/diversion.h"
#include "gl/legacy/evaluators.h"
#include "gl/legacy/immediate.h"
#include "gl/legacy/lists/list.h"
#include "gl/legacy/outlines/source.h"
#include "gl/legacy/pixels/state.h"
#include "gl/legacy/reports/state.h"

namespace paneless::gl {

struct LegacyState {
  KnownRules rules;
  Immediate immediate;
  std::shared_ptr<VertexArray> geometry_array;
  ListState lists;
  Evaluators evaluators;
  std::array<GLint, 2> locked_elements{};  // The first and the count of glLockArraysEXT.
  std::unordered_map<OutlineKey, std::shared_ptr<LinkedProgram>, BytewiseHash> outline_programs;
  PixelState pixels;
  AttributeStacks attributes;
  Reports reports;
};

}  // namespace paneless::gl
