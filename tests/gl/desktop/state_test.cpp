#include "gl/desktop/fixture.h"

namespace paneless::test {
namespace {

TEST_CASE("each API has only its own calls and state") {
  DESKTOP_CONTEXT(1);
  CHECK_GL_ERROR(glGetString(GL_EXTENSIONS), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glEnable(GL_LIGHTING), GL_INVALID_ENUM);
  CHECK(get_integer(GL_CONTEXT_PROFILE_MASK) == GL_CONTEXT_CORE_PROFILE_BIT);
  const Context es;
  CHECK_GL_ERROR(glPolygonMode(GL_FRONT_AND_BACK, GL_LINE), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glEnable(GL_PRIMITIVE_RESTART), GL_INVALID_ENUM);
}

TEST_CASE("video memory is told in KiB, where the device has a budget") {
  DESKTOP_CONTEXT(1);
  if (!has_gl_extension("GL_NVX_gpu_memory_info")) {
    CHECK_GL_ERROR(get_integer(GL_GPU_MEMORY_INFO_DEDICATED_VIDMEM_NVX), GL_INVALID_ENUM);
    return;
  }
  const GLint total = get_integer(GL_GPU_MEMORY_INFO_TOTAL_AVAILABLE_MEMORY_NVX);
  const GLint available = get_integer(GL_GPU_MEMORY_INFO_CURRENT_AVAILABLE_VIDMEM_NVX);
  CHECK(total == get_integer(GL_GPU_MEMORY_INFO_DEDICATED_VIDMEM_NVX));
  CHECK(total < INT32_MAX);
  CHECK(available > 0);
  CHECK(available <= total);
  CHECK(get_integer(GL_GPU_MEMORY_INFO_EVICTION_COUNT_NVX) == 0);
}

TEST_CASE("draw buffers blend and mask apart") {
  DESKTOP_CONTEXT(1);
  glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, make_texture(1, 1), 0);
  const GLenum buffers[] = {GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1};
  glDrawBuffers(2, buffers);
  clear_to(kBlue);
  use_fragment_shader(
      "#version 300 es\nlayout(location = 0) out lowp vec4 c[2]; void main() { c[0] = c[1] = vec4(1, 1, 0, "
      "1); }");
  glEnablei(GL_BLEND, 1);
  glBlendFunci(1, GL_ONE, GL_ONE);
  glColorMaski(0, GL_TRUE, GL_FALSE, GL_TRUE, GL_TRUE);
  CHECK_GL_ERROR(glEnablei(GL_BLEND, 8), GL_INVALID_VALUE);
  draw_quad();
  CHECK(pixel_is(0, 0, kRed));
  glReadBuffer(GL_COLOR_ATTACHMENT1);
  CHECK(pixel_is(0, 0, kWhite));
  glBlendFunc(GL_SRC1_COLOR, GL_ZERO);
  CHECK_GL_ERROR(draw_quad(), GL_INVALID_OPERATION);
}

TEST_CASE("shaders in GLSL ES have that language's extensions") {
  DESKTOP_CONTEXT(1);
  use_fragment_shader(R"(#version 100
      #extension GL_OES_standard_derivatives : require
      void main() { gl_FragColor = vec4(0, dFdx(gl_FragCoord.x), 0, 1); })");
  draw_quad();
  CHECK(picture_is({"G"}));
}

TEST_CASE("a storage block's size can serve as the distance between ranges") {
  DESKTOP_CONTEXT(1);
  SKIP_UNLESS(gl_version() >= 43, "no OpenGL 4.3");
  const GLuint program = glCreateProgram();
  attach_body(
      program, GL_COMPUTE_SHADER,
      "layout(local_size_x = 1) in; layout(std430) buffer B { vec4 a; float b; }; void main() { b = a.x; }");
  link_and_use(program);
  const GLenum property = GL_BUFFER_DATA_SIZE;
  GLint size = 0;
  glGetProgramResourceiv(program, GL_SHADER_STORAGE_BLOCK, 0, 1, &property, 1, nullptr, &size);
  CHECK(size == 32);
}

TEST_CASE("an advanced equation blends what is covered, and needs the shader's consent") {
  const Context gl({.width = 3, .height = 1});
  SKIP_UNLESS(gl_version() >= 32, "no OpenGL ES 3.2");
  clear_to(kYellow);
  use_fragment_shader(R"(#version 320 es
      layout(blend_support_multiply, blend_support_difference) out;
      out lowp vec4 color;
      void main() { color = vec4(0, 1, 1, 1); })");
  glEnable(GL_BLEND);
  glBlendEquation(GL_MULTIPLY);
  draw_column(0);
  glBlendEquation(GL_DIFFERENCE);
  draw_column(1);
  glBlendEquation(GL_SCREEN);
  CHECK_GL_ERROR(draw_column(2), GL_INVALID_OPERATION);
  CHECK(picture_is({"GMY"}));
}

TEST_CASE("clip control turns the picture over, keeps the front, and moves the near plane") {
  SKIP_UNLESS(has_desktop_gl(), "no desktop GL");
  const Context gl({.width = 2, .height = 2, .desktop = true});
  use_color(kRed);
  glEnable(GL_CULL_FACE);
  glClipControl(GL_UPPER_LEFT, GL_ZERO_TO_ONE);
  draw_quad(-1, -1, 0, 0, 0.5F);
  draw_quad(0, -1, 1, 0, -0.5F);
  glEnable(GL_DEPTH_CLAMP);
  draw_quad(0, 0, 1, 1, -0.5F);
  CHECK(picture_is({"R.", ".R"}));
}

TEST_CASE("a clip distance and the shader's point size count only when they are enabled") {
  DESKTOP_CONTEXT(3);
  use_program(
      "#version 150\nvoid main() { gl_Position = vec4(0, 0, 0, 1); gl_PointSize = 3.0; gl_ClipDistance[1] = "
      "1.0; gl_ClipDistance[0] = -1.0; }",
      "#version 150\nout vec4 color; void main() { color = vec4(1); }");
  glEnable(GL_CLIP_DISTANCE1);
  glDrawArrays(GL_POINTS, 0, 1);
  CHECK(picture_is({".W."}));
  glEnable(GL_PROGRAM_POINT_SIZE);
  glEnable(GL_CLIP_DISTANCE0);
  glDrawArrays(GL_POINTS, 0, 1);
  CHECK(picture_is({".W."}));
  glDisable(GL_CLIP_DISTANCE0);
  glDrawArrays(GL_POINTS, 0, 1);
  CHECK(picture_is({"WWW"}));
}

TEST_CASE("polygons are drawn as their corners") {
  DESKTOP_CONTEXT(3);
  use_color(kRed);
  bind_positions(in_pixels({{0.5F, 0.25F}, {2.5F, 0.25F}, {2.5F, 0.75F}}));
  glPolygonMode(GL_FRONT_AND_BACK, GL_POINT);
  glDrawArrays(GL_TRIANGLES, 0, 3);
  CHECK(picture_is({"R.R"}));
}

}  // namespace
}  // namespace paneless::test
