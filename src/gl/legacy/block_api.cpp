// The calls that make blocks of vertices: GL 4.6 compatibility §10.7 and §10.8.

#include "gl/api/api_table.h"
#include "gl/api/parameter.h"
#include "gl/buffer/buffer.h"
#include "gl/draw/checks.h"
#include "gl/legacy/hooks.h"
#include "gl/legacy/state.h"

namespace paneless::gl {
namespace {

void Begin(Context& gl, GLenum mode) {
  if (const auto call = check_call(gl, mode, 0, 0)) begin_block(gl, call->primitive);
}

void ArrayElement(Context& gl, GLint index) {
  if (index < 0) return gl.error(GL_INVALID_VALUE, "the index is negative");
  if (gl.render.primitive_restart && static_cast<GLuint>(index) == gl.render.restart_index)
    return restart_block(gl);
  if (check_arrays_not_mapped(gl)) give_array_element(gl, index);
}

template <class Number>
void Rect(Context& gl, Number x1, Number y1, Number x2, Number y2) {
  give_block(gl, kQuads, [&] {
    for (const auto& [x, y] : {std::pair(x1, y1), {x2, y1}, {x2, y2}, {x1, y2}})
      give_attribute(gl, 0, {static_cast<GLfloat>(x), static_cast<GLfloat>(y), 0, 1});
  });
}

template <class Number>
void Rectv(Context& gl, const Number* first, const Number* second) {
  if (check_values(gl, first) && check_values(gl, second)) Rect(gl, first[0], first[1], second[0], second[1]);
}

#define RECT(suffix) \
  GL_DRAW_ENTRY_AS(Rect##suffix, Rect, compat), GL_DRAW_ENTRY_AS(Rect##suffix##v, Rectv, compat)
constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY(ArrayElement, compat),
    GL_DRAW_ENTRY(Begin, compat),
    GL_DRAW_ENTRY_AS(End, end_block, compat),
    RECT(d),
    RECT(f),
    RECT(i),
    RECT(s),
};
#undef RECT

constexpr StateQuery kQueries[] = {GL_STATE(GL_QUADS_FOLLOW_PROVOKING_VERTEX_CONVENTION, compat, false)};

}  // namespace

constinit const ApiTable kBlockApi{kEntryPoints, kQueries};

}  // namespace paneless::gl
