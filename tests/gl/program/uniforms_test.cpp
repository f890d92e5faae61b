#include "support/test.h"

namespace paneless::test {
namespace {

TEST_CASE("uniforms of every shape reach the shader, and read back") {
  const Context gl;
  const GLuint program = use_fragment_shader(R"(precision mediump float;
    struct S { bvec2 flags; mat3 turn; };
    uniform S s[2];
    uniform float weights[3];
    void main() { gl_FragColor = vec4(s[1].flags, s[0].turn[2].y, weights[2]); })");
  glUniform2f(uniform("s[1].flags"), -0.0F, 0.25F);
  const std::array<float, 9> turn{0, 0, 0, 0, 0, 0, 0, 1, 0};
  glUniformMatrix3fv(uniform("s[0].turn"), 1, GL_FALSE, turn.data());
  const std::array<float, 4> too_many{0.5F, 1, 7, 7};
  glUniform1fv(uniform("weights[1]"), 4, too_many.data());
  draw_quad();
  CHECK(viewport_is(kCyan));

  std::array<GLint, 2> flags{};
  glGetUniformiv(program, uniform("s[1].flags"), flags.data());
  CHECK(flags == std::array{0, 1});
  std::array<float, 9> stored{};
  glGetUniformfv(program, uniform("s[0].turn"), stored.data());
  CHECK(stored == turn);
}

TEST_CASE("the elements of an array have rising bindings only if it declares one", "[es31]") {
  const std::string layout = GENERATE("", "layout(binding = 0) ");
  const GLint expected = layout.empty() ? 0 : 1;
  const Context gl;
  const GLuint program = use_fragment_shader("#version 310 es\nprecision mediump float; out vec4 color;" +
                                             layout + "uniform sampler2D maps[2];" + layout +
                                             "uniform Tint { vec4 value; } tints[2]; void main() { color = "
                                             "texture(maps[1], vec2(0)) + tints[1].value; }");
  GLint binding = -1;
  glGetUniformiv(program, uniform("maps[1]"), &binding);
  CHECK(binding == expected);
  glGetActiveUniformBlockiv(program, glGetUniformBlockIndex(program, "Tint[1]"), GL_UNIFORM_BLOCK_BINDING,
                            &binding);
  CHECK(binding == expected);
}

TEST_CASE("a uniform call that does not fit changes nothing") {
  const Context gl;
  CHECK_GL_ERROR(glUniform1f(-1, 0), GL_INVALID_OPERATION);
  use_color(kGreen);
  const std::array<float, 8> values{};
  CHECK_GL_ERROR(glUniform1f(-1, 0), GL_NO_ERROR);
  CHECK_GL_ERROR(glUniform3f(uniform("color"), 0, 0, 0), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glUniform4i(uniform("color"), 0, 0, 0, 0), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glUniform4fv(uniform("color"), 2, values.data()), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glUniform4fv(uniform("color"), -1, values.data()), GL_INVALID_VALUE);
  CHECK_GL_ERROR(glUniform4fv(-2, 1, values.data()), GL_INVALID_OPERATION);
  draw_quad();
  CHECK(viewport_is(kGreen));
}

TEST_CASE("samplers in structures read their units through a loop and a call") {
  const Context gl;
  use_fragment_shader(R"(precision mediump float;
    struct Layer { float weight; sampler2D map; };
    uniform Layer layers[2];
    vec4 read(Layer layer) { return texture2D(layer.map, vec2(0)) * layer.weight; }
    void main() { for (int i = 0; i < 2; ++i) gl_FragColor += read(layers[i]); })");
  make_texture(1, 1, {kRed});
  glActiveTexture(GL_TEXTURE3);
  make_texture(1, 1, {kBlue});
  glUniform1f(uniform("layers[0].weight"), 1);
  glUniform1f(uniform("layers[1].weight"), 1);
  draw_quad();
  CHECK(viewport_is(kRed));
  glUniform1i(uniform("layers[1].map"), 3);
  CHECK_GL_ERROR(glUniform1i(uniform("layers[1].map"), -1), GL_INVALID_VALUE);
  draw_quad();
  CHECK(viewport_is(kMagenta));
}

TEST_CASE("samplers of two types cannot read one unit") {
  const Context gl;
  use_fragment_shader(R"(uniform sampler2D flat_map; uniform samplerCube cube_map;
    void main() { gl_FragColor = texture2D(flat_map, vec2(0)) + textureCube(cube_map, vec3(1)); })");
  CHECK_GL_ERROR(draw_quad(), GL_INVALID_OPERATION);
  glUniform1i(uniform("cube_map"), 1);
  CHECK_GL_ERROR(draw_quad(), GL_NO_ERROR);
}

TEST_CASE("a block reads its binding at the offsets that the program reports", "[es3]") {
  const Context gl;
  const GLuint program = use_fragment_shader(R"(#version 300 es
    precision highp float;
    uniform Block { float pad; bool on; layout(row_major) mat2 m; };
    out vec4 color;
    void main() { color = vec4(on, m[1].x, m[0].y, 1); })");
  const std::array names = {"on", "m"};
  std::array<GLuint, 2> indices{};
  std::array<GLint, 2> offsets{};
  glGetUniformIndices(program, 2, names.data(), indices.data());
  glGetActiveUniformsiv(program, 2, indices.data(), GL_UNIFORM_OFFSET, offsets.data());
  std::vector<float> data(12);
  data.at(offsets[0] / 4) = 1;
  data.at(offsets[1] / 4 + 1) = 1;
  glBindBufferBase(GL_UNIFORM_BUFFER, 5, make_buffer(GL_UNIFORM_BUFFER, data));
  glUniformBlockBinding(program, glGetUniformBlockIndex(program, "Block"), 5);
  draw_quad();
  CHECK(viewport_is(kYellow));
}

}  // namespace
}  // namespace paneless::test
