// What GL's shaders see that Vulkan's do not.
#include <pthread.h>

#include "support/test.h"

namespace paneless::test {
namespace {

ContextOptions two_by_two() {
  return {.width = 2, .height = 2, .target = GENERATE(Target::framebuffer, Target::pbuffer)};
}

TEST_CASE("window y grows upward for gl_FragCoord and dFdy") {
  const Context gl(two_by_two());
  use_fragment_shader(R"(#extension GL_OES_standard_derivatives : require
    varying mediump vec2 uv;
    void main() { gl_FragColor = vec4(gl_FragCoord.xy - 0.5, dFdy(uv.y) > 0.0, 1); })");
  draw_quad();
  CHECK(picture_is({"CW", "BM"}));
}

TEST_CASE("gl_PointCoord starts at the top left") {
  const Context gl(two_by_two());
  use_program("void main() { gl_Position = vec4(0, 0, 0, 1); gl_PointSize = 2.0; }",
              "void main() { gl_FragColor = vec4(step(0.5, gl_PointCoord), 0, 1); }");
  glDrawArrays(GL_POINTS, 0, 1);
  CHECK(picture_is({"KR", "GY"}));
}

TEST_CASE("clip z from -1 to 1 covers the depth range") {
  const Context gl;
  use_fragment_shader(
      "void main() { gl_FragColor = vec4(gl_FragCoord.z, gl_DepthRange.near, gl_DepthRange.diff, 1); }");
  glDepthRangef(0.2F, 1);
  draw_quad(-1, -1, 1, 1, -0.5F);
  CHECK(viewport_is({102, 51, 204, 255}, 1));
}

TEST_CASE("as many scalar varyings as the limit allows all arrive") {
  const Context gl;
  const std::string varyings = "const int kCount = gl_MaxVaryingVectors * 4; varying highp float v[kCount];";
  use_program(varyings + R"(attribute vec4 position;
    void main() { gl_Position = position; for (int i = 0; i < kCount; ++i) v[i] = float(i); })",
              varyings + R"(void main() {
      gl_FragColor = vec4(0, 1, 0, 1);
      for (int i = 0; i < kCount; ++i) if (abs(v[i] - float(i)) > 0.1) gl_FragColor.r = 1.0;
    })");
  draw_quad();
  CHECK(viewport_is(kGreen));
}

TEST_CASE("an array of mediump varyings arrives") {
  const Context gl;
  use_program(R"(attribute vec4 position; varying mediump float v[4];
    void main() { gl_Position = position; v[0] = v[2] = 0.0; v[1] = v[3] = 1.0; })",
              "varying mediump float v[4]; void main() { gl_FragColor = vec4(v[0], v[1], v[2], v[3]); }");
  draw_quad();
  CHECK(viewport_is(kGreen));
}

TEST_CASE("mediump structures, matrices and arrays of vectors arrive", "[es3]") {
  const Context gl;
  const std::string types = "#version 300 es\nprecision mediump float; struct S { vec2 a, b; };";
  use_program(types + R"(in vec4 position; out S s; out mat2 m; out vec2 v[2];
    void main() { gl_Position = position; s = S(vec2(0, 1), vec2(1)); m = mat2(1); v = vec2[](vec2(0), vec2(1)); })",
              types + R"(in S s; in mat2 m; in vec2 v[2]; out vec4 color[1];
    void main() { color[0] = vec4(s.a[0] + m[0][1], s.a[1] * m[1][1], v[0].x, s.b.y * v[1].y); })");
  draw_quad();
  CHECK(viewport_is(kGreen));
}

TEST_CASE("every built-in function can initialize a constant", "[es3]") {
  const Context gl;
  use_fragment_shader(R"(#version 300 es
    precision highp float;
    const mat2 kHalf = inverse(mat2(2)), kQuarters[1] = mat2[](matrixCompMult(kHalf, kHalf));
    const float kOne = kQuarters[0][1][1] * 4.0;
    float also_one = uintBitsToFloat(0x3F800000u);
    out vec4 color;
    void main() { const float zero = sinh(0.0); color = vec4(zero, kOne, zero, also_one); })");
  draw_quad();
  CHECK(viewport_is(kGreen));
}

