// On a CPU device, the host drops the triangles of a list that cover no sample. Nothing may show it.
#include <cmath>
#include <numbers>
#include <random>

#include "fixture.h"

namespace paneless::test {
namespace {

constexpr int kSize = 40;
constexpr int kSteps = 24;
constexpr int kTriangles = 2 * kSteps * kSteps;

// Its faces overlap on the screen, and each row has a colour of its own.
void give_ring() {
  for (int row = 0; row < kSteps; ++row) {
    glColor4ub(row * 10, 250 - row * 10, row % 2 * 200, 128);
    glBegin(GL_TRIANGLE_STRIP);
    for (int corner = 0; corner < 2 * (kSteps + 1); ++corner) {
      const int column = corner / 2;
      const double around = 2 * std::numbers::pi * (row + corner % 2) / kSteps;
      const double along = 2 * std::numbers::pi * column / kSteps;
      const double radius = 1 + 0.4 * std::cos(around);
      glVertex3d(radius * std::cos(along), radius * std::sin(along), 0.4 * std::sin(around));
    }
    glEnd();
  }
}

GLuint compile_ring() {
  const GLuint list = glGenLists(1);
  glNewList(list, GL_COMPILE);
  give_ring();
  glEndList();
  return list;
}

void choose_view(std::mt19937& random) {
  const auto between = [&](float least, float most) {
    return std::uniform_real_distribution<float>(least, most)(random);
  };
  const auto one_in = [&](uint32_t count) { return random() % count == 0; };
  glViewportIndexedf(0, between(-8, 8), between(-8, 8), between(20, 60), between(20, 60));
  glClipControl(one_in(4) ? GL_UPPER_LEFT : GL_LOWER_LEFT, GL_NEGATIVE_ONE_TO_ONE);
  (one_in(3) ? glDisable : glEnable)(GL_CULL_FACE);
  (one_in(8) ? glDisable : glEnable)(GL_MULTISAMPLE);
  glCullFace(one_in(2) ? GL_FRONT : GL_BACK);
  glFrontFace(one_in(2) ? GL_CW : GL_CCW);
  glMatrixMode(GL_PROJECTION);
  glLoadIdentity();
  glFrustum(-0.3, 0.3, -0.3, 0.3, 0.5, 100);
  glMatrixMode(GL_MODELVIEW);
  glLoadIdentity();
  const float distance = std::exp(between(0, 3.5F));
  glTranslatef(between(-0.4F, 0.4F) * distance, between(-0.4F, 0.4F) * distance, -distance);
  glRotatef(between(0, 360), between(-1, 1), between(-1, 1), 1);
}

TEST_CASE("a fine mesh has the same pixels from a list as drawn directly") {
  LEGACY_CONTEXT(kSize, kSize);
  const int samples = GENERATE(0, 4);
  GLuint target = 0;
  GLuint color = 0;
  glCreateFramebuffers(1, &target);
  glCreateRenderbuffers(1, &color);
  glNamedRenderbufferStorageMultisample(color, samples, GL_RGBA8, kSize, kSize);
  glNamedFramebufferRenderbuffer(target, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, color);
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, target);
  glEnable(GL_BLEND);
  glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
  const auto picture_of = [&](auto draw) {
    glClear(GL_COLOR_BUFFER_BIT);
    draw();
    glBlitNamedFramebuffer(target, 0, 0, 0, kSize, kSize, 0, 0, kSize, kSize, GL_COLOR_BUFFER_BIT,
                           GL_NEAREST);
    return read_pixels({0, 0, kSize, kSize});
  };

  const GLuint ring = compile_ring();
  std::mt19937 random(samples);
  int seen = 0;
  for (int view = 0; view < 100; ++view) {
    INFO("view " << view);
    choose_view(random);
    const std::vector<Rgba> direct = picture_of(give_ring);
    picture_of([&] { glCallList(ring); });
    REQUIRE(pixels_are({0, 0, kSize, kSize}, direct));
    seen += direct != std::vector(direct.size(), kBlank);
  }
  CHECK(seen > 80);
}

TEST_CASE("a query counts the triangles of a list that cover no sample") {
  LEGACY_CONTEXT(1, 1);
  const GLuint ring = compile_ring();
  GLuint query = 0;
  glGenQueries(1, &query);
  glBeginQuery(GL_PRIMITIVES_GENERATED, query);
  glCallList(ring);
  glEndQuery(GL_PRIMITIVES_GENERATED);
  GLuint count = 0;
  glGetQueryObjectuiv(query, GL_QUERY_RESULT, &count);
  CHECK(count == kTriangles);
}

TEST_CASE("a vertex shader can bring a list's triangles into view") {
  LEGACY_CONTEXT(1, 1);
  const GLuint ring = compile_ring();
  glTranslatef(50, 0, 0);
  use_stages({{GL_VERTEX_SHADER, R"(void main() {
    gl_Position = vec4(gl_Vertex.xy + vec2(1, 0.03), 0, 1);
    gl_FrontColor = vec4(0, 1, 0, 1);
  })"}});
  glCallList(ring);
  CHECK(picture_is({"G"}));
}

}  // namespace
}  // namespace paneless::test
