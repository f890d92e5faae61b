// Reads frames back while later ones render, as a video encoder would: OpenGL ES 3.0 pack buffers and fences.
#include <cstdint>
#include <cstdio>

#include "headless.h"

namespace {

constexpr int kWidth = 1280;
constexpr int kHeight = 720;
constexpr int kFrames = 60;
constexpr int kInFlight = 3;
constexpr GLsizeiptr kFrameBytes = GLsizeiptr{4} * kWidth * kHeight;
constexpr GLuint64 kPatienceNanoseconds = 30'000'000'000;

constexpr char kVertexShader[] = R"(#version 300 es
void main() { gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0.0, 1.0); })";

// A pattern that scrolls, and that the CPU can check.
constexpr char kFragmentShader[] = R"(#version 300 es
precision highp float;
precision highp int;
uniform int frame;
out vec4 color;
void main() { color = vec4(ivec4(ivec2(gl_FragCoord.xy) + frame, frame, 255) & 255) / 255.0; })";

struct Slot {
  GLuint buffer = 0;
  GLsync fence = nullptr;
};

// Returns at once: with a pack buffer bound, glReadPixels only queues the copy.
void start_reading(Slot& slot) {
  glBindBuffer(GL_PIXEL_PACK_BUFFER, slot.buffer);
  glReadPixels(0, 0, kWidth, kHeight, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  slot.fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
  glFlush();
}

// Stands in for the encoder.
void consume(const uint8_t* pixel, int frame) {
  for (int y = 0; y < kHeight; ++y) {
    for (int x = 0; x < kWidth; ++x, pixel += 4) {
      if (pixel[0] != (x + frame) % 256 || pixel[1] != (y + frame) % 256 || pixel[2] != frame % 256) {
        fail("frame " + std::to_string(frame) + " is wrong in row " + std::to_string(y));
      }
    }
  }
}

void finish_reading(const Slot& slot, int frame) {
  const GLenum outcome = glClientWaitSync(slot.fence, 0, kPatienceNanoseconds);
  if (outcome == GL_TIMEOUT_EXPIRED || outcome == GL_WAIT_FAILED) fail("a frame did not finish");
  glDeleteSync(slot.fence);
  glBindBuffer(GL_PIXEL_PACK_BUFFER, slot.buffer);
  const void* pixels = glMapBufferRange(GL_PIXEL_PACK_BUFFER, 0, kFrameBytes, GL_MAP_READ_BIT);
  fail_on_gl_error();
  consume(static_cast<const uint8_t*>(pixels), frame);
  glUnmapBuffer(GL_PIXEL_PACK_BUFFER);
}

}  // namespace

int main() {
  const HeadlessContext context(3, 0);
  make_framebuffer(make_texture(kWidth, kHeight, GL_RGBA, GL_UNSIGNED_BYTE, GL_NEAREST));
  glViewport(0, 0, kWidth, kHeight);
  const GLuint program =
      make_program({{GL_VERTEX_SHADER, kVertexShader}, {GL_FRAGMENT_SHADER, kFragmentShader}});
  glUseProgram(program);
  const GLint frame_uniform = glGetUniformLocation(program, "frame");

  Slot slots[kInFlight];
  for (Slot& slot : slots) {
    glGenBuffers(1, &slot.buffer);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, slot.buffer);
    glBufferData(GL_PIXEL_PACK_BUFFER, kFrameBytes, nullptr, GL_STREAM_READ);
  }

  for (int frame = 0; frame < kFrames + kInFlight; ++frame) {
    Slot& slot = slots[frame % kInFlight];
    if (frame >= kInFlight) finish_reading(slot, frame - kInFlight);
    if (frame >= kFrames) continue;
    glUniform1i(frame_uniform, frame);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    start_reading(slot);
  }
  std::printf("Read and checked %d frames of %d x %d, %d in flight\n", kFrames, kWidth, kHeight, kInFlight);
}
