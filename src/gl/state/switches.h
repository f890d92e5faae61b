#pragma once

#include "gl/context.h"

namespace paneless::gl {

// A capability of glEnable.
struct Switch {
  GLenum name;
  Features needs;
  bool& (*state)(Context& gl);
  Flags<Dirty> affects;
};

#define AT(member) [](Context& gl) -> bool& { return gl.member; }
inline constexpr Switch kSwitches[] = {
    {GL_BLEND, es20, AT(render.blend), Dirty::output},
    {GL_CULL_FACE, es20, AT(render.cull_face), Dirty::raster},
    {GL_DEBUG_OUTPUT, KHR_debug, AT(debug.enabled), {}},
    {GL_DEBUG_OUTPUT_SYNCHRONOUS, KHR_debug, AT(debug.synchronous), {}},
    {GL_DEPTH_TEST, es20, AT(render.depth_test), Dirty::depth_stencil},
    {GL_DITHER, es20, AT(render.dither), {}},
    {GL_POLYGON_OFFSET_FILL, es20, AT(render.polygon_offset_fill), Dirty::raster},
    {GL_PRIMITIVE_RESTART_FIXED_INDEX, es30, AT(render.primitive_restart), {}},
    {GL_RASTERIZER_DISCARD, es30, AT(render.rasterizer_discard), Dirty::raster},
    {GL_SAMPLE_ALPHA_TO_COVERAGE, es20, AT(render.sample_alpha_to_coverage), Dirty::output},
    {GL_SAMPLE_COVERAGE, es20, AT(render.sample_coverage), Dirty::output},
    {GL_SAMPLE_MASK, es31, AT(render.sample_mask), Dirty::output},
    {GL_SCISSOR_TEST, es20, AT(render.scissor_test), Dirty::viewport},
    {GL_STENCIL_TEST, es20, AT(render.stencil_test), Dirty::depth_stencil},
};
#undef AT

}  // namespace paneless::gl
