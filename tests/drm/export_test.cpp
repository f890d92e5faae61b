#include <linux/dma-buf.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <xf86drm.h>

#include <cstring>
#include <thread>

#include "buffers.h"

namespace paneless::test {
namespace {

struct Frame {
  int fourcc = 0;
  EGLint pitch = 0;
  EGLint offset = 0;
  int descriptor = -1;
};

Frame export_texture(EGLDisplay display, GLuint texture, EGLint level = 0) {
  const EGLAttrib attributes[] = {EGL_GL_TEXTURE_LEVEL, level, EGL_NONE};
  EGLImage image =
      eglCreateImage(display, eglGetCurrentContext(), EGL_GL_TEXTURE_2D, client_buffer(texture), attributes);
  Frame frame;
  int planes = 0;
  REQUIRE(GL_PROC(eglExportDMABUFImageQueryMESA)(display, image, &frame.fourcc, &planes, nullptr));
  REQUIRE(planes == 1);
  REQUIRE(GL_PROC(eglExportDMABUFImageMESA)(display, image, &frame.descriptor, &frame.pitch, &frame.offset));
  eglDestroyImage(display, image);
  return frame;
}

TEST_CASE("an exported texture keeps its contents, and then lives in the dma-buf", "[copied]") {
  const Context gl({.width = 2, .height = 2});
  const GLuint texture = make_texture(2, 2, {kRed, kGreen, kBlue, kWhite});
  draw_texture();  // So that a draw holds the old storage.
  const Frame frame = export_texture(gl.display(), texture);
  const FileDescriptor owner(frame.descriptor);
  CHECK(frame.fourcc == DRM_FORMAT_ABGR8888);
  CHECK(word_at(read_dma_buf(frame.descriptor), frame.offset + frame.pitch) == 0xFFFF0000);

  write_dma_buf(frame.descriptor, frame.offset, std::array<uint8_t, 4>{255, 255, 0, 255});
  draw_quad();
  CHECK(picture_is({"BW", "YG"}));
  make_framebuffer_on(texture);
  clear_to(kGreen);
  glFlush();
  CHECK(word_at(read_dma_buf(frame.descriptor), frame.offset + frame.pitch) == 0xFF00FF00);
}

TEST_CASE("a level of a mipmapped RGB texture is exported", "[copied]") {
  const Context gl;
  const GLuint texture = texture_from(EGL_NO_IMAGE);
  const uint8_t pixels[16] = {1, 2, 3};
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 2, 2, 0, GL_RGB, GL_UNSIGNED_BYTE, nullptr);
  glTexImage2D(GL_TEXTURE_2D, 1, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, pixels);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
  const Frame frame = export_texture(gl.display(), texture, 1);
  const FileDescriptor owner(frame.descriptor);
  CHECK(frame.fourcc == DRM_FORMAT_XBGR8888);
  CHECK(word_at(read_dma_buf(frame.descriptor), frame.offset, 3) == 0x030201);
}

// Two 1 x 1 images on one pixel, in one submission: the second sees a write to the first only if neither is a
// copy.
TEST_CASE("nothing is copied where Vulkan imports dma-bufs") {
  const Context gl({.width = 1, .height = 1});
  const GLuint texture = make_texture(1, 1, {kRed});
  const Frame frame = export_texture(gl.display(), texture);
  const FileDescriptor owner(frame.descriptor);
  make_framebuffer_on(texture);
  EGLImage image = import_image(
      gl.display(), dma_buf_attributes(1, 1, frame.fourcc, {{frame.descriptor, frame.offset, frame.pitch}}));
  clear_to(kBlue);
  glBindFramebuffer(GL_FRAMEBUFFER, gl.framebuffer());
  texture_from(image);
  draw_texture();
  CHECK(viewport_is(expects_no_copy() ? kBlue : kRed));
  eglDestroyImage(gl.display(), image);
}

// The socket carries the frame's description, with its descriptor beside it.
class Message {
 public:
  explicit Message(Frame& frame) : data_{&frame, sizeof frame} {}
  msghdr* header() { return &header_; }
  void* descriptor() { return CMSG_DATA(CMSG_FIRSTHDR(&header_)); }

