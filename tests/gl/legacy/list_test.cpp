#include <algorithm>
#include <latch>
#include <thread>

#include "fixture.h"

namespace paneless::test {
namespace {

template <class Calls>
GLuint compile(Calls calls, GLenum mode = GL_COMPILE) {
  const GLuint list = glGenLists(1);
  glNewList(list, mode);
  calls();
  glEndList();
  return list;
}

void draw_pixel(int x) {
  glRecti(x, 0, x + 1, 1);
}

TEST_CASE("a list takes the attributes that it does not set from the state, and leaves its own") {
  LEGACY_CONTEXT(4, 1);
  count_in_pixels();
  const GLuint list = compile([] {
    draw_pixel(0);
    glBegin(GL_QUADS);
    give_pixel(1);
    give_color(kGreen);
    give_pixel(2);
    glEnd();
    give_color(kBlue);
    draw_pixel(3);
  });
  CHECK(picture_is({"...."}));
  CHECK(get_floats(GL_CURRENT_COLOR, 4) == Floats{1, 1, 1, 1});
  give_color(kRed);
  glCallList(list);
  CHECK(get_floats(GL_CURRENT_COLOR, 4) == Floats{0, 0, 1, 1});
  CHECK(picture_is({"RRGB"}));
}

TEST_CASE("a block can be spread over several lists") {
  LEGACY_CONTEXT(2, 1);
  count_in_pixels();
  const GLuint begin = compile([] { glBegin(GL_QUADS); });
  const GLuint vertices = compile([] { give_pixel(1); });
  const GLuint whole = compile([] { draw_pixel(0); });
  glCallList(compile([&] {
    glCallList(begin);
    glCallList(vertices);
    glCallList(whole);
    glEnd();
  }));
  CHECK(glGetError() == GL_INVALID_OPERATION);
  CHECK(picture_is({".W"}));
}

TEST_CASE("a list copies arrays, vertices and pixels when it is compiled") {
  LEGACY_CONTEXT(2, 1);
  count_in_pixels();
  Floats vertices{9, 9, 0, 0, 1, 0, 1, 1, 0, 1};
  Floats matrix{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 1};
  std::vector<GLubyte> indices{0, 1, 2, 3};
  std::vector<Rgba> texels{kRed, kGreen};
  const GLuint list = compile([&] {
    glInterleavedArrays(GL_V2F, 0, vertices.data());
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels.data());
    glEnable(GL_TEXTURE_2D);
    glMultMatrixf(matrix.data());
    glDrawElementsBaseVertex(GL_QUADS, 4, GL_UNSIGNED_BYTE, indices.data(), 1);
  });
  std::ranges::fill(vertices, 0);
  std::ranges::fill(matrix, 0);
  std::ranges::fill(indices, 0);
  std::ranges::fill(texels, kBlue);
  make_buffer(GL_PIXEL_UNPACK_BUFFER, texels);
  glCallList(list);
  CHECK(picture_is({".G"}));
  CHECK(get_integer(GL_UNPACK_SKIP_PIXELS) == 1);
}

TEST_CASE("GL_COMPILE_AND_EXECUTE runs each call once, and so does a list beside another context") {
  LEGACY_CONTEXT(3, 1);
  count_in_pixels();
  const GLuint list = compile(
      [] {
        draw_pixel(0);
        glTranslatef(1, 0, 0);
        CHECK(get_integer(GL_LIST_MODE) == GL_COMPILE_AND_EXECUTE);
        CHECK(picture_is({"W.."}));
      },
      GL_COMPILE_AND_EXECUTE);
  std::latch is_current(1);
  std::latch is_done(1);
  std::jthread other([&] {
    eglBindAPI(EGL_OPENGL_API);
    EGLContext context = eglCreateContext(gl.display(), EGL_NO_CONFIG_KHR, gl.handle(), nullptr);
    eglMakeCurrent(gl.display(), EGL_NO_SURFACE, EGL_NO_SURFACE, context);
    is_current.count_down();
    is_done.wait();
    eglDestroyContext(gl.display(), context);
    eglReleaseThread();
  });
  is_current.wait();
  // The second draw needs a new program, and so the write lock.
  glCallList(compile([&] {
    glCallList(list);
    glEnable(GL_FOG);
    glCallList(list);
  }));
  is_done.count_down();
  CHECK(picture_is({"WWW"}));
  CHECK(get_floats(GL_MODELVIEW_MATRIX, 16)[12] == 3);
}

TEST_CASE("a list raises its errors when it runs") {
  LEGACY_CONTEXT(1, 1);
  const auto [calls, error] = GENERATE(table<void (*)(), GLenum>({
      {[] { glBegin(0x20); }, GL_INVALID_ENUM},
      {[] { glEnd(); }, GL_INVALID_OPERATION},
      {[] { glEnable(0); }, GL_INVALID_ENUM},
      {[] { glDrawArrays(GL_POINTS, 0, -1); }, GL_INVALID_VALUE},
      {[] { glVertexAttrib1f(99, 0); }, GL_INVALID_VALUE},
      {[] { glCallLists(-1, GL_INT, ""); }, GL_INVALID_VALUE},
      {[] { glMap1f(GL_MAP1_INDEX, 0, 1, 1, INT32_MAX, Floats(1).data()); }, GL_INVALID_VALUE},
      {[] { glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1 << 20, 1 << 20, 0, GL_RGBA, GL_FLOAT, ""); },
       GL_INVALID_VALUE},
  }));
  const GLuint list = compile(calls);
  CHECK_GL_ERROR(glCallList(list), error);
}

