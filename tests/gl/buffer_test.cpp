#include <cstring>
#include "geometry.h"
#include "support/test.h"

namespace paneless::test {
namespace {

// A row of points whose colours are in the bound array buffer.
struct ColoredRow {
  ColoredRow() {
    use_vertex_colors();
    bind_positions(row_of_points(4));
    colors = bind_colors({kRed, kRed, kRed, kBlue});
  }

  const Context gl{{.width = 4, .height = 1}};
  GLuint colors = 0;
};

GLint buffer_parameter(GLenum name) {
  GLint value = -1;
  glGetBufferParameteriv(GL_ARRAY_BUFFER, name, &value);
  return value;
}

TEST_CASE_METHOD(ColoredRow, "each draw sees a buffer as it was at that draw") {
  glDrawArrays(GL_POINTS, 0, 1);
  glBufferSubData(GL_ARRAY_BUFFER, 0, 12, std::array{kGreen, kGreen, kGreen}.data());
  glDrawArrays(GL_POINTS, 1, 1);
  glBufferSubData(GL_ARRAY_BUFFER, 4, 8, std::array{kYellow, kYellow}.data());
  glDrawArrays(GL_POINTS, 2, 2);
  glBufferData(GL_ARRAY_BUFFER, 16, std::array{kWhite, kWhite, kWhite, kWhite}.data(), GL_STREAM_DRAW);
  glDeleteBuffers(1, &colors);
  CHECK(picture_is({"RGYB"}));
  CHECK(get_integer(GL_ARRAY_BUFFER_BINDING) == 0);
}

TEST_CASE_METHOD(ColoredRow, "a small write to a large buffer in use keeps the rest") {
  constexpr size_t kCount = 1 << 20;
  bind_colors(std::vector(kCount, kBlue));
  enable_attribute(1, 4, GL_UNSIGNED_BYTE, 0, offset((kCount - 4) * sizeof(Rgba)));
  glDrawArrays(GL_POINTS, 0, 1);
  const GLubyte full = 255;
  for (size_t vertex : {4, 3})
    glBufferSubData(GL_ARRAY_BUFFER, (kCount - vertex) * sizeof(Rgba) + 1, 1, &full);
  glDrawArrays(GL_POINTS, 1, 3);
  CHECK(picture_is({"BCBB"}));
}

TEST_CASE_METHOD(ColoredRow, "a change to indices reaches the next draw") {
  make_buffer<GLubyte>(GL_ELEMENT_ARRAY_BUFFER, {0});
  glDrawElements(GL_POINTS, 1, GL_UNSIGNED_BYTE, nullptr);
  glBufferSubData(GL_ELEMENT_ARRAY_BUFFER, 0, 1, std::array<GLubyte, 1>{3}.data());
  glDrawElements(GL_POINTS, 1, GL_UNSIGNED_BYTE, nullptr);
  CHECK(picture_is({"R..B"}));
}

TEST_CASE_METHOD(ColoredRow, "a change to a converted attribute reaches the next draw") {
  make_buffer<GLfixed>(GL_ARRAY_BUFFER, {0x10000, 0, 0x10000, 0});
  enable_attribute(1, 2, GL_FIXED);
  glDrawArrays(GL_POINTS, 0, 2);
  glBufferSubData(GL_ARRAY_BUFFER, 12, 4, std::array{0x10000}.data());
  glDrawArrays(GL_POINTS, 1, 1);
  CHECK(picture_is({"RY.."}));
}

TEST_CASE("thousands of draws each keep their own vertices and uniforms") {
  constexpr int kSize = 64;
  const Context gl({.width = kSize, .height = kSize});
  use_color(kRed);
  bind_positions({{0, 0}});
  std::vector<Rgba> expected;
  for (uint8_t y = 0; y < kSize; ++y) {
    for (uint8_t x = 0; x < kSize; ++x) {
      const std::vector<Point> point =
          in_pixels({{static_cast<float>(x) + 0.5f, static_cast<float>(y) + 0.5f}});
      glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof(Point), point.data());
      set_color(expected.emplace_back(Rgba{x, y, 0, 255}));
      glDrawArrays(GL_POINTS, 0, 1);
    }
    if (y % 16 == 0) glFlush();
  }
  CHECK(pixels_are({0, 0, kSize, kSize}, expected));
}

TEST_CASE_METHOD(ColoredRow, "a buffer that another context changed is seen after a new bind") {
  glDrawArrays(GL_POINTS, 0, 1);
  glFinish();
  {
    const Context other({.target = Target::none, .share = gl.handle()});
    glBindBuffer(GL_ARRAY_BUFFER, colors);
    glBufferSubData(GL_ARRAY_BUFFER, 4, 4, &kGreen);
    glFinish();
  }
  gl.make_current();
  glBindBuffer(GL_ARRAY_BUFFER, colors);
  enable_attribute(1, 4, GL_UNSIGNED_BYTE);
  glDrawArrays(GL_POINTS, 1, 3);
  CHECK(picture_is({"RGRB"}));
}

TEST_CASE_METHOD(ColoredRow, "a bad buffer call gets its error and changes nothing") {
  const std::vector white(8, kWhite);
  CHECK_GL_ERROR(glBufferData(GL_ARRAY_BUFFER, -1, nullptr, GL_STATIC_DRAW), GL_INVALID_VALUE);
  CHECK_GL_ERROR(glBufferData(GL_ARRAY_BUFFER, 32, white.data(), GL_RGBA), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glBufferData(GL_ELEMENT_ARRAY_BUFFER, 4, nullptr, GL_STATIC_DRAW), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glBufferSubData(GL_ARRAY_BUFFER, 4, 16, white.data()), GL_INVALID_VALUE);
  CHECK_GL_ERROR(glBufferSubData(GL_ARRAY_BUFFER, -4, 8, white.data()), GL_INVALID_VALUE);
  CHECK_GL_ERROR(glBufferSubData(GL_ARRAY_BUFFER, 8, PTRDIFF_MAX, white.data()), GL_INVALID_VALUE);
  CHECK_GL_ERROR(glBindBuffer(GL_TEXTURE_2D, colors), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glDeleteBuffers(-1, &colors), GL_INVALID_VALUE);
  CHECK(buffer_parameter(GL_BUFFER_SIZE) == 16);
  CHECK(buffer_parameter(GL_BUFFER_USAGE) == GL_DYNAMIC_DRAW);
  glDrawArrays(GL_POINTS, 0, 4);
  CHECK(picture_is({"RRRB"}));
}

TEST_CASE_METHOD(ColoredRow, "a buffer too large for memory is refused, and the context goes on") {
  make_buffer(GL_ARRAY_BUFFER, 0, nullptr);
  CHECK_GL_ERROR(glBufferData(GL_ARRAY_BUFFER, PTRDIFF_MAX / 2, nullptr, GL_STATIC_DRAW), GL_OUT_OF_MEMORY);
  glDrawArrays(GL_POINTS, 0, 4);
  CHECK(picture_is({"RRRB"}));
}

TEST_CASE_METHOD(ColoredRow, "glMapBufferOES keeps what is not written") {
  glDrawArrays(GL_POINTS, 0, 1);
  auto* mapped = static_cast<Rgba*>(GL_PROC(glMapBufferOES)(GL_ARRAY_BUFFER, GL_WRITE_ONLY_OES));
  REQUIRE(mapped != nullptr);
  mapped[0] = mapped[1] = kGreen;
  CHECK(GL_PROC(glUnmapBufferOES)(GL_ARRAY_BUFFER));
  glDrawArrays(GL_POINTS, 1, 3);
  CHECK(picture_is({"RGRB"}));
}

TEST_CASE_METHOD(ColoredRow, "a write through a mapped range reaches later draws only", "[es3]") {
  const GLbitfield extra =
      GENERATE(0, GL_MAP_READ_BIT, GL_MAP_INVALIDATE_RANGE_BIT, GL_MAP_FLUSH_EXPLICIT_BIT);
  CAPTURE(extra);
  glDrawArrays(GL_POINTS, 1, 1);
  auto* mapped = static_cast<Rgba*>(glMapBufferRange(GL_ARRAY_BUFFER, 4, 8, GL_MAP_WRITE_BIT | extra));
  REQUIRE(mapped != nullptr);
  mapped[0] = mapped[1] = kGreen;
  if (extra == GL_MAP_FLUSH_EXPLICIT_BIT) glFlushMappedBufferRange(GL_ARRAY_BUFFER, 0, 8);
  CHECK(glUnmapBuffer(GL_ARRAY_BUFFER));
  glDrawArrays(GL_POINTS, 2, 2);
  CHECK(picture_is({".RGB"}));
  CHECK(read_buffer<Rgba>(GL_ARRAY_BUFFER, 4) == std::vector{kRed, kGreen, kGreen, kBlue});
}

TEST_CASE_METHOD(ColoredRow, "vertices stream through invalidating and unsynchronized maps", "[es3]") {
  const GLbitfield extra = GENERATE(GL_MAP_INVALIDATE_BUFFER_BIT, GL_MAP_UNSYNCHRONIZED_BIT);
  glFinish();
  GLint next = 0;
  for (const Rgba color : {kGreen, kYellow, kCyan, kWhite}) {
    auto* mapped =
        static_cast<Rgba*>(glMapBufferRange(GL_ARRAY_BUFFER, next * 4, 4, GL_MAP_WRITE_BIT | extra));
    REQUIRE(mapped != nullptr);
    *mapped = color;
    glUnmapBuffer(GL_ARRAY_BUFFER);
    glDrawArrays(GL_POINTS, next++, 1);
  }
  CHECK(picture_is({"GYCW"}));
}

TEST_CASE_METHOD(ColoredRow, "a mapping outlasts the buffer's first binding to a block", "[es3]") {
  const GLenum target = GENERATE(GL_UNIFORM_BUFFER, GL_TRANSFORM_FEEDBACK_BUFFER);
  for (int i = 0; i < 8; ++i) {  // Streaming packs the buffer with others.
    glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof kRed, &kRed);
    glDrawArrays(GL_POINTS, 0, 1);
  }
  auto* mapped = static_cast<Rgba*>(glMapBufferRange(GL_ARRAY_BUFFER, 0, 3 * sizeof(Rgba), GL_MAP_WRITE_BIT));
  glBindBufferBase(target, 0, colors);
  std::fill_n(mapped, 3, kGreen);
  glUnmapBuffer(GL_ARRAY_BUFFER);
  glDrawArrays(GL_POINTS, 1, 3);
  CHECK(picture_is({"RGGB"}));
}

