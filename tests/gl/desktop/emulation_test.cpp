// What GL promises and Vulkan, or one of its drivers, does not.
#include "fixture.h"
#include "gl/texture/probe.h"

namespace paneless::test {
namespace {

const std::vector<Point> kWholeViewport = {{-1, -1}, {3, -1}, {-1, 3}};

void use_shader(const std::string& fragment) {
  const GLuint program = glCreateProgram();
  attach_body(program, GL_VERTEX_SHADER, "in vec4 position; void main() { gl_Position = position; }");
  attach_body(program, GL_FRAGMENT_SHADER, fragment);
  link_and_use(program);
}

void cover_with(const std::string& declarations, const std::string& color) {
  use_shader(declarations + "\nout vec4 c; void main() { c = " + color + "; }");
  bind_positions(kWholeViewport);
  glDrawArrays(GL_TRIANGLES, 0, 3);
}

GLuint end_query(GLenum target, GLuint query) {
  glEndQuery(target);
  GLuint result = 0;
  glGetQueryObjectuiv(query, GL_QUERY_RESULT, &result);
  return result;
}

TEST_CASE("depths are filtered, and follow a later write") {
  DESKTOP_CONTEXT(1);
  bind_new_texture(GL_TEXTURE_2D);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT32F, 2, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT,
               std::array{0.F, 0.8F}.data());
  for (const GLenum filter : {GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER})
    glTexParameteri(GL_TEXTURE_2D, filter, GL_LINEAR);
  cover_with("uniform sampler2D depths;", "vec4(texture(depths, vec2(0.5)).r, 0, 0, 1)");
  CHECK(viewport_is({102, 0, 0, 255}, 1));
  glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, std::array{0.4F}.data());
  glDrawArrays(GL_TRIANGLES, 0, 3);
  CHECK(viewport_is({153, 0, 0, 255}, 1));
}

TEST_CASE("a draw reads its own target across a texture barrier") {
  DESKTOP_CONTEXT(1);
  make_framebuffer_on(make_texture(1, 1, {{10, 0, 0, 255}}));
  cover_with("uniform sampler2D own;", "texelFetch(own, ivec2(0), 0) * vec4(2, 1, 1, 1)");
  for (int i = 0; i < 2; ++i) {
    glTextureBarrier();
    glDrawArrays(GL_TRIANGLES, 0, 3);
  }
  CHECK(viewport_is({80, 0, 0, 255}));
}

TEST_CASE("with multisampling off, a draw that stores and is counted has hard edges, and runs once") {
  SKIP_UNLESS(has_desktop_gl(), "no desktop GL");
  const Context gl({.width = 4, .height = 1, .desktop = true});
  SKIP_UNLESS(gl_version() >= 43, "no storage buffers");
  make_framebuffer(4, 1);
  GLuint samples = 0;
  glGenRenderbuffers(1, &samples);
  glBindRenderbuffer(GL_RENDERBUFFER, samples);
  glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8, 4, 1);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, samples);
  clear_to(kBlank);
  glDisable(GL_MULTISAMPLE);
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, make_buffer<int>(GL_SHADER_STORAGE_BUFFER, {0}));
  use_shader(
      "layout(binding = 0) buffer B { int seen; }; out vec4 c; void main() { atomicAdd(seen, 1); c = "
      "vec4(1); }");
  bind_positions(in_pixels({{1.7F, -9}, {1.7F, 9}, {-20, 0}}));
  const GLuint query = begin_query(GL_PRIMITIVES_GENERATED);
  glDrawArrays(GL_TRIANGLES, 0, 3);
  CHECK(end_query(GL_PRIMITIVES_GENERATED, query) == 1);
  CHECK(read_buffer<int>(GL_SHADER_STORAGE_BUFFER, 1)[0] == 2);
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, gl.framebuffer());
  glBlitFramebuffer(0, 0, 4, 1, 0, 0, 4, 1, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, gl.framebuffer());
  CHECK(picture_is({"WW.."}));
}

TEST_CASE("a wide line and a big point reach beyond the viewport") {
  SKIP_UNLESS(has_desktop_gl(), "no desktop GL");
  const Context gl({.width = 8, .height = 4, .desktop = true});
  use_shader("out vec4 c; void main() { c = vec4(1, 0, 0, 1); }");
  glViewport(0, 0, 4, 4);
  if (GENERATE(false, true)) {
    bind_positions(in_pixels({{3.5F, 0}, {3.5F, 4}}));
    glLineWidth(3);
    glDrawArrays(GL_LINES, 0, 2);
  } else {
    bind_positions(in_pixels({{3.5F, 1.5F}, {4.5F, 1.5F}}));
    glPointSize(3);
    glDrawArrays(GL_POINTS, 0, 2);
  }
  CHECK(picture_is({"..RRR...", "????????"}));
}

