// The stencil test and the depth test: ES 3.2 §15.1.
#include "gl/api/api_table.h"
#include "gl/state/pack_enums.h"

namespace paneless::gl {
namespace {

constexpr EnumRow<gpu::StencilOp> kStencilOps[] = {
    {GL_KEEP, gpu::StencilOp::keep},
    {GL_ZERO, gpu::StencilOp::zero},
    {GL_REPLACE, gpu::StencilOp::replace},
    {GL_INCR, gpu::StencilOp::increment},
    {GL_DECR, gpu::StencilOp::decrement},
    {GL_INVERT, gpu::StencilOp::invert},
    {GL_INCR_WRAP, gpu::StencilOp::increment_wrap},
    {GL_DECR_WRAP, gpu::StencilOp::decrement_wrap},
};

template <class Change>
void change_stencil(Context& gl, GLenum face, Change change) {
  if (!gl.look_up(kFaces, face, "face")) return;
  if (face != GL_BACK) change(gl.render.stencil_front);
  if (face != GL_FRONT) change(gl.render.stencil_back);
  gl.touch(Dirty::depth_stencil);
}

void StencilFuncSeparate(Context& gl, GLenum face, GLenum function, GLint reference, GLuint mask) {
  const auto* compare = gl.look_up(kCompareFunctions, function, "comparison");
  if (!compare) return;
  change_stencil(gl, face, [&](StencilState& stencil) {
    stencil.compare = compare->value;
    stencil.reference = reference;
    stencil.compare_mask = mask;
  });
}

void StencilFunc(Context& gl, GLenum function, GLint reference, GLuint mask) {
  StencilFuncSeparate(gl, GL_FRONT_AND_BACK, function, reference, mask);
}

void StencilOpSeparate(Context& gl, GLenum face, GLenum on_fail, GLenum on_depth_fail, GLenum on_pass) {
  const auto ops = pack_enums(gl, kStencilOps, "stencil operation", on_fail, on_depth_fail, on_pass);
  if (!ops) return;
  change_stencil(gl, face, [&](StencilState& stencil) {
    stencil.on_fail = (*ops)[0];
    stencil.on_depth_fail = (*ops)[1];
    stencil.on_pass = (*ops)[2];
  });
}

void StencilOp(Context& gl, GLenum on_fail, GLenum on_depth_fail, GLenum on_pass) {
  StencilOpSeparate(gl, GL_FRONT_AND_BACK, on_fail, on_depth_fail, on_pass);
}

void StencilMaskSeparate(Context& gl, GLenum face, GLuint mask) {
  change_stencil(gl, face, [&](StencilState& stencil) { stencil.write_mask = mask; });
}

void StencilMask(Context& gl, GLuint mask) {
  StencilMaskSeparate(gl, GL_FRONT_AND_BACK, mask);
}

void DepthFunc(Context& gl, GLenum function) {
  const auto* compare = gl.look_up(kCompareFunctions, function, "comparison");
  if (!compare) return;
  gl.render.depth_compare = compare->value;
  gl.touch(Dirty::depth_stencil);
}

void DepthMask(Context& gl, GLboolean write) {
  gl.render.depth_mask = write;
  gl.touch(Dirty::depth_stencil);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY(DepthFunc, any_api),   GL_DRAW_ENTRY(DepthMask, any_api),
    GL_DRAW_ENTRY(StencilFunc, any_api), GL_DRAW_ENTRY(StencilFuncSeparate, es20),
    GL_DRAW_ENTRY(StencilMask, any_api), GL_DRAW_ENTRY(StencilMaskSeparate, es20),
    GL_DRAW_ENTRY(StencilOp, any_api),   GL_DRAW_ENTRY(StencilOpSeparate, es20),
};

#define STENCIL_STATE(prefix, features, face)                                                           \
  GL_STATE(prefix##_FAIL, features, enum_of(kStencilOps, gl.render.face.on_fail)),                      \
      GL_STATE(prefix##_FUNC, features, enum_of(kCompareFunctions, gl.render.face.compare)),            \
      GL_STATE(prefix##_PASS_DEPTH_FAIL, features, enum_of(kStencilOps, gl.render.face.on_depth_fail)), \
      GL_STATE(prefix##_PASS_DEPTH_PASS, features, enum_of(kStencilOps, gl.render.face.on_pass)),       \
      GL_STATE(prefix##_REF, features, gl.render.face.clamped_reference()),                             \
      GL_STATE(prefix##_VALUE_MASK, features, gl.render.face.compare_mask),                             \
      GL_STATE(prefix##_WRITEMASK, features, gl.render.face.write_mask)

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_DEPTH_FUNC, any_api, enum_of(kCompareFunctions, gl.render.depth_compare)),
    GL_STATE(GL_DEPTH_WRITEMASK, any_api, gl.render.depth_mask),
    STENCIL_STATE(GL_STENCIL, any_api, stencil_front),
    STENCIL_STATE(GL_STENCIL_BACK, es20, stencil_back),
};

#undef STENCIL_STATE

}  // namespace

const ApiTable kFragmentApi{kEntryPoints, kQueries};

}  // namespace paneless::gl
