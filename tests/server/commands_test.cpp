// What a GPU's driver is asked to do, which no pixel shows. These run where those of placement_test.cpp do.
#include <vulkan/vulkan_core.h>

#include <thread>

#include "fault_layer.h"
#include "support/test.h"

namespace paneless::test {
namespace {

const bool kDraws = std::getenv("NOTHING_IS_DRAWN") == nullptr;

// The stages of the barriers between the commands of `work`: those waited for, then those held up.
template <class Work>
std::vector<std::pair<uint32_t, uint32_t>> barriers_of(Work work) {
  work();
  glFinish();
  commands().barriers.clear();
  work();
  return commands().barriers;
}

TEST_CASE("a dispatch waits only for the dispatch that it reads", "[placement]") {
  const Context gl;
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, make_buffer(GL_SHADER_STORAGE_BUFFER, std::vector{0}));
  use_compute_program(R"(#version 310 es
    layout(local_size_x = 1) in;
    layout(binding = 0) buffer Counter { int count; };
    void main() { count++; })");
  const auto barriers = barriers_of([] {
    glDispatchCompute(1, 1, 1);
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
    glDispatchCompute(1, 1, 1);
  });
  constexpr uint32_t kCompute = VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT;
  CHECK(barriers == std::vector{std::pair(kCompute, kCompute)});
  if (kDraws) CHECK(read_buffer<int>(GL_SHADER_STORAGE_BUFFER, 1) == std::vector{4});
}

TEST_CASE("vertices wait for an earlier pass only if they sample it", "[placement]") {
  const bool samples_in_vertex_stage = GENERATE(false, true);
  const Context gl;
  const GLuint texture = make_texture(4, 4);
  const GLuint first = make_framebuffer_on(texture);
  const std::string sample = "texture2D(source, vec2(0.5))";
  const std::string declarations = "uniform sampler2D source; varying mediump vec4 color;";
  const GLuint plain = use_color(kGreen);
  const GLuint sampling = use_program(
      declarations + "attribute vec4 position; void main() { gl_Position = position; color = " +
          (samples_in_vertex_stage ? sample : "vec4(0)") + "; }",
      declarations + "void main() { gl_FragColor = " + (samples_in_vertex_stage ? "color" : sample) + "; }");
  const auto barriers = barriers_of([&] {
    glBindFramebuffer(GL_FRAMEBUFFER, first);
    glUseProgram(plain);
    draw_quad();
    glBindFramebuffer(GL_FRAMEBUFFER, gl.framebuffer());
    glUseProgram(sampling);
    draw_quad();
  });
  uint32_t held_up = 0;
  for (const auto& [before, after] : barriers) held_up |= after;
  CHECK((held_up & VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT) != 0);
  CHECK(((held_up & VK_PIPELINE_STAGE_VERTEX_SHADER_BIT) != 0) == samples_in_vertex_stage);
  CHECK((held_up & (VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT)) == 0);
  if (kDraws) CHECK(viewport_is(kGreen));
}

TEST_CASE("what is invalidated is not loaded, unless it has been written since", "[placement]") {
  const Context gl;
  const GLuint texture = make_texture(4, 4);
  make_framebuffer_on(texture);
  glViewport(0, 0, 4, 4);
  use_color(kGreen);
  const GLenum color = GL_COLOR_ATTACHMENT0;
  const auto next_load = [] {
    draw_quad(-1, -1, 0, 1);
    glFinish();
    return commands().color_load;
  };
  glInvalidateFramebuffer(GL_FRAMEBUFFER, 1, &color);
  CHECK(next_load() == VK_ATTACHMENT_LOAD_OP_DONT_CARE);
  CHECK(next_load() == VK_ATTACHMENT_LOAD_OP_LOAD);

  glInvalidateSubFramebuffer(GL_FRAMEBUFFER, 1, &color, 0, 0, 4, 3);
  CHECK(next_load() == VK_ATTACHMENT_LOAD_OP_LOAD);

  glInvalidateFramebuffer(GL_FRAMEBUFFER, 1, &color);
  glTexSubImage2D(GL_TEXTURE_2D, 0, 3, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &kBlue);
  CHECK(next_load() == VK_ATTACHMENT_LOAD_OP_LOAD);
  if (kDraws) CHECK(pixel_is(3, 0, kBlue));
}

TEST_CASE("a pass waits for the clear of another target only if it samples that", "[placement]") {
  const bool samples_it = GENERATE(false, true);
  const Context gl;
  const GLuint other = make_texture(16, 16, std::vector(256, kBlue));
  const GLuint cleared = make_texture(16, 16, std::vector(256, kRed));
  const GLuint framebuffer = make_framebuffer_on(cleared);
  use_fragment_shader("uniform sampler2D source; void main() { gl_FragColor = texture2D(source, vec2(0)); }");
  glFinish();
  commands().barriers.clear();
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  clear_to(kGreen);
  glBindFramebuffer(GL_FRAMEBUFFER, gl.framebuffer());
  glBindTexture(GL_TEXTURE_2D, samples_it ? cleared : other);
  draw_quad();
  CHECK(commands().barriers.size() == (samples_it ? 1 : 0));
  if (kDraws) CHECK(viewport_is(samples_it ? kGreen : kBlue));
}

TEST_CASE("a buffer that is mapped after each draw keeps its contents, with no wait", "[placement]") {
  const GLenum usage = GENERATE(GL_STREAM_DRAW, GL_DYNAMIC_DRAW);
  const Context gl({.width = 8, .height = 1});
  use_program("attribute vec4 position; void main() { gl_Position = position; gl_PointSize = 1.0; }",
              "void main() { gl_FragColor = vec4(0, 1, 0, 1); }");
  make_buffer(GL_ARRAY_BUFFER, std::vector<float>(40'000, -0.875F), usage);
  glVertexAttribPointer(0, 1, GL_FLOAT, GL_FALSE, 0, nullptr);
  glEnableVertexAttribArray(0);
  int before = 0;
  for (int draw = 0; draw < 4; ++draw) {
    glDrawArrays(GL_POINTS, 0, 2);
    static_cast<float*>(glMapBufferRange(GL_ARRAY_BUFFER, 0, 160'000, GL_MAP_WRITE_BIT))[1] =
        static_cast<float>(draw) / 2 - 0.375F;
    glUnmapBuffer(GL_ARRAY_BUFFER);
    if (draw == 0) before = commands().submissions;
  }
  CHECK(commands().submissions == before);
  if (kDraws) CHECK(picture_is({"G.G.G.G."}));
}

TEST_CASE("a batch holds a bounded number of pipeline binds", "[placement]") {
  const Context gl;
  const auto program_of = [](const std::string& color) {
    return use_program("attribute vec4 position; void main() { gl_Position = position; }",
                       "void main() { gl_FragColor = vec4(" + color + ", 1); }");
  };
  const GLuint programs[] = {program_of("1, 0, 0"), program_of("0, 1, 0")};
  int most = 0;
  for (int draw = 0; draw < 1500; ++draw) {
    glUseProgram(programs[draw % 2]);
    draw_quad();
    most = std::max<int>(most, commands().pipeline_binds);
  }
  CHECK(most > 1);
  CHECK(most <= 1024);
  if (kDraws) CHECK(viewport_is(kGreen));
}

GLint completion_of(GLuint program) {
  GLint status = GL_FALSE;
  glGetProgramiv(program, GL_COMPLETION_STATUS_KHR, &status);
  return status;
}

TEST_CASE("the first draw compiles nothing once the program is complete", "[placement]") {
  const GLuint threads = GENERATE(~0U, 0U);
  const Context gl;
  GL_PROC(glMaxShaderCompilerThreadsKHR)(threads);
  make_buffer(GL_ARRAY_BUFFER, std::vector<float>{-1, -1, 3, -1, -1, 3});
  const GLuint program =
      use_program("attribute vec2 position; void main() { gl_Position = vec4(position, 0, " +
                      std::to_string(threads ? 0.75 : 0.5) + "); }",
                  "void main() { gl_FragColor = vec4(0, 1, 0, 1); }");
  while (!completion_of(program)) std::this_thread::yield();
  glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, nullptr);
  glEnableVertexAttribArray(0);
  const int before = commands().compiles;
  glDrawArrays(GL_TRIANGLES, 0, 3);
  glFinish();
  CHECK(commands().compiles - before == (threads ? 0 : 1));
  if (kDraws) CHECK(viewport_is(kGreen));
}

}  // namespace
}  // namespace paneless::test
