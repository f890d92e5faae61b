// Where memory is on a GPU, and that the host reads none that is not cached. These run on a card that the
// fault layer poses, and on AMD's driver, where NOTHING_IS_DRAWN.
#include <sys/mman.h>
#include <ucontext.h>
#include <unistd.h>

#include <vulkan/vulkan_core.h>
#include <csignal>
#include <numeric>

#include "fault_layer.h"
#include "gl/geometry.h"
#include "support/test.h"

namespace paneless::test {
namespace {

const bool kDraws = std::getenv("NOTHING_IS_DRAWN") == nullptr;

bool is_on_device(size_t size) {
  glFinish();
  int on_device = 0;
  for (const auto& [handle, buffer] : placements().buffers) {
    if (buffer.size == size && !buffer.is_on_device) return false;
    on_device += buffer.size == size ? 1 : 0;
  }
  return on_device > 0;
}

#ifdef __x86_64__
// The pages of uncached memory that this thread's first access, during `work`, was a read of.
template <class Work>
int count_uncached_reads(Work work) {
  static constexpr uintptr_t kPage = 4096;
  static constexpr greg_t kWriteBit = 2;
  static int reads = 0;
  static pid_t thread = 0;
  reads = 0;
  thread = gettid();
  const auto protect = [](int protection) {
    for (const auto& [handle, bytes] : placements().uncached_mappings) {
      const uintptr_t skipped = -reinterpret_cast<uintptr_t>(bytes.data()) % kPage;
      mprotect(bytes.data() + skipped, (bytes.size() - skipped) / kPage * kPage, protection);
    }
  };
  struct sigaction trap {};
  struct sigaction before {};
  trap.sa_flags = SA_SIGINFO;
  trap.sa_sigaction = [](int, siginfo_t* fault, void* state) {
    if (gettid() == thread && !(static_cast<ucontext_t*>(state)->uc_mcontext.gregs[REG_ERR] & kWriteBit))
      ++reads;
    auto* address = static_cast<std::byte*>(fault->si_addr);
    if (mprotect(address - reinterpret_cast<uintptr_t>(address) % kPage, kPage, PROT_READ | PROT_WRITE) != 0)
      std::abort();
  };
  glFinish();
  sigaction(SIGSEGV, &trap, &before);
  protect(PROT_NONE);
  work();
  protect(PROT_READ | PROT_WRITE);
  sigaction(SIGSEGV, &before, nullptr);
  return reads;
}

TEST_CASE("the host updates, scans, converts and maps buffers without reading uncached memory",
          "[placement]") {
  const GLenum usage = GENERATE(GL_STREAM_DRAW, GL_DYNAMIC_DRAW, GL_STATIC_DRAW);
  const Context gl;
  use_color(kGreen);
  std::vector<GLfixed> corners(16 << 10);
  const GLfixed triangle[] = {-65536, -65536, 3 * 65536, -65536, -65536, 3 * 65536};
  std::copy_n(triangle, 6, corners.end() - 4096);
  std::vector<GLushort> indices(16 << 10);
  std::iota(indices.end() - 4096, indices.end(), 0);
  make_buffer(GL_ARRAY_BUFFER, corners, usage);
  make_buffer(GL_ELEMENT_ARRAY_BUFFER, indices, usage);
  glVertexAttribPointer(0, 2, GL_FIXED, GL_FALSE, 0, reinterpret_cast<void*>(48 << 10));
  glEnableVertexAttribArray(0);
  const auto draw = [] {
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, reinterpret_cast<void*>(24 << 10));
  };
  draw();  // A static buffer is fetched from the device once.

