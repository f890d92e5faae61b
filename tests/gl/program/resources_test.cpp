#include "support/test.h"

namespace paneless::test {
namespace {

GLint property(GLuint program, GLenum interface, const char* name, GLenum which) {
  GLint value = -2;
  glGetProgramResourceiv(program, interface, glGetProgramResourceIndex(program, interface, name), 1, &which,
                         1, nullptr, &value);
  return value;
}

TEST_CASE("an array is listed once and has a location for each element") {
  const Context gl;
  const GLuint program =
      use_fragment_shader("uniform lowp vec4 a[3], unused; void main() { gl_FragColor = a[2]; }");
  std::array<char, 8> name{};
  GLint size = 0;
  GLenum type = 0;
  glGetActiveUniform(program, 0, name.size(), nullptr, &size, &type, name.data());
  CHECK(std::string(name.data()) == "a[0]");
  CHECK(size == 3);
  CHECK(type == GL_FLOAT_VEC4);
  CHECK_GL_ERROR(glGetActiveUniform(program, 1, 0, nullptr, &size, &type, nullptr), GL_INVALID_VALUE);
  CHECK(uniform("a") == uniform("a[0]"));
  CHECK(uniform("a[2]") == uniform("a") + 2);
  for (const char* wrong : {"a[3]", "a[01]", "a[-1]", "a[]", "a[ 1]", "a[4294967297]", "unused", ""}) {
    CHECK(glGetUniformLocation(program, wrong) == -1);
  }
}

TEST_CASE("the program interface describes buffers and counters", "[es31]") {
  const Context gl;
  const GLuint program = use_compute_program(R"(#version 310 es
    layout(local_size_x = 2, local_size_y = 3) in;
    struct Item { vec3 place; uint ids[2]; };
    layout(std430, binding = 2) buffer List { bool full; Item items[]; } list;
    layout(binding = 0, offset = 4) uniform atomic_uint next;
    void main() { list.items[atomicCounterIncrement(next)].ids[1] = 1u; })");
  CHECK(property(program, GL_SHADER_STORAGE_BLOCK, "List", GL_BUFFER_BINDING) == 2);
  CHECK(property(program, GL_SHADER_STORAGE_BLOCK, "List", GL_BUFFER_DATA_SIZE) == 48);
  CHECK(property(program, GL_BUFFER_VARIABLE, "List.full", GL_TYPE) == GL_BOOL);
  CHECK(property(program, GL_BUFFER_VARIABLE, "List.items[0].ids", GL_OFFSET) == 28);
  CHECK(property(program, GL_BUFFER_VARIABLE, "List.items[0].ids", GL_TOP_LEVEL_ARRAY_SIZE) == 0);
  CHECK(property(program, GL_UNIFORM, "next", GL_OFFSET) == 4);
  CHECK(property(program, GL_UNIFORM, "next", GL_LOCATION) == -1);
  CHECK_GL_ERROR(property(program, GL_UNIFORM, "next", GL_BUFFER_BINDING), GL_INVALID_OPERATION);
  std::array<GLint, 3> size{};
  glGetProgramiv(program, GL_COMPUTE_WORK_GROUP_SIZE, size.data());
  CHECK(size == std::array{2, 3, 1});
}

TEST_CASE("where buffer textures are listed, they can have three channels", "[es31]") {
  const Context gl;
  SKIP_UNLESS(has_gl_extension("GL_OES_texture_buffer"), "no buffer textures");
  const GLuint buffer = make_buffer(GL_TEXTURE_BUFFER, std::vector<float>{1, 0, 1, 0, 1, 0});
  GL_PROC(glTexBufferOES)(GL_TEXTURE_BUFFER, GL_RGB32F, buffer);
  use_fragment_shader(R"(#version 310 es
    #extension GL_OES_texture_buffer : require
    uniform highp samplerBuffer texels; out mediump vec4 color;
    void main() { color = texelFetch(texels, 1); })");
  draw_quad();
  CHECK(viewport_is(kGreen));
}

}  // namespace
}  // namespace paneless::test
