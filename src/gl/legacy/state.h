// The state that only the compatibility profile has, by the file that keeps it.
#pragma once

#include "gl/legacy/immediate.h"
#include "gl/legacy/pixels/state.h"

namespace paneless::gl {

struct LegacyState {
  Immediate immediate;
  PixelState pixels;
};

}  // namespace paneless::gl
