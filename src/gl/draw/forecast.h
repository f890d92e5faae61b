#pragma once

#include "gl/context/context.h"

namespace paneless::gl {

// Starts, on another thread, the pipeline that the first use of a new link is likely to need.
void build_likely_pipeline(Context& gl, LinkedProgram& linked) noexcept;

}  // namespace paneless::gl
