// Programs of desktop GL, and the stages between vertex and fragment.
#include "support/test.h"

namespace paneless::test {
namespace {

using Sources = std::vector<std::pair<GLenum, std::string>>;

constexpr const char* kVersion = "#version 430\n";
// One triangle that covers the viewport.
constexpr const char* kCover =
    "void main() { gl_Position = vec4(gl_VertexID % 2 * 4 - 1, gl_VertexID / 2 * 4 - 1, 0, 1); }";

GLuint use_stages(const Sources& sources, const std::vector<const char*>& captured = {}) {
  const GLuint program = glCreateProgram();
  for (const auto& [type, source] : sources) attach_shader(program, type, kVersion + source);
  glTransformFeedbackVaryings(program, static_cast<GLsizei>(captured.size()), captured.data(),
                              GL_INTERLEAVED_ATTRIBS);
  return link_and_use(program);
}

GLuint use_over_viewport(const std::string& fragment) {
  return use_stages({{GL_VERTEX_SHADER, kCover}, {GL_FRAGMENT_SHADER, fragment}});
}

Verdict draws(Rgba color) {
  glDrawArrays(GL_TRIANGLES, 0, 3);
  return viewport_is(color);
}

std::vector<float> capture_points(GLenum mode, GLsizei vertices, size_t floats) {
  glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0,
                   make_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, std::vector<float>(floats, -1)));
  glBeginTransformFeedback(GL_POINTS);
  glDrawArrays(mode, 0, vertices);
  glEndTransformFeedback();
  return read_buffer<float>(GL_TRANSFORM_FEEDBACK_BUFFER, floats);
}

bool has_gl_43() {
  return get_integer(GL_MAJOR_VERSION) * 10 + get_integer(GL_MINOR_VERSION) >= 43;
}

#define GL_43_CONTEXT()                               \
  SKIP_UNLESS(has_desktop_gl(), "no desktop OpenGL"); \
  const Context gl({.desktop = true});                \
  SKIP_UNLESS(has_gl_43(), "no OpenGL 4.3")

