// Which shaders are valid. Each invalid one must fail for the reason that it is here for.
#include "build.h"

namespace paneless::shader {
namespace {

using Rows = std::initializer_list<std::pair<const char*, const char*>>;

std::string error_in(int version, Stage stage, const std::string& code) {
  return compile_error(stage,
                       "#version " + std::to_string(version) + (version > 100 ? " es\n" : "\n") + code);
}

// An empty reason stands for valid code.
void check_rows(int version, Stage stage, const Rows& rows, const std::string& before = "",
                const std::string& after = "") {
  for (const auto& [code, reason] : rows) {
    INFO(code);
    const std::string error = error_in(version, stage, std::string(before).append(code).append(after));
    CHECK_THAT(error.substr(0, error.find('\n')), Catch::Contains(reason));
    CHECK(error.empty() == (*reason == 0));
  }
}

TEST_CASE("a word is a name unless the shader's version or extensions take it") {
  check_rows(
      100, Stage::fragment,
      {{"int filter, sample, layout, uint, smooth, buffer, texture, case, mat2x2;", ""},
       {"int fwidth(int a) { return a; } int round(int a) { return a; } int sin(int a) { return a; }", ""},
       {"int packed;", "reserved"},
       {"highp float sin(highp float a);", "built-in"},
       {"int gl_Mine;", "reserved"}});
  check_rows(
      300, Stage::vertex,
      {{"float average(vec3 a); int pack16(int); float fma(float a); int packed, buffer, shared, std140;",
        ""},
       {"struct Ray { float t; }; struct Hit { float depth, Ray; }; float step;", ""},
       {"int filter;", "reserved"},
       {"int sin(int a);", "built-in"}});
}

TEST_CASE("names have scopes") {
  check_rows(300, Stage::vertex,
             {{"struct S { int i; }; void f() { S S = S(1); { int S = S.i; } }", ""},
              {"gl_DepthRangeParameters f() { return gl_DepthRange; }", ""},
              {"void f() { int x = x; }", "not declared"},
              {"void f(int a) { int a; }", "already declared"},
              {"void f() { for (int i; ; ) { int i; } }", "already declared"},
              {"void f() { if (true) int a; a; }", "not declared"},
              {"void f(); int f;", "already declared"},
              {"void f() { int sin; sin(1.0); }", "not a function"},
              {"uniform B { int i; }; int B;", "already declared"}});
  check_rows(100, Stage::vertex, {{"void f(int a) { int a; }", ""}, {"void f(); void f();", "twice"}});
}

TEST_CASE("expressions have types") {
  check_rows(310, Stage::vertex,
             {{"v = m * v.xy * 2.0; v.xy *= mat2(1); i <<= 1u; b = s == s;", ""},
              {"v * m; v.length(); m[1][2]; a[1]++;", ""},
              {"m * v;", "not defined for 'mat2x3' and 'vec3'"},
              {"v *= m;", "not defined"},
              {"v < v;", "not defined"},
              {"!i;", "not defined"},
              {"i = 1.0;", "has type 'float', but must be 'int'"},
              {"b ? i : v;", "different types"},
              {"v.w;", "no component 'w'"},
              {"v.xg;", "not a swizzle"},
              {"v.xx = v.xy;", "repeats"},
              {"a[2];", "index 2 is outside of 'int[2]'"},
              {"v[-1];", "outside"},
              {"s.z;", "no member 'z'"},
              {"u = 1;", "a uniform"},
              {"i++ = 1;", "only a variable"},
              {"vec3(v.xy);", "needs 3 components"},
              {"vec2(v, 1);", "more arguments"},
              {"mat2(m, 1);", "only argument"},
              {"int[3](1, 2);", "takes 3 arguments"},
              {"S(1.0);", "argument 1"},
              {"t == t;", "only be passed"},
              {"i = 08;", "not a number"},
              {"i = 4294967296;", "32 bits"},
              {"textureOffset(t, v.xy, ivec2(i));", "constant"},
              {"textureOffset(t, v.xy, ivec2(8));", "from -8 to 7"},
              {"textureGather(t, v.xy, 4);", "0, 1, 2 or 3"},
              {"texture(t, v.xy, 1.0);", "vertex shader"},
              {"atomicAdd(i, 1);", "buffer variable"}},
             "struct S { int x; } s; uniform int u; uniform sampler2D t; void main() { vec3 v; mat2x3 m; int "
             "i, a[2]; bool b;",
             "}");
}

TEST_CASE("statements stand where they can") {
  check_rows(300, Stage::vertex,
             {{"switch (1) { case 1: break; default: ; } switch (1) {}", ""},
              {"break;", "inside a loop"},
              {"switch (1) { case 1: continue; }", "inside a loop"},
              {"switch (1) { case 1: case 1: ; }", "already"},
              {"switch (1) { case 1u: ; }", "must be 'int'"},
              {"switch (1) { ; }", "start with a label"},
              {"switch (1) { case 1: { case 2: ; } }", "directly"},
              {"switch (1) { case 1: }", "no statement"},
              {"if (1) ;", "must be 'bool'"},
              {"discard;", "vertex shader"},
              {"return 1;", "cannot return a value"}},
             "void main() {", "}");
}

TEST_CASE("qualifiers go with their kind of declaration") {
  check_rows(300, Stage::fragment,
             {{"flat in int i; centroid in lowp vec2 c; invariant out lowp vec4 o;", ""},
              {"float f;", "no precision"},
              {"lowp bool b;", "cannot have a precision"},
              {"lowp const int i = 1;", "must come before"},
              {"in int i;", "'flat'"},
              {"out bool b;", "boolean"},
              {"out lowp mat2 m;", "matrix"},
              {"invariant in lowp float f;", "invariant input"},
              {"layout(location = 0) out ivec2 a[2]; layout(location = 1) out int b;", "shares a location"},
              {"uniform int u = 1;", "initializer"},
              {"uniform int u; int g = u;", "constant expression"},
              {"sampler2D s;", "must be a uniform"},
              {"uniform B { sampler2D s; };", "cannot have a member"},
              {"uniform B { layout(std140) int i; };", "cannot qualify"},
              {"void f(const out int i);", "'const'"}});
  check_rows(310, Stage::compute,
             {{"highp const int i = 1; readonly buffer B { int a[]; }; int f() { return a.length(); }", ""},
              {"readonly buffer B { int a; }; void f() { a = 1; }", "'readonly'"},
              {"writeonly buffer B { int a; }; int f() { return a; }", "'writeonly'"},
              {"buffer B { int a[]; int b; };", "needs a size"},
              {"layout(std430) uniform B { int a; };", "only for storage blocks"},
              {"layout(binding = 3) buffer B { int a; } b[2];", "below 4"},
              {"uniform highp image2D i;", "needs a format"},
              {"layout(rgba8) uniform highp image2D i;", "'readonly' or 'writeonly'"},
              {"layout(r32i) uniform highp image2D i;", "format"},
              {"layout(r32f) readonly uniform highp image2D i; void f(highp image2D); void g() { f(i); }",
               "memory qualifier"},
              {"layout(binding = 0) uniform atomic_uint a[2]; layout(binding = 0, offset = 4) uniform "
               "atomic_uint b;",
               "overlaps"},
              {"layout(local_size_x = 2) in; layout(local_size_x = 3) in;", "was declared before"},
              {"uvec3 size = gl_WorkGroupSize;", "before the size"},
              {"in int i;", "compute shader"}});
  check_rows(300, Stage::compute, {{"void main() {}", "a compute shader needs GLSL ES 3.10"}});
}

TEST_CASE("implicit conversions come with their extension") {
  const std::string code =
      "int f(float, int); bool f(float, float); uint u = 1; vec2 v = ivec2(1) + 0.5; int g() { return f(1, "
      "1); }";
  const std::string extension = "#extension GL_EXT_shader_implicit_conversions : require\n";
  CHECK(has(error_in(310, Stage::vertex, code), "must be 'uint'"));
  CHECK(error_in(310, Stage::vertex, extension + code) == "");
  CHECK(has(error_in(310, Stage::vertex, extension + "int i = 1u;"), "must be 'int'"));
  CHECK(has(error_in(310, Stage::vertex,
                     extension + "void f(int, float); void f(float, int); void g() { f(1, 1); }"),
            "more than one"));
}

}  // namespace
}  // namespace paneless::shader
