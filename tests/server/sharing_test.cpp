// Contexts of one share group, on threads of their own.
#include <sys/mman.h>
#include <unistd.h>

#include <atomic>
#include <barrier>
#include <chrono>
#include <csignal>
#include <cstring>
#include <thread>

#include "job.h"

namespace paneless::test {
namespace {

using namespace std::chrono_literals;

constexpr float kTriangle[] = {-1, -1, 3, -1, -1, 3};
constexpr char kTextured[] =
    "uniform sampler2D source; void main() { gl_FragColor = texture2D(source, vec2(0.5)); }";

// Runs `work` on a new thread, in a new context of the group that draws to one pixel of its own.
template <class Work>
std::jthread beside(const Context& gl, Work work) {
  return std::jthread([&gl, work] {
    eglMakeCurrent(gl.display(), EGL_NO_SURFACE, EGL_NO_SURFACE, create_context(gl.display(), gl.handle()));
    GLuint framebuffer = 0;
    GLuint color = 0;
    glGenFramebuffers(1, &framebuffer);
    glGenRenderbuffers(1, &color);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, color);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 1, 1);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, color);
    glViewport(0, 0, 1, 1);
    glEnableVertexAttribArray(0);
    work();
    destroy_current_context(gl.display());
  });
}

void draw_triangle(const void* corners = kTriangle) {
  glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, corners);
  glDrawArrays(GL_TRIANGLES, 0, 3);
}

Rgba own_pixel() {
  Rgba pixel;
  glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
  return pixel;
}

