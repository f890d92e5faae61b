// dma-bufs and GBM devices of the real kernel and the real libgbm. These tests run in tests/guest.
#pragma once

#include <drm_fourcc.h>
#include <gbm.h>

#include <memory>
#include <span>

#include "../egl/helpers.h"
#include "base/file_descriptor.h"

namespace paneless::test {

// vgem. The dumb buffers of the other card, virtio-gpu, have only 32-bit pixels.
constexpr const char* kCard = "/dev/dri/card1";

// A gbm_device on that card. There is one for the process, as starting its back end is slow.
gbm_device* shared_gbm_device();
EGLDisplay gbm_display();
EGLConfig window_config(const Display& display, uint32_t fourcc, const List& more = {});

// Whether Vulkan imports dma-bufs, as the guest's script says of each run.
bool expects_no_copy();

// From /dev/udmabuf, zeroed.
FileDescriptor make_dma_buf(size_t size);
// These wait for the buffer's fences, as a consumer that relies on implicit synchronization does.
std::vector<uint8_t> read_dma_buf(int descriptor);
void write_dma_buf(int descriptor, size_t offset, std::span<const uint8_t> bytes);
uint32_t word_at(const std::vector<uint8_t>& bytes, size_t offset, size_t size = 4);

struct PlaneAt {
  int descriptor;
  int offset;
  int pitch;
};
List dma_buf_attributes(int width, int height, uint32_t fourcc, const std::vector<PlaneAt>& planes,
                        List more = {});
// May return EGL_NO_IMAGE.
EGLImage import_image(EGLDisplay display, const List& attributes);

int count_descriptors();

}  // namespace paneless::test
