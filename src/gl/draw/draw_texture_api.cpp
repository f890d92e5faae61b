// OES_draw_texture
#include "gl/api/api_table.h"
#include "gl/api/parameter.h"
#include "gl/draw/draw_call.h"

namespace paneless::gl {
namespace {

// Sets aside the state that applies to polygons and not to a rectangle, which is in window coordinates.
class RectangleScope {
 public:
  explicit RectangleScope(Context& gl) : gl_(gl) {
    viewport_[2] = viewport_[3] = static_cast<GLfloat>(gl.limits.renderbuffer_size);
    swap();
  }
  RectangleScope(const RectangleScope&) = delete;
  RectangleScope& operator=(const RectangleScope&) = delete;
  ~RectangleScope() { swap(); }

 private:
  void swap() {
    std::swap(gl_.render.viewports[0].area, viewport_);
    std::swap(gl_.render.cull_face, cull_face_);
    std::swap(gl_.render.polygon_offset[0], polygon_offset_fill_);
    gl_.touch({Dirty::viewport, Dirty::raster, Dirty::fixed_current});
  }

  Context& gl_;
  std::array<GLfloat, 4> viewport_{};
  bool cull_face_ = false;
  bool polygon_offset_fill_ = false;
};

void draw_rectangle(Context& gl, const Rectangle& rectangle) {
  if (!(rectangle.width > 0 && rectangle.height > 0))
    return gl.error(GL_INVALID_VALUE, "the size %g x %g is not positive", rectangle.width, rectangle.height);
  const RectangleScope scope(gl);
  if (DrawCache* cache = update_fixed_draw_cache(gl, Figure::rectangles, rectangle))
    submit_draw(gl, *cache, {{gpu::Topology::triangle_strip}, 4});
}

template <Numbers numbers, class Number>
void DrawTex(Context& gl, Number x, Number y, Number z, Number width, Number height) {
  const auto real = [](Number value) {
    return static_cast<GLfloat>(value) / (numbers == Numbers::fixed_point ? kFixedOne : 1);
  };
  draw_rectangle(gl, {real(x), real(y), real(z), real(width), real(height)});
}

template <Numbers numbers, class Number>
void DrawTexv(Context& gl, const Number* values) {
  if (check_values(gl, values)) DrawTex<numbers>(gl, values[0], values[1], values[2], values[3], values[4]);
}

#define BOTH_FORMS(suffix, numbers)                                           \
  GL_DRAW_ENTRY_AS(DrawTex##suffix##OES, DrawTex<numbers>, OES_draw_texture), \
      GL_DRAW_ENTRY_AS(DrawTex##suffix##vOES, DrawTexv<numbers>, OES_draw_texture)
constexpr EntryPoint kEntryPoints[] = {BOTH_FORMS(s, Numbers::integers), BOTH_FORMS(i, Numbers::integers),
                                       BOTH_FORMS(f, Numbers::floats), BOTH_FORMS(x, Numbers::fixed_point)};
#undef BOTH_FORMS

}  // namespace

constinit const ApiTable kDrawTextureApi{kEntryPoints};

}  // namespace paneless::gl