TEST_CASE("lists nest to the stated depth, and a deeper call does nothing") {
  LEGACY_CONTEXT(1, 1);
  glNewList(7, GL_COMPILE);
  glTranslatef(1, 0, 0);
  glCallList(7);
  CHECK_GL_ERROR(glNewList(8, GL_COMPILE), GL_INVALID_OPERATION);
  glEndList();
  glCallList(7);
  CHECK(get_integer(GL_MAX_LIST_NESTING) == 64);
  CHECK(get_floats(GL_MODELVIEW_MATRIX, 16)[12] == 64);
}

TEST_CASE("the names of lists come in rows, and glCallLists counts from the base") {
  LEGACY_CONTEXT(1, 1);
  glNewList(2, GL_COMPILE);
  glEndList();
  CHECK(glGenLists(300) == 3);
  glNewList(260, GL_COMPILE);
  glLineWidth(3);
  glEndList();
  glListBase(3);
  glCallLists(1, GL_2_BYTES, "\1\1");
  CHECK(get_integer(GL_LINE_WIDTH) == 3);
  glDeleteLists(4, INT32_MAX);
  CHECK(glIsList(3));
  CHECK_FALSE(glIsList(4));
  CHECK_GL_ERROR(glGenLists(INT32_MAX), GL_OUT_OF_MEMORY);
  CHECK_GL_ERROR(glEndList(), GL_INVALID_OPERATION);
}

TEST_CASE("a list's quads are still quads in the polygon mode of its call") {
  LEGACY_CONTEXT(4, 4);
  count_in_pixels();
  const GLuint list = compile([] { glRectf(0.5F, 0.5F, 3.5F, 3.5F); });
  glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
  glEnable(GL_CULL_FACE);
  glCallList(list);
  CHECK(picture_is({"?WW?", "W..W", "W..W", "?WW?"}));
}

TEST_CASE("a list that calls itself twice comes to an end") {
  LEGACY_CONTEXT(1, 1);
  glNewList(1, GL_COMPILE);
  glTranslatef(1, 0, 0);
  glCallList(1);
  glCallList(1);
  glEndList();
  glCallList(1);
  glCallList(1);
  CHECK(get_floats(GL_MODELVIEW_MATRIX, 16)[12] == 2 * (1 + 65536));
}

TEST_CASE("a long draw from arrays keeps its vertices, its restarts and the attributes that it lacks") {
  LEGACY_CONTEXT(3, 1);
  count_in_pixels();
  Floats vertices{9, 9, 0, 0, 0, 1, 1, 0, 1, 1, 2, 0, 2, 1, 3, 0, 3, 1};
  std::vector<GLubyte> indices;
  for (int i = 0; i < 100; ++i) indices.insert(indices.end(), {0, 2, 3, 1, 2, 99, 4, 6, 7, 5, 99});
  glInterleavedArrays(GL_V2F, 0, vertices.data());
  glEnable(GL_PRIMITIVE_RESTART);
  glPrimitiveRestartIndex(99);
  const GLuint list = compile([&] {
    glDrawElementsBaseVertex(GL_QUADS, static_cast<GLsizei>(indices.size()), GL_UNSIGNED_BYTE, indices.data(),
                             1);
  });
  std::ranges::fill(vertices, 0);
  give_color(kRed);
  glProvokingVertex(GENERATE(GL_FIRST_VERTEX_CONVENTION, GL_LAST_VERTEX_CONVENTION));
  glCallList(list);
  CHECK(picture_is({"R.R"}));
}

TEST_CASE("a listed compressed image is unpacked with the parameters of its time") {
  LEGACY_CONTEXT(1, 1);
  SKIP_UNLESS(gl_version() >= 42, "no parameters for blocks");
  const GLushort blocks[] = {0xF800, 0xF800, 0, 0, 0x07E0, 0x07E0, 0, 0};
  glPixelStorei(GL_UNPACK_COMPRESSED_BLOCK_WIDTH, 4);
  glPixelStorei(GL_UNPACK_COMPRESSED_BLOCK_SIZE, 8);
  glPixelStorei(GL_UNPACK_SKIP_PIXELS, 4);
  const GLuint list = compile(
      [&] { glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 4, 4, 0, 8, blocks); });
  glPixelStorei(GL_UNPACK_SKIP_PIXELS, 0);
  glCallList(list);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glEnable(GL_TEXTURE_2D);
  glRecti(-1, -1, 1, 1);
  CHECK(viewport_is(kGreen));
}

}  // namespace
}  // namespace paneless::test