TEST_CASE_METHOD(ColoredRow, "invalidating a whole buffer spares earlier draws, even unsynchronized",
                 "[es3]") {
  glDrawArrays(GL_POINTS, 0, 2);
  const GLbitfield access = GL_MAP_WRITE_BIT | GL_MAP_INVALIDATE_BUFFER_BIT | GL_MAP_UNSYNCHRONIZED_BIT;
  std::fill_n(static_cast<Rgba*>(glMapBufferRange(GL_ARRAY_BUFFER, 0, 4 * sizeof(Rgba), access)), 4, kGreen);
  glUnmapBuffer(GL_ARRAY_BUFFER);
  glDrawArrays(GL_POINTS, 2, 2);
  CHECK(picture_is({"RRGG"}));
}

TEST_CASE_METHOD(ColoredRow, "invalidating a buffer through its unwritten part spares earlier draws",
                 "[es3]") {
  glBufferData(GL_ARRAY_BUFFER, 4 * sizeof(Rgba), nullptr, GL_DYNAMIC_DRAW);
  glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof kRed, &kRed);
  glDrawArrays(GL_POINTS, 0, 1);
  for (const auto& [index, extra] :
       {std::pair{2, GL_MAP_INVALIDATE_BUFFER_BIT}, std::pair{0, GL_MAP_UNSYNCHRONIZED_BIT}}) {
    *static_cast<Rgba*>(glMapBufferRange(GL_ARRAY_BUFFER, index * GLintptr{4}, 4, GL_MAP_WRITE_BIT | extra)) =
        kGreen;
    glUnmapBuffer(GL_ARRAY_BUFFER);
  }
  glDrawArrays(GL_POINTS, 2, 1);
  CHECK(picture_is({"R.G."}));
}

