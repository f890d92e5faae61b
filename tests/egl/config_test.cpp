#include <algorithm>
#include <tuple>

#include "helpers.h"

namespace paneless::test {
namespace {

TEST_CASE("each config draws, with the buffers that it reports") {
  const Display display;
  display.bind(display.context());
  use_color(kGreen);
  for (EGLConfig config : display.choose({})) {
    const auto attribute = [&](EGLint name) { return display.config_attribute(config, name); };
    INFO("config " << attribute(EGL_CONFIG_ID));
    display.bind(eglGetCurrentContext(), display.pbuffer(config, 2, 1));
    CHECK(get_integer(GL_GREEN_BITS) == attribute(EGL_GREEN_SIZE));
    CHECK(get_integer(GL_ALPHA_BITS) == attribute(EGL_ALPHA_SIZE));
    CHECK(get_integer(GL_DEPTH_BITS) == attribute(EGL_DEPTH_SIZE));
    CHECK(get_integer(GL_STENCIL_BITS) == attribute(EGL_STENCIL_SIZE));
    CHECK(get_integer(GL_SAMPLES) == attribute(EGL_SAMPLES));
    glViewport(0, 0, 2, 1);
    glClearColor(1, 0, 0, 1);
    glClearDepthf(0.5);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    draw_quad(-1, -1, 0, 1, -0.5);
    draw_quad(0, -1, 1, 1, 0.5);
    CHECK(picture_is({attribute(EGL_DEPTH_SIZE) > 0 ? "GR" : "GG"}));
  }
}

TEST_CASE("the common colour formats come with depth, stencil and samples") {
  const Display display;
  const List full{EGL_DEPTH_SIZE, 24, EGL_STENCIL_SIZE, 8, EGL_SAMPLES, 4};
  CHECK(display.config(8, 8, 8, 8, full));
  CHECK(display.config(8, 8, 8, 0, full));
  CHECK(display.config(5, 6, 5, 0, full));
  CHECK(display.config(10, 10, 10, 2, full));
}

TEST_CASE("configs sort by the colour bits that were asked for, then by the smallest buffers") {
  const Display display;
  const EGLint red = GENERATE(0, 1, EGL_DONT_CARE);
  const auto rank = [&](EGLConfig config) {
    const auto of = [&](EGLint name) { return display.config_attribute(config, name); };
    return std::tuple(red > 0 ? -of(EGL_RED_SIZE) : 0, of(EGL_BUFFER_SIZE), of(EGL_SAMPLES),
                      of(EGL_DEPTH_SIZE), of(EGL_STENCIL_SIZE), of(EGL_CONFIG_ID));
  };
  const auto configs = display.choose({EGL_RED_SIZE, red});
  CHECK(display.config_attribute(configs.at(0), EGL_RED_SIZE) == (red > 0 ? 10 : 5));
  CHECK(std::is_sorted(configs.begin(), configs.end(), [&](auto a, auto b) { return rank(a) < rank(b); }));
}

TEST_CASE("selection follows the defaults and the special cases of table 3.4") {
  const Display display;
  EGLint count = -1;
  CHECK(eglChooseConfig(display, nullptr, nullptr, 0, &count));
  CHECK(count == 0);  // The defaults ask for windows and OpenGL ES 1.
  CHECK(display.choose({EGL_CONFIG_ID, 2, EGL_RED_SIZE, 99}).size() == 1);
  CHECK(display.choose({EGL_RED_SIZE, 99}).empty());
  CHECK(display.choose({EGL_LEVEL, 1}).empty());
  CHECK(display.choose({EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT | EGL_OPENGL_BIT}).empty() !=
        has_desktop_gl());
  CHECK(display.choose({EGL_RENDERABLE_TYPE, EGL_OPENVG_BIT}).empty());
  const size_t all = display.choose({}).size();
  CHECK(display.choose({EGL_MAX_PBUFFER_WIDTH, 1 << 30, EGL_NATIVE_VISUAL_ID, 5}).size() == all);
  CHECK(display.choose({EGL_NATIVE_VISUAL_TYPE, 5, EGL_TRANSPARENT_RED_VALUE, 5}).size() == all);
}

TEST_CASE("a bad request for configs changes nothing") {
  const Display display;
  const List bad = GENERATE(List{EGL_WIDTH, 1}, List{EGL_LEVEL, EGL_DONT_CARE}, List{EGL_RED_SIZE, -5},
                            List{EGL_COLOR_BUFFER_TYPE, 0}, List{EGL_BIND_TO_TEXTURE_RGB, 2});
  EGLint count = -1;
  CHECK_EGL_ERROR(eglChooseConfig(display, ended(bad).data(), nullptr, 0, &count), EGL_BAD_ATTRIBUTE);
  CHECK(count == -1);
  CHECK_EGL_ERROR(eglGetConfigs(display, nullptr, 0, nullptr), EGL_BAD_PARAMETER);
}

}  // namespace
}  // namespace paneless::test
