// What a GPU converts in a compute shader must come out as on the host. On a CPU device that takes
// `discrete`.
#include <cstring>
#include <random>

#include "fixture.h"

namespace paneless::test {
namespace {

// Enough for the device to unpack. A read of one row is left to the host.
constexpr int kWidth = 67;
constexpr int kHeight = 62;
constexpr size_t kRowBytes = size_t{16} * kWidth + 16;
constexpr size_t kOffset = 8;

using Bytes = std::vector<uint8_t>;

struct Pair {
  GLenum format;
  GLenum type;
};

// Half of its words are floats around the range of colours.
Bytes noise(size_t size) {
  std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
  Bytes bytes(size);
  for (size_t at = 0; at + 4 <= size; at += 4) {
    uint32_t word = random();
    if (word % 2) word = (word & 0x807fffff) | (110 + word / 2 % 19) << 23;
    word &= 0xbfbfbfbf;  // So that no float or half is NaN, whose bits may differ.
    std::memcpy(&bytes[at], &word, 4);
  }
  return bytes;
}

Bytes read_rows(Pair pair) {
  Bytes bytes(kRowBytes * kHeight, 0x55);
  for (int y = 0; y < kHeight; ++y) {
    glPixelStorei(GL_PACK_SKIP_ROWS, y);
    glGetTextureSubImage(get_integer(GL_TEXTURE_BINDING_2D), 0, 0, y, 0, kWidth, 1, 1, pair.format, pair.type,
                         static_cast<GLsizei>(bytes.size() - kOffset), &bytes[kOffset]);
  }
  glPixelStorei(GL_PACK_SKIP_ROWS, 0);
  return bytes;
}

size_t count_differences(const Bytes& first, const Bytes& second) {
  size_t count = 0;
  for (size_t i = 0; i < first.size(); ++i) count += first[i] != second[i];
  return count;
}

// Each of the pairs goes into the format and comes out of it, by a buffer and by the program's memory.
void check_transfers(GLenum internal_format, Pair exact, std::initializer_list<Pair> pairs) {
  const Bytes given = noise(kRowBytes * kHeight);
  GLuint texture = 0;
  glGenTextures(1, &texture);
  glBindTexture(GL_TEXTURE_2D, texture);
  glTexStorage2D(GL_TEXTURE_2D, 1, internal_format, kWidth, kHeight);
  for (const Pair& pair : pairs) {
    INFO(std::hex << internal_format << " with " << pair.format << ", " << pair.type);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, kWidth, kHeight, pair.format, pair.type, &given[kOffset]);
    const Bytes unpacked_by_host = read_rows(exact);
    glClearTexImage(texture, 0, exact.format, exact.type, nullptr);
    make_buffer(GL_PIXEL_UNPACK_BUFFER, given);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, kWidth, kHeight, pair.format, pair.type, offset(kOffset));
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
    CHECK(count_differences(read_rows(exact), unpacked_by_host) == 0);

    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, kWidth, kHeight, exact.format, exact.type, given.data());
    const Bytes packed_by_host = read_rows(pair);
    make_buffer(GL_PIXEL_PACK_BUFFER, Bytes(given.size(), 0x55));
    glGetTexImage(GL_TEXTURE_2D, 0, pair.format, pair.type, const_cast<void*>(offset(kOffset)));
    CHECK(count_differences(read_buffer<uint8_t>(GL_PIXEL_PACK_BUFFER, given.size()), packed_by_host) == 0);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
  }
}

#define CONVERSION_CONTEXT()                                                                                \
  DESKTOP_CONTEXT(1);                                                                                       \
  SKIP_UNLESS(has_gl_extension("GL_ARB_get_texture_sub_image") && has_gl_extension("GL_ARB_clear_texture"), \
              "no rows")

