#include "geometry.h"
#include "support/test.h"

namespace paneless::test {
namespace {

// `words` is the storage buffer at binding 0, and `id` the invocation's number.
void use_kernel(int group_size, const std::string& declarations, const std::string& body) {
  use_compute_program("#version 310 es\n" + declarations +
                      "\nlayout(local_size_x = " + std::to_string(group_size) + R"() in;
      layout(std430, binding = 0) buffer Words { uint words[]; };
      void main() { uint id = gl_GlobalInvocationID.x; )" +
                      body + "}");
}

GLuint bind_words(const std::vector<GLuint>& words) {
  const GLuint buffer = make_buffer(GL_SHADER_STORAGE_BUFFER, words, GL_DYNAMIC_COPY);
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, buffer);
  return buffer;
}

Verdict words_are(const std::vector<GLuint>& expected, GLenum target = GL_SHADER_STORAGE_BUFFER) {
  glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
  const std::vector<GLuint> words = read_buffer<GLuint>(target, expected.size());
  return {words == expected ? "" : "the buffer holds " + Catch::Detail::stringify(words)};
}

GLuint make_image(GLenum format, int width) {
  const GLuint texture = make_texture(1, 1);
  glTexStorage2D(GL_TEXTURE_2D, 1, format, width, 1);
  return texture;
}

void bind_new_vertex_array() {
  GLuint array = 0;
  glGenVertexArrays(1, &array);
  glBindVertexArray(array);
}

TEST_CASE("dispatches run in order, each with its own uniforms, with no framebuffer", "[es31]") {
  const Context gl({.target = Target::none});
  use_kernel(2, "uniform uint digit;", "words[id] = words[id] * 10u + digit;");
  bind_words({1, 2, 3, 4, 5});
  for (const GLuint digit : {7, 8}) {
    glUniform1ui(uniform("digit"), digit);
    glDispatchCompute(2, 1, 1);
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT);
  }
  glDispatchCompute(0, 1, 1);
  CHECK(words_are({178, 278, 378, 478, 5}));
}

TEST_CASE("a write by the host keeps its order among dispatches", "[es31]") {
  const Context gl;
  use_kernel(2, "", "words[id] += 1u;");
  bind_words({10, 20});
  glDispatchCompute(1, 1, 1);
  glMemoryBarrier(GL_ALL_BARRIER_BITS);
  glBufferSubData(GL_SHADER_STORAGE_BUFFER, 0, 4, std::array{50}.data());
  glDispatchCompute(1, 1, 1);
  CHECK(words_are({51, 22}));
}

TEST_CASE("an unsized array has the length of its bound range", "[es31]") {
  const Context gl;
  use_kernel(1, "", "words[0] = uint(words.length());");
  const GLint start = std::max(4, get_integer(GL_SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT));
  std::vector<GLuint> words(start / 4 + 8);
  glBindBufferRange(GL_SHADER_STORAGE_BUFFER, 0, bind_words(words), start, 20);
  glDispatchCompute(1, 1, 1);
  words[start / 4] = 5;
  CHECK(words_are(words));
}

TEST_CASE("a work group shares memory, and groups add up atomically", "[es31]") {
  const Context gl;
  use_kernel(64, "shared uint sum;", R"(
      if (gl_LocalInvocationIndex == 0u) sum = 0u;
      memoryBarrierShared(); barrier();
      atomicAdd(sum, id);
      memoryBarrierShared(); barrier();
      if (gl_LocalInvocationIndex == 0u) { atomicAdd(words[0], sum); atomicMax(words[1], sum); })");
  bind_words({0, 0});
  glDispatchCompute(4, 1, 1);
  CHECK(words_are({255 * 128, (192 + 255) * 32}));
}

