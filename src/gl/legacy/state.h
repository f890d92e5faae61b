// The state that only the compatibility profile has, by the file that keeps it.
#pragma once

#include "gl/legacy/attribute_stack.h"
#include "gl/legacy/immediate.h"
#include "gl/legacy/pixels/state.h"
#include "gl/legacy/reports/state.h"

namespace paneless::gl {

struct LegacyState {
  Immediate immediate;
  PixelState pixels;
  AttributeStacks attributes;
  Reports reports;
};

}  // namespace paneless::gl
