// The fast paths must be invisible: seeded random call sequences give the same pixels with each turned off.
#include <algorithm>
#include <bit>
#include <cstdio>
#include <random>
#include <sstream>

#include "support/child.h"
#include "support/test.h"

namespace paneless::test {
namespace {

constexpr int kSize = 32;
constexpr int kSeeds = 3;
constexpr int kRunsPerSeed = 120;
constexpr char kRenderCase[] = "render the random sequences";

constexpr char kVertexShader[] = R"(
    attribute vec2 position;
    uniform vec2 shifts[2];
    uniform float depth;
    varying vec2 uv;
    void main() { uv = position; gl_PointSize = 2.0; gl_Position = vec4(position + shifts[0] + shifts[1], depth, 1.0); })";
constexpr const char* kFragmentShaders[] = {
    R"(precision highp float; uniform vec4 color; void main() { gl_FragColor = color; })",
    R"(precision highp float; uniform vec4 color; uniform sampler2D source; varying vec2 uv;
       void main() { gl_FragColor = color * texture2D(source, uv); })",
};

// Runs of draws in which one kind of thing changes, now and then interrupted by another.
class Sequence {
 public:
  explicit Sequence(unsigned seed) : random_(seed) {
    for (const char* fragment : kFragmentShaders) programs_.push_back(use_program(kVertexShader, fragment));
    for (int i = 0; i < 2; ++i) textures_.push_back(make_texture(2, 2, {color(), color(), color(), color()}));
    for (size_t size : {kVertexBytes, 100 * kVertexBytes, 4000 * kVertexBytes}) {
      buffers_.push_back(
          make_buffer(GL_ARRAY_BUFFER, std::vector<float>(size / sizeof(float)), GL_STREAM_DRAW));
    }
    make_buffer<GLushort>(GL_ELEMENT_ARRAY_BUFFER, {0, 1, 2, 3, 2, 1});
    glEnableVertexAttribArray(0);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glDepthFunc(GL_LEQUAL);
    glClear(GL_DEPTH_BUFFER_BIT);
  }

  void run() {
    constexpr GLenum kModes[] = {GL_TRIANGLES, GL_TRIANGLES, GL_TRIANGLE_STRIP, GL_TRIANGLE_FAN, GL_POINTS};
    const GLenum mode = kModes[below(std::size(kModes))];
    const bool indexed = below(4) == 0;
    const auto count = static_cast<GLsizei>(3 + below(4));
    const size_t change = below(5);
    glUseProgram(programs_[below(programs_.size())]);
    glBindBuffer(GL_ARRAY_BUFFER, buffers_[below(buffers_.size())]);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, nullptr);
    set_vertices();
    set_place();
    set_color(color());
    for (size_t draws = below(150); draws > 0; --draws) {
      if (change == 0 || change == 2) set_place();
      if (change == 1 || change == 2) set_color(color());
      if (change >= 3) set_vertices();
      if (below(40) == 0) interrupt();
      indexed ? glDrawElements(mode, count, GL_UNSIGNED_SHORT, nullptr) : glDrawArrays(mode, 0, count);
    }
  }

 private:
  static constexpr size_t kVertexBytes = sizeof(float) * 2 * 6;

  size_t below(size_t limit) { return random_() % limit; }
  // Quarter pixels, which every order of arithmetic gets exactly.
  float coordinate(int pixels) {
    return static_cast<float>(static_cast<int>(below(8 * pixels)) - 4 * pixels) / (2 * kSize);
  }
  Rgba color() { return std::bit_cast<Rgba>(static_cast<uint32_t>(random_())); }

  void set_vertices() {
    float vertices[kVertexBytes / sizeof(float)];
    for (float& value : vertices) value = coordinate(6);
    glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof vertices, vertices);
  }

  // No draw uses the new storage yet, so it can be written unsynchronized.
  void respecify_buffer() {
    GLint size = 0;
    glGetBufferParameteriv(GL_ARRAY_BUFFER, GL_BUFFER_SIZE, &size);
    glBufferData(GL_ARRAY_BUFFER, size, std::vector<char>(size).data(), GL_STREAM_DRAW);
    if (gl_version() < 30) return set_vertices();
    void* mapped =
        glMapBufferRange(GL_ARRAY_BUFFER, 0, kVertexBytes, GL_MAP_WRITE_BIT | GL_MAP_UNSYNCHRONIZED_BIT);
    std::generate_n(static_cast<float*>(mapped), kVertexBytes / sizeof(float), [&] { return coordinate(6); });
    glUnmapBuffer(GL_ARRAY_BUFFER);
  }

  void set_place() {
    const float shifts[] = {coordinate(8), coordinate(8), coordinate(8), coordinate(8)};
    glUniform2fv(uniform("shifts"), 2, shifts);
    glUniform1f(uniform("depth"), coordinate(8));
  }

  void toggle(GLenum capability) { below(2) ? glEnable(capability) : glDisable(capability); }

  void interrupt() {
    const Rgba texel = color();
    switch (below(11)) {
      case 0: return toggle(GL_BLEND);
      case 1: return toggle(GL_DEPTH_TEST);
      case 2: return toggle(GL_CULL_FACE);
      case 3: return glBindTexture(GL_TEXTURE_2D, textures_[below(textures_.size())]);
      case 4: return glTexSubImage2D(GL_TEXTURE_2D, 0, 1, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &texel);
      case 5: return glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, kSize / 2, kSize / 2, 1, 2);
      case 6: return glClear(GL_DEPTH_BUFFER_BIT);
      case 7: return set_color(texel);
      case 8: return set_vertices();
      case 9: return respecify_buffer();
      default: return glFlush();
    }
  }

  std::mt19937 random_;
  std::vector<GLuint> programs_, textures_, buffers_;
};