TEST_CASE("a buffer texture with no texels has size 0") {
  DESKTOP_CONTEXT(1);
  SKIP_UNLESS(!std::getenv("PANELESS_DEBUG"), "the device may have no null descriptors");
  cover_with("uniform samplerBuffer none;", "vec4(0, textureSize(none) == 0, 0, 1)");
  CHECK(viewport_is(kGreen));
}

TEST_CASE("a draw takes its count from what was captured after an indirect draw too") {
  DESKTOP_CONTEXT(1);
  SKIP_UNLESS(gl_version() >= 40, "no transform feedback objects");
  capture_value("gl_VertexID");
  captured(GL_POINTS, [] { glDrawArrays(GL_POINTS, 0, 5); });
  make_buffer<GLuint>(GL_DRAW_INDIRECT_BUFFER, {2, 1, 0, 0});
  glDrawArraysIndirect(GL_POINTS, nullptr);
  const GLuint query = begin_query(GL_PRIMITIVES_GENERATED);
  glDrawTransformFeedback(GL_POINTS, 0);
  CHECK(end_query(GL_PRIMITIVES_GENERATED, query) == 5);
}

TEST_CASE("a large constant table is read at any index") {
  DESKTOP_CONTEXT(3);
  std::string entries = "vec3(0)";
  for (int i = 1; i < 256; ++i)
    entries += ", vec3(" + std::to_string(i) + ", 255 - " + std::to_string(i) + ", 7)";
  cover_with("const vec3 table[256] = vec3[](" + entries + ");",
             "vec4(table[int(gl_FragCoord.x) * 127] / 255, 1)");
  CHECK(pixels_are({0, 0, 3, 1}, {{0, 0, 0, 255}, {127, 128, 7, 255}, {254, 1, 7, 255}}));
}

TEST_CASE("long arithmetic on uniforms alone can decide a branch") {
  DESKTOP_CONTEXT(1);
  std::string rounds;
  for (int i = 0; i < 40; ++i) rounds += "z = vec2(z.x * z.x - z.y * z.y, 2 * z.x * z.y) + 0.1;";
  cover_with("uniform vec2 start; uniform sampler2D unbound; vec4 shade() { vec2 z = start;" + rounds +
                 "vec4 sum = vec4(0); if (z.x > 0.05) for (float f = gl_FragCoord.x; f < 1; ++f) sum += "
                 "texture(unbound, z * f);"
                 "return sum; }",
             "shade()");
  CHECK(viewport_is(kBlack));
}

TEST_CASE("a stage's fourth uniform block can decide a branch of a long shader") {
  DESKTOP_CONTEXT(1);
  SKIP_UNLESS(gl_version() >= 42, "no bindings in shaders");
  const std::string declarations = R"(uniform sampler2D unbound; struct Data { vec4 first; vec4 second; };
      layout(std140, binding = 0) uniform B0 { Data d0; }; layout(std140, binding = 1) uniform B1 { Data d1; };
      layout(std140, binding = 2) uniform B2 { Data d2; }; layout(std140, binding = 3) uniform B3 { Data d3; };)";
  for (const GLuint i : {0, 1, 2, 3}) {
    glBindBufferBase(GL_UNIFORM_BUFFER, i,
                     make_buffer(GL_UNIFORM_BUFFER, std::vector<float>{0, 0, 0, 0, 0, 1, 0, 1}));
  }
  std::string rounds;
  for (int i = 0; i < 40; ++i) rounds += "sum += texture(unbound, gl_FragCoord.xy * sum.ba).r * d0.second;";
  const std::string condition = GENERATE("d3.second.y", "copy.second.y");
  cover_with(declarations + "vec4 shade() { vec4 sum = d0.first + d1.first + d2.first; Data copy = d3; if (" +
                 condition + " > 0.5) {" + rounds + "sum += d3.second; } return sum; }",
             "shade()");
  CHECK(viewport_is(kGreen));
}

TEST_CASE("GL_BGRA as an internal format is GL_RGBA") {
  DESKTOP_CONTEXT(1);
  make_texture(1, 1, {kGreen});
  glTexImage2D(GL_TEXTURE_2D, 0, GL_BGRA, 1, 1, 0, GL_BGRA, GL_UNSIGNED_BYTE, &kBlue);
  cover_with("uniform sampler2D image;", "texture(image, vec2(0))");
  CHECK(viewport_is(kRed));
}