  GLushort mapped = 0;
  CHECK(count_uncached_reads(draw) == 0);
  CHECK(count_uncached_reads([&] { mapped = read_buffer<GLushort>(GL_ELEMENT_ARRAY_BUFFER, 1).front(); }) ==
        0);
  CHECK(count_uncached_reads([&] {
          draw();
          glBufferSubData(GL_ELEMENT_ARRAY_BUFFER, 0, sizeof(GLushort), &indices.back());
        }) == 0);
  mapped += read_buffer<GLushort>(GL_ELEMENT_ARRAY_BUFFER, 1).front();
  CHECK(mapped == indices.back());
  if (kDraws) CHECK(viewport_is(kGreen));
}
#endif

TEST_CASE("a storage buffer stays in video memory when it is mapped", "[placement]") {
  constexpr size_t kSize = 24 << 20;
  const GLenum usage = GENERATE(GL_DYNAMIC_COPY, GL_DYNAMIC_DRAW, GL_STREAM_DRAW);
  const Context gl;
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, make_buffer(GL_SHADER_STORAGE_BUFFER, kSize, nullptr, usage));
  use_compute_program(R"(#version 310 es
    layout(local_size_x = 1) in;
    layout(binding = 0) buffer B { int words[]; };
    void main() { words[0] += words[1] + 7; })");
  glDispatchCompute(1, 1, 1);
  auto* words =
      static_cast<int*>(glMapBufferRange(GL_SHADER_STORAGE_BUFFER, 0, 8, GL_MAP_READ_BIT | GL_MAP_WRITE_BIT));
  words[1] = words[0] * 10;
  glUnmapBuffer(GL_SHADER_STORAGE_BUFFER);
  glDispatchCompute(1, 1, 1);
  const std::vector<int> result = read_buffer<int>(GL_SHADER_STORAGE_BUFFER, 3);
  if (kDraws) CHECK(result == std::vector{84, 70, 0});
  CHECK(is_on_device(kSize));
}

TEST_CASE("a buffer that is drawn from many times is in video memory, also after updates", "[placement]") {
  const size_t size = GENERATE(48 << 10, 3 << 20, 40 << 20);
  const GLenum usage = GENERATE(GL_STATIC_DRAW, GL_DYNAMIC_DRAW);
  const Context gl({.width = 1, .height = 1});
  use_color(kGreen);
  make_buffer(GL_ARRAY_BUFFER, size, nullptr, usage);
  glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, nullptr);
  glEnableVertexAttribArray(0);
  for (const float reach : {-1.0F, -0.9F, 3.0F}) {
    const float corners[] = {-1, -1, reach, -1, -1, reach};
    glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof corners, corners);
    glDrawArrays(GL_TRIANGLES, 0, 3);
  }
  CHECK(is_on_device(size));
  if (kDraws) CHECK(viewport_is(kGreen));
  CHECK(placements().linear_images == 0);
}

TEST_CASE("pixels are read into a buffer that the host can cache, and a new one is blank", "[placement]") {
  constexpr size_t kSize = 20 << 10;
  const Context gl;
  clear_to(kBlue);
  glFinish();
  make_buffer(GL_PIXEL_PACK_BUFFER, kSize, nullptr, GL_STREAM_READ);
  const Rgba blank = read_buffer<Rgba>(GL_PIXEL_PACK_BUFFER, 1).front();
  glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  const std::vector<Rgba> pixels = read_buffer<Rgba>(GL_PIXEL_PACK_BUFFER, 2);
  CHECK(blank == kBlank);
  if (kDraws) CHECK(pixels == std::vector{kBlue, kBlank});
  CHECK_FALSE(is_on_device(kSize));
}

TEST_CASE("renderbuffers are drawn to in the layouts that keep a GPU's compression", "[placement]") {
  const Context gl;
  GLuint framebuffer = 0;
  glGenFramebuffers(1, &framebuffer);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  for (const auto& [format, attachment] :
       {std::pair(GL_RGBA8, GL_COLOR_ATTACHMENT0), {GL_DEPTH24_STENCIL8, GL_DEPTH_STENCIL_ATTACHMENT}}) {
    GLuint renderbuffer = 0;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, format, 16, 16);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, renderbuffer);
  }
  placements().attachment_layouts.clear();
  use_color(kGreen);
  for (int frame = 0; frame < 2; ++frame) {
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    draw_quad();
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, gl.framebuffer());
    glBlitFramebuffer(0, 0, 16, 16, 0, 0, 16, 16, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  }
  glBindFramebuffer(GL_FRAMEBUFFER, gl.framebuffer());
  if (kDraws) CHECK(viewport_is(kGreen));
  CHECK(placements().attachment_layouts == std::set<int>{VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
                                                         VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL});
}

