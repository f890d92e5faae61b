// The most that a device does of one kind of work. Each gives the figure "ceiling", in a unit of its own.
#include "workloads.h"

namespace paneless::bench {
namespace {

constexpr int kIterations = 32;
// Each iteration has 8 steps of 4 vectors of 4 multiply-adds.
constexpr double kOperations = kIterations * 8 * 4 * 4 * 2;

int square_side() {
  return sized(64, 1024);
}

std::string arithmetic_header() {
  return "#version 310 es\nprecision highp float; precision highp int;\nconst int kSide = " +
         std::to_string(square_side()) + ", kIterations = " + std::to_string(kIterations) + ";\n";
}

// Squaring has no closed form for a compiler to find, and converges, so rounding does not grow.
constexpr char kArithmetic[] = R"(
    uniform float seed;
    #define STEP a = a * a + ka; b = b * b + kb; c = c * c + kc; d = d * d + kd;
    vec4 work(vec2 pixel) {
      vec4 ka = -0.1 - pixel.xyxy / float(kSide) * vec4(0.5, 0.45, 0.3, 0.2);
      vec4 kb = 0.9 * ka, kc = 0.8 * ka, kd = 0.7 * ka;
      vec4 a = vec4(seed), b = a, c = a, d = a;
      for (int i = 0; i < kIterations; ++i) { STEP STEP STEP STEP STEP STEP STEP STEP }
      return -0.5 * (a + b + c + d);
    })";

void set_billions_a_second(Run& run, double each_round) {
  run.figures["ceiling"] = each_round / run.microseconds_a_round() / 1e3;
}

void set_up_arithmetic() {
  open_display();
  start_context(3, 1);
  make_target(square_side(), square_side());
}

// Each pass must fill the target.
void time_arithmetic(Run& run, GLuint program, int passes, int invocations,
                     const std::function<void()>& pass) {
  const GLint seed = glGetUniformLocation(program, "seed");
  run.measure_chain(passes, [&](int round) {
    glUniform1f(seed, 1e-4f * static_cast<float>(round));
    pass();
  });
  set_billions_a_second(run, kOperations * invocations);
  append_pixels(run.pixels, square_side(), square_side());
}

// Binds a grid of that many cells each way, which covers the viewport. Returns the number of its indices.
GLsizei bind_grid(int cells) {
  std::vector<float> corners;
  for (int row = 0; row <= cells; ++row) {
    for (int column = 0; column <= cells; ++column) {
      for (const int i : {column, row})
        corners.push_back(2 * static_cast<float>(i) / static_cast<float>(cells) - 1);
    }
  }
  const std::vector<GLuint> indices = grid_indices(cells, cells);
  make_buffer(GL_ARRAY_BUFFER, corners.size() * sizeof(float), corners.data());
  make_buffer(GL_ELEMENT_ARRAY_BUFFER, indices.size() * sizeof(GLuint), indices.data());
  glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, nullptr);
  glEnableVertexAttribArray(0);
  return static_cast<GLsizei>(indices.size());
}

}  // namespace

// A triangle for each pixel, so that no vertex's result goes unused.
void vertex_arithmetic(Run& run) {
  set_up_arithmetic();
  const GLuint program = make_versioned_program(
      arithmetic_header() + kArithmetic + R"(
      out vec4 result;
      void main() {
        int triangle = gl_VertexID / 3, corner = gl_VertexID % 3;
        vec2 place = vec2(triangle % kSide, triangle / kSide) + 1.25 * vec2(corner == 1, corner == 2);
        result = work(place);
        gl_Position = vec4(2.0 * place / float(kSide) - 1.0, 0.0, 1.0);
      })",
      arithmetic_header() + "in vec4 result; out vec4 color; void main() { color = result; }");
  const int vertices = 3 * square_side() * square_side();
  time_arithmetic(run, program, sized(4, 10), vertices, [&] { glDrawArrays(GL_TRIANGLES, 0, vertices); });
}

void fragment_arithmetic(Run& run) {
  set_up_arithmetic();
  bind_full_screen_triangle();
  const GLuint program = make_versioned_program(
      arithmetic_header() + "in vec2 position; void main() { gl_Position = vec4(position, 0.0, 1.0); }",
      arithmetic_header() + kArithmetic + "out vec4 color; void main() { color = work(gl_FragCoord.xy); }");
  time_arithmetic(run, program, sized(12, 40), square_side() * square_side(), [] {
    // A GPU that sorts by tiles would otherwise shade only the last of the passes.
    glMemoryBarrier(GL_FRAMEBUFFER_BARRIER_BIT);
    draw_triangle();
  });
}

