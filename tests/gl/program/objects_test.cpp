#include "support/test.h"

namespace paneless::test {
namespace {

constexpr const char* kGreenShader = "void main() { gl_FragColor = vec4(0, 1, 0, 1); }";

GLint program_value(GLuint program, GLenum name) {
  GLint value = -1;
  glGetProgramiv(program, name, &value);
  return value;
}

GLuint attached_shader(GLuint program, GLsizei index) {
  std::array<GLuint, 2> shaders{};
  glGetAttachedShaders(program, 2, nullptr, shaders.data());
  return shaders.at(index);
}

GLuint separable(GLenum type, const std::string& body) {
  const std::string source = "#version 310 es\nprecision highp float;\n" + body;
  const char* text = source.c_str();
  const GLuint program = glCreateShaderProgramv(type, 1, &text);
  REQUIRE(program_log(program) == "");
  return program;
}

TEST_CASE("a deleted program and its shaders live until it is no longer in use") {
  const Context gl;
  const GLuint program = use_fragment_shader(kGreenShader);
  const GLuint shader = attached_shader(program, 0);
  glDeleteShader(shader);
  glDeleteProgram(program);
  draw_quad();
  CHECK(viewport_is(kGreen));
  CHECK(program_value(program, GL_DELETE_STATUS) == GL_TRUE);
  CHECK(glIsShader(shader));
  glUseProgram(0);
  CHECK_FALSE(glIsProgram(program));
  CHECK_FALSE(glIsShader(shader));
}

TEST_CASE("a program in use outlasts a link that fails, and follows one that succeeds") {
  const Context gl;
  const GLuint program = use_fragment_shader(kGreenShader);
  glDetachShader(program, attached_shader(program, 1));
  glLinkProgram(program);
  CHECK(program_value(program, GL_LINK_STATUS) == GL_FALSE);
  CHECK(program_log(program).ends_with("no fragment shader\n"));
  draw_quad();
  CHECK(viewport_is(kGreen));
  CHECK_GL_ERROR(glUseProgram(program), GL_INVALID_OPERATION);

  attach_shader(program, GL_FRAGMENT_SHADER, "void main() { gl_FragColor = vec4(1); }");
  glLinkProgram(program);
  draw_quad();
  CHECK(viewport_is(kWhite));
}

TEST_CASE("source strings are joined by their lengths") {
  const Context gl;
  const GLuint shader = glCreateShader(GL_VERTEX_SHADER);
  const std::array strings = {"void ma???", "in() {", "}"};
  const std::array lengths = {7, -1, 2};
  glShaderSource(shader, 3, strings.data(), lengths.data());
  CHECK_GL_ERROR(glShaderSource(shader, 1, nullptr, nullptr), GL_INVALID_VALUE);
  std::array<char, 32> text{};
  glGetShaderSource(shader, text.size(), nullptr, text.data());
  CHECK(std::string(text.data()) == "void main() {}");
  CHECK_GL_ERROR(glLinkProgram(shader), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glCompileShader(shader + 1), GL_INVALID_VALUE);
}

TEST_CASE("a binary loads into another program, unless it is damaged") {
  const Context gl;
  const GLuint original = use_color(kRed);
  std::vector<char> binary(program_value(original, GL_PROGRAM_BINARY_LENGTH_OES));
  const auto size = static_cast<GLsizei>(binary.size());
  GLenum format = 0;
  const auto get_binary = GL_PROC(glGetProgramBinaryOES);
  CHECK_GL_ERROR(get_binary(original, size - 1, nullptr, &format, binary.data()), GL_INVALID_OPERATION);
  get_binary(original, size, nullptr, &format, binary.data());

  const GLuint copy = glCreateProgram();
  GL_PROC(glProgramBinaryOES)(copy, format, binary.data(), size);
  glUseProgram(copy);
  set_color(kBlue);
  draw_quad();
  CHECK(viewport_is(kBlue));

  binary.back() ^= 1;
  CHECK_GL_ERROR(GL_PROC(glProgramBinaryOES)(copy, format, binary.data(), size), GL_NO_ERROR);
  CHECK(program_value(copy, GL_LINK_STATUS) == GL_FALSE);
}

TEST_CASE("a program cannot be linked while transform feedback is active with it", "[es3]") {
  const Context gl;
  const GLuint program = use_color(kRed);
  const char* varying = "gl_Position";
  glTransformFeedbackVaryings(program, 1, &varying, GL_INTERLEAVED_ATTRIBS);
  link_and_use(program);
  glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, make_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, 64, nullptr));
  glBeginTransformFeedback(GL_POINTS);
  CHECK_GL_ERROR(glUseProgram(0), GL_INVALID_OPERATION);
  glPauseTransformFeedback();
  CHECK_GL_ERROR(glLinkProgram(program), GL_INVALID_OPERATION);
  glEndTransformFeedback();
  CHECK_GL_ERROR(glLinkProgram(program), GL_NO_ERROR);
}

