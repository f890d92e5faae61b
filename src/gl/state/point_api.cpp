// Points: GL 4.6 §14.4 and ES 1.1 §3.3.
#include "gl/api/api_table.h"
#include "gl/api/parameter.h"
#include "gl/fixed/state.h"

namespace paneless::gl {
namespace {

constexpr Features kHasPointState = es11 | desktop;
constexpr EnumRow<bool> kOrigins[] = {{GL_LOWER_LEFT, true}, {GL_UPPER_LEFT, false}};

constexpr Parameter<Context> kParameters[] = {
    {GL_POINT_DISTANCE_ATTENUATION, fixed_function, FIELD(fixed->points.attenuation)},
    {GL_POINT_FADE_THRESHOLD_SIZE, kHasPointState, FIELD(render.point_fade_threshold, kNotNegative)},
    {GL_POINT_SIZE_MAX, fixed_function, FIELD(fixed->points.max_size, kNotNegative)},
    {GL_POINT_SIZE_MIN, fixed_function, FIELD(fixed->points.min_size, kNotNegative)},
    {GL_POINT_SPRITE_COORD_ORIGIN, desktop, ONE_OF(kOrigins, render.point_origin_is_lower_left)},
};

void PointSize(Context& gl, GLfloat size) {
  if (!(size > 0)) return gl.error(GL_INVALID_VALUE, "the size %g is not positive", size);
  gl.render.point_size = size;
  if (gl.fixed) gl.fixed->current[kPointSizeAttribute][0] = size;
  gl.touch({Dirty::raster, Dirty::fixed_current});
}

void set(Context& gl, GLenum name, const Argument& argument) {
  if (set_parameter(gl, kParameters, gl, name, argument)) gl.touch({Dirty::raster, Dirty::fixed_values});
}

constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY(PointSize, kHasPointState),
    GL_FIXED_ENTRIES_OF(PointSizex, PointSize),
    GL_DRAW_ENTRY_AS(PointParameterf, (SetScalar<set, Numbers::floats>), kHasPointState),
    GL_DRAW_ENTRY_AS(PointParameterfv, (SetVector<set, Numbers::floats>), kHasPointState),
    GL_DRAW_ENTRY_AS(PointParameteri, (SetScalar<set, Numbers::integers>), desktop),
    GL_DRAW_ENTRY_AS(PointParameteriv, (SetVector<set, Numbers::integers>), desktop),
    GL_FIXED_ENTRIES(PointParameterx, (SetScalar<set, Numbers::fixed_point>)),
    GL_FIXED_ENTRIES(PointParameterxv, (SetVector<set, Numbers::fixed_point>)),
};

#define PARAMETER(name, features) GL_STATE(name, features, *get_parameter(gl, kParameters, gl, name))
constexpr StateQuery kQueries[] = {
    GL_STATE(GL_POINT_SIZE, kHasPointState, gl.render.point_size),
    PARAMETER(GL_POINT_DISTANCE_ATTENUATION, fixed_function),
    PARAMETER(GL_POINT_FADE_THRESHOLD_SIZE, kHasPointState),
    PARAMETER(GL_POINT_SIZE_MAX, fixed_function),
    PARAMETER(GL_POINT_SIZE_MIN, fixed_function),
    PARAMETER(GL_POINT_SPRITE_COORD_ORIGIN, desktop),
};
#undef PARAMETER

}  // namespace

const ApiTable kPointApi{kEntryPoints, kQueries};

}  // namespace paneless::gl