TEST_CASE("pixel buffers convert colours as the program's memory does") {
  CONVERSION_CONTEXT();
  const bool swaps = GENERATE(false, true);
  glPixelStorei(GL_PACK_SWAP_BYTES, swaps);
  glPixelStorei(GL_UNPACK_SWAP_BYTES, swaps);
  const std::initializer_list<Pair> pairs = {{GL_RGB, GL_UNSIGNED_BYTE},
                                             {GL_RG, GL_UNSIGNED_SHORT},
                                             {GL_BGR, GL_SHORT},
                                             {GL_BGRA, GL_HALF_FLOAT},
                                             {GL_RGB, GL_FLOAT},
                                             {GL_RGB, GL_UNSIGNED_SHORT_5_6_5},
                                             {GL_BGRA, GL_UNSIGNED_INT_2_10_10_10_REV},
                                             {GL_RGB, GL_UNSIGNED_INT_10F_11F_11F_REV},
                                             {GL_RGB, GL_UNSIGNED_INT_5_9_9_9_REV}};
  check_transfers(GL_RGBA8, {GL_RGBA, GL_UNSIGNED_BYTE}, pairs);
  if (swaps) return;
  check_transfers(GL_RGB16, {GL_RGB, GL_UNSIGNED_SHORT}, pairs);
  check_transfers(GL_RG8_SNORM, {GL_RG, GL_FLOAT}, pairs);
  check_transfers(GL_RGBA16F, {GL_RGBA, GL_FLOAT}, pairs);
  check_transfers(GL_RGBA32F, {GL_RGBA, GL_FLOAT}, pairs);
}

TEST_CASE("pixel buffers convert integers, depths and stencil indices as the program's memory does") {
  CONVERSION_CONTEXT();
  const std::initializer_list<Pair> integers = {
      {GL_RGB_INTEGER, GL_BYTE}, {GL_BGRA_INTEGER, GL_UNSIGNED_SHORT}, {GL_RED_INTEGER, GL_UNSIGNED_INT}};
  check_transfers(GL_RGBA16I, {GL_RGBA_INTEGER, GL_SHORT}, integers);
  check_transfers(GL_RG32UI, {GL_RG_INTEGER, GL_UNSIGNED_INT}, integers);
  check_transfers(GL_DEPTH_COMPONENT16, {GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT},
                  {{GL_DEPTH_COMPONENT, GL_FLOAT}, {GL_DEPTH_COMPONENT, GL_UNSIGNED_INT}});
  check_transfers(
      GL_DEPTH24_STENCIL8, {GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8},
      {{GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8}, {GL_DEPTH_STENCIL, GL_FLOAT_32_UNSIGNED_INT_24_8_REV}});
}

// Has the device write the values to the start of a buffer.
template <class Element>
void copy_to(GLenum target, const std::vector<Element>& values) {
  make_buffer(GL_COPY_READ_BUFFER, values);
  glCopyBufferSubData(GL_COPY_READ_BUFFER, target, 0, 0,
                      static_cast<GLsizeiptr>(values.size() * sizeof(Element)));
}

TEST_CASE("an array that the device writes is converted again after each write") {
  DESKTOP_CONTEXT(1);
  capture_value("int(number.x * 4.0) + int(number.y)", "layout(location = 0) in vec2 number;");
  make_buffer(GL_ARRAY_BUFFER, 64, nullptr);
  glEnableVertexAttribArray(0);
  const auto values = [] { return captured(GL_POINTS, [] { glDrawArrays(GL_POINTS, 1, 2); }); };

  glVertexAttribPointer(0, 2, GL_DOUBLE, GL_FALSE, 0, nullptr);
  copy_to(GL_ARRAY_BUFFER, std::vector{0.0, 0.0, 0.25, 100.0, -3.5, 1e-320});
  CHECK(values() == std::vector{101, -14});
  copy_to(GL_ARRAY_BUFFER, std::vector{0.0, 0.0, 16777217.0, 0.0});
  CHECK(values() == std::vector{1 << 26, -14});
  const double by_host = 2;
  glBufferSubData(GL_ARRAY_BUFFER, 32, sizeof by_host, &by_host);
  CHECK(values() == std::vector{1 << 26, 8});

  glVertexAttribPointer(0, 1, GL_FIXED, GL_FALSE, 0, nullptr);
  copy_to(GL_ARRAY_BUFFER, std::vector{0, 0x18000, -0x8000});
  CHECK(values() == std::vector{6, -2});
  glVertexAttribPointer(0, 2, GL_SHORT, GL_FALSE, 5, offset(1));
  copy_to(GL_ARRAY_BUFFER, Bytes{0, 0, 0, 0, 0, 0, 1, 1, 3, 0, 0, 0xff, 0xff, 0, 0});
  CHECK(values() == std::vector{4 * 257 + 3, -4});
}

