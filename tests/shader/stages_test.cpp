// Links of desktop GL, and of all stages. build() also validates every module.
#include <algorithm>
#include <spirv-tools/libspirv.hpp>

#include "build.h"
#include "shader/foreign.h"

namespace paneless::shader {
namespace {

using enum Stage;

LinkRequest desktop(const Sources& bodies) {
  Sources sources = bodies;
  for (auto& [stage, source] : sources) source.insert(0, "#version 460\n");
  return request_for(sources, desktop_environment());
}

ProgramPointer build_desktop(const Sources& sources) {
  return build(desktop(sources), desktop_environment());
}

std::string desktop_error(const Sources& sources) {
  return link_error(desktop(sources), desktop_environment());
}

TEST_CASE("blocks, structures, doubles and patch variables pass through all five stages") {
  const std::string types = "struct S { dvec3 d; float f[2]; };";
  const auto program = build_desktop({
      {vertex,
       types + "out V { S s; mat2 m; } v[2]; void main() { v[1].s.d.y = 1; gl_ClipDistance[1] = 2; }"},
      {tess_control,
       types + R"(layout(vertices = 4) out; in V { S s; mat2 m; } v[][2]; out S s[]; patch out vec4 p[2];
         void main() { int i = gl_InvocationID; s[gl_InvocationID] = v[i][i].s; s[gl_InvocationID].d[i] = 2; barrier();
           p[i][i] = s[0].f[i] + gl_in[i].gl_ClipDistance[1]; gl_TessLevelOuter[i] = 3; })"},
      {tess_evaluation,
       types + R"(layout(isolines, point_mode) in; in S s[]; patch in vec4 p[2]; out double d;
         void main() { d = s[1].d.z + p[1].x + gl_TessLevelInner[0]; gl_PointSize = 2; })"},
      {geometry, R"(layout(points) in; layout(line_strip, max_vertices = 2) out; in double d[]; out vec3 c[2];
         void main() { c[1].x = float(d[0]) + gl_in[0].gl_PointSize; gl_ViewportIndex = 1; EmitVertex(); })"},
      {fragment, R"(sample in vec3 c[2]; out vec3 o;
         void main() { o = interpolateAtOffset(c[gl_Layer], gl_SamplePosition) + gl_PrimitiveID; })"},
  });
  CHECK(program->request.shader(tess_evaluation)->primitives.output == PrimitiveKind::points);
  CHECK(program->request.shader(geometry)->primitives.output == PrimitiveKind::lines);
}

TEST_CASE("what two stages disagree on is named") {
  const auto error_for = [](const std::string& output, const std::string& input) {
    return desktop_error(
        {{vertex, output + "void main() {}"}, {fragment, input + "void main() { if (a > 0) discard; }"}});
  };
  CHECK(error_for("flat out float a;", "in float a;") == "");
  CHECK(error_for("layout(location = 1, component = 2) out float b;",
                  "layout(location = 1, component = 2) in float a;") == "");
  CHECK(has(error_for("layout(location = 1) out float a;", "layout(location = 2) in float a;"), "no output"));
  CHECK(has(error_for("out B { float a, b; };", "in B { float a; };"), "members"));
  CHECK(has(error_for("uniform float a = 1;", "uniform float a = 2;"), "values"));
  CHECK(has(
      desktop_error({{geometry, "layout(points) in; layout(points, max_vertices = 1) out; void main() {}"}}),
      "no vertex shader"));
}

TEST_CASE("shaders of one stage are linked as one, and a binary keeps them") {
  LinkRequest request = desktop({{fragment, "out vec4 a, b; vec4 f(); void main() { a = b = f(); }"},
                                 {fragment, "uniform vec4 u; vec4 f() { return u; }"}});
  request.color_bindings = {{"a", {0, 1}}};
  const auto loaded = deserialize(desktop_environment(), serialize(*build(request, desktop_environment())));
  REQUIRE(loaded->log == "");
  CHECK(named(loaded->outputs, "a").location_index == 1);
  CHECK(named(loaded->outputs, "b").location == 0);
  CHECK(loaded->uniforms.size() == 1);
}

TEST_CASE("feedback follows special names, or else the shader's qualifiers") {
  LinkRequest request = desktop({{vertex, "out vec3 a; out B { dvec2 d[2]; } b; void main() {}"}});
  request.feedback_varyings = {"gl_SkipComponents2", "B.d[1]", "gl_NextBuffer", "gl_NextBuffer", "a"};
  const auto named_ones = build(request, desktop_environment());
  CHECK(named_ones->feedback_strides == std::vector<uint32_t>{24, 0, 12});
  CHECK(named(named_ones->feedback_varyings, "a").buffer_index == 1);

  const auto qualified = build_desktop({{vertex, "void main() {}"}, {geometry, R"(
    layout(points) in; layout(points, max_vertices = 1) out;
    layout(xfb_offset = 0) out B { double d; float f; } b[2];
    layout(stream = 1, xfb_buffer = 2, xfb_offset = 4, xfb_stride = 20) out int i;
    void main() { EmitStreamVertex(1); })"}});
  CHECK(qualified->feedback_strides == std::vector<uint32_t>{16, 16, 20});
  CHECK(qualified->feedback_streams[2] == 1);
  CHECK(named(qualified->feedback_varyings, "B[1].f").offset == 8);
}

TEST_CASE("long vectors of doubles take a second attribute") {
  const auto program = build_desktop(
      {{vertex, "layout(location = 0) in dmat2x3 m; void main() { gl_Position.x = float(m[1].z); }"}});
  CHECK(program->attributes.mask == 3);
  CHECK(program->attribute_doubles[1] == 3);
  CHECK(program->upper_halves[1] == 3);
}

TEST_CASE("rectangles, buffers and computed indices become what Vulkan has") {
  const LinkRequest request = desktop({{vertex, R"(
    uniform sampler2DRect r[2][2]; uniform samplerBuffer b[2]; layout(r32i) uniform iimage2D image[2];
    layout(std140) uniform B { layout(offset = 32) dvec3 d; } blocks[2][3]; uniform int i;
    void main() {
      gl_Position = textureProjGrad(r[i][i], vec4(1), vec2(1), vec2(2)) + texelFetch(r[0][1], textureSize(r[1][1])) + texelFetch(b[i], 0);
      if (blocks[i][2].d.x > 0 && imageAtomicAdd(image[i], ivec2(0), 1) > 0) imageStore(image[i], ivec2(0), ivec4(1));
    })"}});
  Environment environment = desktop_environment();
  const auto program = build(request, environment);
  CHECK(named(program->uniform_blocks, "B[1][2]").data_size == 64);
  CHECK(std::ranges::count(request.shader(vertex)->slots, DescriptorKind::sampled_texel_buffer,
                           [](const Slot& slot) { return slot.descriptor.kind; }) == 1);

  environment.indexes_image_arrays = 1;
  const auto indexed = request_for(Sources{{vertex, request.shader(vertex)->sources[0]}}, environment);
  CHECK(build(indexed, environment)->code.spirv[0].size() < program->code.spirv[0].size());
}

std::vector<uint32_t> sample_module() {
  std::vector<uint32_t> words;
  spvtools::SpirvTools(SPV_ENV_OPENGL_4_5)
      .Assemble(R"(
    OpCapability Shader
    OpCapability Int64
    OpMemoryModel Logical GLSL450
    OpEntryPoint Vertex %main "start" %position
    OpDecorate %position BuiltIn Position
    OpDecorate %values Location 3
    OpDecorate %half SpecId 7
    %void = OpTypeVoid
    %plain = OpTypeFunction %void
    %int = OpTypeInt 32 1
    %float = OpTypeFloat 32
    %vec4 = OpTypeVector %float 4
    %half = OpSpecConstant %int 1
    %long = OpTypeInt 64 1
    %high = OpConstant %long 33
    %widened = OpSpecConstantOp %long SConvert %half
    %raised = OpSpecConstantOp %long ShiftLeftLogical %widened %high
    %low = OpConstant %long 32
    %lowered = OpSpecConstantOp %long ShiftRightArithmetic %raised %low
    %size = OpSpecConstantOp %int SConvert %lowered
    %array = OpTypeArray %vec4 %size
    %to_array = OpTypePointer UniformConstant %array
    %to_element = OpTypePointer UniformConstant %vec4
    %to_output = OpTypePointer Output %vec4
    %values = OpVariable %to_array UniformConstant
    %position = OpVariable %to_output Output
    %main = OpFunction %void None %plain
    %block = OpLabel
    %element = OpInBoundsAccessChain %to_element %values %half
    OpCopyMemory %position %element
    OpReturn
    OpFunctionEnd)",
                &words);
  return words;
}

TEST_CASE("a program's own SPIR-V is specialized, and its resources have no names") {
  const LinkRequest request{
      {specialize(desktop_environment(), vertex, {sample_module(), "start", {{7, 5}}})}};
  const auto program = deserialize(desktop_environment(), serialize(*build(request, desktop_environment())));
  CHECK(named(program->uniforms, "").array_size == 10);
  CHECK(named(program->uniforms, "").location == 3);
  CHECK(has(what_is_lacking({sample_module(), "main"}, vertex), "entry point"));
  CHECK(has(what_is_lacking({sample_module(), "start", {{8, 0}}}, vertex), "constant 8"));
  Environment without_extensions = desktop_environment();
  without_extensions.extensions = {};
  CHECK(has(specialize(without_extensions, vertex, {sample_module(), "start"})->log,
            "GL_ARB_gpu_shader_int64"));
}

TEST_CASE("SPIR-V with a wrong word in its code is refused, or still gives valid modules") {
  const std::vector<uint32_t> words = sample_module();
  constexpr size_t kCodeWords = 17;
  for (size_t i = words.size() - kCodeWords; i < words.size(); ++i) {
    for (uint32_t id = 0; id <= words[3]; ++id) {
      std::vector<uint32_t> damaged = words;
      damaged[i] = id;
      INFO("word " << i << " is " << id);
      link_error({{specialize(desktop_environment(), vertex, {damaged, "start"})}}, desktop_environment());
    }
  }
}

}  // namespace
}  // namespace paneless::shader