TEST_CASE("a program is separable only from its next link on", "[es31]") {
  const Context gl;
  const GLuint program = glCreateProgram();
  const auto is_separable = [&] {
    GLint value = -1;
    glGetProgramiv(program, GL_PROGRAM_SEPARABLE, &value);
    return value;
  };
  glProgramParameteri(program, GL_PROGRAM_SEPARABLE, GL_TRUE);
  CHECK(is_separable() == GL_FALSE);

  const GLuint shader = glCreateShader(GL_VERTEX_SHADER);
  const char* source = "#version 310 es\nvoid main() { gl_Position = vec4(0); }";
  glShaderSource(shader, 1, &source, nullptr);
  glCompileShader(shader);
  glAttachShader(program, shader);
  glLinkProgram(program);
  glProgramParameteri(program, GL_PROGRAM_SEPARABLE, GL_FALSE);
  CHECK(is_separable() == GL_TRUE);
}

TEST_CASE("the number of compiler threads is kept, and what needs no building is complete") {
  const Context gl;
  CHECK(get_integer(GL_MAX_SHADER_COMPILER_THREADS_KHR) == -1);
  GL_PROC(glMaxShaderCompilerThreadsKHR)(3);
  CHECK(get_integer(GL_MAX_SHADER_COMPILER_THREADS_KHR) == 3);
  GLint shader_status = GL_FALSE;
  GLint program_status = GL_FALSE;
  glGetShaderiv(glCreateShader(GL_VERTEX_SHADER), GL_COMPLETION_STATUS_KHR, &shader_status);
  glGetProgramiv(glCreateProgram(), GL_COMPLETION_STATUS_KHR, &program_status);
  CHECK(shader_status == GL_TRUE);
  CHECK(program_status == GL_TRUE);
}

TEST_CASE("a pipeline that is used for long draws alike throughout") {
  const Context gl({.width = 1, .height = 1});
  use_color(kGreen);
  int wrong = 0;
  for (int frame = 0; frame < 400; ++frame) {
    clear_to(kRed);
    draw_quad();
    wrong += read_pixel(0, 0) != kGreen ? 1 : 0;
  }
  CHECK(wrong == 0);
}

TEST_CASE("a pipeline joins separable programs whose varyings match", "[es31]") {
  const Context gl;
  const GLuint vertex = separable(GL_VERTEX_SHADER, R"(
    layout(location = 0) in vec4 position;
    uniform float level;
    out float named;
    layout(location = 3) out vec2 placed;
    void main() { gl_Position = position; named = level; placed = vec2(0, 1); })");
  const GLuint fragment = separable(GL_FRAGMENT_SHADER, R"(
    layout(location = 3) in vec2 other_name;
    in float named;
    out vec4 color;
    void main() { color = vec4(named, other_name, 1); })");
  GLuint pipeline = 0;
  glGenProgramPipelines(1, &pipeline);
  glBindProgramPipeline(pipeline);
  glUseProgramStages(pipeline, GL_VERTEX_SHADER_BIT, vertex);
  glUseProgramStages(pipeline, GL_FRAGMENT_SHADER_BIT, fragment);
  glActiveShaderProgram(pipeline, vertex);
  glUniform1f(glGetUniformLocation(vertex, "level"), 1);
  draw_quad();
  CHECK(viewport_is(kMagenta));

  glUseProgramStages(pipeline, GL_FRAGMENT_SHADER_BIT,
                     separable(GL_FRAGMENT_SHADER, "in vec3 named; void main() {}"));
  CHECK_GL_ERROR(glDrawArrays(GL_POINTS, 0, 1), GL_INVALID_OPERATION);
  glDeleteProgram(vertex);
  CHECK(glIsProgram(vertex));
  glDeleteProgramPipelines(1, &pipeline);
  CHECK_FALSE(glIsProgram(vertex));
}

TEST_CASE("one vertex program pairs with fragment programs that come and go", "[es31]") {
  const Context gl({.width = 3, .height = 1});
  GLuint pipeline = 0;
  glGenProgramPipelines(1, &pipeline);
  glBindProgramPipeline(pipeline);
  glUseProgramStages(
      pipeline, GL_VERTEX_SHADER_BIT,
      separable(GL_VERTEX_SHADER, "layout(location = 0) in vec4 p; void main() { gl_Position = p; }"));
  int x = 0;
  for (const std::string color : {"1, 0, 0", "0, 1, 0", "0, 0, 1"}) {
    const GLuint fragment =
        separable(GL_FRAGMENT_SHADER, "out vec4 c; void main() { c = vec4(" + color + ", 1); }");
    glUseProgramStages(pipeline, GL_FRAGMENT_SHADER_BIT, fragment);
    glViewport(x++, 0, 1, 1);
    draw_quad();
    glUseProgramStages(pipeline, GL_FRAGMENT_SHADER_BIT, 0);
    glDeleteProgram(fragment);
  }
  CHECK(picture_is({"RGB"}));
}

}  // namespace
}  // namespace paneless::test
