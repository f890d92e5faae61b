// Every construct must give SPIR-V that is valid for Vulkan; build() sees to that.
#include "build.h"
#include "shader/spirv/module.h"

namespace paneless::shader {
namespace {

constexpr size_t kFragment = static_cast<size_t>(Stage::fragment);

constexpr const char* kEmpty310 = "#version 310 es\nvoid main() {}";

ProgramPointer build_fragment(const std::string& code) {
  return build(kEmpty310,
               "#version 310 es\nprecision highp float; uniform int i; uniform vec4 v; out vec4 o;" + code);
}

size_t count_of(const std::vector<uint32_t>& spirv, spv::Op op, bool only_relaxed = false) {
  size_t count = 0;
  for (const auto& [id, function] : Module(spirv).functions) {
    for (const Instruction& instruction : function)
      count += instruction.op == op && (instruction.relaxed || !only_relaxed) ? 1 : 0;
  }
  return count;
}

TEST_CASE("control flow is structured, whatever can be reached") {
  const std::string statements = GENERATE(
      "if (i > 0) return; else discard; o = v;", "for (;;) {}", "for (int k = 0; k < i; ++k) return;",
      "do { break; } while (i > 0);", "do { if (i > 1) continue; o++; } while (i > 0 && f() > 0.0);",
      "while (bool b = f() > 0.0 || f() < 1.0) o += float(b);", "switch (i) {}",
      "switch (i) { default: return; }",
      "switch (i) { case 0: o++; default: o++; case 1: case 2: break; o--; }",
      "switch (i) { case 0: float x = v.x; case 1: o = vec4(x); }",
      "for (;; i > 0 ? f() : 1.0) switch (i) { case 0: continue; default: return; }", "i > 0 ? g() : g();",
      "int k = 9; float a[2]; a[k] = v[k] + v.xy[k];");
  INFO(statements);
  CHECK(build_fragment("float f() { if (i > 2) return 1.0; } void g() { o++; } void main() {" + statements +
                       "}")
            ->linked);
}

TEST_CASE("a structure is one type, in whichever layout it lies") {
  const auto program = build_fragment(R"(
    struct Lamp { vec4 color; bool lit; mat2x3 m[2]; };
    layout(std140, row_major) uniform A { Lamp day; };
    layout(std430) buffer B { Lamp night; };
    uniform Lamp loose;
    void swap(inout Lamp a, out Lamp b) { b = a; a = loose; }
    void main() {
      Lamp lamp = i > 0 ? day : i < 0 ? night : loose;
      swap(night, lamp);
      o = Lamp[](day, lamp)[i].color * float(day == night);
    })");
  CHECK(named(program->uniforms, "day.m[0]").row_major);
  CHECK_FALSE(named(program->buffer_variables, "night.m[0]").row_major);
}

TEST_CASE("every kind of lookup is written, in every stage") {
  const std::string code = R"(#version 310 es
    precision highp float;
    uniform highp sampler2D a; uniform highp isampler3D b; uniform highp sampler2DArrayShadow c;
    uniform highp samplerCubeShadow d; uniform highp usampler2DMS e; uniform highp sampler2DShadow f;
    vec4 all_of_them(vec4 p) {
      const ivec2 k = ivec2(1);
      return texture(a, p.xy) + textureProj(a, p) + textureProjLodOffset(a, p.xyz, 1.0, k) + textureGatherOffset(a, p.xy, k, 2) +
             vec4(textureProjGrad(b, p, p.xyz, p.xyz) + texelFetchOffset(b, textureSize(b, 1), 0, ivec3(1))) +
             textureGradOffset(c, p, p.xy, p.zw, k) + textureGather(c, p.xyz, p.w) + texture(d, p) +
             vec4(texelFetch(e, textureSize(e), 1)) + textureProjOffset(f, p, k);
    })";
  const auto program =
      build(code + "void main() { gl_Position = all_of_them(vec4(1)); }",
            code + "out vec4 o; void main() { o = all_of_them(textureOffset(a, o.xy, ivec2(1), 2.0)); }");
  CHECK(count_of(program->code.spirv[0], spv::OpImageSampleImplicitLod) == 0);
  CHECK(count_of(program->code.spirv[kFragment], spv::OpImageSampleImplicitLod) == 2);
}

TEST_CASE("a computed index can choose the structure whose sampler is fetched from") {
  const auto program = build_fragment(
      "struct S { sampler2D map; }; uniform S s[2]; void main() { o = texelFetch(s[i].map, "
      "textureSize(s[i].map, 0), 0); }");
  CHECK(count_of(program->code.spirv[kFragment], spv::OpImageFetch) == 2);
}

TEST_CASE("coordinates keep their precision on the way to a sampler that has less") {
  const auto program = build_fragment("uniform lowp sampler2D s; void main() { o = textureProj(s, v); }");
  CHECK(count_of(program->code.spirv[kFragment], spv::OpImageSampleProjImplicitLod, true) == 1);
  CHECK(count_of(program->code.spirv[kFragment], spv::OpVectorShuffle, true) == 0);
}

TEST_CASE("an operation is relaxed only if all its operands are") {
  const auto program = build_fragment(
      "uniform mediump float m; void main() { o = vec4(m * 2.0, m / v.x, floatBitsToInt(m) + 1, 0); }");
  CHECK(count_of(program->code.spirv[kFragment], spv::OpFMul, true) == 1);
  CHECK(count_of(program->code.spirv[kFragment], spv::OpFDiv, true) == 0);
  CHECK(count_of(program->code.spirv[kFragment], spv::OpIAdd, true) == 0);
}

TEST_CASE("a vertex shader clips by the distances that it can write") {
  const auto count_for = [](const std::string& code) {
    const auto program =
        build("#version 300 es\n#extension GL_EXT_clip_cull_distance : require\nuniform int i;" + code,
              "#version 300 es\nvoid main() {}");
    return program->request.shader(Stage::vertex)->clip_distances;
  };
  CHECK(count_for("void main() {}") == 0);
  CHECK(count_for("void main() { gl_ClipDistance[2] = 1.0; }") == 3);
  CHECK(count_for("out highp float gl_ClipDistance[6]; void main() { gl_ClipDistance[i] = 1.0; }") == 6);
  CHECK(has(compile_error(Stage::vertex, "#version 300 es\nvoid main() { gl_ClipDistance[0] = 1.0; }"),
            "GL_EXT_clip_cull_distance"));
}

}  // namespace
}  // namespace paneless::shader
