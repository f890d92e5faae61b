// What must hold to the bit, whichever rasterizer draws, and where they meet.
#include <random>

#include "support/test.h"

namespace paneless::test {
namespace {

constexpr char kVertexShader[] = R"(#version 300 es
    in vec4 position;
    invariant gl_Position;
    void main() { gl_Position = position; })";
constexpr char kFragmentShader[] = R"(#version 300 es
    uniform highp vec4 color;
    out highp vec4 result;
    void main() { result = color; })";

// Covers the viewport with a grid of shaken corners, each at its own w. Those of the rim lie far outside.
GLsizei bind_grid(int cells, float reach) {
  std::mt19937 random(cells);
  std::uniform_real_distribution<float> unit(0, 1);
  std::vector<float> corners;
  std::vector<GLuint> indices;
  const auto place = [&](int i) {
    const float shaken = (static_cast<float>(i) + 0.4F * unit(random) - 0.2F) / static_cast<float>(cells);
    return i == 0 ? -reach : i == cells ? reach : 2 * shaken - 1;
  };
  for (int y = 0; y <= cells; ++y) {
    for (int x = 0; x <= cells; ++x) {
      const float w = 0.5F + unit(random);
      corners.insert(corners.end(), {place(x) * w, place(y) * w, (unit(random) - 0.5F) * w, w});
      const GLuint own = y * (cells + 1) + x;
      const GLuint above = own + cells + 1;
      if (x < cells && y < cells)
        indices.insert(indices.end(), {own, own + 1, above, own + 1, above + 1, above});
    }
  }
  make_buffer(GL_ARRAY_BUFFER, corners);
  glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, 0, nullptr);
  glEnableVertexAttribArray(0);
  make_buffer(GL_ELEMENT_ARRAY_BUFFER, indices);
  return static_cast<GLsizei>(indices.size());
}

void draw_grid(GLsizei count, Rgba color) {
  set_color(color);
  glDrawElements(GL_TRIANGLES, count, GL_UNSIGNED_INT, nullptr);
}

void add_colors() {
  glEnable(GL_BLEND);
  glBlendFunc(GL_ONE, GL_ONE);
}

TEST_CASE("a mesh covers each pixel once, from triangles of many pixels to those far below one", "[es3]") {
  const Context gl({.width = 70, .height = 45});
  use_program(kVertexShader, kFragmentShader);
  add_colors();
  draw_grid(bind_grid(GENERATE(1, 7, 40), 1.5F), {10, 20, 30, 40});
  CHECK(viewport_is({10, 20, 30, 40}));
}

TEST_CASE("a draw of two million triangles keeps their order", "[es3]") {
  const Context gl({.width = 64, .height = 32});
  // Each instance covers one pixel, and the last to come there leaves its round.
  use_program(R"(#version 300 es
      flat out int lap;
      void main() {
        lap = gl_InstanceID / 2048;
        vec2 corner = vec2(gl_InstanceID % 64, gl_InstanceID / 64 % 32) + 1.2 * vec2(gl_VertexID % 2, gl_VertexID / 2);
        gl_Position = vec4(corner / vec2(32, 16) - 1.0, 0, 1);
      })",
              R"(#version 300 es
      flat in highp int lap;
      out highp vec4 result;
      void main() { result = vec4(lap % 256, lap / 256, 0, 255) / 255.0; })");
  glDrawArraysInstanced(GL_TRIANGLES, 0, 3, 2048 * 900 + 1024);
  CHECK(area_is({0, 0, 64, 16}, {900 % 256, 900 / 256, 0, 255}));
  CHECK(area_is({0, 16, 64, 16}, {899 % 256, 899 / 256, 0, 255}));
}

TEST_CASE("a mesh that is drawn again has equal depths, whatever else differs", "[es3]") {
  const Context gl({.width = 70, .height = 45, .depth_stencil = true});
  use_program(kVertexShader, kFragmentShader);
  const GLsizei count = bind_grid(9, 1.5F);
  glEnable(GL_DEPTH_TEST);
  glClear(GL_DEPTH_BUFFER_BIT);
  draw_grid(count, kRed);
  if (GENERATE(false, true)) CHECK(viewport_is(kRed));
  // Only the hardware's pipeline counts samples.
  GLuint query = 0;
  if (GENERATE(false, true)) {
    glGenQueries(1, &query);
    glBeginQuery(GL_ANY_SAMPLES_PASSED, query);
  }
  glDepthFunc(GL_EQUAL);
  draw_grid(count, kGreen);
  CHECK(viewport_is(kGreen));
  if (query) glEndQuery(GL_ANY_SAMPLES_PASSED);
  glDepthFunc(GL_LESS);
  draw_grid(count, kBlue);
  CHECK(viewport_is(kGreen));
}

