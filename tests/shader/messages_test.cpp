// What the info log says, and how.
#include "build.h"

namespace paneless::shader {
namespace {

std::string log_of(const std::string& source, Stage stage = Stage::vertex) {
  return compile(full_environment(), stage, source)->log;
}

TEST_CASE("an error has its place, a sentence, the line and a caret") {
  CHECK(log_of("void main() {\n\tfloat x = 1.0 + 2;\n}") ==
        "ERROR: 0:2: '+' is not defined for 'float' and 'int'; convert one with a constructor\n"
        "  float x = 1.0 + 2;\n"
        "                ^\n");
  CHECK(
      log_of("#line 40 3\nvoid main() { x; }").starts_with("ERROR: 3:40: 'x' is not declared\n  void main"));
  CHECK(log_of("void main() {").starts_with("ERROR: 0:1: expected '}', but the shader ends here"));
}

TEST_CASE("the caret is at the argument of a macro, or else at its use") {
  const std::string macro = "#define ADD(a) (a + oops)\n";
  CHECK(log_of(macro + "int i = ADD(1);").ends_with("  int i = ADD(1);\n          ^\n"));
  CHECK(log_of(macro + "int i = ADD(bad);").ends_with("  int i = ADD(bad);\n              ^\n"));
}

TEST_CASE("only a part of a long line is shown") {
  const std::string log = log_of("void main() {" + repeat(";", 5000) + "oops;" + repeat(";", 5000) + "}");
  CHECK(has(log, ";oops;"));
  CHECK(log.size() < 400);
}

TEST_CASE("a call that matches nothing lists the candidates") {
  const std::string log = log_of("int f(int a, out vec2 b[2]); void f(bool); void main() { f(1.0); }");
  CHECK(has(log, "no function matches f(float)"));
  CHECK(log.ends_with("  candidate: int f(int, out vec2[2])\n  candidate: void f(bool)\n"));
  CHECK(has(log_of("void main() { mix(vec3(0), vec3(1), 1); }"), "candidate: vec3 mix(vec3, vec3, float)"));
  CHECK(has(log_of("uniform samplerCube s; void main() { texture2D(s, vec3(0)); }"),
            "candidate: vec4 texture2D(sampler2D, vec2)"));
}

TEST_CASE("what needs another version, an extension or another stage says which") {
  const auto [source, expected] = GENERATE(table<std::string, std::string>({
      {"uint u;", "'uint' needs GLSL ES 3.00"},
      {"in vec4 p;", "needs GLSL ES 3.00"},
      {"layout(location = 0) out vec4 c;", "'layout' needs GLSL ES 3.00"},
      {"int i = 1 % 2;", "this operator needs GLSL ES 3.00"},
      {"void main() { round(1.0); }", "round(float) needs GLSL ES 3.00"},
      {"void main() { abs(1); }", "abs(int) needs GLSL ES 3.00"},
      {"void main() { dFdx(1.0); }", "needs GLSL ES 3.00 or #extension GL_OES_standard_derivatives"},
      {"uniform lowp sampler3D s;", "needs GLSL ES 3.00 or #extension GL_OES_texture_3D"},
      {"void main() { gl_FragDepthEXT; }", "needs #extension GL_EXT_frag_depth"},
      {"void main() { gl_Position; }", "'gl_Position' cannot be used in a fragment shader"},
      {"#version 300 es\nvoid main() { gl_FragColor; }", "'gl_FragColor' was removed after GLSL ES 1.00"},
      {"#version 300 es\nuniform sampler2D s; void main() { texture2D(s, vec2(0)); }",
       "was removed after GLSL ES 1.00"},
      {"#version 300 es\nlayout(binding = 0) uniform sampler2D s;", "'binding' needs GLSL ES 3.10"},
      {"#version 300 es\nint a[2][2];", "an array of arrays needs GLSL ES 3.10"},
  }));
  CHECK_THAT(log_of(source, Stage::fragment), Catch::Contains(expected));
}

TEST_CASE("common slips compile, with a warning") {
  const std::string slip = GENERATE("void f() {};", "float x = 1.0f;", "float blur__radius;",
                                    "struct S { int a[2]; }; void f(S s, S t) { s = t; }");
  const auto shader = compile(full_environment(), Stage::vertex, slip + "void main() {}");
  CHECK(shader->compiled);
  CHECK(shader->log.starts_with("WARNING: 0:1: "));
}

TEST_CASE("the error comes before the warnings") {
  const std::string log = log_of("float x = 1.0f; oops");
  CHECK(log.starts_with("ERROR: "));
  CHECK(has(log, "\nWARNING: "));
}

}  // namespace
}  // namespace paneless::shader
