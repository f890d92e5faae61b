#include "gl/desktop/fixture.h"

namespace paneless::test {
namespace {

using Values = std::vector<int>;

TEST_CASE("a buffer is made, cleared, copied and read by its name") {
  DESKTOP_CONTEXT(1);
  GLuint names[2] = {};
  glCreateBuffers(2, names);
  const Values data{1, 2, 3, 4, 5, 6, 7};
  glNamedBufferData(names[0], 28, data.data(), GL_STATIC_DRAW);
  glNamedBufferStorage(names[1], 28, nullptr, 0);
  const int texel[] = {8, 9, 10};
  glClearNamedBufferSubData(names[0], GL_RGB32I, 12, 12, GL_RGB_INTEGER, GL_INT, texel);
  CHECK_GL_ERROR(glClearNamedBufferSubData(names[0], GL_RGB32I, 4, 12, GL_RGB_INTEGER, GL_INT, texel),
                 GL_INVALID_VALUE);
  glCopyNamedBufferSubData(names[0], names[1], 4, 0, 24);
  CHECK_GL_ERROR(glNamedBufferSubData(names[1], 0, 4, texel), GL_INVALID_OPERATION);
  Values found(7, -1);
  glGetNamedBufferSubData(names[1], 0, 28, found.data());
  CHECK(found == Values{2, 3, 8, 9, 10, 7, 0});
}

TEST_CASE("the core profile takes only generated names") {
  DESKTOP_CONTEXT(1);
  CHECK_GL_ERROR(glBindBuffer(GL_ARRAY_BUFFER, 77), GL_INVALID_OPERATION);
  GLuint reserved = 0;
  glGenBuffers(1, &reserved);
  CHECK_GL_ERROR(glNamedBufferData(reserved, 4, nullptr, GL_STATIC_DRAW), GL_INVALID_OPERATION);
}

TEST_CASE("every kind of mapping is aligned") {
  DESKTOP_CONTEXT(1);
  const GLenum usage = GENERATE(GL_STATIC_DRAW, GL_STREAM_DRAW, GL_DYNAMIC_READ);
  const GLbitfield access =
      GENERATE(GL_MAP_READ_BIT, GL_MAP_WRITE_BIT, GL_MAP_WRITE_BIT | GL_MAP_INVALIDATE_RANGE_BIT);
  make_buffer(GL_ARRAY_BUFFER, std::vector<float>(25), usage);
  use_color(kRed);
  enable_attribute(0, 2, GL_FLOAT);
  // Often enough for the buffer to move to where small ones are packed.
  for (int i = 0; i < 8; ++i) {
    glDrawArrays(GL_POINTS, 0, 1);
    glBufferSubData(GL_ARRAY_BUFFER, 0, 4, &i);
    CHECK(reinterpret_cast<uintptr_t>(glMapBufferRange(GL_ARRAY_BUFFER, 12, 8, access)) % 64 == 12);
    glUnmapBuffer(GL_ARRAY_BUFFER);
  }
}

TEST_CASE("a buffer in use can be written beside its mapping") {
  DESKTOP_CONTEXT(1);
  make_buffer(GL_ARRAY_BUFFER, Values{1, 2, 3}, GL_DYNAMIC_DRAW);
  use_color(kRed);
  enable_attribute(0, 1, GL_FLOAT);
  glDrawArrays(GL_POINTS, 0, 3);
  auto* mapped = static_cast<int*>(
      glMapBufferRange(GL_ARRAY_BUFFER, 4, 4, GL_MAP_WRITE_BIT | GL_MAP_UNSYNCHRONIZED_BIT));
  const int seven = 7;
  glBufferSubData(GL_ARRAY_BUFFER, 0, 4, &seven);
  glClearBufferSubData(GL_ARRAY_BUFFER, GL_R32I, 8, 4, GL_RED_INTEGER, GL_INT, nullptr);
  CHECK_GL_ERROR(glBufferSubData(GL_ARRAY_BUFFER, 4, 4, &seven), GL_INVALID_OPERATION);
  *mapped = 5;
  glUnmapBuffer(GL_ARRAY_BUFFER);
  CHECK(read_buffer<int>(GL_ARRAY_BUFFER, 3) == Values{7, 5, 0});
}

TEST_CASE("a bad name among several bindings does not keep the others from being made") {
  DESKTOP_CONTEXT(1);
  const GLuint buffer = make_buffer(GL_ARRAY_BUFFER, Values(4));
  const GLuint names[] = {buffer, 77, buffer};
  CHECK_GL_ERROR(glBindBuffersBase(GL_UNIFORM_BUFFER, 1, 3, names), GL_INVALID_OPERATION);
  Values bound(3);
  for (int i = 0; i < 3; ++i) glGetIntegeri_v(GL_UNIFORM_BUFFER_BINDING, 1 + i, &bound[i]);
  CHECK(bound == Values{static_cast<int>(buffer), 0, static_cast<int>(buffer)});
  CHECK(get_integer(GL_UNIFORM_BUFFER_BINDING) == 0);
}

TEST_CASE("attributes come as doubles, BGRA and packed floats") {
  DESKTOP_CONTEXT(1);
  const auto draw = [] { glDrawArrays(GL_POINTS, 0, 1); };
  make_buffer(GL_ARRAY_BUFFER, std::vector{1e12 + 1, 2.0, 3.0, 1e12 + 5});
  glEnableVertexAttribArray(1);
  glVertexAttribLPointer(1, 4, GL_DOUBLE, 0, nullptr);
  capture_value("int(a.w - a.x + a.z * 10)", "layout(location = 1) in dvec4 a;");
  CHECK(captured(GL_POINTS, draw) == Values{34});

  capture_value("int(round(a.x * 100 + a.y * 10 + a.z))", "layout(location = 1) in vec4 a;");
  glVertexAttribPointer(1, 2, GL_DOUBLE, GL_FALSE, 0, offset(8));
  CHECK(captured(GL_POINTS, draw) == Values{230});
  make_buffer(GL_ARRAY_BUFFER, std::vector{kBlue});
  glVertexAttribPointer(1, GL_BGRA, GL_UNSIGNED_BYTE, GL_TRUE, 0, nullptr);
  CHECK(captured(GL_POINTS, draw) == Values{100});
  glDisableVertexAttribArray(1);
  glVertexAttribP3ui(1, GL_UNSIGNED_INT_10F_11F_11F_REV, GL_FALSE, 15U << 6 | 16U << 17 | 17U << 27);
  CHECK(captured(GL_POINTS, draw) == Values{124});
}

TEST_CASE("clearing a target that has no buffer is an invalid value", "[es31]") {
  DESKTOP_CONTEXT(1);
  SKIP_UNLESS(has_gl_extension("GL_ARB_clear_buffer_object"), "no clears of buffers");
  CHECK_GL_ERROR(GL_PROC(glClearBufferData)(GL_COPY_READ_BUFFER, GL_R8, GL_RED, GL_UNSIGNED_BYTE, nullptr),
                 GL_INVALID_VALUE);
}

}  // namespace
}  // namespace paneless::test
