#include "gbm/device.h"

#include <dlfcn.h>
#include <drm_fourcc.h>
#include <xf86drm.h>

#include <algorithm>
#include <string_view>

#include "base/log.h"
#include "base/signals.h"
#include "gbm/backend_abi.h"
#include "gbm/error.h"
#include "gbm/libraries.h"
#include "gbm/node.h"
#include "gbm/tiling.h"

namespace paneless::gbm {
namespace {

std::shared_ptr<DmaBuf> export_plane(gbm_bo* buffer, int plane) {
  // A buffer's first export decides whether its descriptors can write, and Mesa's does not ask for that.
  int first = -1;
  LIBDRM(drmPrimeHandleToFD)
  (LIBGBM(gbm_device_get_fd)(LIBGBM(gbm_bo_get_device)(buffer)),
   LIBGBM(gbm_bo_get_handle_for_plane)(buffer, plane).u32, DRM_CLOEXEC | DRM_RDWR, &first);
  FileDescriptor writable(first);
  FileDescriptor exported(LIBGBM(gbm_bo_get_fd_for_plane)(buffer, plane));
  if (!exported && !writable) throw Error::from_errno(Error::Kind::no_memory, "export a GBM buffer");
  return std::make_shared<DmaBuf>(exported ? std::move(exported) : std::move(writable));
}

Layout stated_layout(gbm_bo* buffer) {
  Layout layout{LIBGBM(gbm_bo_get_width)(buffer), LIBGBM(gbm_bo_get_height)(buffer),
                LIBGBM(gbm_bo_get_format)(buffer), LIBGBM(gbm_bo_get_modifier)(buffer)};
  for (int plane = 0; plane < LIBGBM(gbm_bo_get_plane_count)(buffer); ++plane) {
    layout.planes.push_back({export_plane(buffer, plane), LIBGBM(gbm_bo_get_offset)(buffer, plane),
                             LIBGBM(gbm_bo_get_stride_for_plane)(buffer, plane)});
  }
  return layout;
}

}  // namespace

void BufferDeleter::operator()(gbm_bo* buffer) const {
  LIBGBM(gbm_bo_destroy)(buffer);
}

bool Device::is_device(const void* address) {
  const auto creator = abi::peek<void*>(address);
  Dl_info symbol{};
  return creator && dladdr(*creator, &symbol) != 0 && symbol.dli_sname &&
         std::string_view(symbol.dli_sname) == "gbm_create_device";
}

Device::Device(const std::string& node) : own_node_(open_node(node)) {
  if (!own_node_) throw Error::from_errno(Error::Kind::no_access, "open " + node);
  const SignalsBlocked blocked;
  handle_ = LIBGBM(gbm_create_device)(own_node_.get());
  if (!handle_) throw Error::from_errno(Error::Kind::no_access, "start GBM on " + node);
}

Device::~Device() {
  if (own_node_) LIBGBM(gbm_device_destroy)(handle_);
}

int Device::descriptor() const {
  return LIBGBM(gbm_device_get_fd)(handle_);
}

Buffer Device::allocate(const BufferRequest& request) {
  const auto& [width, height, fourcc, scanout, modifiers] = request;
  const bool may_be_linear = std::count(modifiers.begin(), modifiers.end(), DRM_FORMAT_MOD_LINEAR) > 0;
  const uint32_t shown = scanout ? GBM_BO_USE_SCANOUT : 0;
  const std::scoped_lock lock(mutex_);
  Buffer buffer;
  bool is_linear = false;
  // NVIDIA's back end has no linear buffers to render to, and not every back end takes modifiers.
  for (const uint32_t usage : {shown | GBM_BO_USE_RENDERING, shown}) {
    buffer.handle.reset(LIBGBM(gbm_bo_create_with_modifiers2)(handle_, width, height, fourcc,
                                                              modifiers.data(), modifiers.size(), usage));
    if (buffer.handle || !may_be_linear) break;
    buffer.handle.reset(LIBGBM(gbm_bo_create)(handle_, width, height, fourcc, usage | GBM_BO_USE_LINEAR));
    is_linear = buffer.handle != nullptr;
    if (is_linear) break;
  }
  if (!buffer.handle) {
    const bool is_render_node = LIBDRM(drmGetNodeTypeFromFd)(descriptor()) == DRM_NODE_RENDER;
    throw Error(
        Error::Kind::no_memory,
        format_text("GBM cannot allocate %u x %u pixels of %s%s", width, height, fourcc_name(fourcc).c_str(),
                    is_render_node ? "; without a GPU driver it needs a card node, not a render node" : ""));
  }
  buffer.layout = stated_layout(buffer.handle.get());
  if (is_linear) buffer.layout.modifier = DRM_FORMAT_MOD_LINEAR;
  settle_modifier(buffer.layout);
  return buffer;
}

bool Device::owns(const void* address) const {
  const auto object = abi::peek<abi::Buffer>(address);
  return object && object->device == handle_;
}

Layout layout_of(gbm_bo* buffer) {
  Layout layout = stated_layout(buffer);
  settle_modifier(layout);
  return layout;
}

}  // namespace paneless::gbm
