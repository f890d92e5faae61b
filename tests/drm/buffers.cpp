#include "buffers.h"

#include <dirent.h>
#include <linux/dma-buf.h>
#include <linux/udmabuf.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include <cstring>

namespace paneless::test {
namespace {

template <class Work>
void access_dma_buf(int descriptor, bool writes, Work work) {
  const auto size = static_cast<size_t>(lseek(descriptor, 0, SEEK_END));
  void* data = mmap(nullptr, size, PROT_READ | (writes ? PROT_WRITE : 0), MAP_SHARED, descriptor, 0);
  REQUIRE(data != MAP_FAILED);
  const uint64_t use = writes ? DMA_BUF_SYNC_RW : DMA_BUF_SYNC_READ;
  const dma_buf_sync start{DMA_BUF_SYNC_START | use};
  const dma_buf_sync end{DMA_BUF_SYNC_END | use};
  REQUIRE(ioctl(descriptor, DMA_BUF_IOCTL_SYNC, &start) == 0);
  work(std::span(static_cast<uint8_t*>(data), size));
  ioctl(descriptor, DMA_BUF_IOCTL_SYNC, &end);
  munmap(data, size);
}

}  // namespace

gbm_device* shared_gbm_device() {
  static gbm_device* const device = gbm_create_device(open(kCard, O_RDWR | O_CLOEXEC));
  REQUIRE(device != nullptr);
  return device;
}

EGLDisplay gbm_display() {
  return eglGetPlatformDisplay(EGL_PLATFORM_GBM_KHR, shared_gbm_device(), nullptr);
}

EGLConfig window_config(const Display& display, uint32_t fourcc, const List& more) {
  List wanted{EGL_SURFACE_TYPE, EGL_WINDOW_BIT};
  wanted.insert(wanted.end(), more.begin(), more.end());
  for (EGLConfig config : display.choose(wanted)) {
    if (display.config_attribute(config, EGL_NATIVE_VISUAL_ID) == static_cast<EGLint>(fourcc)) return config;
  }
  FAIL("no config has this fourcc");
  return nullptr;
}

bool expects_no_copy() {
  return getenv("EXPECT_NO_COPY") != nullptr;
}

FileDescriptor make_dma_buf(size_t size) {
  const size_t page = getpagesize();
  size = (size + page - 1) / page * page;
  const FileDescriptor memory(memfd_create("pixels", MFD_ALLOW_SEALING));
  REQUIRE(ftruncate(memory.get(), static_cast<off_t>(size)) == 0);
  REQUIRE(fcntl(memory.get(), F_ADD_SEALS, F_SEAL_SHRINK) == 0);
  const FileDescriptor maker(open("/dev/udmabuf", O_RDWR));
  const udmabuf_create request{static_cast<uint32_t>(memory.get()), UDMABUF_FLAGS_CLOEXEC, 0, size};
  FileDescriptor buffer(ioctl(maker.get(), UDMABUF_CREATE, &request));
  REQUIRE(buffer);
  return buffer;
}

std::vector<uint8_t> read_dma_buf(int descriptor) {
  std::vector<uint8_t> bytes;
  access_dma_buf(descriptor, false, [&](std::span<uint8_t> data) { bytes.assign(data.begin(), data.end()); });
  return bytes;
}

void write_dma_buf(int descriptor, size_t offset, std::span<const uint8_t> bytes) {
  access_dma_buf(descriptor, true,
                 [&](std::span<uint8_t> data) { std::memcpy(&data[offset], bytes.data(), bytes.size()); });
}

uint32_t word_at(const std::vector<uint8_t>& bytes, size_t offset, size_t size) {
  uint32_t word = 0;
  REQUIRE(offset + size <= bytes.size());
  std::memcpy(&word, &bytes[offset], size);
  return word;
}

List dma_buf_attributes(int width, int height, uint32_t fourcc, const std::vector<PlaneAt>& planes,
                        List more) {
  more.insert(more.end(),
              {EGL_WIDTH, width, EGL_HEIGHT, height, EGL_LINUX_DRM_FOURCC_EXT, static_cast<EGLint>(fourcc)});
  EGLint name = EGL_DMA_BUF_PLANE0_FD_EXT;  // The attributes of three planes follow in order.
  for (const PlaneAt& plane : planes) {
    for (const EGLint value : {plane.descriptor, plane.offset, plane.pitch})
      more.insert(more.end(), {name++, value});
  }
  return more;
}

EGLImage import_image(EGLDisplay display, const List& attributes) {
  return GL_PROC(eglCreateImageKHR)(display, EGL_NO_CONTEXT, EGL_LINUX_DMA_BUF_EXT, nullptr,
                                    ended(attributes).data());
}

int count_descriptors() {
  const std::unique_ptr<DIR, int (*)(DIR*)> folder(opendir("/proc/self/fd"), closedir);
  int count = 0;
  while (readdir(folder.get())) ++count;
  return count;
}

}  // namespace paneless::test
