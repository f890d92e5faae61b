// Viewports, depth ranges, scissors and clip control: GL 4.6 §13.7, §13.8 and §14.9.2.
#include <cmath>

#include "gl/api/api_table.h"
#include "gl/api/parameter.h"

namespace paneless::gl {
namespace {

constexpr EnumRow<bool> kOrigins[] = {{GL_LOWER_LEFT, false}, {GL_UPPER_LEFT, true}};
constexpr EnumRow<bool> kDepthModes[] = {{GL_NEGATIVE_ONE_TO_ONE, false}, {GL_ZERO_TO_ONE, true}};

// Each of these three is the part of a viewport's state that one kind of call sets from `size` numbers.
struct Area {
  using Number = GLfloat;
  static constexpr size_t size = 4;

  static void set(Context& gl, ViewportState& viewport, const GLfloat* given) {
    std::array<GLfloat, size> values{};
    std::replace_copy_if(
        given, given + size, values.begin(), [](GLfloat value) { return std::isnan(value); }, 0.0F);
    const auto most = static_cast<GLfloat>(gl.limits.renderbuffer_size);
    viewport.area = {values[0], values[1], std::min(values[2], most), std::min(values[3], most)};
    if (!gl.has(ARB_viewport_array)) return;
    for (size_t i = 0; i < 2; ++i)
      viewport.area[i] = std::clamp(values[i], gl.limits.viewport_bounds[0], gl.limits.viewport_bounds[1]);
  }
};

struct ScissorBox {
  using Number = GLint;
  static constexpr size_t size = 4;

  static void set(Context& /*gl*/, ViewportState& viewport, const GLint* values) {
    viewport.scissor = {values[0], values[1], values[2], values[3]};
  }
};

struct Depths {
  using Number = GLdouble;
  static constexpr size_t size = 2;

  static void set(Context& /*gl*/, ViewportState& viewport, const GLdouble* values) {
    for (size_t i = 0; i < size; ++i) viewport.depth_range[i] = values[i] > 0 ? std::min(values[i], 1.0) : 0;
  }
};

// `step` is how far apart the values of two viewports are.
template <class Part>
void set_range(Context& gl, GLuint first, GLsizei count, const typename Part::Number* values, size_t step) {
  if (count < 0 || int64_t{first} + count > gl.limits.viewports)
    return gl.error(GL_INVALID_VALUE, "%d viewports from %u on are not among the %d", count, first,
                    gl.limits.viewports);
  if (count == 0 || !check_values(gl, values)) return;
  if constexpr (Part::size == 4) {
    for (GLsizei i = 0; i < count; ++i) {
      if (values[i * step + 2] < 0 || values[i * step + 3] < 0)
        return gl.error(GL_INVALID_VALUE, "the width or the height is negative");
    }
  }
  for (GLsizei i = 0; i < count; ++i) Part::set(gl, gl.render.viewports[first + i], values + i * step);
  gl.touch(Dirty::viewport);
}

template <class Part>
void SetArray(Context& gl, GLuint first, GLsizei count, const typename Part::Number* values) {
  set_range<Part>(gl, first, count, values, Part::size);
}

template <class Part>
void SetOneFrom(Context& gl, GLuint index, const typename Part::Number* values) {
  set_range<Part>(gl, index, 1, values, 0);
}

template <class Part, class... Numbers>
void SetOne(Context& gl, GLuint index, Numbers... numbers) {
  const typename Part::Number values[] = {numbers...};
  set_range<Part>(gl, index, 1, values, 0);
}

template <class Part, class... Numbers>
void SetAll(Context& gl, Numbers... numbers) {
  const typename Part::Number values[] = {static_cast<typename Part::Number>(numbers)...};
  set_range<Part>(gl, 0, gl.limits.viewports, values, 0);
}

constexpr auto DepthRangef = SetAll<Depths, GLfloat, GLfloat>;  // NOLINT(readability-identifier-naming)

void ClipControl(Context& gl, GLenum origin, GLenum depth) {
  const auto* corner = gl.look_up(kOrigins, origin, "origin");
  const auto* mode = corner ? gl.look_up(kDepthModes, depth, "depth mode") : nullptr;
  if (!mode) return;
  gl.render.origin_is_upper_left = corner->value;
  gl.render.depth_is_zero_to_one = mode->value;
  gl.touch({Dirty::viewport, Dirty::raster});
}

std::array<GLint, 4> to_array(const gpu::Rect& rect) {
  return {rect.x, rect.y, rect.width, rect.height};
}

constexpr Features kClipControl = EXT_clip_control | ARB_clip_control;

constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY(ClipControl, kClipControl),
    GL_DRAW_ENTRY_AS(DepthRange, SetAll<Depths>, desktop),
    GL_DRAW_ENTRY_AS(DepthRangeArrayv, SetArray<Depths>, ARB_viewport_array),
    GL_DRAW_ENTRY_AS(DepthRangeIndexed, SetOne<Depths>, ARB_viewport_array),
    GL_DRAW_ENTRY(DepthRangef, any_api),
    GL_FIXED_ENTRIES_OF(DepthRangex, DepthRangef),
    GL_DRAW_ENTRY_AS(Scissor, SetAll<ScissorBox>, any_api),
    GL_DRAW_ENTRY_AS(ScissorArrayv, SetArray<ScissorBox>, ARB_viewport_array),
    GL_DRAW_ENTRY_AS(ScissorIndexed, SetOne<ScissorBox>, ARB_viewport_array),
    GL_DRAW_ENTRY_AS(ScissorIndexedv, SetOneFrom<ScissorBox>, ARB_viewport_array),
    GL_DRAW_ENTRY_AS(Viewport, SetAll<Area>, any_api),
    GL_DRAW_ENTRY_AS(ViewportArrayv, SetArray<Area>, ARB_viewport_array),
    GL_DRAW_ENTRY_AS(ViewportIndexedf, SetOne<Area>, ARB_viewport_array),
    GL_DRAW_ENTRY_AS(ViewportIndexedfv, SetOneFrom<Area>, ARB_viewport_array),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_CLIP_DEPTH_MODE, kClipControl, enum_of(kDepthModes, gl.render.depth_is_zero_to_one)),
    GL_STATE(GL_CLIP_ORIGIN, kClipControl, enum_of(kOrigins, gl.render.origin_is_upper_left)),
    GL_STATE(GL_DEPTH_RANGE, any_api, StateValue::normalized(gl.render.viewports[0].depth_range)),
    GL_STATE(GL_SCISSOR_BOX, any_api, to_array(gl.render.viewports[0].scissor)),
    GL_STATE(GL_VIEWPORT, any_api, gl.render.viewports[0].area),
};

#define OF_VIEWPORT(name, value) GL_INDEXED_STATE(name, ARB_viewport_array, gl.limits.viewports, value)
constexpr IndexedQuery kIndexedQueries[] = {
    OF_VIEWPORT(GL_DEPTH_RANGE, StateValue::normalized(gl.render.viewports[index].depth_range)),
    OF_VIEWPORT(GL_SCISSOR_BOX, to_array(gl.render.viewports[index].scissor)),
    OF_VIEWPORT(GL_VIEWPORT, gl.render.viewports[index].area),
};
#undef OF_VIEWPORT

}  // namespace

const ApiTable kViewportApi{kEntryPoints, kQueries, kIndexedQueries};

}  // namespace paneless::gl