void compute_arithmetic(Run& run) {
  set_up_arithmetic();
  const int side = square_side();
  GLuint image = 0;
  glGenTextures(1, &image);
  glBindTexture(GL_TEXTURE_2D, image);
  glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, side, side);
  glBindImageTexture(0, image, 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_RGBA8);
  make_framebuffer(image, side, side);
  const GLuint program = make_compute_program(arithmetic_header() + kArithmetic + R"(
      layout(local_size_x = 16, local_size_y = 8) in;
      layout(rgba8, binding = 0) writeonly uniform highp image2D target;
      void main() {
        imageStore(target, ivec2(gl_GlobalInvocationID.xy), work(vec2(gl_GlobalInvocationID.xy) + 0.5));
      })");
  time_arithmetic(run, program, sized(12, 400), side * side, [&] {
    glDispatchCompute(side / 16, side / 8, 1);
    glMemoryBarrier(GL_SHADER_IMAGE_ACCESS_BARRIER_BIT | GL_FRAMEBUFFER_BARRIER_BIT);
  });
}

// Indexed triangles of half a pixel each.
void triangle_rate(Run& run) {
  const int side = sized(128, 1024);
  open_display();
  start_desktop_context(Profile::core);
  make_target(side, side);
  const GLsizei indices = bind_grid(side);
  const GLint blue = glGetUniformLocation(
      make_pass("uniform float blue; void main() { color = vec4(uv, blue, 1.0); }"), "blue");
  run.measure_chain(sized(4, 60), [&](int round) {
    glUniform1f(blue, static_cast<float>(round) / 255);
    glDrawElements(GL_TRIANGLES, indices, GL_UNSIGNED_INT, nullptr);
  });
  set_billions_a_second(run, indices / 3.0);
  append_pixels(run.pixels, side, side);
}

// As in a shadow map. Each layer is nearer than the last, so that every pixel is written.
void depth_fill(Run& run) {
  constexpr int kLayers = 16;
  const int side = sized(256, 2048);
  open_display();
  start_desktop_context(Profile::core);
  make_framebuffer(0, side, side);
  attach_depth(GL_DEPTH_COMPONENT24, side, side);
  glDrawBuffer(GL_NONE);
  glReadBuffer(GL_NONE);
  const GLsizei indices = bind_grid(side / 64);
  const GLuint program = make_versioned_program(R"(#version 330
      in vec2 position;
      uniform float depth;
      void main() { gl_Position = vec4(position, depth + 0.3 * position.x * position.y, 1.0); })",
                                                "#version 330\nvoid main() {}");
  const GLint depth = glGetUniformLocation(program, "depth");
  run.measure_chain(sized(4, 100), [&](int) {
    glClear(GL_DEPTH_BUFFER_BIT);
    for (int layer = 0; layer < kLayers; ++layer) {
      glUniform1f(depth, 0.5f - static_cast<float>(layer) / kLayers);
      glDrawElements(GL_TRIANGLES, indices, GL_UNSIGNED_INT, nullptr);
    }
  });
  set_billions_a_second(run, 1.0 * kLayers * side * side);
  std::vector<float> depths(static_cast<size_t>(side) * side);
  glReadPixels(0, 0, side, side, GL_DEPTH_COMPONENT, GL_FLOAT, depths.data());
  for (const float value : depths) run.pixels.push_back(static_cast<uint8_t>(value * 255));
}

void submit_wait(Run& run) {
  open_display();
  start_context();
  make_target(1, 1);
  bind_full_screen_triangle();
  const GLint value = glGetUniformLocation(make_filter("gl_FragColor = value;"), "value");
  run.measure_rounds(sized(200, 2000), [&](int round) {
    glUniform4f(value, static_cast<float>(round % 256) / 255, 0.4f, 0.6f, 1);
    draw_triangle();
    glFinish();
  });
  run.figures["ceiling"] = run.microseconds_a_round();
  append_pixels(run.pixels, 1, 1);
}

}  // namespace paneless::bench