TEST_CASE_METHOD(ColoredRow, "an invalidated range of a large buffer in use starts blank, and keeps the rest",
                 "[es3]") {
  bind_colors(std::vector(1 << 20, kBlue));
  glDrawArrays(GL_POINTS, 0, 2);
  auto* mapped = static_cast<Rgba*>(glMapBufferRange(GL_ARRAY_BUFFER, sizeof(Rgba), 2 * sizeof(Rgba),
                                                     GL_MAP_WRITE_BIT | GL_MAP_INVALIDATE_RANGE_BIT));
  CHECK(mapped[0] == kBlank);
  std::fill_n(mapped, 2, kGreen);
  glUnmapBuffer(GL_ARRAY_BUFFER);
  glDrawArrays(GL_POINTS, 2, 2);
  CHECK(picture_is({"BBGB"}));
}

TEST_CASE_METHOD(ColoredRow, "a stream that maps a large buffer's tail writes only what it flushes",
                 "[es3]") {
  constexpr GLint kCount = 1 << 20;
  bind_colors(std::vector(kCount, kBlue));
  glDrawArrays(GL_POINTS, 0, 1);
  GLint next = 1;
  for (const GLbitfield extra : {0, GL_MAP_UNSYNCHRONIZED_BIT, 0}) {
    const GLbitfield access =
        GL_MAP_WRITE_BIT | GL_MAP_INVALIDATE_RANGE_BIT | GL_MAP_FLUSH_EXPLICIT_BIT | extra;
    *static_cast<Rgba*>(glMapBufferRange(GL_ARRAY_BUFFER, next * GLintptr{4}, (kCount - next) * GLintptr{4},
                                         access)) = kGreen;
    glFlushMappedBufferRange(GL_ARRAY_BUFFER, 0, sizeof(Rgba));
    glUnmapBuffer(GL_ARRAY_BUFFER);
    glDrawArrays(GL_POINTS, next++, 1);
  }
  CHECK(picture_is({"BGGG"}));
}