// Hidden: the test below runs it in processes of its own, as the settings are read once.
TEST_CASE(kRenderCase, "[.]") {
  for (unsigned seed = 0; seed < kSeeds; ++seed) {
    const Context gl({.width = kSize, .height = kSize, .depth_stencil = true});
    Sequence sequence(seed);
    for (int run = 0; run < kRunsPerSeed; ++run) {
      sequence.run();
      if (run % 4 != 3) continue;
      const std::vector<Rgba> pixels = read_pixels({0, 0, kSize, kSize});
      const std::string_view bytes(reinterpret_cast<const char*>(pixels.data()),
                                   pixels.size() * sizeof(Rgba));
      std::printf("picture %u.%d: %zx\n", seed, run, std::hash<std::string_view>()(bytes));
    }
  }
}

struct Rendering {
  std::vector<std::string> pictures;
  bool merged = false;
  bool used_kernels = false;  // They take the runs that would have been merged.
};

Rendering render_with(const std::string& debug_words) {
  std::istringstream output(
      Child("PANELESS_LOG=debug PANELESS_DEBUG=$PANELESS_DEBUG," + debug_words, kRenderCase).finish());
  Rendering rendering;
  for (std::string line; std::getline(output, line);) {
    if (line.starts_with("picture ")) rendering.pictures.push_back(line);
    rendering.merged |= line.find("merging a program's draws") != std::string::npos;
    rendering.used_kernels |= line.find("compute draws:") != std::string::npos;
  }
  REQUIRE(rendering.pictures.size() == kSeeds * kRunsPerSeed / 4);
  return rendering;
}

TEST_CASE("random call sequences give the same pixels with the fast paths on and off") {
  const Rendering fast = render_with("");
  const Rendering plain = render_with("no-merge,no-rename,no-reorder,no-early-submit,no-mapped-images");
  CHECK((fast.merged || fast.used_kernels));
  CHECK_FALSE(plain.merged);
  for (size_t i = 0; i < fast.pictures.size(); ++i) REQUIRE(fast.pictures[i] == plain.pictures[i]);
}

// Enough draws for the program's variant to be made, and for more than one full run.
constexpr int kManyDraws = 4096;

TEST_CASE("a run of draws keeps its own gl_InstanceID and gl_VertexID", "[es3]") {
  const Context gl({.width = 64, .height = 64});
  const std::string built_in = GENERATE("gl_InstanceID", "gl_VertexID");
  const bool streams = GENERATE(false, true);
  use_program(R"(#version 300 es
      in vec2 position;
      uniform vec2 shift;
      flat out int id;
      void main() { gl_PointSize = 1.0; gl_Position = vec4(position + shift, 0, 1); id = )" +
                  built_in + "; }",
              R"(#version 300 es
      flat in highp int id;
      out mediump vec4 color;
      void main() { color = id == 0 ? vec4(0, 1, 0, 1) : vec4(1, 0, 0, 1); })");
  make_buffer<float>(GL_ARRAY_BUFFER, {0, 0}, GL_STREAM_DRAW);
  glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, nullptr);
  glEnableVertexAttribArray(0);
  const GLint shift = uniform("shift");
  for (int i = 0; i < kManyDraws; ++i) {
    const auto centre = [](int pixel) { return (static_cast<float>(pixel) + 0.5F) / 32 - 1; };
    const float place[] = {centre(i % 64), centre(i / 64)};
    streams ? glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof place, place) : glUniform2fv(shift, 1, place);
    glDrawArrays(GL_POINTS, 0, 1);
  }
  CHECK(viewport_is(kGreen));
}

TEST_CASE("a query counts only its own draws of a run", "[es3]") {
  const Context gl;
  use_color(kRed);
  make_buffer<float>(GL_ARRAY_BUFFER, {0.1F, 0.1F, 9, 9});
  glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, nullptr);
  glEnableVertexAttribArray(0);
  const auto draw_run = [](GLint vertex) {
    for (int i = 0; i < 10; ++i) glDrawArrays(GL_POINTS, vertex, 1);
  };
  GLuint query = 0;
  glGenQueries(1, &query);
  for (const GLint inside : {0, 1}) {
    draw_run(1 - inside);
    glBeginQuery(GL_ANY_SAMPLES_PASSED, query);
    draw_run(inside);
    glEndQuery(GL_ANY_SAMPLES_PASSED);
    draw_run(1 - inside);
    GLuint passed = 2;
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &passed);
    CHECK(passed == (inside == 0 ? 1 : 0));
  }
}

}  // namespace
}  // namespace paneless::test