bool becomes_true(const std::atomic<bool>& flag) {
  for (int i = 0; i < 20'000 && !flag; ++i) std::this_thread::sleep_for(1ms);
  return flag;
}

// A triangle that stops the thread which first reads it, until it is let go.
class StickyTriangle {
 public:
  StickyTriangle() {
    page_ = mmap(nullptr, sizeof kTriangle, PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    std::memcpy(page_, kTriangle, sizeof kTriangle);
    mprotect(page_, sizeof kTriangle, PROT_NONE);
    struct sigaction action {};
    action.sa_handler = [](int) {
      is_held = true;
      was_let_go = becomes_true(may_go);
      mprotect(page_, sizeof kTriangle, PROT_READ);
    };
    sigaction(SIGSEGV, &action, &before_);
  }
  StickyTriangle(const StickyTriangle&) = delete;
  StickyTriangle& operator=(const StickyTriangle&) = delete;
  ~StickyTriangle() {
    sigaction(SIGSEGV, &before_, nullptr);
    munmap(page_, sizeof kTriangle);
  }

  static const void* corners() { return page_; }

  static inline std::atomic<bool> is_held, may_go, was_let_go;

 private:
  static inline void* page_ = nullptr;
  struct sigaction before_ {};
};

TEST_CASE("a context binds, sets and draws while another of its group is inside a draw", "[threads]") {
  const Context gl;
  const GLuint textures[] = {make_texture(1, 1, {kRed}), make_texture(1, 1, {kGreen})};
  const GLuint textured = use_fragment_shader(kTextured);
  const GLuint plain = use_color(kBlue);
  const auto draw_scene = [&](Rgba color) {
    glClear(GL_COLOR_BUFFER_BIT);
    glUseProgram(textured);
    for (int i = 0; i < 2; ++i) {
      glViewport(i, 0, 1, 1);
      glBindTexture(GL_TEXTURE_2D, textures[i]);
      draw_quad();
    }
    glViewport(2, 0, 1, 1);
    glUseProgram(plain);
    glUniform4fv(0, 1, color.normalized().data());
    draw_quad();
  };
  REQUIRE(uniform("color") == 0);
  draw_scene(kBlue);  // The first use of an object changes it.
  glFinish();

  const StickyTriangle sticky;
  Rgba other_pixel;
  std::jthread other = beside(gl, [&] {
    glUseProgram(textured);
    glBindTexture(GL_TEXTURE_2D, textures[0]);
    draw_triangle(StickyTriangle::corners());
    other_pixel = own_pixel();
  });
  REQUIRE(becomes_true(StickyTriangle::is_held));
  draw_scene(kYellow);
  StickyTriangle::may_go = true;
  other.join();
  CHECK(StickyTriangle::was_let_go);
  CHECK(other_pixel == kRed);
  CHECK(picture_is({"RGY."}));
}

TEST_CASE("contexts that are the first to use an object at the same time all get it", "[threads]") {
  constexpr int kThreads = 3;
  constexpr int kObjects = 100;
  const Context gl;
  std::vector<std::pair<GLuint, GLuint>> objects(kObjects);
  for (int i = 0; i < kObjects; ++i) {
    // A draw that is the first with its program has the write lock for its texture too.
    objects[i] = {i % 4 ? objects[i - 1].first : use_fragment_shader(kTextured),
                  make_texture(1, 1, {{1, 2, 0, 0}})};
  }
  glFinish();

  std::barrier together(kThreads);
  Rgba sums[kThreads];
  std::vector<std::jthread> threads;
  for (Rgba& sum : sums) {
    threads.push_back(beside(gl, [&] {
      glEnable(GL_BLEND);
      glBlendFunc(GL_ONE, GL_ONE);
      for (const auto& [program, texture] : objects) {
        glUseProgram(program);
        glBindTexture(GL_TEXTURE_2D, texture);
        glBindBuffer(GL_ARRAY_BUFFER, 1000 + texture);  // Makes it.
        glBindBuffer(GL_ARRAY_BUFFER, 0);
        together.arrive_and_wait();
        draw_triangle();
      }
      sum = own_pixel();
    }));
  }
  threads.clear();
  for (const Rgba& sum : sums) CHECK(sum == Rgba{kObjects, 2 * kObjects, 0, 0});
}

TEST_CASE("a context sees a finished texture that another has moved by reading it", "[threads]") {
  const Context gl;
  const GLuint program = use_fragment_shader(kTextured);
  const GLuint texture = make_texture(2, 1, {kGreen, kGreen});
  glTexImage2D(GL_TEXTURE_2D, 1, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, &kRed);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
  glFinish();
  draw_quad();
  Rgba other_pixel;
  beside(gl, [&] {
    glUseProgram(program);
    glBindTexture(GL_TEXTURE_2D, texture);
    draw_triangle();
    other_pixel = own_pixel();
  }).join();
  CHECK(other_pixel == kGreen);
}

TEST_CASE("contexts draw with objects that another keeps replacing", "[threads]") {
  const Context gl;
  const GLuint texture = make_texture(1, 1, {kGreen});
  const GLuint buffer = make_buffer(GL_ARRAY_BUFFER, sizeof kTriangle, kTriangle);
  const GLuint programs[] = {use_fragment_shader(kTextured), use_fragment_shader(kTextured)};
  glFinish();

  std::atomic<int> running = 3;
  std::atomic<int> errors = 0;
  std::atomic<bool> is_settled = false;
  std::atomic<int> green = 0;
  std::vector<std::jthread> threads(running);
  for (std::jthread& thread : threads) {
    thread = beside(gl, [&] {
      const auto draw = [&](int round) {
        glUseProgram(programs[round % 2]);
        glBindTexture(GL_TEXTURE_2D, round % 3 ? 1000 + round : texture);
        glBindBuffer(GL_ARRAY_BUFFER, buffer);
        draw_triangle(nullptr);
        errors += glGetError() != GL_NO_ERROR;
      };
      for (int round = 0; round < 600; ++round) draw(round);
      glFinish();
      --running;
      becomes_true(is_settled);
      draw(0);
      green += own_pixel() == kGreen;
    });
  }
  for (int round = 0; running > 0; ++round) {
    const std::vector<Rgba> texels(4, kGreen);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1 + round % 2, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels.data());
    glBufferData(GL_ARRAY_BUFFER, sizeof kTriangle, kTriangle, GL_STREAM_DRAW);
    glLinkProgram(programs[round % 2]);
    glFinish();
  }
  is_settled = true;
  threads.clear();
  CHECK(errors == 0);
  CHECK(green == 3);
}

TEST_CASE("a deleted program goes when the last context of the group stops using it", "[threads]") {
  const Context gl;
  const GLuint program = use_color(kRed);
  std::atomic<bool> is_in_use = false;
  std::atomic<bool> is_deleted = false;
  Rgba pixel;
  bool is_gone = false;
  std::jthread other = beside(gl, [&] {
    glUseProgram(program);
    draw_triangle();
    is_in_use = true;
    becomes_true(is_deleted);
    draw_triangle();
    pixel = own_pixel();
    glUseProgram(0);
    is_gone = !glIsProgram(program);
  });
  REQUIRE(becomes_true(is_in_use));
  set_color(kGreen);
  glUseProgram(0);
  glDeleteProgram(program);
  CHECK(glIsProgram(program));
  is_deleted = true;
  other.join();
  CHECK(pixel == kGreen);
  CHECK(is_gone);
}

TEST_CASE("a shader or a program can be deleted while another context compiles it", "[threads]") {
  const Context gl;
  for (int round = 0; round < 20; ++round) {
    const GLuint shader = glCreateShader(GL_VERTEX_SHADER);
    const GLuint program = glCreateProgram();
    const std::string source = "void main() { gl_Position = vec4(" + std::to_string(round) + "); }";
    const char* text = source.c_str();
    glShaderSource(shader, 1, &text, nullptr);
    glAttachShader(program, shader);
    std::atomic<bool> has_started = false;
    std::jthread loader = beside(gl, [&] {
      has_started = true;
      glCompileShader(shader);
      glLinkProgram(program);
    });
    while (!has_started) std::this_thread::yield();
    std::this_thread::sleep_for(round * 50us);
    glDeleteShader(shader);
    glDeleteProgram(program);
    loader.join();
    CHECK_FALSE(glIsShader(shader));
    CHECK_FALSE(glIsProgram(program));
  }
}

TEST_CASE("a debug callback can wait for another context of the group", "[threads]") {
  struct Scene {
    const Context gl{{.debug = true}};
    GLuint texture = 0;
  } scene;
  const GLDEBUGPROCKHR callback = [](GLenum, GLenum, GLuint, GLenum, GLsizei, const GLchar*,
                                     const void* data) {
    auto& shared = *static_cast<Scene*>(const_cast<void*>(data));
    beside(shared.gl, [&] { glGenTextures(1, &shared.texture); }).join();
    glBindTexture(GL_TEXTURE_2D, shared.texture);
  };
  GL_PROC(glDebugMessageCallbackKHR)(callback, &scene);
  CHECK_GL_ERROR(glEnable(GL_TEXTURE_2D), GL_INVALID_ENUM);
  CHECK(glIsTexture(scene.texture));
}

}  // namespace
}  // namespace paneless::test