TEST_CASE("small writes between draws leave the render pass open", "[placement]") {
  const size_t size = GENERATE(32, 64 << 10, 1 << 20);
  const Context gl;
  use_color(kGreen);
  make_buffer(GL_ARRAY_BUFFER, std::vector<std::byte>(size));
  glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, nullptr);
  glEnableVertexAttribArray(0);
  const int before = placements().passes;
  for (int draw = 0; draw < 200; ++draw) {
    const float corners[] = {-1, -1, 3, -1, -1, 3 + static_cast<float>(draw)};
    glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof corners, corners);
    glDrawArrays(GL_TRIANGLES, 0, 3);
  }
  if (kDraws) CHECK(viewport_is(kGreen));
  CHECK(placements().passes - before < 10);
}

TEST_CASE("memory that each frame frees and needs again is kept", "[placement]") {
  const Context gl;
  int allocations = 0;
  for (int frame = 0; frame < 6; ++frame) {
    allocations = placements().allocations;
    std::array<GLuint, 4> buffers{};
    for (GLuint& buffer : buffers) buffer = make_buffer(GL_ARRAY_BUFFER, 40 << 20, nullptr);
    glDeleteBuffers(buffers.size(), buffers.data());
    glFinish();
  }
  CHECK(placements().allocations == allocations);
}

TEST_CASE("a large render target gets the allocation of its own that the driver prefers") {
  const Context gl;
  const int before = placements().dedicated_allocations;
  make_framebuffer(64, 64);
  CHECK(placements().dedicated_allocations == before);
  make_framebuffer(2048, 1024);
  CHECK(placements().dedicated_allocations == before + 1);
}

TEST_CASE("draws that store end no pass until a barrier asks for it", "[placement]") {
  const Context gl;
  use_fragment_shader(R"(#version 310 es
    layout(binding = 0) uniform highp atomic_uint count;
    void main() { atomicCounterIncrement(count); })");
  glBindBufferBase(GL_ATOMIC_COUNTER_BUFFER, 0, make_buffer<GLuint>(GL_ATOMIC_COUNTER_BUFFER, {0}));
  glFinish();
  const int before = placements().passes;
  for (int i = 0; i < 5; ++i) draw_quad();
  CHECK(placements().passes == before + 1);
  glMemoryBarrier(GL_ATOMIC_COUNTER_BARRIER_BIT);
  draw_quad();
  CHECK(placements().passes == before + 2);
  if (!std::getenv("NOTHING_IS_DRAWN"))
    CHECK(read_buffer<GLuint>(GL_ATOMIC_COUNTER_BUFFER, 1)[0] == 6 * 16 * 16);
}

TEST_CASE("a conditional draw does not make the host wait", "[placement]") {
  const Context gl({.desktop = true});
  use_color(kGreen);
  bind_positions({{-1, -1}, {3, -1}, {-1, 3}});
  GLuint query = 0;
  glGenQueries(1, &query);
  glFinish();
  const int before = commands().submissions;
  glBeginQuery(GL_SAMPLES_PASSED, query);
  glDrawArrays(GL_TRIANGLES, 0, 3);
  glEndQuery(GL_SAMPLES_PASSED);
  glBeginConditionalRender(query, GL_QUERY_WAIT);
  glDrawArrays(GL_TRIANGLES, 0, 3);
  glEndConditionalRender();
  CHECK(commands().submissions == before);
  glFinish();
}

}  // namespace
}  // namespace paneless::test