TEST_CASE("merged draws may index samplers with a uniform, and a shader may read its sample's number") {
  DESKTOP_CONTEXT(2);
  SKIP_UNLESS(gl_version() >= 40, "no sample shading");
  make_texture(1, 1, {kRed});
  glActiveTexture(GL_TEXTURE1);
  make_texture(1, 1, {kGreen});
  const std::string scale = GENERATE("1", "(gl_SampleID + 1)");
  cover_with("uniform sampler2D both[2]; uniform int which;",
             "int(gl_FragCoord.x) == which ? texture(both[which], vec2(0)) * " + scale + " : vec4(0)");
  glUniform1iv(uniform("both"), 2, std::array{0, 1}.data());
  glEnable(GL_BLEND);
  glBlendEquation(GL_MAX);
  for (int draw = 0; draw < 1200; ++draw) {
    if (draw == 1190) clear_to(kBlank);
    glUniform1i(uniform("which"), draw % 2);
    glDrawArrays(GL_TRIANGLES, 0, 3);
  }
  CHECK(picture_is({"RG"}));
}

TEST_CASE("a fragment shader sets the stencil reference") {
  SKIP_UNLESS(has_desktop_gl(), "no desktop GL");
  const Context gl({.width = 1, .height = 1, .depth_stencil = true, .desktop = true});
  SKIP_UNLESS(has_gl_extension("GL_ARB_shader_stencil_export"), "no stencil export");
  glEnable(GL_STENCIL_TEST);
  glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
  cover_with("#extension GL_ARB_shader_stencil_export : require", "vec4(gl_FragStencilRefARB = 77)");
  std::array<GLubyte, 4> stencil{};
  glReadPixels(0, 0, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, stencil.data());
  CHECK(stencil[0] == 77);
}

TEST_CASE("a subgroup adds, counts and broadcasts, and floats are added atomically") {
  DESKTOP_CONTEXT(1);
  const auto [extension, enabled, value] = GENERATE(table<std::string, std::string, std::string>({
      {"GL_KHR_shader_subgroup", "GL_KHR_shader_subgroup_arithmetic",
       "uint sum = subgroupAdd(2u); if (subgroupElect()) atomicAdd(count, sum)"},
      {"GL_ARB_shader_ballot", "GL_ARB_shader_ballot",
       "atomicAdd(count, readFirstInvocationARB(gl_SubGroupInvocationARB + 2u))"},
      {"GL_NV_shader_atomic_float", "GL_NV_shader_atomic_float",
       "if (atomicAdd(real, 0.5) == 31.5) count = 128u"},
  }));
  SKIP_UNLESS(has_gl_extension(extension), "the device lacks it");
  use_compute_program("#version 430\n#extension " + enabled +
                      " : require\nlayout(local_size_x = 64) in;"
                      "layout(binding = 0) buffer B { uint count; float real; }; void main() {" +
                      value + "; }");
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, make_buffer<GLuint>(GL_SHADER_STORAGE_BUFFER, {0, 0}));
  glDispatchCompute(1, 1, 1);
  CHECK(read_buffer<GLuint>(GL_SHADER_STORAGE_BUFFER, 1)[0] == 128);
}

TEST_CASE("a conditional draw follows a query that the device has yet to run") {
  DESKTOP_CONTEXT(4);
  use_color(kRed);
  const GLenum mode = GENERATE(GL_QUERY_WAIT, GL_QUERY_WAIT_INVERTED);
  bind_positions(row_of_points(4));
  for (int x = 0; x < 4; ++x) {
    glColorMask(0, 0, 0, 0);
    const GLuint query = begin_query(GL_SAMPLES_PASSED);
    glScissor(0, 0, x % 2, 1);
    glEnable(GL_SCISSOR_TEST);
    glDrawArrays(GL_POINTS, 0, 1);
    glDisable(GL_SCISSOR_TEST);
    glEndQuery(GL_SAMPLES_PASSED);
    glColorMask(1, 1, 1, 1);
    glBeginConditionalRender(query, mode);
    glDrawArrays(GL_POINTS, x, 1);
    glEndConditionalRender();
  }
  CHECK(picture_is({mode == GL_QUERY_WAIT ? ".R.R" : "R.R."}));
}