TEST_CASE("what the other rasterizer has hidden stays hidden when it is drawn again", "[es3]") {
  const Context gl({.depth_stencil = true});
  use_color(kRed);
  glEnable(GL_DEPTH_TEST);
  glDepthFunc(GL_LEQUAL);
  glClear(GL_DEPTH_BUFFER_BIT);
  draw_quad(-1, -1, 1, 1, 0.5F);
  CHECK(viewport_is(kRed));
  GLuint query = 0;
  glGenQueries(1, &query);
  glBeginQuery(GL_ANY_SAMPLES_PASSED, query);
  set_color(kGreen);
  if (GENERATE(false, true)) {
    draw_quad(-1, -1, 1, 1, -0.5F);
  } else {
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(0, -2);
    glDepthFunc(GL_LESS);
    draw_quad(-1, -1, 1, 1, 0.5F);
    glDisable(GL_POLYGON_OFFSET_FILL);
  }
  set_color(kBlue);
  draw_quad(-1, -1, 1, 1, 0.5F);
  glEndQuery(GL_ANY_SAMPLES_PASSED);
  CHECK(viewport_is(kGreen));
}

TEST_CASE("depths that were drawn can be sampled, drawn over, and sampled again", "[es3]") {
  const Context gl({.width = 4, .height = 1});
  const GLuint depths = make_texture(4, 1);
  glTexStorage2D(GL_TEXTURE_2D, 1,
                 GENERATE(GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT32F), 4, 1);
  GLuint shadow_map = 0;
  glGenFramebuffers(1, &shadow_map);
  glBindFramebuffer(GL_FRAMEBUFFER, shadow_map);
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, depths, 0);
  glClear(GL_DEPTH_BUFFER_BIT);
  glEnable(GL_DEPTH_TEST);
  const GLuint plain = use_color(kRed);
  const GLuint shows =
      use_fragment_shader(R"(precision highp float; uniform highp sampler2D depths; varying vec2 uv;
      void main() { gl_FragColor = vec4(texture2D(depths, uv).r, 0, 0, 1); })");
  const auto draw_and_show = [&](float left, float right, float z) {
    glBindFramebuffer(GL_FRAMEBUFFER, shadow_map);
    glUseProgram(plain);
    draw_quad(left, -1, right, 1, z);
    glBindFramebuffer(GL_FRAMEBUFFER, gl.framebuffer());
    glUseProgram(shows);
    draw_quad();
  };
  draw_and_show(-1, 0, -0.6F);
  CHECK(pixels_are({0, 0, 4, 1}, {{51, 0, 0, 255}, {51, 0, 0, 255}, kRed, kRed}));
  draw_and_show(-0.5F, 0.5F, 0.2F);
  CHECK(pixels_are({0, 0, 4, 1}, {{51, 0, 0, 255}, {51, 0, 0, 255}, {153, 0, 0, 255}, kRed}));
}

TEST_CASE("each of many draws has its own texture, as it was at that draw") {
  constexpr int kCount = 80;
  const Context gl({.width = kCount, .height = 2});
  use_fragment_shader("uniform sampler2D source; void main() { gl_FragColor = texture2D(source, vec2(0)); }");
  std::vector<Rgba> expected(size_t{2} * kCount);
  std::vector<GLuint> textures;
  for (int i = 0; i < 2 * kCount; ++i) {
    expected[i] = {static_cast<uint8_t>(i), 1, 2, 3};
    if (i < kCount) textures.push_back(make_texture(1, 1, {expected[i]}));
    glBindTexture(GL_TEXTURE_2D, textures[i % kCount]);
    if (i >= kCount) glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &expected[i]);
    const float left = static_cast<float>(i % kCount) * 2 / kCount - 1;
    draw_quad(left, i < kCount ? -1 : 0, left + 2.F / kCount, i < kCount ? 0 : 1);
  }
  CHECK(pixels_are({0, 0, kCount, 2}, expected));
}

TEST_CASE("capturing changes no pixel", "[es3]") {
  const Context gl({.width = 64, .height = 64});
  const GLuint program = glCreateProgram();
  attach_shader(program, GL_VERTEX_SHADER, R"(#version 300 es
      in vec4 position;
      out vec4 shade;
      void main() { gl_Position = position; shade = position * 300.0; })");
  attach_shader(program, GL_FRAGMENT_SHADER, R"(#version 300 es
      in highp vec4 shade;
      out highp vec4 result;
      void main() { result = fract(shade); })");
  const char* name = "shade";
  glTransformFeedbackVaryings(program, 1, &name, GL_INTERLEAVED_ATTRIBS);
  link_and_use(program);
  make_buffer(GL_ARRAY_BUFFER,
              std::vector{-1.1F, -0.9F, 1.2F, 0.3F, 1.2F, -0.7F, 0.F, 1.9F, 0.1F, 1.1F, 0.F, 0.7F});
  glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, 0, nullptr);
  glEnableVertexAttribArray(0);
  glDrawArrays(GL_TRIANGLES, 0, 3);
  REQUIRE(read_pixel(32, 32) != kBlank);
  const std::vector<Rgba> uncaptured = read_pixels({0, 0, 64, 64});

  clear_to(kBlank);
  glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, make_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, 48, nullptr));
  glBeginTransformFeedback(GL_TRIANGLES);
  glDrawArrays(GL_TRIANGLES, 0, 3);
  glEndTransformFeedback();
  CHECK(pixels_are({0, 0, 64, 64}, uncaptured));
}

}  // namespace
}  // namespace paneless::test