TEST_CASE("an array that many draws have converted is right after it changes") {
  DESKTOP_CONTEXT(1);
  capture_value("int(number)", "layout(location = 0) in float number;");
  make_buffer(GL_ARRAY_BUFFER, std::vector{1.0, 2.0, 3.0});
  glVertexAttribPointer(0, 1, GL_DOUBLE, GL_FALSE, 0, nullptr);
  glEnableVertexAttribArray(0);
  const auto draw = [] { glDrawArrays(GL_POINTS, 1, 2); };
  for (int i = 0; i < 8; ++i) CHECK(captured(GL_POINTS, draw) == std::vector{2, 3});
  const double changed = 7;
  const auto draw_around_change = [&] {
    draw();
    glBufferSubData(GL_ARRAY_BUFFER, 16, sizeof changed, &changed);
    draw();
  };
  CHECK(captured(GL_POINTS, draw_around_change) == std::vector{2, 3, 2, 7});
}

TEST_CASE("indices that the device has written restart at the program's index") {
  DESKTOP_CONTEXT(1);
  capture_value("gl_VertexID");
  make_buffer(GL_ELEMENT_ARRAY_BUFFER, 8, nullptr);
  copy_to(GL_ELEMENT_ARRAY_BUFFER, Bytes{0, 1, 255, 9, 4, 5, 6});
  glEnable(GL_PRIMITIVE_RESTART);
  glPrimitiveRestartIndex(9);
  CHECK(captured(GL_LINES, [] { glDrawElements(GL_LINE_STRIP, 6, GL_UNSIGNED_BYTE, offset(1)); }) ==
        std::vector{1, 255, 4, 5, 5, 6});
}

TEST_CASE("a query buffer gets the sum of several passes, in each size") {
  DESKTOP_CONTEXT(3);
  SKIP_UNLESS(has_gl_extension("GL_ARB_query_buffer_object"), "no query buffers");
  use_color(kRed);
  bind_positions(row_of_points(3));
  const GLuint query = begin_query(GL_SAMPLES_PASSED);
  glDrawArrays(GL_POINTS, 0, 3);
  glFlush();
  glDrawArrays(GL_POINTS, 0, 2);
  glEndQuery(GL_SAMPLES_PASSED);
  make_buffer(GL_QUERY_BUFFER, std::vector<GLuint>(5, 9));
  glGetQueryObjectuiv(query, GL_QUERY_RESULT, nullptr);
  glGetQueryObjectui64v(query, GL_QUERY_RESULT, static_cast<GLuint64*>(const_cast<void*>(offset(4))));
  glGetQueryObjectuiv(query, GL_QUERY_RESULT_AVAILABLE, static_cast<GLuint*>(const_cast<void*>(offset(12))));
  CHECK(read_buffer<GLuint>(GL_QUERY_BUFFER, 5) == std::vector<GLuint>{5, 5, 0, GL_TRUE, 9});
}

TEST_CASE("outputs must fit their feedback buffers, even in a stage that is not captured") {
  DESKTOP_CONTEXT(1);
  SKIP_UNLESS(gl_version() >= 44, "no layouts for feedback");
  const auto [outputs, complaint] =
      GENERATE(std::pair<std::string, std::string>(
                   "layout(xfb_offset = 0) out vec2 a; layout(xfb_offset = 4) out float b;", "overlaps"),
               std::pair<std::string, std::string>("layout(xfb_offset = 4, xfb_stride = 16) out vec4 a;",
                                                   "does not fit"));
  const GLuint program = glCreateProgram();
  attach_body(program, GL_VERTEX_SHADER, outputs + "void main() {}");
  if (GENERATE(false, true))
    attach_body(program, GL_GEOMETRY_SHADER,
                "layout(points) in; layout(points, max_vertices = 1) out; void main() {}");
  glLinkProgram(program);
  CHECK_THAT(program_log(program), Catch::Contains(complaint));
}

}  // namespace
}  // namespace paneless::test
