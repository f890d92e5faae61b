// Hands frames to another process as a dma-buf, as a render server would to an encoder. Needs a DRM node.
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <linux/dma-buf.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <cstring>

#include "headless.h"

namespace {

constexpr int kWidth = 640;
constexpr int kHeight = 360;
constexpr int kFrames = 10;

// What a consumer must know besides the descriptor. The first row is GL's bottom one.
struct Layout {
  int fourcc = 0;
  EGLuint64KHR modifier = 0;
  EGLint pitch = 0;
  EGLint offset = 0;
};

// Sends or receives a layout with its descriptor.
template <class Transfer>
void pass_buffer(Transfer transfer, int socket, Layout& layout, int& descriptor) {
  iovec data{&layout, sizeof layout};
  cmsghdr control[2] = {{CMSG_LEN(sizeof(int)), SOL_SOCKET, SCM_RIGHTS}};
  msghdr message{
      .msg_iov = &data, .msg_iovlen = 1, .msg_control = control, .msg_controllen = CMSG_SPACE(sizeof(int))};
  std::memcpy(CMSG_DATA(control), &descriptor, sizeof descriptor);
  if (transfer(socket, &message, 0) != sizeof layout) fail("the buffer did not cross the socket");
  std::memcpy(&descriptor, CMSG_DATA(control), sizeof descriptor);
}

void sync_buffer(int descriptor, uint64_t flags) {
  const dma_buf_sync request{flags | DMA_BUF_SYNC_READ};
  ioctl(descriptor, DMA_BUF_IOCTL_SYNC, &request);
}

// Stands in for the encoder. It has no GL.
void consume(int socket) {
  Layout layout;
  int descriptor = -1;
  pass_buffer(recvmsg, socket, layout, descriptor);
  const size_t size = layout.offset + size_t{kHeight} * layout.pitch;
  const auto* bytes = static_cast<const uint8_t*>(mmap(nullptr, size, PROT_READ, MAP_SHARED, descriptor, 0));
  if (bytes == MAP_FAILED) fail("cannot map the dma-buf");
  for (uint8_t frame = 0; read(socket, &frame, 1) == 1;) {
    sync_buffer(descriptor, DMA_BUF_SYNC_START);  // Waits until the frame is drawn.
    if (bytes[size - layout.pitch] != frame) fail("frame " + std::to_string(frame) + " is wrong");
    sync_buffer(descriptor, DMA_BUF_SYNC_END);
    if (write(socket, &frame, 1) != 1) fail("the producer is gone");
  }
  std::printf("Checked %d frames of %d x %d %.4s in another process\n", kFrames, kWidth, kHeight,
              reinterpret_cast<const char*>(&layout.fourcc));
}

int export_texture(GLuint texture, Layout& layout) {
  EGLDisplay display = eglGetCurrentDisplay();
  if (!std::strstr(eglQueryString(display, EGL_EXTENSIONS), "EGL_MESA_image_dma_buf_export")) {
    fail("this display cannot export: it has no usable node in /dev/dri");
  }
  const auto query = reinterpret_cast<PFNEGLEXPORTDMABUFIMAGEQUERYMESAPROC>(
      eglGetProcAddress("eglExportDMABUFImageQueryMESA"));
  const auto export_image =
      reinterpret_cast<PFNEGLEXPORTDMABUFIMAGEMESAPROC>(eglGetProcAddress("eglExportDMABUFImageMESA"));
  EGLImage image = eglCreateImage(display, eglGetCurrentContext(), EGL_GL_TEXTURE_2D,
                                  reinterpret_cast<EGLClientBuffer>(uintptr_t{texture}), nullptr);
  int planes = 0;
  int descriptor = -1;
  if (!query(display, image, &layout.fourcc, &planes, nullptr) || planes != 1 ||
      !query(display, image, nullptr, nullptr, &layout.modifier) ||
      !export_image(display, image, &descriptor, &layout.pitch, &layout.offset)) {
    fail("cannot export the texture as one plane");
  }
  eglDestroyImage(display, image);  // The texture stays in the dma-buf.
  return descriptor;
}

void produce(int socket) {
  const HeadlessContext context(2, 0);
  const GLuint texture = make_texture(kWidth, kHeight, GL_RGBA, GL_UNSIGNED_BYTE, GL_NEAREST);
  make_framebuffer(texture);
  Layout layout;
  int descriptor = export_texture(texture, layout);
  pass_buffer(sendmsg, socket, layout, descriptor);
  close(descriptor);
  for (uint8_t frame = 1; frame <= kFrames; ++frame) {
    glClearColor(static_cast<float>(frame) / 255, 0.5F, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glFlush();  // Enough: the consumer waits on the buffer's own fence.
    uint8_t done = 0;
    if (write(socket, &frame, 1) != 1 || read(socket, &done, 1) != 1) fail("the consumer is gone");
  }
  fail_on_gl_error();
}

}  // namespace

int main() {
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_SEQPACKET, 0, ends) != 0) fail("cannot make a socket");
  const pid_t consumer = fork();
  if (consumer < 0) fail("cannot fork");
  close(ends[consumer == 0 ? 0 : 1]);
  if (consumer == 0) {
    consume(ends[1]);
    return 0;
  }
  produce(ends[0]);
  close(ends[0]);
  int status = 0;
  return waitpid(consumer, &status, 0) == consumer && status == 0 ? 0 : 1;
}
