// Frames of small quads in the compatibility profile, from immediate mode and from display lists.
#include "workloads.h"

namespace paneless::bench {
namespace {

constexpr int kSize = 256;
constexpr int kObjects = 2000;
constexpr int kShapes = 50;
constexpr float kPixel = 2.f / kSize;

// Four quads of one colour each, whose edges pass through no pixel's centre.
void give_shape(int shape) {
  glBegin(GL_QUADS);
  for (int quad = 0; quad < 4; ++quad) {
    glColor3ub(shape * 5, quad * 60, 200);
    for (const auto& [x, y] : {std::pair(0, 0), {1, 0}, {1, 1}, {0, 1}}) {
      const int column = quad % 2 + x;
      const int row = quad / 2 + y;
      glVertex2f(2 * kPixel * static_cast<float>(column), 2 * kPixel * static_cast<float>(row));
    }
  }
  glEnd();
}

void set_up() {
  open_display();
  start_desktop_context(Profile::compatibility);
  make_target(kSize, kSize);
}

// Each object has a matrix of its own.
void draw_objects(Run& run, const std::function<void(int)>& draw) {
  const int objects = kObjects * scale();
  run.measure_rounds(sized(20, 100), [&](int frame) {
    glClear(GL_COLOR_BUFFER_BIT);
    for (int object = 0; object < objects; ++object) {
      const int row = object % kObjects / 50 * 6;
      glLoadIdentity();
      glTranslatef(static_cast<float>(object % 50 * 5 + frame % 2) * kPixel - 1,
                   static_cast<float>(row) * kPixel - 1, 0);
      draw(object);
    }
    append_pixels(run.pixels, 1, 1);
  });
  append_pixels(run.pixels, kSize, kSize);
}

}  // namespace

void immediate_mode(Run& run) {
  set_up();
  draw_objects(run, [](int object) { give_shape(object % kShapes); });
}

void display_lists(Run& run) {
  set_up();
  const int count = kShapes * scale();
  const GLuint first = glGenLists(count);
  for (int list = 0; list < count; ++list) {
    glNewList(first + list, GL_COMPILE);
    give_shape(list % kShapes);
    glEndList();
  }
  draw_objects(run, [&](int object) { glCallList(first + object % count); });
}

}  // namespace paneless::bench