TEST_CASE_METHOD(ColoredRow, "a mapped buffer reports its range and refuses other use", "[es3]") {
  CHECK_GL_ERROR(glMapBufferRange(GL_ARRAY_BUFFER, 8, 12, GL_MAP_READ_BIT), GL_INVALID_VALUE);
  CHECK_GL_ERROR(glMapBufferRange(GL_ARRAY_BUFFER, 0, 4, 0), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glMapBufferRange(GL_ARRAY_BUFFER, 0, 4, GL_MAP_READ_BIT | GL_MAP_UNSYNCHRONIZED_BIT),
                 GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glUnmapBuffer(GL_ARRAY_BUFFER), GL_INVALID_OPERATION);
  REQUIRE(glMapBufferRange(GL_ARRAY_BUFFER, 4, 8, GL_MAP_WRITE_BIT) != nullptr);
  CHECK(buffer_parameter(GL_BUFFER_MAPPED) == GL_TRUE);
  CHECK(buffer_parameter(GL_BUFFER_MAP_OFFSET) == 4);
  CHECK(buffer_parameter(GL_BUFFER_MAP_LENGTH) == 8);
  CHECK_GL_ERROR(glMapBufferRange(GL_ARRAY_BUFFER, 0, 4, GL_MAP_READ_BIT), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glBufferSubData(GL_ARRAY_BUFFER, 4, 4, &kWhite), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glFlushMappedBufferRange(GL_ARRAY_BUFFER, 0, 4), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glDrawArrays(GL_POINTS, 0, 1), GL_INVALID_OPERATION);
  glBufferData(GL_ARRAY_BUFFER, 16, nullptr, GL_STATIC_DRAW);
  CHECK(buffer_parameter(GL_BUFFER_MAPPED) == GL_FALSE);
}

TEST_CASE_METHOD(ColoredRow, "copies between buffers keep their order among draws and writes", "[es3]") {
  make_buffer<Rgba>(GL_COPY_READ_BUFFER, {kGreen, kGreen});
  glDrawArrays(GL_POINTS, 0, 1);
  glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_ARRAY_BUFFER, 0, 0, 8);
  glBufferSubData(GL_COPY_READ_BUFFER, 4, 4, &kWhite);
  glCopyBufferSubData(GL_ARRAY_BUFFER, GL_ARRAY_BUFFER, 5, 9, 1);
  glBufferSubData(GL_ARRAY_BUFFER, 12, 4, &kCyan);
  glDrawArrays(GL_POINTS, 1, 3);
  CHECK(picture_is({"RGYC"}));
  CHECK_GL_ERROR(glCopyBufferSubData(GL_ARRAY_BUFFER, GL_ARRAY_BUFFER, 0, 4, 8), GL_INVALID_VALUE);
}

TEST_CASE("a uniform block follows its range and its buffer from draw to draw", "[es3]") {
  const Context gl({.width = 3, .height = 1});
  const GLuint program = use_fragment_shader(R"(#version 300 es
      layout(std140) uniform Paint { highp vec4 paint; };
      out highp vec4 color;
      void main() { color = paint; })");
  glUniformBlockBinding(program, 0, 2);
  const GLint alignment = std::max(16, get_integer(GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT));
  const GLuint buffer = make_buffer(GL_UNIFORM_BUFFER, alignment + 16, nullptr);
  glBufferSubData(GL_UNIFORM_BUFFER, 0, 16, kRed.normalized().data());
  glBufferSubData(GL_UNIFORM_BUFFER, alignment, 16, kGreen.normalized().data());
  glBindBufferBase(GL_UNIFORM_BUFFER, 2, buffer);
  draw_column(0);
  glBindBufferRange(GL_UNIFORM_BUFFER, 2, buffer, alignment, 16);
  draw_column(1);
  glBufferSubData(GL_UNIFORM_BUFFER, alignment, 16, kBlue.normalized().data());
  draw_column(2);
  CHECK(picture_is({"RGB"}));
}