 private:
  iovec data_;
  cmsghdr control_[2] = {{CMSG_LEN(sizeof(int)), SOL_SOCKET, SCM_RIGHTS}};
  msghdr header_{
      .msg_iov = &data_, .msg_iovlen = 1, .msg_control = control_, .msg_controllen = CMSG_SPACE(sizeof(int))};
};

constexpr int kPeerSocket = 100;

// These two are the processes of the next test. They use the GBM platform, where Mesa has dma-bufs too.
TEST_CASE("producer", "[.]") {
  const Display display(gbm_display());
  display.bind(display.context());
  const std::unique_ptr<gbm_bo, void (*)(gbm_bo*)> buffer(
      gbm_bo_create(shared_gbm_device(), 16, 16, DRM_FORMAT_ARGB8888, GBM_BO_USE_RENDERING), gbm_bo_destroy);
  // Without a GPU, Mesa cannot export a texture of its own, only one that is in a GBM buffer.
  const bool is_ours = std::string(eglQueryString(display, EGL_VENDOR)) == "Paneless";
  const GLuint texture = is_ours ? make_texture(16, 16)
                                 : texture_from(eglCreateImage(display, EGL_NO_CONTEXT, EGL_NATIVE_PIXMAP_KHR,
                                                               buffer.get(), nullptr));
  make_framebuffer_on(texture);
  glViewport(0, 0, 16, 16);
  clear_to(kBlue);
  use_color(kRed);
  draw_quad(-1, 0, 0, 1);
  glFinish();
  Frame frame = is_ours ? export_texture(display, texture)
                        : Frame{DRM_FORMAT_ARGB8888, static_cast<EGLint>(gbm_bo_get_stride(buffer.get())), 0,
                                gbm_bo_get_fd(buffer.get())};
  Message message(frame);
  std::memcpy(message.descriptor(), &frame.descriptor, sizeof(int));
  CHECK(sendmsg(kPeerSocket, message.header(), 0) == sizeof frame);
}

TEST_CASE("consumer", "[.]") {
  Frame frame;
  Message message(frame);
  REQUIRE(recvmsg(kPeerSocket, message.header(), 0) == sizeof frame);
  std::memcpy(&frame.descriptor, message.descriptor(), sizeof(int));
  const Display display(gbm_display());
  display.bind(display.context());
  make_framebuffer(2, 2);
  glViewport(0, 0, 2, 2);
  texture_from(import_image(
      display, dma_buf_attributes(16, 16, frame.fourcc, {{frame.descriptor, frame.offset, frame.pitch}})));
  close(frame.descriptor);
  draw_texture();
  CHECK(picture_is({"RB", "BB"}));
}

bool run_peer(const char* role, bool on_mesa, const FileDescriptor& socket) {
  const std::string vendor =
      on_mesa ? "__EGL_VENDOR_LIBRARY_FILENAMES=/usr/share/glvnd/egl_vendor.d/50_mesa.json " : "";
  const FileDescriptor inherited(dup2(socket.get(), kPeerSocket));
  return std::system((vendor + "/proc/" + std::to_string(getpid()) + "/exe " + role).c_str()) == 0;
}

TEST_CASE("a frame crosses to another process over a socket") {
  const auto [from_mesa, to_mesa] =
      GENERATE(table<bool, bool>({{false, false}, {false, true}, {true, false}}));
  CAPTURE(from_mesa, to_mesa);
  int ends[2];
  REQUIRE(socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) == 0);
  const FileDescriptor producer(ends[0]);
  const FileDescriptor consumer(ends[1]);
  REQUIRE(run_peer("producer", from_mesa, producer));
  CHECK(run_peer("consumer", to_mesa, consumer));
}

