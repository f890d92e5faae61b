#pragma once

#include "gles/gl.h"

namespace paneless::gles {

// Whether shaders can load and store this internal format (ES 3.1 table 8.27).
bool is_image_format(GLenum name);

}  // namespace paneless::gles
