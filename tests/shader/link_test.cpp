#include "build.h"
#include "shader/spirv/module.h"

namespace paneless::shader {
namespace {

std::string link_error_of(const std::string& vertex, const std::string& fragment) {
  return link_error(request_for(vertex, fragment));
}

TEST_CASE("a missing main() fails the link and not the compile") {
  CHECK(has(link_error_of("void f() {}", "void main() {}"), "entry point"));
}

TEST_CASE("a call of a function with no body fails the link, if main() reaches it") {
  CHECK(has(link_error_of("void f();\nvoid main() { f(); }", "void main() {}"),
            "0:2: the vertex shader calls 'f'"));
  CHECK(link_error_of("void f(); void g() { f(); } void main() {}", "void main() {}") == "");
}

TEST_CASE("several fragment outputs need locations") {
  CHECK(has(
      link_error_of("#version 300 es\nvoid main() {}", "#version 300 es\nout lowp vec4 a, b; void main() {}"),
      "needs a location"));
}

TEST_CASE("recursion, and both ways to write a colour, fail the compile") {
  CHECK(compile_error(Stage::vertex, "void f() { f(); } void main() { f(); }") != "");
  CHECK(compile_error(Stage::fragment, "void main() { gl_FragColor = gl_FragData[0] = vec4(0); }") != "");
}

TEST_CASE("a block must have the same layout qualifiers in both stages") {
  const auto error_for = [](const std::string& vertex, const std::string& fragment) {
    const std::string block = " uniform B { highp vec4 v; }; void main() {}";
    return link_error_of("#version 300 es\n" + vertex + block, "#version 300 es\n" + fragment + block);
  };
  CHECK(error_for("layout(row_major) uniform;", "layout(shared, row_major)") == "");
  CHECK(has(error_for("layout(row_major)", ""), "layouts"));
  CHECK(has(error_for("layout(std140)", ""), "layouts"));
}

TEST_CASE("a compute shader must declare its size and keep to the limits") {
  const auto error_for = [](const std::string& declarations) {
    const std::string source = "#version 310 es\n" + declarations + "void main() {}";
    return link_error(request_for(Sources{{Stage::compute, source}}));
  };
  CHECK(has(error_for(""), "work group size"));
  CHECK(has(error_for("layout(local_size_x = 64, local_size_y = 64) in;"), "invocations"));
  CHECK(has(error_for("layout(local_size_y = 1) in; uniform B { int i; } unused[13];"), "uniform blocks"));
  CHECK(error_for("layout(local_size_y = 1) in; layout(packed) uniform B { int i; } unused[13];") == "");
}

TEST_CASE("gl_FrontFacing cannot be invariant") {
  CHECK(has(compile_error(Stage::fragment, "invariant gl_FrontFacing; void main() {}"), "invariant"));
}

TEST_CASE("from GLSL ES 3.00 on, even unused attributes may not share a location") {
  LinkRequest request =
      request_for("#version 300 es\nin float a, b; void main() {}", "#version 300 es\nvoid main() {}");
  request.attribute_bindings = {{"a", 1}, {"b", 1}};
  CHECK(has(link_error(request), "shares a location"));
  request.attribute_bindings["b"] = 2;
  CHECK(link_error(request).empty());
}

TEST_CASE("a uniform must be the same in both stages") {
  const std::string vertex = "uniform lowp float u; void main() { gl_Position = vec4(u); }";
  CHECK(link_error_of(
            vertex, "precision lowp float; uniform float u; void main() { gl_FragColor = vec4(u); }") == "");
  CHECK(has(link_error_of(vertex, "uniform mediump float u; void main() { gl_FragColor = vec4(u); }"),
            "precision"));
  CHECK(link_error_of(vertex, "uniform mediump float u; void main() {}") == "");
  CHECK(has(link_error_of(vertex, "uniform lowp vec2 u; void main() {}"), "types"));
}

TEST_CASE("a varying that is read must be declared by the vertex shader") {
  const std::string reader = "varying lowp vec4 v; void main() { gl_FragColor = v; }";
  CHECK(has(link_error_of("void main() {}", reader), "'v'"));
  CHECK(link_error_of("void main() {}", "varying lowp vec4 v; void main() {}") == "");
  CHECK(link_error_of("varying vec4 v; void main() {}", reader) == "");
  CHECK(has(link_error_of("invariant varying vec4 v; void main() {}", reader), "invariance"));
  CHECK(has(link_error_of("void main() {}", "invariant gl_FragCoord; void main() {}"), "gl_Position"));
}

TEST_CASE("varyings fit up to the limit, by components") {
  const uint32_t limit = full_environment().varying_vectors * 4;
  const auto error_for = [](uint32_t count) {
    const std::string varying = "varying lowp float v[" + std::to_string(count) + "];";
    return link_error_of(varying + "void main() {}", varying + "void main() { gl_FragColor = vec4(v[1]); }");
  };
  CHECK(error_for(limit) == "");
  CHECK(has(error_for(limit + 1), "varyings"));
}

TEST_CASE("attributes take their bindings, and alias only in GLSL ES 1.00") {
  const std::string main = "void main() { gl_Position = a + b + m[0].xyxy; }";
  LinkRequest request = request_for("attribute vec4 a, b; attribute mat2 m;" + main, "void main() {}");
  request.attribute_bindings = {{"a", 1}, {"b", 1}};
  CHECK(named(build(request)->inputs, "m").location == 2);
  request.shaders =
      request_for("#version 300 es\nin vec4 a, b; in mat2 m;" + main, "#version 300 es\nvoid main() {}")
          .shaders;
  CHECK(has(link_error(request), "shares a location"));
}

TEST_CASE("explicit uniform locations are kept, and left free if the uniform is not used") {
  const auto program = build_compute(R"(#version 310 es
    layout(local_size_x = 1) in;
    layout(location = 1) uniform int unused;
    layout(location = 5) uniform int fixed_place;
    uniform int pair[2];
    shared int sum;
    void main() { sum = fixed_place + pair[1]; })");
  CHECK(named(program->uniforms, "fixed_place").location == 5);
  CHECK(named(program->uniforms, "pair[0]").location == 2);
}

TEST_CASE("uniforms with no location must fit beside those that have one") {
  CHECK(has(
      link_error_of("#version 310 es\nuniform vec4 v; void main() { gl_Position = v; }",
                    "#version 310 es\nlayout(location = 0) uniform int all_of_them[1024]; void main() {}"),
      "1024 locations"));
}

TEST_CASE("the same source and the same link are done once") {
  const std::string source = "void main() { }";
  CHECK(compile({}, Stage::vertex, source) == compile({}, Stage::vertex, source));
  CHECK(compile({}, Stage::vertex, source) != compile({}, Stage::fragment, source));
  CHECK(compile({}, Stage::vertex, source) != compile({.draw_buffers = 8}, Stage::vertex, source));
  CHECK(build(source, source) == build(source, source));
}

TEST_CASE("a binary gives the same program, and any damage is found") {
  LinkRequest request =
      request_for("attribute vec4 a; uniform bool b; varying vec4 v; void main() { if (b) v = a; }",
                  "varying lowp vec4 v; void main() { gl_FragColor = v; }");
  request.attribute_bindings = {{"a", 3}};
  request.feedback_varyings = {"v"};
  const auto program = build(request);
  const Environment environment = full_environment();
  std::vector<std::byte> binary = serialize(*program);

  const auto loaded = deserialize(environment, binary);
  REQUIRE(loaded->log == "");
  CHECK(loaded->code.spirv == program->code.spirv);
  CHECK(loaded->code.capturing_spirv == program->code.capturing_spirv);
  CHECK(deserialize({.draw_buffers = 8}, binary)->linked);
  CHECK(has(deserialize({.vertex_attributes = 3}, binary)->log, "does not fit"));
  for (size_t i = 0; i < binary.size(); i += 7) {
    CHECK_FALSE(deserialize(environment, Bytes(binary).first(i))->linked);
    binary[i] ^= std::byte{4};
    CHECK_FALSE(deserialize(environment, binary)->linked);
    binary[i] ^= std::byte{4};
  }
}

TEST_CASE("a stored shader whose attribute is a structure fails the link") {
  LinkRequest request = request_for("void main() {}", "void main() {}");
  Module module(unlowered(Stage::vertex, "attribute vec4 a; void main() { gl_Position = a; }"));
  const Id vector = module.vector_type(module.float_type(), 4);
  const Id structure = module.define_distinct(spv::OpTypeStruct, {vector, vector});
  for (Instruction& variable : module.variables) {
    if (module.name(variable.result) == "a") variable.type = module.pointer_type(variable[0], structure);
  }
  request.shaders[0] = restore(full_environment(), module.words());
  CHECK(has(link_error(request), "malformed"));
}

TEST_CASE("a stored shader with two attributes of one name fails the link") {
  const std::string vertex =
      "attribute mat4 aaa; attribute float bbb; void main() { gl_Position = aaa[3] * bbb; }";
  LinkRequest request = request_for(vertex, "void main() {}");
  std::vector<uint32_t> words = unlowered(Stage::vertex, vertex);
  std::ranges::replace(words, load_unaligned<uint32_t>("bbb"), load_unaligned<uint32_t>("aaa"));
  request.shaders[0] = restore(full_environment(), words);
  CHECK(has(link_error(request), "malformed"));
}

}  // namespace
}  // namespace paneless::shader
