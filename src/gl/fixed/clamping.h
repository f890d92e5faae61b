// Whether colours are kept between 0 and 1: GL 3.0 §2.19.6 and §3.
#pragma once

#include "gl/context/context.h"
#include "gl/fixed/matrix.h"

namespace paneless::gl {

// `mode` is one of glClampColor.
bool clamps(GLenum mode, const gpu::RenderTarget& target);
// For the draw framebuffer, which need not be complete.
bool clamps_now(Context& gl, GLenum mode);
Vec4 clamped(Vec4 color);
// A colour of the fragment stage, as a query gives it: clamped while the colours of fragments are.
Vec4 as_queried(Context& gl, const Vec4& color);

}  // namespace paneless::gl
