#include "geometry.h"
#include "support/test.h"

namespace paneless::test {
namespace {

template <class Value>
std::vector<uint8_t> bytes_of(std::initializer_list<Value> values) {
  const auto* bytes = reinterpret_cast<const uint8_t*>(values.begin());
  return {bytes, bytes + values.size() * sizeof(Value)};
}

struct Format {
  GLenum type;
  GLint size;
  bool normalized;
  std::vector<uint8_t> value;
  std::array<float, 4> expected;
};

// Draws the second of two vertices, at aligned and odd places, and compares its attribute in the shader.
void check_format(const Format& format) {
  for (const bool from_buffer : {false, true}) {
    for (const size_t padding : {0, 1, 2}) {
      CAPTURE(format.type, format.size, format.normalized, from_buffer, padding);
      const size_t stride = format.value.size() + padding;
      std::vector<uint8_t> data(padding + stride, 0x55);
      data.insert(data.end(), format.value.begin(), format.value.end());
      glBindBuffer(GL_ARRAY_BUFFER, 0);
      if (from_buffer) make_buffer(GL_ARRAY_BUFFER, data);
      glVertexAttribPointer(1, format.size, format.type, format.normalized, static_cast<GLsizei>(stride),
                            from_buffer ? offset(padding) : &data[padding]);
      glEnableVertexAttribArray(1);
      glUniform4fv(uniform("expected"), 1, format.expected.data());
      clear_to(kBlank);
      glDrawArrays(GL_POINTS, 1, 1);
      CHECK(viewport_is(kWhite));
    }
  }
}

void use_comparing_program() {
  const GLuint program = glCreateProgram();
  attach_shader(program, GL_VERTEX_SHADER, R"(
      attribute vec4 value;
      uniform vec4 expected;
      varying vec4 matches;
      void main() {
        gl_Position = vec4(0.0, 0.0, 0.0, 1.0);
        gl_PointSize = 1.0;
        matches = vec4(lessThan(abs(value - expected), vec4(0.005)));
      })");
  attach_shader(program, GL_FRAGMENT_SHADER,
                "varying lowp vec4 matches; void main() { gl_FragColor = matches; }");
  glBindAttribLocation(program, 1, "value");
  link_and_use(program);
}

TEST_CASE("each vertex format of ES 2.0 is read at any alignment") {
  const Context gl({.width = 1, .height = 1});
  use_comparing_program();
  const Format formats[] = {
      {GL_FLOAT, 1, false, bytes_of({2.5f}), {2.5, 0, 0, 1}},
      {GL_FLOAT, 3, true, bytes_of({2.5f, -3.f, 4.f}), {2.5, -3, 4, 1}},
      {GL_FIXED, 2, false, bytes_of({0x18000, -0x4000}), {1.5, -0.25, 0, 1}},
      {GL_UNSIGNED_BYTE, 3, true, bytes_of<GLubyte>({255, 51, 0}), {1, 0.2, 0, 1}},
      {GL_UNSIGNED_BYTE, 4, false, bytes_of<GLubyte>({255, 51, 0, 7}), {255, 51, 0, 7}},
      {GL_BYTE, 3, true, bytes_of<GLbyte>({127, -128, 64}), {1, -1, 0.504, 1}},
      {GL_BYTE, 1, false, bytes_of<GLbyte>({-5}), {-5, 0, 0, 1}},
      {GL_UNSIGNED_SHORT, 3, true, bytes_of<GLushort>({65535, 13107, 0}), {1, 0.2, 0, 1}},
      {GL_UNSIGNED_SHORT, 2, false, bytes_of<GLushort>({65535, 3}), {65535, 3, 0, 1}},
      {GL_SHORT, 4, true, bytes_of<GLshort>({32767, -32768, 0, 16384}), {1, -1, 0, 0.5}},
      {GL_SHORT, 3, false, bytes_of<GLshort>({-300, 2, 1}), {-300, 2, 1, 1}},
  };
  for (const Format& format : formats) check_format(format);
}

TEST_CASE("each vertex format of ES 3.0 is read at any alignment", "[es3]") {
  const Context gl({.width = 1, .height = 1});
  use_comparing_program();
  const GLuint packed = 2u << 30 | 0x200 << 20 | 0x1ff << 10 | 3;
  const Format formats[] = {
      {GL_HALF_FLOAT, 3, false, bytes_of<GLushort>({0x3c00, 0xc000, 0x3800}), {1, -2, 0.5, 1}},
      {GL_INT, 2, false, bytes_of({-70000, 5}), {-70000, 5, 0, 1}},
      {GL_INT, 2, true, bytes_of({INT32_MIN, 1 << 30}), {-1, 0.5, 0, 1}},
      {GL_UNSIGNED_INT, 1, false, bytes_of({1u << 31}), {2147483648.f, 0, 0, 1}},
      {GL_UNSIGNED_INT, 3, true, bytes_of({UINT32_MAX, 0u, 1u << 30}), {1, 0, 0.25, 1}},
      {GL_INT_2_10_10_10_REV, 4, false, bytes_of({packed}), {3, 511, -512, -2}},
      {GL_INT_2_10_10_10_REV, 4, true, bytes_of({packed}), {0.006, 1, -1, -1}},
      {GL_UNSIGNED_INT_2_10_10_10_REV, 4, false, bytes_of({packed}), {3, 511, 512, 2}},
      {GL_UNSIGNED_INT_2_10_10_10_REV, 4, true, bytes_of({packed}), {0.003, 0.5, 0.5, 0.667}},
  };
  for (const Format& format : formats) check_format(format);
}

TEST_CASE("integer attributes keep their values, from arrays and as constants", "[es3]") {
  const Context gl({.width = 1, .height = 1});
  use_program(R"(#version 300 es
      layout(location = 1) in ivec4 small;
      layout(location = 2) in uvec4 large;
      out vec4 matches;
      void main() {
        gl_Position = vec4(0, 0, 0, 1);
        gl_PointSize = 1.0;
        matches = vec4(small == ivec4(-3, 4, -5, 1), large == uvec4(0xfffffffeu, 1u, 2u, 3u), true, true);
      })",
              "#version 300 es\nin lowp vec4 matches; out lowp vec4 color; void main() { color = matches; }");
  const GLbyte small[] = {-3, 4, -5};
  glVertexAttribIPointer(1, 3, GL_BYTE, 0, small);
  glEnableVertexAttribArray(1);
  glVertexAttribI4ui(2, 0xfffffffe, 1, 2, 3);
  glDrawArrays(GL_POINTS, 0, 1);
  CHECK(viewport_is(kWhite));
  CHECK_GL_ERROR(glVertexAttribIPointer(1, 3, GL_FLOAT, 0, small), GL_INVALID_ENUM);
}

TEST_CASE("a disabled attribute has the value that was current at each draw") {
  const Context gl({.width = 4, .height = 1});
  use_vertex_colors();
  bind_colors({kWhite, kWhite, kWhite, kBlue});
  bind_positions(row_of_points(4));
  glDisableVertexAttribArray(1);
  glDrawArrays(GL_POINTS, 0, 1);
  glVertexAttrib1f(1, 1);
  glDrawArrays(GL_POINTS, 1, 1);
  glVertexAttrib2f(1, 0, 1);
  glDrawArrays(GL_POINTS, 2, 1);
  glEnableVertexAttribArray(1);
  glDrawArrays(GL_POINTS, 3, 1);
  CHECK(picture_is({"KRGB"}));
}

TEST_CASE("a client array is read during the draw, beside a buffer") {
  const Context gl({.width = 3, .height = 1});
  use_vertex_colors();
  bind_positions(row_of_points(3));
  glBindBuffer(GL_ARRAY_BUFFER, 0);
  Rgba colors[] = {kRed, kGreen, kWhite};
  enable_attribute(1, 4, GL_UNSIGNED_BYTE, 0, colors);
  glDrawArrays(GL_POINTS, 0, 2);
  colors[0] = colors[1] = colors[2] = kBlue;
  glDrawElements(GL_POINTS, 1, GL_UNSIGNED_BYTE, std::array<GLubyte, 1>{2}.data());
  colors[2] = kWhite;
  CHECK(picture_is({"RGB"}));
}

TEST_CASE("attributes interleave, and one that the program lacks is not read") {
  const Context gl({.width = 2, .height = 1});
  use_vertex_colors();
  enable_attribute(5, 4, GL_FLOAT);  // A null client pointer.
  struct Vertex {
    Rgba color;
    Point position;
  };
  make_buffer<Vertex>(GL_ARRAY_BUFFER, {{kRed, {0.5, 0}}, {kGreen, {-0.5, 0}}});
  enable_attribute(0, 2, GL_FLOAT, sizeof(Vertex), offset(offsetof(Vertex, position)));
  enable_attribute(1, 4, GL_UNSIGNED_BYTE, sizeof(Vertex));
  glDrawArrays(GL_POINTS, 0, 2);
  CHECK(picture_is({"GR"}));
}

TEST_CASE("a vertex array object holds its attributes and indices, even deleted buffers") {
  const Context gl({.width = 2, .height = 1});
  use_vertex_colors();
  GLuint arrays[2] = {};
  GL_PROC(glGenVertexArraysOES)(2, arrays);
  CHECK_FALSE(GL_PROC(glIsVertexArrayOES)(arrays[0]));
  GLuint colors[2] = {};
  for (const GLubyte i : {0, 1}) {
    GL_PROC(glBindVertexArrayOES)(arrays[i]);
    bind_positions(row_of_points(2));
    colors[i] = bind_colors(std::vector(2, i ? kGreen : kRed));
    make_buffer<GLubyte>(GL_ELEMENT_ARRAY_BUFFER, {i});
  }
  glDeleteBuffers(1, &colors[0]);
  for (const GLuint array : arrays) {
    GL_PROC(glBindVertexArrayOES)(array);
    glDrawElements(GL_POINTS, 1, GL_UNSIGNED_BYTE, nullptr);
  }
  CHECK(picture_is({"RG"}));

  GL_PROC(glDeleteVertexArraysOES)(2, arrays);
  CHECK(get_integer(GL_VERTEX_ARRAY_BINDING) == 0);
  CHECK(get_integer(GL_ELEMENT_ARRAY_BUFFER_BINDING) == 0);
  CHECK_GL_ERROR(GL_PROC(glBindVertexArrayOES)(arrays[0]), GL_INVALID_OPERATION);
}

TEST_CASE("a bad attribute pointer is refused, and the old one stays") {
  const Context gl;
  const GLuint buffer = make_buffer(GL_ARRAY_BUFFER, 64, nullptr);
  glVertexAttribPointer(2, 3, GL_SHORT, GL_TRUE, 10, offset(6));
  CHECK_GL_ERROR(glVertexAttribPointer(2, 5, GL_FLOAT, GL_FALSE, 0, nullptr), GL_INVALID_VALUE);
  CHECK_GL_ERROR(glVertexAttribPointer(2, 4, GL_FLOAT, GL_FALSE, -1, nullptr), GL_INVALID_VALUE);
  CHECK_GL_ERROR(glVertexAttribPointer(2, 4, GL_RGBA, GL_FALSE, 0, nullptr), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glEnableVertexAttribArray(get_integer(GL_MAX_VERTEX_ATTRIBS)), GL_INVALID_VALUE);
  const std::pair<GLenum, GLint> state[] = {
      {GL_VERTEX_ATTRIB_ARRAY_SIZE, 3},       {GL_VERTEX_ATTRIB_ARRAY_TYPE, GL_SHORT},
      {GL_VERTEX_ATTRIB_ARRAY_NORMALIZED, 1}, {GL_VERTEX_ATTRIB_ARRAY_STRIDE, 10},
      {GL_VERTEX_ATTRIB_ARRAY_ENABLED, 0},    {GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING, buffer},
  };
  for (const auto& [name, expected] : state) {
    GLint value = -1;
    glGetVertexAttribiv(2, name, &value);
    CHECK(value == expected);
  }
  void* pointer = nullptr;
  glGetVertexAttribPointerv(2, GL_VERTEX_ATTRIB_ARRAY_POINTER, &pointer);
  CHECK(pointer == offset(6));
}

TEST_CASE("an instanced attribute advances by its divisor", "[es3]") {
  const Context gl({.width = 6, .height = 1});
  use_program(R"(#version 300 es
      layout(location = 1) in vec4 color;
      out vec4 shade;
      void main() {
        gl_Position = vec4((float(gl_InstanceID) + 0.5) / 3.0 - 1.0, 0, 0, 1);
        gl_PointSize = 1.0;
        shade = gl_VertexID == 7 ? color : vec4(1);
      })",
              "#version 300 es\nin lowp vec4 shade; out lowp vec4 color; void main() { color = shade; }");
  const std::vector colors = {kRed, kGreen, kBlue, kYellow, kCyan};
  if (GENERATE(true, false)) {
    bind_colors(colors);
  } else {
    enable_attribute(1, 4, GL_UNSIGNED_BYTE, 0, colors.data());
  }
  glVertexAttribDivisor(1, 1);
  glDrawArraysInstanced(GL_POINTS, 7, 1, 5);
  CHECK(picture_is({"RGBYC."}));
  glVertexAttribDivisor(1, 2);
  glDrawElementsInstanced(GL_POINTS, 1, GL_UNSIGNED_BYTE, std::array<GLubyte, 1>{7}.data(), 5);
  CHECK(picture_is({"RRGGB."}));
  glVertexAttribDivisor(1, UINT32_MAX);
  glDrawArraysInstanced(GL_POINTS, 7, 1, 3);
  glDrawArraysInstanced(GL_POINTS, 0, 1, 0);
  CHECK(picture_is({"RRRGB."}));
  CHECK_GL_ERROR(glDrawArraysInstanced(GL_POINTS, 0, 1, -1), GL_INVALID_VALUE);
}

TEST_CASE("an attribute reads from any binding, whose stride may be zero", "[es31]") {
  const Context gl({.width = 2, .height = 1});
  use_vertex_colors();
  CHECK_GL_ERROR(glVertexAttribBinding(1, 3), GL_INVALID_OPERATION);
  GLuint array = 0;
  glGenVertexArrays(1, &array);
  glBindVertexArray(array);
  bind_positions(row_of_points(2));
  const GLuint colors = make_buffer<Rgba>(GL_ARRAY_BUFFER, {kWhite, kWhite, kRed, kGreen});
  glEnableVertexAttribArray(1);
  glVertexAttribFormat(1, 4, GL_UNSIGNED_BYTE, GL_TRUE, 4);
  glVertexAttribBinding(1, 3);
  glBindVertexBuffer(3, colors, 4, 4);
  glDrawArrays(GL_POINTS, 0, 2);
  CHECK(picture_is({"RG"}));
  glBindVertexBuffer(3, colors, 8, 0);
  glDrawArrays(GL_POINTS, 0, 2);
  CHECK(picture_is({"GG"}));
  CHECK_GL_ERROR(glBindVertexBuffer(3, colors, -4, 0), GL_INVALID_VALUE);
}

}  // namespace
}  // namespace paneless::test
