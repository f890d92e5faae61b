#include "build.h"
#include "shader/source/preprocessor.h"

namespace paneless::shader {
namespace {

std::string expand(const std::string& source) {
  const Environment environment = full_environment();
  const std::string normalized = normalize_text(source);
  Log log(normalized);
  const Preprocessor preprocessor(environment, Stage::vertex, normalized, log);
  std::string text;
  for (const Token& token : preprocessor.tokens()) {
    if (token.kind != TokenKind::end) text.append(text.empty() ? "" : " ").append(token.text);
  }
  return text;
}

std::string error_of(const std::string& source) {
  return compile_error(Stage::vertex, source);
}

TEST_CASE("macros expand as in C++") {
  CHECK(expand("#define F(a, b) a+b\n#define G F\nG((1, 2), F(3,\n4)) F") == "( 1 , 2 ) + 3 + 4 F");
  CHECK(expand("#define A B x\n#define B A y\nA") == "A y x");
  CHECK(expand("#define CAT(a, b) a ## b\n#define ONE 1\nCAT(vec, 4) CAT(, z) CAT(O, NE)") == "vec4 z 1");
  CHECK(expand("#define E()\n#define D defined(E)\n#if D && !(0 && UNDEFINED)\nE()yes\n#else\nno\n#endif") ==
        "yes");
  CHECK(expand("#if 0\n#if @\n#else x\n#endif\n#elif (1 << 4) % 3 == 0x1\nok\n#elif 1 / 0\n#endif") == "ok");
  CHECK(expand("a\\\nb\n__LINE__\n#line 7 2\n__LINE__ __FILE__ __VERSION__") == "ab 3 7 2 100");
}

TEST_CASE("bad directives are errors") {
  const std::string source =
      GENERATE("#if UNDEFINED\n#endif", "#if 1", "#endif", "#if 1 1\n#endif", "#if 1.0\n#endif",
               "#define GL_X", "#undef __LINE__", "#define A 1\n#define A 2", "#define F(a, a)",
               "#define F(a,)", "#define F(", "#define F(a)\nF(1, 2)", "#error no", "#include <x>",
               "int i;\n#version 100", "#version 330", "#version 300", "#extension all : enable", "#line",
               "/* open", "#if 1 % 0\n#endif", "#version 300 es\n#define A a ## b");
  CHECK(error_of(source + "\nvoid main() {}") != "");
}

TEST_CASE("only the context's extensions and versions exist") {
  const std::string probe = "#ifndef GL_OES_texture_3D\n#error absent\n#endif\nvoid main() {}";
  CHECK(error_of(probe) == "");
  CHECK(has(compile_error(Stage::vertex, probe, {}), "absent"));
  CHECK(has(error_of("#version 310 es\n#extension GL_ARB_gpu_shader5 : require\n"), "not supported"));
  CHECK(compile_error(Stage::fragment, "#extension GL_OES_texture_3D : enable\nuniform lowp sampler3D s;",
                      {}) != "");
  CHECK(
      has(compile_error(Stage::vertex, "#version 300 es\nvoid main() {}", {.max_version = 100}), "has 100"));
}

TEST_CASE("text compiles as editors save it, and logs have its line numbers") {
  const std::string start =
      GENERATE("#version 300 es\r\n// caf\xC3\xA9\r\n", "\xEF\xBB\xBF#version 300 es\n\n",
               "#version 300 es\r/* caf\xE9\r*/", "#version 300 es\n\\\r\n\n#line 3\n");
  CHECK(error_of(start + "void main() {} // end") == "");
  CHECK(has(error_of(start + "void main() { oops; }"), "0:3: 'oops'"));
  CHECK(has(error_of(start + "float caf\xE9;"), "0xE9"));
}

TEST_CASE("GLSL ES 1.00 has constant sequences, and sizes before names") {
  const std::string code =
      "const int k = 1; uniform float u[(k, 3, 2)]; void main() { float[2] x; x[1] = u[1]; }";
  CHECK(error_of(code) == "");
  CHECK(error_of("#version 300 es\n" + code) != "");
  CHECK(error_of("uniform int k; const int c = (k, 2); void main() {}") != "");
}

TEST_CASE("a function returns the precision of its prototype") {
  const std::string prototype = "lowp float f(inout vec2, int b[2]); void main() {}";
  CHECK(error_of(prototype + "lowp float f(inout vec2 a, int b[2]) { return a.x; }") == "");
  CHECK(error_of(prototype + "highp float f(inout vec2 a, int b[3]) { return a.x; }") == "");
  CHECK(has(error_of(prototype + "highp float f(inout vec2 a, int b[2]) { return a.x; }"), "precision"));
}

TEST_CASE("UTF-16 is named") {
  CHECK(has(error_of("\xFF\xFE#"), "UTF-16"));
  CHECK(has(error_of({"v\0o\0i\0d\0", 8}), "UTF-16"));
}

}  // namespace
}  // namespace paneless::shader