TEST_CASE("an array of scalars up to the limit reaches a geometry shader", "[es31]") {
  GL_43_CONTEXT();
  use_stages(
      {{GL_VERTEX_SHADER, "out float f[60]; void main() { for (int i = 0; i < 60; ++i) f[i] = i * 2; }"},
       {GL_GEOMETRY_SHADER, R"(layout(points) in; layout(points, max_vertices = 1) out;
                  in float f[][60]; out vec2 v; uniform int at = 57;
                  void main() { v = vec2(f[0][6], f[0][at]); EmitVertex(); })"}},
      {"v"});
  CHECK(capture_points(GL_POINTS, 1, 2) == std::vector<float>{12, 114});
}

TEST_CASE("blocks with locations match by those, whatever their names", "[es31]") {
  GL_43_CONTEXT();
  use_stages({{GL_VERTEX_SHADER,
               R"(layout(location = 0) out A { vec4 c; } a; layout(location = 1) out B { vec4 c; } b;
                  void main() {
                    gl_Position = vec4(gl_VertexID % 2 * 4 - 1, gl_VertexID / 2 * 4 - 1, 0, 1);
                    a.c = vec4(1, 0, 0, 1);
                    b.c = vec4(0, 1, 0, 1);
                  })"},
              {GL_FRAGMENT_SHADER,
               "layout(location = 1) in A { vec4 c; } a; out vec4 o; void main() { o = a.c; }"}});
  CHECK(draws(kGreen));
}

TEST_CASE("a geometry shader's outputs are captured, with the position as it wrote it", "[es31]") {
  GL_43_CONTEXT();
  const GLuint program = use_stages(
      {{GL_VERTEX_SHADER, "out B { float f[2]; } b; void main() { b.f[1] = gl_VertexID + 5; }"},
       {GL_GEOMETRY_SHADER,
        R"(layout(lines) in; layout(points, max_vertices = 2) out; in B { float f[2]; } b[]; out float f;
                void main() { for (int i = 0; i < 2; ++i) { f = b[i].f[1]; gl_Position = vec4(0, 0, -i, 1); EmitVertex(); } })"}},
      {"f", "gl_SkipComponents1", "gl_Position"});
  CHECK(capture_points(GL_LINES, 2, 12) == std::vector<float>{5, -1, 0, 0, 0, 1, 6, -1, 0, 0, -1, 1});
  GLint value = 0;
  glGetProgramiv(program, GL_GEOMETRY_INPUT_TYPE, &value);
  CHECK(value == GL_LINES);
  CHECK_GL_ERROR(glGetProgramiv(program, GL_TESS_GEN_MODE, &value), GL_INVALID_OPERATION);
}

TEST_CASE("the invocations of a control shader see each other's outputs", "[es31]") {
  GL_43_CONTEXT();
  use_stages({{GL_VERTEX_SHADER, "out float a; void main() { a = gl_VertexID + 1; }"},
              {GL_TESS_CONTROL_SHADER,
               R"(layout(vertices = 3) out; in float a[]; out float b[]; patch out float c[3];
                void main() { b[gl_InvocationID] = a[gl_InvocationID] * 10; barrier();
                  c[gl_InvocationID] = b[2 - gl_InvocationID]; gl_TessLevelOuter[gl_InvocationID] = 1; })"},
              {GL_TESS_EVALUATION_SHADER, R"(layout(isolines, point_mode) in; patch in float c[3]; out vec3 d;
                void main() { d = vec3(c[0], c[1], c[2]); })"}},
             {"d"});
  CHECK(capture_points(GL_PATCHES, 3, 3) == std::vector<float>{30, 20, 10});
}

TEST_CASE("without a control shader, a patch of any size goes through", "[es31]") {
  GL_43_CONTEXT();
  use_stages({{GL_VERTEX_SHADER, "out float a; void main() { a = gl_VertexID * 2; }"},
              {GL_TESS_EVALUATION_SHADER, R"(layout(isolines, point_mode) in; in float a[]; out float last;
                void main() { last = a[gl_PatchVerticesIn - 1]; })"}},
             {"last"});
  for (const int size : {2, 5}) {
    glPatchParameteri(GL_PATCH_VERTICES, size);
    CHECK(capture_points(GL_PATCHES, size, 1)[0] == static_cast<float>(2 * (size - 1)));
  }
}

TEST_CASE("a pipeline of desktop GL matches by location, and tolerates what does not match", "[es31]") {
  GL_43_CONTEXT();
  GLuint pipeline = 0;
  glGenProgramPipelines(1, &pipeline);
  glBindProgramPipeline(pipeline);
  const auto use = [&](GLenum type, GLbitfield bit, const std::string& source) {
    const std::array strings{kVersion, source.c_str()};
    glUseProgramStages(pipeline, bit, glCreateShaderProgramv(type, 2, strings.data()));
  };
  use(GL_GEOMETRY_SHADER, GL_GEOMETRY_SHADER_BIT,
      R"(layout(triangles) in; layout(triangle_strip, max_vertices = 3) out;
    layout(location = 2) out vec4 a; out float unread;
    void main() { for (int i = 0; i < 3; ++i) { a = vec4(0, 1, 0, 1); gl_Position = gl_in[i].gl_Position; EmitVertex(); } })");
  use(GL_FRAGMENT_SHADER, GL_FRAGMENT_SHADER_BIT,
      "layout(location = 2) in vec4 b; in float unwritten; out vec4 c; void main() { c = b + unwritten; }");
  CHECK_GL_ERROR(glDrawArrays(GL_TRIANGLES, 0, 3), GL_INVALID_OPERATION);
  use(GL_VERTEX_SHADER, GL_VERTEX_SHADER_BIT, kCover);
  CHECK(draws(kGreen));
}

TEST_CASE("uniforms start as their initializers, and doubles keep their bits", "[es31]") {
  GL_43_CONTEXT();
  const GLuint program = use_over_viewport(
      R"(uniform dmat2x3 m = dmat2x3(0, 0, 0, 0, 0, 1); uniform bool on[2] = bool[](false, true);
    out vec4 c; void main() { c = vec4(m[1].z, m[1].x > 1, on[0], on[1]); })");
  CHECK(draws(kRed));
  const std::array<double, 6> rows{0, 1 + 1e-12, 0, 0, 0, 0};
  GL_PROC(glUniformMatrix2x3dv)(uniform("m"), 1, GL_TRUE, rows.data());
  CHECK(draws(kGreen));
  std::array<double, 6> columns{};
  GL_PROC(glGetUniformdv)(program, uniform("m"), columns.data());
  CHECK(columns[3] == rows[1]);
  CHECK_GL_ERROR(glUniformMatrix2x3fv(uniform("m"), 1, GL_FALSE, std::array<float, 6>{}.data()),
                 GL_INVALID_OPERATION);
}

TEST_CASE("a choice of subroutines lasts until a program is used", "[es31]") {
  GL_43_CONTEXT();
  const GLuint program = use_over_viewport(
      R"(subroutine vec4 Color(); subroutine void Other(); subroutine uniform Color color; out vec4 c;
    subroutine(Color) vec4 red() { return vec4(1, 0, 0, 1); } subroutine(Color) vec4 blue() { return vec4(0, 0, 1, 1); }
    subroutine(Other) void other() {} void main() { c = color(); })");
  const auto choose = [&](const char* name) {
    const GLuint index = GL_PROC(glGetSubroutineIndex)(program, GL_FRAGMENT_SHADER, name);
    GL_PROC(glUniformSubroutinesuiv)(GL_FRAGMENT_SHADER, 1, &index);
  };
  choose("blue");
  CHECK_GL_ERROR(choose("other"), GL_INVALID_OPERATION);
  CHECK(draws(kBlue));
  glUseProgram(program);
  CHECK(draws(kRed));
}

TEST_CASE("a rectangle from an array of samplers is read by texels", "[es31]") {
  GL_43_CONTEXT();
  use_over_viewport(R"(layout(binding = 0) uniform sampler2DRect r[2]; uniform int i = 1; out vec4 c;
    void main() { c = texture(r[i], vec2(1.5, 0.5)) + texelFetch(r[i], textureSize(r[i]) - 1); })");
  glActiveTexture(GL_TEXTURE1);
  const std::array texels{kBlue, kRed, kGreen};
  glTexImage2D(GL_TEXTURE_RECTANGLE, 0, GL_RGBA8, 3, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels.data());
  CHECK(draws(kYellow));
}

TEST_CASE("integers of 64 bits keep them all, in uniforms, arithmetic and varyings", "[es31]") {
  GL_43_CONTEXT();
  SKIP_UNLESS(has_gl_extension("GL_ARB_gpu_shader_int64"), "no integers of 64 bits");
  const std::string extension = "#extension GL_ARB_gpu_shader_int64 : require\n";
  const GLuint program =
      use_stages({{GL_VERTEX_SHADER, extension + R"(uniform i64vec3 big; flat out u64vec3 passed;
    void main() { passed = big * 3 + 1; gl_Position = vec4(gl_VertexID % 2 * 4 - 1, gl_VertexID / 2 * 4 - 1, 0, 1); })"},
                  {GL_FRAGMENT_SHADER,
                   extension + R"(flat in u64vec3 passed; uniform uint high = 0x80000000u; out vec4 c;
    void main() {
      c = vec4(passed.x == 0x3000000000000004ul, int64_t(passed.y) >> 33 == -3, unpackUint2x32(passed.z) == uvec2(1, 0),
               max(int64_t(high), -1) == 2147483648l);
    })"}});
  const std::array<GLint64, 3> big{0x1000000000000001, -(GLint64{1} << 33), 0};
  GL_PROC(glUniform3i64vARB)(uniform("big"), 1, big.data());
  CHECK(draws(kWhite));
  std::array<GLint64, 3> stored{};
  GL_PROC(glGetUniformi64vARB)(program, uniform("big"), stored.data());
  CHECK(stored == big);
  CHECK_GL_ERROR(GL_PROC(glUniform3ui64ARB)(uniform("big"), 1, 2, 3), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(GL_PROC(glUniform3d)(uniform("big"), 1, 2, 3), GL_INVALID_OPERATION);
}

TEST_CASE("min3, mid3 and max3 sort three values in any order", "[es31]") {
  GL_43_CONTEXT();
  use_over_viewport(R"(#extension GL_AMD_shader_trinary_minmax : require
    uniform ivec3 v; out vec4 c;
    void main() { c = vec4(min3(v.x, v.y, v.z) == -4, mid3(v, v.yzx, v.zxy) == ivec3(2), max3(v.x, v.y, 1.0 * v.z) == 9, 1); })");
  std::array<GLint, 3> values{-4, 2, 9};
  do {
    glUniform3iv(uniform("v"), 1, values.data());
    CHECK(draws(kWhite));
  } while (std::ranges::next_permutation(values).found);
}

TEST_CASE("an array of scalars can have all the uniform components", "[es31]") {
  GL_43_CONTEXT();
  const GLint count = get_integer(GL_MAX_FRAGMENT_UNIFORM_COMPONENTS);
  CHECK(count == 4 * get_integer(GL_MAX_FRAGMENT_UNIFORM_VECTORS));
  use_over_viewport(
      "uniform float u[gl_MaxFragmentUniformComponents]; out vec4 c; void main() { c = vec4(u[u.length() - "
      "1]); }");
  glUniform1f(uniform(("u[" + std::to_string(count - 1) + "]").c_str()), 1);
  CHECK(draws(kWhite));
}

TEST_CASE("an image unit whose format has another size than the texture's reads as zero", "[es31]") {
  GL_43_CONTEXT();
  const GLuint texture = make_texture(1, 1, {kWhite});
  use_over_viewport(
      "layout(rgba8) readonly uniform image2D image; out vec4 c; void main() { c = imageLoad(image, "
      "ivec2(0)); }");
  glBindImageTexture(0, texture, 0, GL_FALSE, 0, GL_READ_ONLY, GL_RGBA8);
  CHECK(draws(kWhite));
  glBindImageTexture(0, texture, 0, GL_FALSE, 0, GL_READ_ONLY, GL_RGBA32F);
  CHECK(draws(kBlank));
}

}  // namespace
}  // namespace paneless::test
