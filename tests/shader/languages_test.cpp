// GLSL ES 3.20 and desktop GLSL, as far as the front end goes. Each invalid shader must fail for its reason.
#include "build.h"
#include "shader/error.h"
#include "shader/translate.h"

namespace paneless::shader {
namespace {

using Rows = std::initializer_list<std::pair<const char*, const char*>>;

struct Translated : Translation {
  std::string error;  // Of the compile, or else of the link.
  std::optional<Module> module;

  Id variable(std::string_view name) const {
    for (const Instruction& declared : module->variables) {
      if (module->name(declared.result) == name) return declared.result;
    }
    FAIL(name);
    return 0;
  }
  Id type_of(std::string_view name) { return module->pointee(module->variable(variable(name)).type); }
};

Translated translated(Stage stage, const std::vector<std::string_view>& sources, bool is_compatible = false) {
  const Environment environment{.max_version = 320,
                                .max_desktop_version = 460,
                                .has_compatibility = is_compatible,
                                .extensions = kAllExtensions};
  Translated result;
  try {
    static_cast<Translation&>(result) =
        translate(environment, stage, sources, [&](Module& module) { result.module = module; });
    result.error = result.link_error;
  } catch (const Error& error) {
    result.error = error.log;
  }
  return result;
}

void check_error(const std::string& error, const char* reason) {
  CHECK_THAT(error.substr(0, error.find('\n')), Catch::Contains(reason));
  CHECK(error.empty() == (*reason == 0));
}

// An empty reason stands for valid code. A row without a main() gets one.
void check_rows(const std::string& version, Stage stage, const Rows& rows, const std::string& after = "") {
  for (const auto& [code, reason] : rows) {
    INFO(code);
    std::string source = "#version ";
    source.append(version).append("\n").append(code).append("\n").append(after);
    if (!has(code, "main()")) source += "void main() {}";
    check_error(translated(stage, {source}).error, reason);
  }
}

TEST_CASE("the compatibility built-ins are there before 1.50, and then for shaders that ask") {
  const auto check = [](Stage stage, const std::string& version, const std::string& code,
                        const char* reason) {
    INFO(code);
    check_error(translated(stage, {"#version " + version + "\n" + code + "\nvoid main() {}"}, true).error,
                reason);
  };
  const std::string transform = "vec4 f(gl_FogParameters fog) { return ftransform() * gl_MaxLights; }";
  for (const char* version : {"120", "140", "460 compatibility"})
    check(Stage::vertex, version, transform, "");
  check(Stage::vertex, "150\n#extension GL_ARB_compatibility : enable", transform, "");
  check(Stage::vertex, "150", "vec4 f() { return ftransform(); }", "belongs to the compatibility profile");
  check(Stage::fragment, "120", "vec4 f() { return ftransform(); }", "cannot be used in a fragment shader");
  check(Stage::fragment, "460 compatibility",
        "vec4 f(sampler2D s) { return gl_FragColor = texture2DLod(s, vec2(0), 0); }", "");
  check(Stage::vertex, "120", "struct A { struct B { int b; } a; };", "inside a structure");
  check(Stage::vertex, "110", "varying vec4 gl_TexCoord[9];", "at most 8 elements");
  check(Stage::vertex, "130", "flat out vec4 gl_FrontColor; smooth out vec4 gl_FrontColor;",
        "another interpolation");
  check(Stage::vertex, "130", "void f() { gl_ClipVertex = vec4(gl_ClipDistance[0] = 1); }",
        "cannot write gl_ClipDistance");
  check(Stage::fragment, "410 compatibility",
        "in gl_PerFragment { flat vec4 gl_Color; vec4 gl_TexCoord[2]; };", "");
  check(Stage::fragment, "410 compatibility", "in gl_PerFragment { vec4 gl_FragCoord; };",
        "no member 'gl_FragCoord'");
}

TEST_CASE("old shaders compile in a core context, without the compatibility built-ins") {
  CHECK(translated(Stage::vertex, {"attribute vec4 p; varying float v; void main() { gl_Position = p; }"})
            .error == "");
  check_rows(
      "330", Stage::fragment,
      {{"varying vec2 at; uniform sampler2D s; void main() { gl_FragColor = texture2D(s, at) * 2; }", ""},
       {"#if UNSET || defined GL_ES\n#error\n#endif\n#define JOIN(a, b) a##b\nint JOIN(x, y) = 1, z = xy;",
        ""},
       {"out vec4 own; void main() { own = gl_FragColor = vec4(1); }", "both its own outputs"},
       {"vec4 f() { return gl_TexCoord[0]; }", "compatibility profile"},
       {"double d;", "needs GLSL 4.00 or #extension GL_ARB_gpu_shader_fp64"}});
  check_rows("420", Stage::fragment, {{"void main() { gl_FragColor; }", "removed after GLSL 4.10"}});
  check_rows("150 compatibility", Stage::vertex, {{"", "write '#version 150 core'"}});
  check_rows("110", Stage::vertex,
             {{"float f; float f(int) ; void g() { void h(); }", ""}, {"int i = 1.0;", "must be 'int'"}});
}

TEST_CASE("overloads are ranked by their conversions from GLSL 4.00 on") {
  check_rows("400", Stage::vertex,
             {{"void f(float a) {} void f(double a); void main() { f(1); }", ""},
              {"void f(float a, double b); void f(double a, float b); void main() { f(1.0, 1.0); }",
               "more than one"},
              {"float x = sqrt(2.0lf);", "has type 'double'"}});
  check_rows(
      "330", Stage::vertex,
      {{"void f(float a, int b); void f(float a, float b); void main() { f(1, 1); }", "more than one"}});
}

TEST_CASE("doubles and lists are folded") {
  for (const char* truth :
       {"16777216.0lf + 1 == 16777217.0lf", "float(0.1lf) == 0.1 && double(0.1) != 0.1lf",
        "unpackDouble2x32(1.0lf) == uvec2(0, 0x3FF00000)", "packDouble2x32(uvec2(0, 0xC0000000u)) == -2",
        "inverse(dmat2(2))[1][1] == 0.5 && dmat2(mat2(3)) == dmat2(3)", "fma(2.0lf, 3, 4) == 10",
        "list.length() == 2 && list[1] == vec2(3, 4)", "(2.0).xxx == vec3(2)"}) {
    const std::string code =
        std::string("const vec2 list[] = {{1, 2}, {3, 4},}; int proof[") + truth + " ? 1 : -1];";
    check_rows("420", Stage::vertex, {{code.c_str(), ""}});
  }
}

TEST_CASE("an array with no size gets one from a declaration, from its indices or from the primitive") {
  Translated shader = translated(Stage::geometry, {R"(#version 150
    in float early[]; uniform float reached[], later[];
    float f() { return early[1] + reached[6] + later[0]; }
    uniform float later[3];
    layout(lines_adjacency) in; layout(points, max_vertices = 1) out;
    void main() { gl_ClipDistance[2] = f() + gl_in[3].gl_PointSize; })"});
  REQUIRE(shader.error == "");
  for (const auto& [name, length] :
       {std::pair("early", 4U), {"reached", 7}, {"later", 3}, {"gl_in", 4}, {"gl_ClipDistance", 3}})
    CHECK(shader.module->element_count(shader.type_of(name)) == length);

  check_rows("150", Stage::geometry,
             {{"float a[]; float f(int i) { return a[i]; }", "only be indexed with constants"},
              {"float a[]; float f() { return a[4]; } float a[4];", "index 4 is used"},
              {"in float a[2];", "there are 3 vertices"},
              {"in float a;", "must be an array"},
              {"void main() { gl_ClipDistance[8] = 0; }", "at most 8 elements"}},
             "layout(triangles) in; layout(points, max_vertices = 1) out;");
}

TEST_CASE("the stages between vertices and fragments have their own rules") {
  check_rows(
      "320 es", Stage::tess_control,
      {{"out B { vec2 v; } b[]; patch out int p; void main() { b[gl_InvocationID].v.x = 1.0; barrier(); p = "
        "1; }",
        ""},
       {"void main() { gl_out[0].gl_Position = vec4(0); }", "gl_InvocationID selects"},
       {"void main() { if (gl_PrimitiveID > 0) barrier(); }", "outside of branches"},
       {"void main() { gl_in[0].gl_PointSize; }", "no member"},
       {"#extension GL_OES_tessellation_point_size : enable\nvoid main() { gl_in[0].gl_PointSize; }", ""},
       {"layout(vertices = 4) out;", "layout(vertices = 4) was declared before"},
       {"patch in float p;", "'patch' cannot qualify"}},
      "layout(vertices = 3) out;");
  check_rows("310 es", Stage::tess_evaluation,
             {{"", "needs GLSL ES 3.20 or #extension GL_EXT_tessellation_shader"},
              {"#extension GL_ANDROID_extension_pack_es31a : require\n", "such as 'layout(triangles) in;'"}});
  check_rows("410", Stage::vertex,
             {{"out gl_PerVertex { vec4 gl_Position; }; void main() { gl_PointSize = 1; }", "not declared"},
              {"void f() { gl_Position; } out gl_PerVertex { vec4 gl_Position; };",
               "before 'gl_Position' is used"}});
  check_rows("320 es", Stage::fragment,
             {{"sample in lowp vec2 v; layout(blend_support_screen) out; void main() { "
               "interpolateAtSample(v, gl_SampleID); }",
               ""},
              {"lowp vec2 v; void main() { interpolateAtCentroid(v); }", "must be an input"},
              {"in B { int i; };", "must be 'flat'"}});
}

TEST_CASE("enhanced layouts place members and captured outputs") {
  Translated shader = translated(Stage::vertex, {R"(#version 440
    layout(std140) uniform U { float a; layout(offset = 32) vec3 b; float c; layout(align = 64) dvec2 d; } u;
    layout(xfb_buffer = 1, xfb_stride = 64) out;
    layout(location = 2, xfb_offset = 8) out O { float a; dvec3 b; layout(location = 9) float c; float d; } o;
    void main() {})"});
  REQUIRE(shader.error == "");
  const auto values = [&](const char* block, spv::Decoration decoration) {
    std::vector<uint32_t> all;
    for (uint32_t i = 0; i < 4; ++i)
      all.push_back(shader.module->value({shader.type_of(block), i}, decoration).value_or(~0U));
    return all;
  };
  CHECK(values("u", spv::DecorationOffset) == std::vector<uint32_t>{0, 32, 44, 64});
  CHECK(values("o", spv::DecorationOffset) == std::vector<uint32_t>{8, 16, 40, 44});
  CHECK(values("o", spv::DecorationLocation) == std::vector<uint32_t>{2, 3, 9, 10});
  CHECK(shader.module->value(shader.variable("o"), spv::DecorationXfbBuffer) == 1U);

  check_rows("440", Stage::vertex,
             {{"layout(location = 0) out vec2 a; layout(location = 0, component = 2) out vec2 b;", ""},
              {"layout(location = 0) out vec3 a; layout(location = 0, component = 2) out vec2 b;",
               "shares a location"},
              {"layout(location = 0) out float a; layout(location = 0, component = 1) out int b;",
               "differs in type"},
              {"layout(location = 0, component = 1) out double a;", "cannot start at component 1"},
              {"layout(std140) uniform U { vec4 a; layout(offset = 12) float b; };", "at least 16"}});
}

TEST_CASE("a subroutine uniform lists the functions that it can select") {
  const Translated shader = translated(Stage::vertex, {R"(#version 430
    subroutine float A(float x); subroutine float B(float x);
    subroutine(A) float first(float x) { return x; }
    layout(index = 0) subroutine(A, B) float second(float x) { return -x; }
    subroutine uniform A a[2]; subroutine uniform B b;
    void main() { gl_PointSize = a[gl_VertexID](b(1)); })"});
  REQUIRE(shader.error == "");
  REQUIRE(shader.subroutines.size() == 2);
  CHECK(shader.subroutines[0].index == 1);
  CHECK(shader.module->decorations(shader.variable("a")).at(note_subroutine) == Words{1, 0});
  CHECK(shader.module->decorations(shader.variable("b")).at(note_subroutine) == Words{0});

  check_rows("400", Stage::vertex,
             {{"subroutine void T(); subroutine(T) void f(int a) {}", "does not match"},
              {"subroutine void T(); subroutine uniform T u; subroutine(T) void f() { u(); }", "recursively"},
              {"subroutine void T(); subroutine uniform T u;", "no subroutine"}});
}

TEST_CASE("the sources of a stage share their globals") {
  const std::string_view first = R"(#version 330
    struct S { float f; }; uniform S s; uniform float list[]; float shared_value = s.f; uniform int given = 1;
    float f(S a);
    void main() { gl_PointSize = f(s) + list[1]; })";
  Translated shader = translated(Stage::vertex, {first, R"(#version 120
    struct S { float f; }; uniform float list[]; float shared_value;
    float f(S a) { return a.f + list[4] + shared_value; })"});
  REQUIRE(shader.error == "");
  CHECK(shader.module->element_count(shader.type_of("list")) == 5);

  for (const auto& [second, reason] : Rows{{"", "calls 'f', which it does not define"},
                                           {"struct S { int f; }; uniform S s;", "another type"},
                                           {"uniform float list[1];", "index 1 is used"},
                                           {"#version 120\nuniform int given = 2;", "another initializer"},
                                           {"float g() { return shared_value; }", "not declared"},
                                           {"void main() {}", "already defined"}}) {
    INFO(second);
    check_error(translated(Stage::vertex, {first, second}).error, reason);
  }
}

TEST_CASE("the offset into a 1D texture is told from a bias") {
  check_rows("150", Stage::fragment,
             {{"uniform sampler1D s; vec4 f(float p) { return textureOffset(s, p, 3); }", ""},
              {"uniform sampler1D s; vec4 f(float p) { return textureOffset(s, p, 3, p); }", ""},
              {"uniform sampler1D s; vec4 f(int p) { return texelFetchOffset(s, 0, 0, p); }", "constant"}});
}

TEST_CASE("a layout takes words that are reserved elsewhere, and literals in brackets") {
  check_rows("330", Stage::vertex,
             {{"layout(packed, row_major) uniform B { mat4 m; };", ""},
              {"const int packed = 1;", "reserved"},
              {"layout(location = ((2))) in vec4 v;", ""},
              {"layout(location = (2) + 1) in vec4 v;", "not a literal"}});
}

}  // namespace
}  // namespace paneless::shader
