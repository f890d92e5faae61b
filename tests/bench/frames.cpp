// Workloads that move whole frames, or chain passes.
#include "workloads.h"

namespace paneless::bench {
namespace {

constexpr int kWidth = 1920;
constexpr int kHeight = 1080;
constexpr size_t kFrameBytes = size_t{4} * kWidth * kHeight;

void set_up_1080p(Run& run) {
  open_display();
  start_context();
  make_target(kWidth, kHeight);
  bind_full_screen_triangle();
  run.pixels.resize(kFrameBytes);
}

void draw_and_read_1080p(Run& run) {
  draw_triangle();
  glReadPixels(0, 0, kWidth, kHeight, GL_RGBA, GL_UNSIGNED_BYTE, run.pixels.data());
}

}  // namespace

void readback(Run& run) {
  set_up_1080p(run);
  const GLint value = glGetUniformLocation(make_filter("gl_FragColor = value;"), "value");
  run.measure_rounds(60, [&](int frame) {
    glUniform4f(value, static_cast<float>(frame) / 255, 0.4f, 0.6f, 1);
    draw_and_read_1080p(run);
  });
}

void video(Run& run) {
  set_up_1080p(run);
  make_filter("gl_FragColor = texture2D(source, uv).bgra;");
  make_texture(kWidth, kHeight);
  const Pixels frames[] = {make_noise(kFrameBytes, 1), make_noise(kFrameBytes, 2)};
  run.measure_rounds(30, [&](int frame) {
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, kWidth, kHeight, GL_RGBA, GL_UNSIGNED_BYTE,
                    frames[frame % 2].data());
    draw_and_read_1080p(run);
  });
}

void ping_pong(Run& run) {
  constexpr int kSize = 64;
  open_display();
  start_context();
  bind_full_screen_triangle();
  // Each pass adds one to every byte, so a pass that is lost or out of order shows.
  make_filter("gl_FragColor = mod(floor(texture2D(source, uv) * 255.0 + 1.5), 256.0) / 255.0;");
  const Pixels noise = make_noise(size_t{4} * kSize * kSize, 1);
  const GLuint textures[] = {make_texture(kSize, kSize, noise.data()), make_texture(kSize, kSize)};
  const GLuint targets[] = {make_framebuffer(textures[1], kSize, kSize),
                            make_framebuffer(textures[0], kSize, kSize)};
  run.measure_chain(sized(3000, 10000), [&](int pass) {
    glBindFramebuffer(GL_FRAMEBUFFER, targets[pass % 2]);
    glBindTexture(GL_TEXTURE_2D, textures[pass % 2]);
    draw_triangle();
  });
  append_pixels(run.pixels, kSize, kSize);
}

void compute(Run& run) {
  constexpr int kInvocations = 4096;
  constexpr size_t kBytes = kInvocations * sizeof(GLuint);
  open_display();
  start_context(3, 1);
  make_compute_program(R"(#version 310 es
      layout(local_size_x = 64) in;
      layout(std430, binding = 0) buffer Cells { uint cells[]; };
      void main() { cells[gl_GlobalInvocationID.x] = cells[gl_GlobalInvocationID.x] * 3u + 1u; })");
  const GLuint cells =
      make_buffer(GL_SHADER_STORAGE_BUFFER, kBytes, make_noise(kBytes, 1).data(), GL_DYNAMIC_COPY);
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, cells);
  run.measure_chain(sized(5000, 20000), [](int) {
    glDispatchCompute(kInvocations / 64, 1, 1);
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT);
  });
  run.figures["ceiling"] = run.microseconds_a_round();
  glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
  const auto* result =
      static_cast<const uint8_t*>(glMapBufferRange(GL_SHADER_STORAGE_BUFFER, 0, kBytes, GL_MAP_READ_BIT));
  if (!result) fail("cannot map the result");
  run.pixels.assign(result, result + kBytes);
}

}  // namespace paneless::bench
