// Program binaries outlive the release that wrote them.
#include <fstream>

#include "support/paths.h"
#include "support/test.h"

namespace paneless::test {
namespace {

GLuint use_binary(const std::vector<char>& binary) {
  const GLuint program = glCreateProgram();
  glProgramBinary(program, get_integer(GL_PROGRAM_BINARY_FORMATS), binary.data(),
                  static_cast<GLsizei>(binary.size()));
  REQUIRE(program_log(program) == "");
  glUseProgram(program);
  return program;
}

std::vector<char> binary_of(GLuint program) {
  GLint size = 0;
  glGetProgramiv(program, GL_PROGRAM_BINARY_LENGTH, &size);
  std::vector<char> binary(size);
  GLenum format = 0;
  glGetProgramBinary(program, size, nullptr, &format, binary.data());
  return binary;
}

// Paneless 0.1.0 wrote the file on lavapipe, for a fragment shader of GLSL ES 3.10 that amounts to this:
//   struct Lamp { vec4 color; bool lit; };
//   layout(std140, binding = 1) uniform Lamps { Lamp lamp; };
//   color = texture(map, uv) * gain + (lamp.lit ? lamp.color : vec4(0));
TEST_CASE("a binary of format 1 loads and draws, and can be saved again", "[es31]") {
  const Context gl;
  std::ifstream file(std::string(tests_folder()) + "/gl/program/program_of_format_1.bin", std::ios::binary);
  const GLuint loaded = use_binary({std::istreambuf_iterator<char>(file), {}});
  if (GENERATE(false, true)) use_binary(binary_of(loaded));

  glUniform1f(uniform("gain"), 1);
  make_texture(1, 1, {kRed});
  glBindBufferBase(GL_UNIFORM_BUFFER, 1, make_buffer<float>(GL_UNIFORM_BUFFER, {0, 1, 0, 0, 1, 0, 0, 0}));
  draw_quad();
  CHECK(viewport_is(kYellow));
}

TEST_CASE("a binary carries the source of its shaders", "[es3]") {
  const Context gl;
  const std::string source = "void main() { gl_FragColor = vec4(0, 1, 0, 1); }";
  const std::vector<char> binary = binary_of(use_fragment_shader(source));
  CHECK(std::string_view(binary.data(), binary.size()).find(source) != std::string_view::npos);
  use_binary(binary);
  draw_quad();
  CHECK(viewport_is(kGreen));
}

}  // namespace
}  // namespace paneless::test
