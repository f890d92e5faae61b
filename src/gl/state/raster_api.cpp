// The viewport, the scissor and rasterization: ES 3.1 §12.5 and §13.
#include "gl/chapter.h"

namespace paneless::gl {
namespace {

constexpr EnumRow<bool> kWindings[] = {{GL_CW, true}, {GL_CCW, false}};

std::array<GLint, 4> to_array(const gpu::Rect& rect) {
  return {rect.x, rect.y, rect.width, rect.height};
}

void Viewport(Context& gl, GLint x, GLint y, GLsizei width, GLsizei height) {
  if (width < 0 || height < 0) return gl.error(GL_INVALID_VALUE, "the size %dx%d is negative", width, height);
  const GLint limit = gl.limits.renderbuffer_size;
  gl.render.viewport = {x, y, std::min(width, limit), std::min(height, limit)};
  gl.touch(Dirty::viewport);
}

void DepthRangef(Context& gl, GLfloat near, GLfloat far) {
  gl.render.depth_range = {clamp_to_unit(near), clamp_to_unit(far)};
  gl.touch(Dirty::viewport);
}

void Scissor(Context& gl, GLint x, GLint y, GLsizei width, GLsizei height) {
  if (width < 0 || height < 0) return gl.error(GL_INVALID_VALUE, "the size %dx%d is negative", width, height);
  gl.render.scissor = {x, y, width, height};
  gl.touch(Dirty::viewport);
}

void LineWidth(Context& gl, GLfloat width) {
  if (!(width > 0)) return gl.error(GL_INVALID_VALUE, "the width %g is not positive", width);
  gl.render.line_width = width;
  gl.touch(Dirty::raster);
}

void FrontFace(Context& gl, GLenum winding) {
  const auto* row = gl.look_up(kWindings, winding, "winding");
  if (!row) return;
  gl.render.front_is_clockwise = row->value;
  gl.touch(Dirty::raster);
}

void CullFace(Context& gl, GLenum face) {
  const auto* row = gl.look_up(kFaces, face, "face");
  if (!row) return;
  gl.render.cull_mode = row->value;
  gl.touch(Dirty::raster);
}

void PolygonOffset(Context& gl, GLfloat factor, GLfloat units) {
  gl.render.polygon_offset_factor = factor;
  gl.render.polygon_offset_units = units;
  gl.touch(Dirty::raster);
}

void SampleCoverage(Context& gl, GLfloat value, GLboolean invert) {
  gl.render.sample_coverage_value = clamp_to_unit(value);
  gl.render.sample_coverage_invert = invert;
  gl.touch(Dirty::output);
}

void SampleMaski(Context& gl, GLuint word, GLbitfield mask) {
  if (word != 0) return gl.error(GL_INVALID_VALUE, "the sample mask has only one word");
  gl.render.sample_mask_value = mask;
  gl.touch(Dirty::output);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY_AS(DepthRangefOES, DepthRangef, OES_single_precision),
    GL_FIXED_ENTRIES_OF(DepthRangex, DepthRangef),
    GL_FIXED_ENTRIES_OF(LineWidthx, LineWidth),
    GL_FIXED_ENTRIES_OF(PolygonOffsetx, PolygonOffset),
    GL_FIXED_ENTRIES_OF(SampleCoveragex, SampleCoverage),
    GL_DRAW_ENTRY(CullFace, any_api),
    GL_DRAW_ENTRY(DepthRangef, any_api),
    GL_DRAW_ENTRY(FrontFace, any_api),
    GL_DRAW_ENTRY(LineWidth, any_api),
    GL_DRAW_ENTRY(PolygonOffset, any_api),
    GL_DRAW_ENTRY(SampleCoverage, any_api),
    GL_DRAW_ENTRY(SampleMaski, es31),
    GL_DRAW_ENTRY(Scissor, any_api),
    GL_DRAW_ENTRY(Viewport, any_api),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_CULL_FACE_MODE, any_api, enum_of(kFaces, gl.render.cull_mode)),
    GL_STATE(GL_DEPTH_RANGE, any_api, StateValue::normalized(gl.render.depth_range)),
    GL_STATE(GL_FRONT_FACE, any_api, enum_of(kWindings, gl.render.front_is_clockwise)),
    GL_STATE(GL_LINE_WIDTH, any_api, gl.render.line_width),
    GL_STATE(GL_POLYGON_OFFSET_FACTOR, any_api, gl.render.polygon_offset_factor),
    GL_STATE(GL_POLYGON_OFFSET_UNITS, any_api, gl.render.polygon_offset_units),
    GL_STATE(GL_SAMPLE_COVERAGE_INVERT, any_api, gl.render.sample_coverage_invert),
    GL_STATE(GL_SAMPLE_COVERAGE_VALUE, any_api, gl.render.sample_coverage_value),
    GL_STATE(GL_SCISSOR_BOX, any_api, to_array(gl.render.scissor)),
    GL_STATE(GL_VIEWPORT, any_api, to_array(gl.render.viewport)),
};

constexpr IndexedQuery kIndexedQueries[] = {
    GL_INDEXED_STATE(GL_SAMPLE_MASK_VALUE, es31, 1, static_cast<GLint>(gl.render.sample_mask_value)),
};

}  // namespace

const Chapter kRasterChapter{kEntryPoints, kQueries, kIndexedQueries};

}  // namespace paneless::gl
