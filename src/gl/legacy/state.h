// The state that only the compatibility profile has, by the file that keeps it.
#pragma once

#include "gl/legacy/pixels/state.h"

namespace paneless::gl {

struct LegacyState {
  PixelState pixels;
};

}  // namespace paneless::gl
