// What a shader can cost: every limit gives its error, and sizes of arrays cost nothing.
#include <pthread.h>

#include <cfenv>

#include "base/log.h"
#include "build.h"

namespace paneless::shader {
namespace {

std::string error_of(const std::string& source) {
  return compile_error(Stage::vertex, source);
}

std::string in_main(const std::string& statements) {
  return "attribute float a; float x; void main() {" + statements + "}";
}

// Each %d or %1$d of `pattern` counts from 1, and %2$d is one less.
std::string numbered(const char* pattern, int count) {
  std::string all;
  for (int i = 1; i <= count; ++i) all += format_text(pattern, i, i - 1);
  return all;
}

size_t words_of_compute(const std::string& code) {
  return build_compute("#version 310 es\nlayout(local_size_x = 1) in;" + code)->code.spirv.back().size();
}

TEST_CASE("a shader past a limit gets an error that says so") {
  CHECK(has(error_of(in_main("x = a" + repeat("+a", 10000) + ";")), "more than 8192 operators are chained"));
  CHECK(has(error_of(in_main("x = (a" + repeat(",a", 10000) + ");")), "chained"));
  CHECK(has(error_of(in_main(repeat("x = ", 10000) + "a;")), "chained"));
  CHECK(has(error_of(in_main("x = " + repeat("- ", 10000) + "1.0;")), "chained"));
  CHECK(has(error_of(in_main("x = " + repeat("a > 0.0 ? a : ", 10000) + "a;")), "chained"));
  CHECK(has(error_of(in_main("x = " + repeat("(", 1000) + "a" + repeat(")", 1000) + ";")),
            "nested more than 256"));
  CHECK(has(error_of(in_main(repeat("{", 1000) + repeat("}", 1000))), "nested"));
  CHECK(has(error_of(in_main("float v[" + repeat("int[", 1000))), "nested"));
  CHECK(has(error_of("#define F(a) a\n" + repeat("F(", 1000) + repeat(")", 1000)), "nested"));
  CHECK(has(error_of("#if " + repeat("!", 10000) + "1\n#endif"), "nested"));
  CHECK(has(error_of("#define F(a) a a a a\n" + repeat("F(", 40) + "1" + repeat(")", 40)), "tokens"));
  CHECK(has(error_of(in_main(repeat("if (a > 0.0) {} else ", kMaxBranchNesting + 1) + ";")), "branches"));
  CHECK(error_of(in_main(repeat("if (a > 0.0) return; else x++;", kMaxBranchNesting + 1))) == "");
  CHECK(has(error_of("void f0() {}" + numbered("void f%1$d() { f%2$d(); f%2$d(); }", 63) +
                     "void main() { f63(); }"),
            "instructions"));
  CHECK(has(error_of("void f0() {}" + numbered("void f%1$d() { f%2$d(); }", 300) + "void main() { f300(); }"),
            "calls are nested"));
  CHECK(has(error_of("struct S0 { float a; };" + numbered("struct S%1$d { S%2$d a, b; };", 63)), "members"));
  CHECK(has(error_of("struct S0 { float a; };" + numbered("struct S%1$d { S%2$d a; };", 63)),
            "nested more than 32"));
  CHECK(has(error_of(numbered("void f(int a[%d]);", 1025)), "more than 1024 overloads"));
  CHECK(has(error_of("void f(" + repeat("int, ", 255) + "int);"), "more than 255 parameters"));
  CHECK(has(error_of("#version 300 es\nvoid main() { switch (0) {" + numbered("case %d:", 16384) + "; } }"),
            "16383 labels"));
  CHECK(has(error_of(in_main("float v[50000000]; x = v[1];")), "0:1: 'v' has more than 65536 components"));
  CHECK(has(error_of("#version 310 es\nbuffer B { mat4 m[2000000000][2000000000]; };"), "2 GiB"));
}

bool compiles_on_stack(size_t bytes, std::string source) {
  source += "// " + std::to_string(bytes);  // Keeps it out of the cache.
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, bytes);
  const auto run = [](void* text) -> void* {
    return compile({}, Stage::vertex, *static_cast<std::string*>(text))->compiled ? text : nullptr;
  };
  pthread_t thread{};
  void* result = nullptr;
  REQUIRE(pthread_create(&thread, &attributes, run, &source) == 0);
  pthread_join(thread, &result);
  pthread_attr_destroy(&attributes);
  return result != nullptr;
}

// The sizes lie on both sides of those at which a compile stays on the caller's stack.
TEST_CASE("a shader just within the limits compiles on any stack") {
  const size_t kibibytes = GENERATE(64, 4200, 6144, 8192, 21000);
  const size_t operators = GENERATE(10, 900, kMaxChainedOperators - 300);
  const std::string branches = repeat("for (x = a; x < a; ++x) ", kMaxBranchNesting);
  const std::string calls = repeat("sin(", kMaxNesting - 1) + "a" + repeat(")", kMaxNesting - 1);
  CHECK(compiles_on_stack(kibibytes << 10, in_main(branches + "x = " + repeat("- ", operators) + "a;")));
  CHECK(compiles_on_stack(kibibytes << 10, in_main(repeat("x = ", operators) + calls + ";")));
}

TEST_CASE("folding neither follows nor disturbs the host's rounding") {
  std::fesetround(FE_UPWARD);
  const std::string error = error_of("int proof[16777216.0 + 1.0 == 16777216.0 ? 1 : -1];");
  const int rounding = std::fegetround();
  std::fesetround(FE_TONEAREST);
  CHECK(error == "");
  CHECK(rounding == FE_UPWARD);
}

TEST_CASE("code does not grow with the size of its arrays") {
  const std::string code =
      GENERATE("buffer B { float now[N]; float before[N]; }; void main() { before = now; }",
               "struct S { bool on[N]; vec2 v; }; buffer B { S a, b; bool same; }; void main() { same = a == "
               "b; a = b = a; }",
               "buffer B { int a[N], b[N]; bool c; }; void main() { a = c ? b : a; }",
               "buffer B { int a[N]; }; int[N] f(inout int x[N], int y[N]) { x = y; return y; } void main() "
               "{ a = f(a, a); }");
  CHECK(words_of_compute("\n#define N 30000\n" + code) == words_of_compute("\n#define N 3000\n" + code));
}

TEST_CASE("a block holds arrays and structures of any size that the context allows") {
  CHECK(words_of_compute("buffer B { float a[10000000], b[10000000]; bool c; }; void main() { a = c ? b : a; "
                         "c = a == b; }") < 1000);
  const auto program = build_compute(R"(#version 310 es
    layout(local_size_x = 1) in;
    struct P { vec4 at, speed; };
    struct World { float dt; P all[40000]; };
    layout(std430) buffer B { World w; };
    void main() { w.all[gl_GlobalInvocationID.x].at += w.dt; })");
  CHECK(named(program->buffer_variables, "w.all[39999].speed").offset == 16 + 39999 * 32 + 16);
}

TEST_CASE("a variable of any size can be declared, if only its length is asked for") {
  CHECK(words_of_compute("buffer B { int n; }; int g[9000][9000]; void f(int p[90000]) {} void main() { mat3 "
                         "z[100][100]; n = z[1].length() + g.length(); }") < 200);
}

TEST_CASE("a constant table is stored once") {
  const std::string table = "buffer B { int i; }; const int t[] = int[](" + numbered("%d, ", 999) + "0);";
  const size_t once = words_of_compute(table + "void main() { i = t[i]; }");
  CHECK(words_of_compute(table + "void main() {" + repeat("i = t[i];", 11) + "}") < once + 10 * 40);
}

TEST_CASE("only so many warnings are logged") {
  const auto shader = compile({}, Stage::vertex, "void main() {}" + repeat(";", 10000));
  CHECK(shader->compiled);
  CHECK(std::ranges::count(shader->log, '^') == kMaxWarnings);
}

}  // namespace
}  // namespace paneless::shader
