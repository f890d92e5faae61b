// Patches and rasterization: GL 4.6 §10.1.15, §13.6 and §14.
#include "gl/api/api_table.h"
#include "gl/api/parameter.h"

namespace paneless::gl {
namespace {

constexpr EnumRow<bool> kWindings[] = {{GL_CW, true}, {GL_CCW, false}};

constexpr EnumRow<bool> kProvokingVertices[] = {{GL_FIRST_VERTEX_CONVENTION, true},
                                                {GL_LAST_VERTEX_CONVENTION, false}};
constexpr EnumRow<gpu::PolygonMode> kPolygonModes[] = {{GL_FILL, gpu::PolygonMode::fill},
                                                       {GL_LINE, gpu::PolygonMode::line},
                                                       {GL_POINT, gpu::PolygonMode::point}};

constexpr Parameter<RenderState> kPatchLevels[] = {
    {GL_PATCH_DEFAULT_INNER_LEVEL, desktop, FIELD(inner_levels)},
    {GL_PATCH_DEFAULT_OUTER_LEVEL, desktop, FIELD(outer_levels)},
};

void PatchParameteri(Context& gl, GLenum name, GLint value) {
  if (name != GL_PATCH_VERTICES) return gl.error(GL_INVALID_ENUM, "0x%04X is not GL_PATCH_VERTICES", name);
  if (value < 1 || value > gl.limits.patch_vertices)
    return gl.error(GL_INVALID_VALUE, "%d is not 1 to %d", value, gl.limits.patch_vertices);
  // A program without a tessellation control shader gets one for this number.
  if (std::exchange(gl.render.patch_vertices, value) != static_cast<uint32_t>(value))
    gl.touch(Dirty::program);
}

void set_patch_levels(Context& gl, GLenum name, const Argument& argument) {
  if (set_parameter(gl, kPatchLevels, gl.render, name, argument)) gl.touch(Dirty::raster);
}

template <class... Floats>
void PrimitiveBoundingBox(Context& gl, Floats... corners) {
  gl.render.bounding_box = {corners...};
}

void PrimitiveRestartIndex(Context& gl, GLuint index) {
  gl.render.restart_index = index;
}

void ProvokingVertex(Context& gl, GLenum convention) {
  const auto* row = gl.look_up(kProvokingVertices, convention, "convention");
  if (!row) return;
  gl.render.first_vertex_provokes = row->value;
  gl.touch(Dirty::raster);
}

void LineWidth(Context& gl, GLfloat width) {
  if (!(width > 0)) return gl.error(GL_INVALID_VALUE, "the width %g is not positive", width);
  if (width > 1 && gl.options().forward_compatible)
    return gl.error(GL_INVALID_VALUE, "a forward-compatible context has no wide lines");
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

void PolygonMode(Context& gl, GLenum face, GLenum mode) {
  if (face != GL_FRONT_AND_BACK && !(gl.has(compat) && (face == GL_FRONT || face == GL_BACK)))
    return gl.error(GL_INVALID_ENUM, "0x%04X is not a face that has a mode of its own", face);
  const auto* row = gl.look_up(kPolygonModes, mode, "polygon mode");
  if (!row) return;
  if (face != GL_BACK) gl.render.polygon_mode = row->value;
  if (face != GL_FRONT) gl.render.back_polygon_mode = row->value;
  gl.touch(Dirty::raster);
}

void PolygonOffsetClamp(Context& gl, GLfloat factor, GLfloat units, GLfloat clamp) {
  gl.render.polygon_offset_factor = factor;
  gl.render.polygon_offset_units = units;
  gl.render.polygon_offset_clamp = clamp;
  gl.touch(Dirty::raster);
}

void PolygonOffset(Context& gl, GLfloat factor, GLfloat units) {
  PolygonOffsetClamp(gl, factor, units, 0);
}

void MinSampleShading(Context& gl, GLfloat fraction) {
  gl.render.min_sample_shading = clamp_to_unit(fraction);
  gl.touch(Dirty::program);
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
    GL_FIXED_ENTRIES_OF(LineWidthx, LineWidth),
    GL_FIXED_ENTRIES_OF(PolygonOffsetx, PolygonOffset),
    GL_FIXED_ENTRIES_OF(SampleCoveragex, SampleCoverage),
    GL_DRAW_ENTRY(CullFace, any_api),
    GL_DRAW_ENTRY(FrontFace, any_api),
    GL_DRAW_ENTRY(LineWidth, any_api),
    GL_DRAW_ENTRY(PolygonOffset, any_api),
    GL_DRAW_ENTRY(SampleCoverage, any_api),
    GL_DRAW_ENTRY(SampleMaski, es31 | desktop),
    GL_DRAW_ENTRY(MinSampleShading, sample_shading),
    GL_DRAW_ENTRY_AS(PatchParameterfv, (SetVector<set_patch_levels, Numbers::floats>),
                     ARB_tessellation_shader),
    GL_DRAW_ENTRY(PatchParameteri, tessellation_shaders),
    GL_DRAW_ENTRY(PolygonMode, desktop),
    GL_DRAW_ENTRY(PolygonOffsetClamp, EXT_polygon_offset_clamp),
    GL_DRAW_ENTRY(PrimitiveBoundingBox, OES_primitive_bounding_box | ARB_ES3_2_compatibility),
    GL_DRAW_ENTRY(PrimitiveRestartIndex, desktop),
    GL_DRAW_ENTRY(ProvokingVertex, desktop),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_MIN_SAMPLE_SHADING_VALUE, sample_shading, gl.render.min_sample_shading),
    GL_STATE(GL_PATCH_DEFAULT_INNER_LEVEL, ARB_tessellation_shader, gl.render.inner_levels),
    GL_STATE(GL_PATCH_DEFAULT_OUTER_LEVEL, ARB_tessellation_shader, gl.render.outer_levels),
    GL_STATE(GL_PATCH_VERTICES, tessellation_shaders, gl.render.patch_vertices),
    GL_STATE(GL_POLYGON_MODE, desktop,
             std::vector{enum_of(kPolygonModes, gl.render.polygon_mode),
                         enum_of(kPolygonModes, gl.render.back_polygon_mode)}),
    GL_STATE(GL_POLYGON_OFFSET_CLAMP, EXT_polygon_offset_clamp, gl.render.polygon_offset_clamp),
    GL_STATE(GL_PRIMITIVE_BOUNDING_BOX, OES_primitive_bounding_box | ARB_ES3_2_compatibility,
             gl.render.bounding_box),
    GL_STATE(GL_PRIMITIVE_RESTART_INDEX, desktop, gl.render.restart_index),
    GL_STATE(GL_PROVOKING_VERTEX, desktop, enum_of(kProvokingVertices, gl.render.first_vertex_provokes)),
    GL_STATE(GL_CULL_FACE_MODE, any_api, enum_of(kFaces, gl.render.cull_mode)),
    GL_STATE(GL_FRONT_FACE, any_api, enum_of(kWindings, gl.render.front_is_clockwise)),
    GL_STATE(GL_LINE_WIDTH, any_api, gl.render.line_width),
    GL_STATE(GL_POLYGON_OFFSET_FACTOR, any_api, gl.render.polygon_offset_factor),
    GL_STATE(GL_POLYGON_OFFSET_UNITS, any_api, gl.render.polygon_offset_units),
    GL_STATE(GL_SAMPLE_COVERAGE_INVERT, any_api, gl.render.sample_coverage_invert),
    GL_STATE(GL_SAMPLE_COVERAGE_VALUE, any_api, gl.render.sample_coverage_value),
};

constexpr IndexedQuery kIndexedQueries[] = {
    GL_INDEXED_STATE(GL_SAMPLE_MASK_VALUE, es31 | desktop, 1,
                     static_cast<GLint>(gl.render.sample_mask_value)),
};

}  // namespace

const ApiTable kRasterApi{kEntryPoints, kQueries, kIndexedQueries};

}  // namespace paneless::gl