TEST_CASE("atomic counters count at their offsets in the bound range", "[es31]") {
  const Context gl;
  use_kernel(
      8, "layout(binding = 0, offset = 4) uniform atomic_uint counters[2];",
      "atomicCounterIncrement(counters[0]); if (id == 0u) words[0] = atomicCounterDecrement(counters[1]);");
  bind_words({0});
  glBindBufferRange(GL_ATOMIC_COUNTER_BUFFER, 0,
                    make_buffer<GLuint>(GL_ATOMIC_COUNTER_BUFFER, {1, 2, 100, 50}), 4, 12);
  glDispatchCompute(3, 1, 1);
  CHECK(words_are({1, 2, 124, 49}, GL_ATOMIC_COUNTER_BUFFER));
  CHECK(words_are({49}));
}

TEST_CASE("an image that a dispatch changes is sampled by a draw", "[es31]") {
  const Context gl({.width = 2, .height = 1});
  const GLuint source = make_image(GL_RGBA8, 2);
  make_framebuffer_on(source);
  clear_to(kRed);
  glBindFramebuffer(GL_FRAMEBUFFER, gl.framebuffer());
  glBindImageTexture(0, source, 0, GL_FALSE, 0, GL_READ_ONLY, GL_RGBA8);
  glBindImageTexture(3, make_image(GL_RGBA8, 2), 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_RGBA8);
  use_kernel(2, R"(
      layout(rgba8, binding = 0) readonly uniform highp image2D source;
      layout(rgba8, binding = 3) writeonly uniform highp image2D result;)",
             "imageStore(result, ivec2(id, 0), imageLoad(source, ivec2(id, 0)) + vec4(0, id, 0, 0));");
  glDispatchCompute(1, 1, 1);
  glMemoryBarrier(GL_TEXTURE_FETCH_BARRIER_BIT);
  use_fragment_shader(
      "uniform sampler2D image; varying highp vec2 uv; void main() { gl_FragColor = texture2D(image, uv); }");
  draw_quad();
  CHECK(picture_is({"RY"}));
}

TEST_CASE("image atomics work on a texture of another format of that size", "[es31]") {
  const Context gl({.width = 1, .height = 1});
  SKIP_UNLESS(has_gl_extension("GL_OES_shader_image_atomic"), "the device has no float image atomics");
  const GLuint texture = make_image(GL_RGBA8, 1);
  glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &kBlue);
  glBindImageTexture(0, texture, 0, GL_FALSE, 0, GL_READ_WRITE, GL_R32UI);
  use_kernel(10,
             "#extension GL_OES_shader_image_atomic : require\nlayout(r32ui, binding = 0) uniform highp "
             "uimage2D image;",
             "imageAtomicAdd(image, ivec2(0), 0x0102u);");
  glDispatchCompute(3, 1, 1);
  glMemoryBarrier(GL_FRAMEBUFFER_BARRIER_BIT);
  make_framebuffer_on(texture);
  CHECK(viewport_is({60, 30, 255, 255}));
}

TEST_CASE("fragments write to a buffer from a framebuffer with no attachments", "[es31]") {
  const Context gl;
  SKIP_UNLESS(get_integer(GL_MAX_FRAGMENT_SHADER_STORAGE_BLOCKS) > 0, "fragment shaders cannot store");
  GLuint empty = 0;
  glGenFramebuffers(1, &empty);
  glBindFramebuffer(GL_FRAMEBUFFER, empty);
  glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_WIDTH, 5);
  glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_HEIGHT, 3);
  use_fragment_shader(R"(#version 310 es
      layout(std430, binding = 0) buffer Words { highp uint count; };
      void main() { atomicAdd(count, 1u); })");
  bind_words({0});
  draw_quad();
  glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT);
  draw_quad();
  CHECK(words_are({30}));
}

TEST_CASE("a draw stores to the buffer that its converted vertices come from", "[es31]") {
  const Context gl{{.width = 2, .height = 2}};
  SKIP_UNLESS(get_integer(GL_MAX_FRAGMENT_SHADER_STORAGE_BLOCKS) > 0, "fragment shaders cannot store");
  use_fragment_shader(R"(#version 310 es
      layout(std430, binding = 0) buffer Words { highp uint count; };
      void main() { atomicAdd(count, 1u); })");
  constexpr GLfixed kOne = 1 << 16;
  const GLuint buffer =
      make_buffer(GL_ARRAY_BUFFER, std::vector{0, -kOne, -kOne, 3 * kOne, -kOne, -kOne, 3 * kOne});
  glBindBufferRange(GL_SHADER_STORAGE_BUFFER, 0, buffer, 0, 4);
  enable_attribute(0, 2, GL_FIXED, 0, offset(4));
  glDrawArrays(GL_TRIANGLES, 0, 3);
  CHECK(words_are({4}));
}