TEST_CASE_METHOD(ColoredRow, "a persistent, coherent map stays good across draws", "[es31]") {
  SKIP_UNLESS(has_gl_extension("GL_EXT_buffer_storage"), "no GL_EXT_buffer_storage");
  constexpr GLbitfield kAccess = GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT_EXT | GL_MAP_COHERENT_BIT_EXT;
  GL_PROC(glBufferStorageEXT)(GL_ARRAY_BUFFER, 16, nullptr, kAccess);
  auto* mapped = static_cast<Rgba*>(glMapBufferRange(GL_ARRAY_BUFFER, 0, 16, kAccess));
  REQUIRE(mapped != nullptr);
  GLint next = 0;
  for (const Rgba color : {kGreen, kYellow, kCyan, kWhite}) {
    mapped[next] = color;
    glDrawArrays(GL_POINTS, next++, 1);
  }
  CHECK(picture_is({"GYCW"}));
  CHECK_GL_ERROR(glBufferData(GL_ARRAY_BUFFER, 16, nullptr, GL_STATIC_DRAW), GL_INVALID_OPERATION);
}

TEST_CASE("each draw sees the small writes before it to a large, busy buffer", "[es3]") {
  constexpr int kWidth = 64;
  constexpr GLintptr kBlock = 8192;
  const size_t size = GENERATE(32 << 10, 1 << 20);
  const GLenum usage = GENERATE(GL_STATIC_DRAW, GL_DYNAMIC_DRAW);
  const Context gl({.width = kWidth, .height = 1});
  use_program(
      "#version 300 es\nin vec4 position; void main() { gl_Position = position; gl_PointSize = 1.0; }",
      "#version 300 es\nuniform Block { highp vec4 color; }; out highp vec4 c; void main() { c = color; }");
  // It holds the vertices, their indices and the block.
  const GLuint buffer = make_buffer(GL_ARRAY_BUFFER, std::vector<std::byte>(size), usage);
  glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffer);
  glBindBufferRange(GL_UNIFORM_BUFFER, 0, buffer, kBlock, 16);
  enable_attribute(0, 2, GL_FLOAT);
  const std::vector<Point> points = row_of_points(kWidth);
  std::vector<Rgba> expected;
  for (GLushort x = 0; x < kWidth; ++x) {
    expected.push_back({static_cast<uint8_t>(x * 4), 255, 0, 255});
    glBufferSubData(GL_ARRAY_BUFFER, x % 3 * GLintptr{sizeof(Point)}, sizeof(Point), &points[x]);
    const GLushort index = x % 3;
    glBufferSubData(GL_ARRAY_BUFFER, 1024, sizeof index, &index);
    void* color =
        glMapBufferRange(GL_ARRAY_BUFFER, kBlock, 16, GL_MAP_WRITE_BIT | GL_MAP_INVALIDATE_RANGE_BIT);
    std::memcpy(color, expected.back().normalized().data(), 16);
    glUnmapBuffer(GL_ARRAY_BUFFER);
    // So many draws with no write make the buffer catch up.
    for (int draws = x == 20 ? 1200 : 1; draws > 0; --draws)
      x % 2 ? glDrawElements(GL_POINTS, 1, GL_UNSIGNED_SHORT, offset(1024))
            : glDrawArrays(GL_POINTS, index, 1);
    if (x == 20 || x == 40) glFinish();
  }
  CHECK(pixels_are({0, 0, kWidth, 1}, expected));
  make_buffer(GL_COPY_WRITE_BUFFER, std::vector<float>(1));
  glCopyBufferSubData(GL_ARRAY_BUFFER, GL_COPY_WRITE_BUFFER, kBlock, 0, sizeof(float));
  CHECK(read_buffer<float>(GL_COPY_WRITE_BUFFER, 1)[0] == expected.back().normalized()[0]);
}

}  // namespace
}  // namespace paneless::test