TEST_CASE("a shader chooses its depth, which is clamped") {
  const Context gl({.width = 2, .height = 1, .depth_stencil = true});
  use_fragment_shader(R"(#extension GL_EXT_frag_depth : require
    void main() { gl_FragColor = vec4(1); gl_FragDepthEXT = gl_FragCoord.x < 1.0 ? 0.5 : 7.0; })");
  glEnable(GL_DEPTH_TEST);
  glDepthFunc(GL_EQUAL);
  draw_quad();
  CHECK(picture_is({".W"}));
}

TEST_CASE("a fragment shader chooses a mipmap level") {
  const Context gl;
  use_fragment_shader(R"(#extension GL_EXT_shader_texture_lod : require
    uniform sampler2D map;
    void main() { gl_FragColor = texture2DLodEXT(map, vec2(0), 1.0) + texture2DGradEXT(map, vec2(0), vec2(0), vec2(0)); })");
  make_texture(2, 2, std::vector(4, kRed));
  glTexImage2D(GL_TEXTURE_2D, 1, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, &kGreen);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
  draw_quad();
  CHECK(viewport_is(kYellow));
}

TEST_CASE("with EXT_draw_buffers, gl_FragColor goes to every draw buffer", "[es3]") {
  const Context gl;
  const bool enabled = GENERATE(false, true);
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, GL_TEXTURE_2D, make_texture(16, 16), 0);
  const std::array<GLenum, 2> buffers{GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1};
  GL_PROC(glDrawBuffersEXT)(2, buffers.data());
  clear_to(kRed);
  use_fragment_shader(std::string(enabled ? "#extension GL_EXT_draw_buffers : require\n" : "") +
                      "void main() { gl_FragColor = vec4(1); }");
  draw_quad();
  CHECK(viewport_is(kWhite));
  glReadBuffer(GL_COLOR_ATTACHMENT1);
  CHECK(viewport_is(enabled ? kWhite : kRed));
}

TEST_CASE("mix() selects integers", "[es3]") {
  const Context gl;
  use_fragment_shader(R"(#version 300 es
    #extension GL_EXT_shader_integer_mix : require
    uniform bool no;
    out lowp vec4 color;
    void main() { color = vec4(mix(ivec4(0), ivec4(1), bvec4(no, !no, no, true))); })");
  draw_quad();
  CHECK(viewport_is(kGreen));
}

TEST_CASE("the last uniform location can be declared", "[es31]") {
  const Context gl;
  const GLint last = get_integer(GL_MAX_UNIFORM_LOCATIONS) - 1;
  use_compute_program("#version 310 es\nlayout(location = " + std::to_string(last) +
                      ") uniform int u; layout(local_size_x = 1) in; shared int s; void main() { s = u; }");
  CHECK(uniform("u") == last);
}

TEST_CASE("a deeply nested shader compiles and draws from a small stack") {
  const auto draw = [](void* result) -> void* {
    const Context gl({.width = 1, .height = 1});
    std::string branches;
    for (int i = 0; i < 400; ++i) branches += "if (a == " + std::to_string(i) + ".0) x = sin(a); else ";
    use_fragment_shader("precision highp float; uniform float a; void main() { float x;" + branches +
                        "x = 1.0; gl_FragColor = vec4(x, 1, 0, 1); }");
    draw_quad();
    *static_cast<Rgba*>(result) = read_pixel(0, 0);
    return nullptr;
  };
  open_display();
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, 192 << 10);
  pthread_t thread{};
  Rgba pixel;
  REQUIRE(pthread_create(&thread, &attributes, draw, &pixel) == 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  CHECK(pixel == kGreen);
}

TEST_CASE("an index far out of range stays inside its array", "[es31]") {
  const Context gl;
  use_compute_program(R"(#version 310 es
    layout(local_size_x = 1) in;
    layout(std430, binding = 0) buffer Data { int value; };
    shared int places[4];
    void main() { places[value] = 7; value = places[3]; })");
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0,
                   make_buffer(GL_SHADER_STORAGE_BUFFER, std::vector{100000000}));
  glDispatchCompute(1, 1, 1);
  glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
  CHECK(read_buffer<int>(GL_SHADER_STORAGE_BUFFER, 1) == std::vector{7});
}

}  // namespace
}  // namespace paneless::test