TEST_CASE("a draw loads what the last one drew, from the image that is still attached", "[es31]") {
  const Context gl{{.width = 256, .height = 1}};
  SKIP_UNLESS(get_integer(GL_MAX_FRAGMENT_IMAGE_UNIFORMS) > 0, "fragment shaders have no images");
  const GLuint texture = make_image(GL_RGBA8, 256);
  glBindImageTexture(0, texture, 0, GL_FALSE, 0, GL_READ_ONLY, GL_RGBA8);
  make_framebuffer_on(texture);
  use_color(kGreen);
  draw_column(255);
  glMemoryBarrier(GL_ALL_BARRIER_BITS);
  use_fragment_shader(R"(#version 310 es
      layout(rgba8) uniform readonly lowp image2D attached;
      out lowp vec4 color;
      void main() { color = imageLoad(attached, ivec2(255, 0)); })");
  draw_column(0);
  CHECK(picture_is({"G."}));
}

TEST_CASE("a dispatch samples a compressed texture", "[es31]") {
  const Context gl;
  use_kernel(1, "uniform lowp sampler2D source;",
             "words[0] = packUnorm4x8(texelFetch(source, ivec2(0), 0));");
  bind_words({0});
  make_texture(1, 1);
  const GLubyte block[8] = {0x88, 0x44, 0x22};  // Base colours, to which the first modifier adds 2.
  glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB8_ETC2, 4, 4, 0, sizeof block, block);
  glDispatchCompute(1, 1, 1);
  CHECK(words_are({0xFF24468A}));
}

TEST_CASE("an indirect draw stops at the end of its indices", "[es31]") {
  const Context gl({.width = 2, .height = 1});
  bind_new_vertex_array();
  use_color(kGreen);
  bind_positions(row_of_points(2));
  make_buffer<GLuint>(GL_ELEMENT_ARRAY_BUFFER, {1});
  make_buffer<GLuint>(GL_DRAW_INDIRECT_BUFFER, {30'000'000, 1, 0, 0, 0});
  glDrawElementsIndirect(GL_POINTS, GL_UNSIGNED_INT, nullptr);
  CHECK(read_pixels({1, 0, 1, 1}) == std::vector{kGreen});
}

TEST_CASE("an indirect dispatch reads what a dispatch wrote", "[es31]") {
  const Context gl;
  use_kernel(1, "", "words[1] = 3u; words[2] = 2u; words[3] = 1u;");
  glBindBuffer(GL_DISPATCH_INDIRECT_BUFFER, bind_words({0, 0, 0, 0}));
  glDispatchCompute(1, 1, 1);
  glMemoryBarrier(GL_COMMAND_BARRIER_BIT);
  use_kernel(1, "", "atomicAdd(words[0], 1u); words[1] = gl_NumWorkGroups.y;");
  bind_words({0, 0});
  glDispatchComputeIndirect(4);
  CHECK(words_are({6, 2}));
  CHECK_GL_ERROR(glDispatchComputeIndirect(2), GL_INVALID_VALUE);
  CHECK_GL_ERROR(glDispatchComputeIndirect(8), GL_INVALID_OPERATION);
}