// A write to a dma-buf that is pending until the test says otherwise, made with vgem's fences.
class PendingWrite {
 public:
  explicit PendingWrite(int dma_buf) : vgem_(open(kCard, O_RDWR)) {
    Attach attach{.flags = 1};
    REQUIRE(drmPrimeFDToHandle(vgem_.get(), dma_buf, &attach.handle) == 0);
    REQUIRE(drmCommandWriteRead(vgem_.get(), 1, &attach, sizeof attach) == 0);
    signal_[0] = attach.fence;
  }
  void finish() { drmCommandWrite(vgem_.get(), 2, signal_, sizeof signal_); }

 private:
  // As vgem_drm.h has it, which libdrm does not install.
  struct Attach {
    uint32_t handle, flags, fence, padding;
  };

  FileDescriptor vgem_;
  uint32_t signal_[2] = {};
};

TEST_CASE("a draw waits for the producer's fence, implicit or explicit") {
  const Context gl({.width = 1, .height = 1});
  const bool is_explicit = GENERATE(false, true);
  if (is_explicit && !has_egl_extension(gl.display(), "EGL_ANDROID_native_fence_sync")) return;
  const FileDescriptor pixels = make_dma_buf(4096);
  const FileDescriptor other = make_dma_buf(4096);
  auto* const mapped = static_cast<Rgba*>(mmap(nullptr, 4096, PROT_WRITE, MAP_SHARED, pixels.get(), 0));
  EGLImage image =
      import_image(gl.display(), dma_buf_attributes(1, 1, DRM_FORMAT_ABGR8888, {{pixels.get(), 0, 64}}));
  texture_from(image);
  draw_texture();
  CHECK(viewport_is(kBlank));  // With the pipeline made, only a wait can make the next draw late.

  PendingWrite write(is_explicit ? other.get() : pixels.get());
  if (is_explicit) {
    dma_buf_export_sync_file fence{DMA_BUF_SYNC_READ, -1};
    REQUIRE(ioctl(other.get(), DMA_BUF_IOCTL_EXPORT_SYNC_FILE, &fence) == 0);
    const EGLAttrib attributes[] = {EGL_SYNC_NATIVE_FENCE_FD_ANDROID, fence.fd, EGL_NONE};
    EGLSync sync = eglCreateSync(gl.display(), EGL_SYNC_NATIVE_FENCE_ANDROID, attributes);
    CHECK(eglClientWaitSync(gl.display(), sync, 0, 1000) == EGL_TIMEOUT_EXPIRED);
    CHECK(eglWaitSync(gl.display(), sync, 0));
    CHECK(eglDestroySync(gl.display(), sync));
  }
  const std::jthread producer([&] {
    usleep(500'000);
    *mapped = kGreen;
    munmap(mapped, 4096);
    write.finish();
  });
  draw_quad();
  CHECK(viewport_is(kGreen));
  eglDestroyImage(gl.display(), image);
}

TEST_CASE("a native fence is a sync file that signals") {
  const Context gl;
  REQUIRE(has_egl_extension(gl.display(), "EGL_ANDROID_native_fence_sync") == expects_no_copy());
  const auto create = [&](const List& list) {
    return GL_PROC(eglCreateSyncKHR)(gl.display(), EGL_SYNC_NATIVE_FENCE_ANDROID, ended(list).data());
  };
  CHECK_EGL_ERROR(create({EGL_SYNC_NATIVE_FENCE_FD_ANDROID, STDOUT_FILENO}), EGL_BAD_ATTRIBUTE);
  if (!expects_no_copy()) return;
  clear_to(kRed);
  EGLSync sync = create({});
  pollfd fence{GL_PROC(eglDupNativeFenceFDANDROID)(gl.display(), sync), POLLIN, 0};
  CHECK(poll(&fence, 1, 10'000) == 1);
  CHECK(eglDestroySync(gl.display(), sync));
  CHECK(eglDestroySync(gl.display(), create({EGL_SYNC_NATIVE_FENCE_FD_ANDROID, fence.fd})));
  CHECK(fcntl(fence.fd, F_GETFD) == -1);
}

}  // namespace
}  // namespace paneless::test
