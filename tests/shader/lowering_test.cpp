#include "build.h"

namespace paneless::shader {
namespace {

constexpr const char* kVertex100 = "attribute vec4 p; void main() { gl_Position = p; }";
constexpr const char* kVertex300 = "#version 300 es\nin vec4 p; void main() { gl_Position = p; }";

TEST_CASE("loose uniforms lie in one std430 block") {
  const auto program = build(kVertex100, R"(precision mediump float;
    struct S { bool b; mat2 m; bvec3 v[2]; };
    uniform float unused, f;
    uniform S s[2];
    float corner(S whole) { return whole.m[1].x; }
    void main() { gl_FragColor = vec4(f, corner(s[1]), s[0].b, any(s[1].v[1])); })");
  const auto offset = [&](const char* name) {
    return named(program->uniforms, name).stage_offsets[static_cast<size_t>(Stage::fragment)];
  };
  CHECK(program->uniforms.size() == 7);
  CHECK(offset("f") == 0U);
  CHECK(offset("s[0].m") == 24U);
  CHECK(offset("s[1].v[0]") == 112U);
  CHECK(named(program->uniforms, "s[1].b").type.kind == TypeClass::boolean);
  CHECK(program->request.shader(Stage::fragment)->uniform_bytes == 144);
}

TEST_CASE("the position is invariant unasked, as one program may get several pipelines") {
  const auto program = build(kVertex100, "void main() { gl_FragColor = vec4(1); }");
  const std::vector<uint32_t>& words = program->code.spirv[static_cast<size_t>(Stage::vertex)];
  constexpr uint32_t kDecorate = 3 << 16 | 71;
  constexpr uint32_t kInvariant = 18;
  int found = 0;
  for (size_t i = 5; i < words.size(); i += words[i] >> 16)
    found += words[i] == kDecorate && words[i + 2] == kInvariant;
  CHECK(found == 1);
}

TEST_CASE("samplers in structures can be passed to functions and chosen by a loop") {
  const auto program = build(kVertex100, R"(precision mediump float;
    struct Layer { sampler2D maps[2]; vec2 shift; samplerCube never; };
    uniform Layer layers[2];
    vec4 read(sampler2D map, vec2 at) { return texture2D(map, at); }
    vec4 blend(const in Layer layer) { return read(layer.maps[1], layer.shift); }
    void main() { for (int i = 0; i < 2; ++i) gl_FragColor += blend(layers[i]); })");
  const std::vector<Slot>& slots = program->request.shader(Stage::fragment)->slots;
  REQUIRE(slots.size() == 2);
  CHECK(slots[1].name == "layers[1].maps");
  CHECK(slots[1].descriptor.count == 2);
  CHECK(program->uniforms.size() == 4);
}

TEST_CASE("the built-in variables of GLSL ES 1.00 are lowered") {
  const auto program = build(
      "invariant gl_Position; void main() { gl_Position = vec4(gl_DepthRange.diff); gl_PointSize = 2.0; }",
      R"(#extension GL_OES_standard_derivatives : require
    #extension GL_EXT_frag_depth : require
    #extension GL_OES_EGL_image_external : require
    uniform samplerExternalOES video;
    void main() {
      gl_FragData[0] = gl_FrontFacing ? dFdy(gl_FragCoord) : texture2D(video, gl_PointCoord);
      gl_FragDepthEXT = dFdy(gl_DepthRange.near);
    })");
  CHECK(program->colors.mask == 1);
  CHECK(named(program->uniforms, "video").type.shape == TextureShape::external);
}

TEST_CASE("shared and packed blocks are laid out like std140 ones") {
  const std::string packing = GENERATE("shared", "packed", "std140");
  const auto program =
      build(kVertex300, "#version 300 es\nprecision highp float; struct S { bvec2 b; mat3x2 m; };" +
                            ("layout(" + packing) + R"(, row_major) uniform B { float f; S s[2]; } b[2];
    out vec3 color;
    void main() { S s = b[1].s[0]; color = vec3(s.m[2], s.b.y) * b[0].f; })");
  CHECK(named(program->uniform_blocks, "B[1]").data_size == 112);
  CHECK(named(program->uniforms, "B.s[1].b").type.kind == TypeClass::boolean);
  const Resource& matrix = named(program->uniforms, "B.s[1].m");
  CHECK(matrix.offset == 80);
  CHECK(matrix.row_major);
}

TEST_CASE("storage blocks, images and counters are lowered") {
  const auto program = build_compute(R"(#version 310 es
    #extension GL_OES_shader_image_atomic : require
    layout(local_size_x = 4) in;
    struct S { bool b; uvec2 u; };
    layout(binding = 1) buffer Out { S s; uint open[]; };
    layout(std430) buffer In { float grid[2][3]; };
    layout(r32ui, binding = 2) uniform highp uimage2D counts;
    layout(rgba8) writeonly uniform highp image2D picture;
    layout(binding = 1, offset = 8) uniform atomic_uint counters[2][2];
    shared uint total;
    uint next(atomic_uint counter) { return atomicCounterDecrement(counter); }
    void main() {
      s = S(grid[1][2] > 0.0, gl_GlobalInvocationID.xy + gl_WorkGroupSize.xy);
      total = next(counters[1][0]) + imageAtomicAdd(counts, imageSize(counts), uint(open.length()));
      memoryBarrierAtomicCounter();
      memoryBarrier();
      barrier();
      atomicAdd(open[1], total);
      imageStore(picture, ivec2(0), vec4(1));
    })");
  for (const Slot& slot : program->request.shader(Stage::compute)->slots) {
    CHECK(slot.descriptor.written == (slot.name != "In"));
  }
  CHECK(named(program->uniforms, "counters[1][0]").offset == 16);
  CHECK(program->counter_buffers.at(0).data_size == 24);
  CHECK(named(program->storage_blocks, "Out").data_size == 20);
  CHECK(named(program->buffer_variables, "grid[0][0]").top_level_array_stride == 12);
}

TEST_CASE("varyings of every kind are carried and captured") {
  const std::string varyings = "struct S { vec3 a; float b; }; flat X ivec3 i; centroid X mat2 m[2]; X S s;";
  const auto declare = [&](const char* storage) {
    return "#version 310 es\nprecision highp float;\n#define X " + std::string(storage) + "\n" + varyings;
  };
  LinkRequest request = request_for(
      declare("out") +
          "in mat2 a; in uint u; void main() { i.y = gl_VertexID + int(u); m[gl_InstanceID] = a; "
          "gl_Position.w = 1.0; }",
      declare("in") +
          "out ivec2 o[2]; void main() { o[1] = i.xy + ivec2(m[1][0] + s.b) + int(gl_HelperInvocation); }");
  request.feedback_varyings = {"m[1]", "s.a", "i", "gl_Position"};
  const auto program = build(request);
  CHECK(program->feedback_strides == std::vector<uint32_t>{56});
  CHECK(program->colors.mask == 3);
  CHECK(program->attributes.mask == 7);
  CHECK(program->attributes.types[2] == NumericType::unsigned_integer);
}

}  // namespace
}  // namespace paneless::shader