TEST_CASE("thousands of draws of one command keep their numbers, around one whose indices overrun") {
  constexpr int kDraws = 2500;
  DESKTOP_CONTEXT(kDraws);
  SKIP_UNLESS(has_gl_extension("GL_ARB_shader_draw_parameters"), "no gl_DrawID");
  use_shader("out vec4 c; void main() { c = vec4(1); }");
  const GLuint program = glCreateProgram();
  attach_body(program, GL_VERTEX_SHADER, R"(#extension GL_ARB_shader_draw_parameters : require
    flat out int id; void main() { id = gl_VertexID; gl_Position = vec4((gl_DrawIDARB + 0.5) / 1250 - 1, 0, 0, 1); })");
  attach_body(program, GL_FRAGMENT_SHADER,
              "flat in int id; out vec4 c; void main() { c = vec4(id % 256, id / 256, 0, 255) / 255; }");
  link_and_use(program);
  clear_to(kBlank);
  make_buffer<GLushort>(GL_ELEMENT_ARRAY_BUFFER, {5, 6, 7});
  std::vector<const void*> offsets;
  std::vector<GLint> bases;
  std::vector<Rgba> expected;
  for (int draw = 0; draw < kDraws; ++draw) {
    offsets.push_back(offset(draw == 2400 ? 6 : draw % 3 * 2));
    bases.push_back(draw);
    const int id = 5 + draw % 3 + draw;
    expected.push_back(draw == 2400 ? kBlank
                                    : Rgba{static_cast<uint8_t>(id), static_cast<uint8_t>(id / 256), 0, 255});
  }
  glMultiDrawElementsBaseVertex(GL_POINTS, std::vector(kDraws, 1).data(), GL_UNSIGNED_SHORT, offsets.data(),
                                kDraws, bases.data());
  CHECK(pixels_are({0, 0, kDraws, 1}, expected));
}

TEST_CASE("each draw reads its own ranges of many uniform blocks") {
  DESKTOP_CONTEXT(2);
  SKIP_UNLESS(gl_version() >= 42, "no bindings in shaders");
  constexpr int kBlocks = 5;
  std::string blocks;
  for (int i = 0; i < kBlocks; ++i)
    blocks += "layout(binding = " + std::to_string(i) + ") uniform B" + std::to_string(i) + "{ float v" +
              std::to_string(i) + "; };";
  use_shader(blocks +
             "uniform float one = 1; out vec4 c; void main() { c = vec4(v0, v1, v2 + v3, v4 * one) / 255; }");
  const GLint step = get_integer(GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT);
  std::vector<float> values(size_t{2} * kBlocks * step / 4 + 4);
  for (int i = 0; i < 2 * kBlocks; ++i) values[i * step / 4] = static_cast<float>(i + 1);
  const GLuint buffer = make_buffer(GL_UNIFORM_BUFFER, values);
  bind_positions(row_of_points(2));
  for (int x = 0; x < 2; ++x) {
    for (int i = 0; i < kBlocks; ++i)
      glBindBufferRange(GL_UNIFORM_BUFFER, i, buffer, GLintptr{x * kBlocks + i} * step, 16);
    glDrawArrays(GL_POINTS, x, 1);
  }
  CHECK(pixels_are({0, 0, 2, 1}, {{1, 2, 7, 5}, {6, 7, 17, 10}}));
}

TEST_CASE("an array of doubles that is drawn many times follows each change of its buffer") {
  DESKTOP_CONTEXT(3);
  use_color(kRed);
  make_buffer<double>(GL_ARRAY_BUFFER, {9, 9, -0.67, 0}, GL_DYNAMIC_DRAW);
  glVertexAttribPointer(0, 2, GL_DOUBLE, GL_FALSE, 0, nullptr);
  glEnableVertexAttribArray(0);
  const auto draw_often = [] {
    for (int i = 0; i < 5; ++i) {
      clear_to(kBlank);
      glDrawArrays(GL_POINTS, 1, 1);
    }
  };
  draw_often();
  CHECK(picture_is({"R.."}));
  glBufferSubData(GL_ARRAY_BUFFER, 16, 8, std::array{0.0}.data());
  draw_often();
  CHECK(picture_is({".R."}));
  *static_cast<double*>(glMapBufferRange(GL_ARRAY_BUFFER, 16, 8, GL_MAP_WRITE_BIT)) = 0.67;
  glUnmapBuffer(GL_ARRAY_BUFFER);
  draw_often();
  CHECK(picture_is({"..R"}));
}

}  // namespace
}  // namespace paneless::test
