// Shaders that the specifications refuse or leave undefined, and that other drivers run.
#include "gl/legacy/fixture.h"

namespace paneless::test {
namespace {

struct Compiled {
  bool ok;
  std::string log;
};

Compiled compile_fragment(const std::string& source) {
  const GLuint shader = glCreateShader(GL_FRAGMENT_SHADER);
  const char* text = source.c_str();
  glShaderSource(shader, 1, &text, nullptr);
  glCompileShader(shader);
  GLint status = GL_FALSE;
  glGetShaderiv(shader, GL_COMPILE_STATUS, &status);
  return {status == GL_TRUE, shader_log(shader)};
}

TEST_CASE("a harmless slip in desktop GLSL gets a warning") {
  LEGACY_CONTEXT(1, 1);
  make_texture(1, 1, {kGreen});
  const std::pair<const char*, const char*> rows[] = {
      {"#version 330\nout vec4 c;\n#extension GL_ARB_gpu_shader5 : enable\n"
       "void main() { c = vec4(0, bitCount(4), 0, 1); }\n#extension all : disable\n",
       "0:3: #extension must come before"},
      {"void main() { float g = 0.5; g *= 2; gl_FragColor = vec4(0, min(g, 1), 0, 1); }",
       "an integer to a float"},
      {"#version 330\n#line 7 \"lib/colours.glsl\"\nout vec4 c; void main() { c = vec4(0, __LINE__ == 7, 0, "
       "1); }",
       "the name is ignored"},
      {"#version 330\nuniform sampler2D t[2]; out vec4 c;\n"
       "void main() { for (int i = 0; i < 2; ++i) c += 0.5 * texture(t[i], vec2(0)); }",
       "indexing samplers"},
      {"#version 450\nuniform sampler2D t; out vec4 c;\n"
       "void main() { c = texture2D(t, vec2(0)) * texture2DLod(t, vec2(0), 0); }",
       "'texture2D' was removed"},
  };
  for (const auto& [source, warning] : rows) {
    INFO(source);
    CHECK_THAT(compile_fragment(source).log, Catch::StartsWith("WARNING") && Catch::Contains(warning));
    clear_to(kRed);
    use_stages({{GL_FRAGMENT_SHADER, source}});
    draw_quad();
    CHECK(viewport_is(kGreen));
  }
}

TEST_CASE("a function of GLSL 1.10 can return a structure that holds an array") {
  LEGACY_CONTEXT(1, 1);
  use_stages({{GL_FRAGMENT_SHADER, R"(struct S { vec4 a[2]; };
    S f() { S s; s.a[1] = vec4(0, 1, 0, 1); return s; }
    void main() { gl_FragColor = f().a[1]; })"}});
  draw_quad();
  CHECK(viewport_is(kGreen));
}

TEST_CASE("a slip that conformance tests look for stays an error") {
  LEGACY_CONTEXT(1, 1);
  for (const char* source : {
           "#version 330\nvoid main() {\n#extension all : disable\n}",
           "#version 300 es\nlowp float f;\n#extension all : disable\nvoid main() {}",
           "#version 300 es\n#line 1 \"a\"\nvoid main() {}",
           "#version 300 es\nuniform sampler2D t[2]; uniform int i; void main() { texture(t[i], vec2(0)); }",
           "#version 300 es\nuniform sampler2D t; void main() { texture2D(t, vec2(0)); }",
           "#version 420\nuniform sampler2DShadow t; void main() { shadow2D(t, vec3(0)); }",
           "#version 100\nvoid main() { lowp float f = 1; }",
           "#version 100\nstruct S { int a[1]; }; S f(); void main() {}",
           "#version 300 es\nvoid f(highp int i); void f(lowp int i) {} void main() {}",
       }) {
    INFO(source);
    CHECK_FALSE(compile_fragment(source).ok);
  }
}

TEST_CASE("the default precision may change between a prototype and its definition", "[es3]") {
  const Context gl;
  use_fragment_shader(R"(#version 300 es
    precision highp float; out vec4 color;
    float paint(out vec4 to);
    void main() { color.a = paint(color); }
    precision mediump float;
    float paint(out vec4 to) { to = vec4(0, 1, 0, 0); return 1.0; })");
  draw_quad();
  CHECK(viewport_is(kGreen));
}

TEST_CASE("variables start as zero, each time that they are declared", "[es3]") {
  const Context gl;
  use_fragment_shader(R"(#version 300 es
    precision mediump float; out vec4 color;
    uniform float unset;
    float global; float table[3];
    void add(out float to) { to += 0.125; }
    void main() {
      float sum;
      for (int i = 0; i < 2; ++i) {
        vec2 inner[2];
        inner[i].y += 0.125 + unset;
        sum += inner[0].y + inner[1].y;
      }
      float added;
      add(added);
      global += 0.125;
      table[int(unset)] += 0.5;
      color = vec4(0, sum + added + global + table[0] == 1.0, 0, 1);
    })");
  draw_quad();
  CHECK(viewport_is(kGreen));
}

TEST_CASE("a fragment input that nothing writes reads as zero in desktop GL") {
  LEGACY_CONTEXT(1, 1);
  const GLuint program = use_stages(
      {{GL_VERTEX_SHADER, "#version 330\nin vec4 position; void main() { gl_Position = position; }"},
       {GL_FRAGMENT_SHADER,
        "#version 330\nin vec4 shade; out vec4 c; void main() { c = vec4(0, 1, 0, 1) + shade; }"}});
  CHECK_THAT(program_log(program), Catch::StartsWith("WARNING") && Catch::Contains("'shade'"));
  draw_quad();
  CHECK(viewport_is(kGreen));
}

TEST_CASE("only the samplers up to the last that code reaches count against the limit") {
  const Context gl;
  glActiveTexture(GL_TEXTURE3);
  make_texture(1, 1, {kGreen});
  use_fragment_shader("uniform sampler2D t[64]; void main() { gl_FragColor = texture2D(t[1], vec2(0)); }");
  std::array<GLint, 64> units{0, 3};
  glUniform1iv(uniform("t"), units.size(), units.data());
  draw_quad();
  CHECK(viewport_is(kGreen));
}

TEST_CASE("each stage has its own share of storage blocks", "[es31]") {
  const Context gl;
  const int count = std::min({get_integer(GL_MAX_VERTEX_SHADER_STORAGE_BLOCKS),
                              get_integer(GL_MAX_COMBINED_SHADER_STORAGE_BLOCKS) / 2,
                              (get_integer(GL_MAX_COMBINED_SHADER_OUTPUT_RESOURCES) - 1) / 2});
  SKIP_UNLESS(count > 0, "vertex shaders have no storage blocks");
  if (has_desktop_gl()) CHECK(count == get_integer(GL_MAX_COMPUTE_SHADER_STORAGE_BLOCKS));
  std::string head = "#version 310 es\nprecision highp float;\n";
  std::string product = "vec4(1)";
  for (int i = 0; i < count; ++i) {
    const std::string n = std::to_string(i);
    head.append("layout(binding = ").append(n).append(") readonly buffer B").append(n);
    head.append(" { vec4 v").append(n).append("; };\n");
    product.append(" * v").append(n);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, i, make_buffer(GL_SHADER_STORAGE_BUFFER, Floats{0, 1, 0, 1}));
  }
  use_program(head + "in vec4 position; void main() { gl_Position = position * (" + product + ").w; }",
              head + "out vec4 color; void main() { color = " + product + "; }");
  draw_quad();
  CHECK(viewport_is(kGreen));
}

}  // namespace
}  // namespace paneless::test