TEST_CASE("indirect draws read commands and colours that a dispatch wrote", "[es31]") {
  const Context gl({.width = 5, .height = 1});
  use_kernel(10, "const uint data[] = uint[](2u, 1u, 1u, 0u,  1u, 1u, 1u, 2u, 0u,  0xff00ff00u);",
             "words[id] = data[id];");
  const GLuint written = bind_words(std::vector<GLuint>(10));
  glDispatchCompute(1, 1, 1);
  glMemoryBarrier(GL_COMMAND_BARRIER_BIT | GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT);

  use_vertex_colors();
  bind_new_vertex_array();
  bind_positions(row_of_points(5));
  glBindBuffer(GL_ARRAY_BUFFER, written);
  enable_attribute(1, 4, GL_UNSIGNED_BYTE, 0, offset(36));
  glVertexAttribDivisor(1, 1);
  glBindBuffer(GL_DRAW_INDIRECT_BUFFER, written);
  glDrawArraysIndirect(GL_POINTS, nullptr);
  if (GENERATE(true, false)) {
    make_buffer<GLubyte>(GL_ELEMENT_ARRAY_BUFFER, {0, 2});
    glDrawElementsIndirect(GL_POINTS, GL_UNSIGNED_BYTE, offset(16));
  } else {
    make_buffer<GLushort>(GL_ELEMENT_ARRAY_BUFFER, {0, 2});
    glDrawElementsIndirect(GL_POINTS, GL_UNSIGNED_SHORT, offset(16));
  }
  CHECK(picture_is({".GG.G"}));
  CHECK_GL_ERROR(glDrawArraysIndirect(GL_POINTS, offset(28)), GL_INVALID_OPERATION);
}

TEST_CASE("an indirect draw closes a line loop", "[es31]") {
  const Context gl({.width = 3, .height = 3});
  use_color(kRed);
  make_buffer<GLuint>(GL_DRAW_INDIRECT_BUFFER, {4, 1, 0, 0});
  CHECK_GL_ERROR(glDrawArraysIndirect(GL_LINE_LOOP, nullptr), GL_INVALID_OPERATION);
  bind_new_vertex_array();
  bind_positions(in_pixels({{0.5, 0.5}, {2.5, 0.5}, {2.5, 2.5}, {0.5, 2.5}}));
  glDrawArraysIndirect(GL_LINE_LOOP, nullptr);
  CHECK(picture_is({"?R?", "R.R", "?R?"}));
}

TEST_CASE("a bad dispatch gets its error and writes nothing", "[es31]") {
  const Context gl;
  bind_words({0});
  CHECK_GL_ERROR(glDispatchCompute(1, 1, 1), GL_INVALID_OPERATION);
  use_color(kRed);
  CHECK_GL_ERROR(glDispatchCompute(1, 1, 1), GL_INVALID_OPERATION);
  use_kernel(1, "", "words[0] = 1u;");
  CHECK_GL_ERROR(glDispatchCompute(1, UINT32_MAX, 1), GL_INVALID_VALUE);
  CHECK_GL_ERROR(glDispatchComputeIndirect(0), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glBindImageTexture(0, make_texture(1, 1), 0, GL_FALSE, 0, GL_READ_ONLY, GL_RGBA8),
                 GL_INVALID_OPERATION);
  CHECK(words_are({0}));
}

TEST_CASE("a storage buffer that is bound beyond the limit gets a message", "[es31]") {
  const Context gl({.debug = true});
  const GLint limit = get_integer(GL_MAX_SHADER_STORAGE_BLOCK_SIZE);
  SKIP_UNLESS(limit <= 128 << 20, "the limit is too large to try");
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, make_buffer(GL_SHADER_STORAGE_BUFFER, limit + 4, nullptr));
  use_compute_program(R"(#version 310 es
    layout(local_size_x = 1) in;
    layout(binding = 0) buffer B { int words[]; };
    void main() { words[0] = words.length(); })");
  glDispatchCompute(1, 1, 1);
  CHECK(read_buffer<int>(GL_SHADER_STORAGE_BUFFER, 1).front() == limit / 4);
  char text[256] = "";
  GL_PROC(glGetDebugMessageLogKHR)(1, sizeof text, nullptr, nullptr, nullptr, nullptr, nullptr, text);
  CHECK(std::string(text).find("GL_MAX_SHADER_STORAGE_BLOCK_SIZE") != std::string::npos);
}

}  // namespace
}  // namespace paneless::test
