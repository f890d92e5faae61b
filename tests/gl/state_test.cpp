#include "support/test.h"

namespace paneless::test {
namespace {

template <class Value>
std::vector<Value> get(void (*query)(GLenum, Value*), GLenum name, size_t count) {
  constexpr auto kGuard = static_cast<Value>(77);
  std::vector<Value> values(count + 1, kGuard);
  query(name, values.data());
  CHECK(values.back() == kGuard);
  values.pop_back();
  return values;
}

void check_integers(std::initializer_list<std::pair<GLenum, GLint>> state) {
  for (const auto& [name, expected] : state) {
    CAPTURE(name);
    CHECK(get(glGetIntegerv, name, 1).front() == expected);
  }
}

void check_least(std::initializer_list<std::pair<GLenum, GLint>> limits) {
  for (const auto& [name, least] : limits) {
    CAPTURE(name);
    CHECK(get_integer(name) >= least);
  }
}

TEST_CASE("a new context has the specified state") {
  const Context gl({.target = Target::none});
  check_integers({{GL_ACTIVE_TEXTURE, GL_TEXTURE0},
                  {GL_BLEND_SRC_RGB, GL_ONE},
                  {GL_BLEND_DST_ALPHA, GL_ZERO},
                  {GL_BLEND_EQUATION_RGB, GL_FUNC_ADD},
                  {GL_CULL_FACE_MODE, GL_BACK},
                  {GL_FRONT_FACE, GL_CCW},
                  {GL_DEPTH_FUNC, GL_LESS},
                  {GL_DEPTH_WRITEMASK, GL_TRUE},
                  {GL_STENCIL_FUNC, GL_ALWAYS},
                  {GL_STENCIL_BACK_FAIL, GL_KEEP},
                  {GL_PACK_ALIGNMENT, 4},
                  {GL_UNPACK_ALIGNMENT, 4},
                  {GL_GENERATE_MIPMAP_HINT, GL_DONT_CARE},
                  {GL_CURRENT_PROGRAM, 0},
                  {GL_LINE_WIDTH, 1}});
  CHECK(get(glGetIntegerv, GL_VIEWPORT, 4) == std::vector{0, 0, 0, 0});
  CHECK(get(glGetFloatv, GL_DEPTH_RANGE, 2) == std::vector{0.f, 1.f});
  CHECK(get(glGetBooleanv, GL_COLOR_WRITEMASK, 4) == std::vector<GLboolean>(4, GL_TRUE));
}

TEST_CASE("each capability turns on and off, and only dithering starts on") {
  const Context gl;
  for (const GLenum name :
       {GL_BLEND, GL_CULL_FACE, GL_DEPTH_TEST, GL_DITHER, GL_POLYGON_OFFSET_FILL, GL_SAMPLE_ALPHA_TO_COVERAGE,
        GL_SAMPLE_COVERAGE, GL_SCISSOR_TEST, GL_STENCIL_TEST}) {
    CAPTURE(name);
    CHECK(glIsEnabled(name) == (name == GL_DITHER));
    glEnable(name);
    CHECK(get_integer(name) == GL_TRUE);
    glDisable(name);
    CHECK_FALSE(glIsEnabled(name));
  }
}

TEST_CASE("state reads back as it was set") {
  const Context gl({.depth_stencil = true});
  glBlendFuncSeparate(GL_SRC_ALPHA, GL_DST_COLOR, GL_CONSTANT_ALPHA, GL_SRC_COLOR);
  glStencilFuncSeparate(GL_BACK, GL_GEQUAL, 3, 0x5a);
  glStencilOpSeparate(GL_FRONT, GL_INCR, GL_DECR, GL_INVERT);
  glScissor(-1, 2, 3, 4);
  check_integers({{GL_BLEND_SRC_RGB, GL_SRC_ALPHA},
                  {GL_BLEND_DST_RGB, GL_DST_COLOR},
                  {GL_BLEND_SRC_ALPHA, GL_CONSTANT_ALPHA},
                  {GL_BLEND_DST_ALPHA, GL_SRC_COLOR},
                  {GL_STENCIL_BACK_FUNC, GL_GEQUAL},
                  {GL_STENCIL_BACK_REF, 3},
                  {GL_STENCIL_BACK_VALUE_MASK, 0x5a},
                  {GL_STENCIL_FUNC, GL_ALWAYS},
                  {GL_STENCIL_FAIL, GL_INCR},
                  {GL_STENCIL_PASS_DEPTH_FAIL, GL_DECR},
                  {GL_STENCIL_PASS_DEPTH_PASS, GL_INVERT},
                  {GL_RED_BITS, 8},
                  {GL_STENCIL_BITS, 8},
                  {GL_SAMPLES, 0}});
  CHECK(get(glGetIntegerv, GL_SCISSOR_BOX, 4) == std::vector{-1, 2, 3, 4});
  glDepthRangef(-1, 7);
  CHECK(get(glGetFloatv, GL_DEPTH_RANGE, 2) == std::vector{0.f, 1.f});
}

TEST_CASE("a query converts state to the type that is asked for") {
  const Context gl;
  glPolygonOffset(2.6f, -0.25f);
  CHECK(get_integer(GL_POLYGON_OFFSET_FACTOR) == 3);
  CHECK(get(glGetBooleanv, GL_POLYGON_OFFSET_UNITS, 1).front() == GL_TRUE);
  CHECK(get(glGetFloatv, GL_DEPTH_FUNC, 1).front() == GL_LESS);
  // Colours span the whole range of an integer.
  glClearColor(1, 0, 0.5f, 0);
  const std::vector<GLint> color = get(glGetIntegerv, GL_COLOR_CLEAR_VALUE, 4);
  CHECK(color[0] == INT32_MAX);
  CHECK(color[1] == 0);
  CHECK(color[2] == Approx(INT32_MAX / 2.0));
}

TEST_CASE("a bad setting gets its error and changes nothing") {
  const Context gl;
  CHECK_GL_ERROR(glEnable(GL_TEXTURE_2D), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glBlendFunc(GL_ZERO, GL_LESS), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glBlendEquationSeparate(GL_FUNC_SUBTRACT, GL_ONE), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glStencilOp(GL_ZERO, GL_ZERO, GL_LESS), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glStencilFuncSeparate(GL_CW, GL_LESS, 0, 0), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glDepthFunc(GL_KEEP), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glCullFace(GL_CW), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glLineWidth(0), GL_INVALID_VALUE);
  CHECK_GL_ERROR(glHint(GL_GENERATE_MIPMAP_HINT, GL_ONE), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glGetString(GL_RGBA), GL_INVALID_ENUM);
  CHECK_GL_ERROR(get(glGetIntegerv, GL_RGBA, 0), GL_INVALID_ENUM);
  check_integers({{GL_BLEND_SRC_RGB, GL_ONE},
                  {GL_BLEND_EQUATION_RGB, GL_FUNC_ADD},
                  {GL_STENCIL_FAIL, GL_KEEP},
                  {GL_LINE_WIDTH, 1}});
}

TEST_CASE("the first error is kept until it is read") {
  const Context gl;
  glLineWidth(-1);
  glEnable(GL_RGBA);
  CHECK(glGetError() == GL_INVALID_VALUE);
  CHECK(glGetError() == GL_NO_ERROR);
}

TEST_CASE("later versions' names and calls work only in those versions") {
  const Context gl;
  const auto unless = [](int version, GLenum error) { return gl_version() >= version ? GL_NO_ERROR : error; };
  CHECK_GL_ERROR(glEnable(GL_RASTERIZER_DISCARD), unless(30, GL_INVALID_ENUM));
  CHECK_GL_ERROR(glBindBuffer(GL_UNIFORM_BUFFER, 0), unless(30, GL_INVALID_ENUM));
  CHECK_GL_ERROR(get_integer(GL_MAX_UNIFORM_BLOCK_SIZE), unless(30, GL_INVALID_ENUM));
  CHECK_GL_ERROR(get_integer(GL_MAX_IMAGE_UNITS), unless(31, GL_INVALID_ENUM));
  CHECK_GL_ERROR(glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, 0), unless(30, GL_INVALID_OPERATION));
  CHECK_GL_ERROR(glMemoryBarrier(GL_ALL_BARRIER_BITS), unless(31, GL_INVALID_OPERATION));
}

TEST_CASE("limits reach what the reported version demands") {
  const Context gl;
  check_least({{GL_MAX_VERTEX_ATTRIBS, 8},
               {GL_MAX_VERTEX_UNIFORM_VECTORS, 128},
               {GL_MAX_VARYING_VECTORS, 8},
               {GL_MAX_TEXTURE_IMAGE_UNITS, 8},
               {GL_MAX_TEXTURE_SIZE, 64},
               {GL_SUBPIXEL_BITS, 4}});
  if (gl_version() < 30) return;
  check_least({{GL_MAX_VERTEX_ATTRIBS, 16},
               {GL_MAX_VARYING_VECTORS, 15},
               {GL_MAX_DRAW_BUFFERS, 4},
               {GL_MAX_SAMPLES, 4},
               {GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS, 32},
               {GL_MAX_VERTEX_UNIFORM_BLOCKS, 12},
               {GL_MAX_UNIFORM_BLOCK_SIZE, 16384},
               {GL_MAX_TRANSFORM_FEEDBACK_INTERLEAVED_COMPONENTS, 64}});
  if (gl_version() < 31) return;
  check_least({{GL_MAX_COMPUTE_WORK_GROUP_INVOCATIONS, 128},
               {GL_MAX_COMPUTE_SHARED_MEMORY_SIZE, 16384},
               {GL_MAX_COMPUTE_SHADER_STORAGE_BLOCKS, 4},
               {GL_MAX_COMPUTE_IMAGE_UNIFORMS, 4},
               {GL_MAX_SHADER_STORAGE_BLOCK_SIZE, 1 << 27},
               {GL_MAX_VERTEX_ATTRIB_STRIDE, 2048}});
}

TEST_CASE("the indexed extensions are those of the string", "[es3]") {
  const Context gl;
  CHECK(get_integer(GL_MAJOR_VERSION) * 10 + get_integer(GL_MINOR_VERSION) == gl_version());
  const GLint count = get_integer(GL_NUM_EXTENSIONS);
  REQUIRE(count > 0);
  for (GLint i = 0; i < count; ++i)
    CHECK(has_gl_extension(reinterpret_cast<const char*>(glGetStringi(GL_EXTENSIONS, i))));
  CHECK_GL_ERROR(glGetStringi(GL_EXTENSIONS, count), GL_INVALID_VALUE);
}

TEST_CASE("an indexed binding reads back with its range", "[es3]") {
  const Context gl;
  const GLuint buffer = make_buffer(GL_ARRAY_BUFFER, 1024, nullptr);
  glBindBufferRange(GL_UNIFORM_BUFFER, 3, buffer, 256, 64);
  const std::pair<GLenum, GLint64> state[] = {
      {GL_UNIFORM_BUFFER_BINDING, buffer}, {GL_UNIFORM_BUFFER_START, 256}, {GL_UNIFORM_BUFFER_SIZE, 64}};
  GLint64 value = -1;
  for (const auto& [name, expected] : state) {
    glGetInteger64i_v(name, 3, &value);
    CHECK(value == expected);
  }
  CHECK(get_integer(GL_UNIFORM_BUFFER_BINDING) == static_cast<GLint>(buffer));
  glDeleteBuffers(1, &buffer);
  glGetInteger64i_v(GL_UNIFORM_BUFFER_BINDING, 3, &value);
  CHECK(value == 0);
  CHECK_GL_ERROR(glBindBufferBase(GL_UNIFORM_BUFFER, get_integer(GL_MAX_UNIFORM_BUFFER_BINDINGS), 0),
                 GL_INVALID_VALUE);
}

TEST_CASE("thousands of names stay apart as others come and go") {
  const Context gl;
  std::vector<GLuint> names(3000);
  glGenBuffers(names.size(), names.data());
  for (GLuint far = 1; far < 200; ++far) names.push_back(far << 24);
  for (const GLuint name : names) glBindBuffer(GL_ARRAY_BUFFER, name);
  const auto is_deleted = [](size_t i) { return i * i % 7 < 2; };
  for (size_t i = 0; i < names.size(); ++i) {
    if (is_deleted(i)) glDeleteBuffers(1, &names[i]);
  }
  int wrong = 0;
  for (size_t i = 0; i < names.size(); ++i)
    wrong += (glIsBuffer(names[i]) == GL_TRUE) == is_deleted(i) ? 1 : 0;
  CHECK(wrong == 0);
}

}  // namespace
}  // namespace paneless::test
