// The queries of EGL_EXT_image_dma_buf_import_modifiers, and EGL_MESA_image_dma_buf_export.
#include <drm_fourcc.h>

#include "egl/api_table.h"
#include "egl/context.h"
#include "egl/display.h"
#include "egl/dma_buf/link.h"
#include "egl/image.h"

namespace paneless::egl {
namespace {

// How many of `available` items a query returns. A capacity of 0 asks only for their number.
size_t items_to_return(size_t available, EGLint capacity, const void* items, EGLint* count) {
  if (capacity < 0) fail(EGL_BAD_PARAMETER, "the size of the array is negative");
  if (capacity > 0 && !items) fail(EGL_BAD_PARAMETER, "the array is null");
  const size_t returned = std::min<size_t>(available, capacity);
  required(count, "the pointer for the count") = static_cast<EGLint>(capacity == 0 ? available : returned);
  return returned;
}

void QueryDmaBufFormatsEXT(Display& /*display*/, EGLint capacity, EGLint* formats, EGLint* count) {
  const size_t returned = items_to_return(drm_formats().size(), capacity, formats, count);
  for (size_t i = 0; i < returned; ++i) formats[i] = static_cast<EGLint>(drm_formats()[i].fourcc);
}

void QueryDmaBufModifiersEXT(Display& display, EGLint fourcc, EGLint capacity, EGLuint64KHR* modifiers,
                             EGLBoolean* external_only, EGLint* count) {
  const DrmFormat* format = find_drm_format(fourcc);
  if (!format) fail(EGL_BAD_PARAMETER, "the fourcc %s cannot be imported", gbm::fourcc_name(fourcc).c_str());
  const auto available = importable_modifiers(display.setup()->adapter(), *format);
  const size_t returned = items_to_return(available.size(), capacity, modifiers, count);
  for (size_t i = 0; i < returned; ++i) {
    modifiers[i] = available[i].value;
    if (external_only)
      external_only[i] = format->is_yuv() || (available[i].reach == gpu::Reach::sampling &&
                                              available[i].value != DRM_FORMAT_MOD_LINEAR);
  }
}

std::shared_ptr<Link> link_to_new_buffer(const DisplaySetup& setup, const gpu::Subresource& picture) {
  const DrmFormat* format = drm_format_for(picture.format());
  if (!format) fail(EGL_BAD_MATCH, "the image's format has no fourcc");
  const gpu::Extent extent = picture.extent();
  gbm::BufferRequest request{extent.width, extent.height, format->fourcc, false, {DRM_FORMAT_MOD_LINEAR}};
  if (setup.adapter().has(gpu::Quirk::works_in_padded_blocks)) request.height = align_up(extent.height, 4);
  // The consumer has no way to say which layouts it knows, and all know the linear one.
  gbm::Layout layout = setup.allocator()->allocate(request).layout;
  layout.height = extent.height;
  return std::make_shared<Link>(layout, format->first_plane);
}

// The first export moves the image's pixels into a GBM buffer.
gbm::Layout exported_layout(const Display& display, EGLImage handle) {
  const auto image = display.get<Image>(handle);
  if (image->imported) return *image->imported;
  const auto setup = display.setup();
  gpu::Image& storage = *image->picture.image;
  std::shared_ptr<Link> link;
  {
    const std::scoped_lock lock(setup->export_mutex);
    link = std::dynamic_pointer_cast<Link>(storage.handover);
    if (!storage.handover) {
      link = link_to_new_buffer(*setup, image->picture);
      const PausedContexts paused(display);
      link->take_over(image->device, image->picture);
      storage.handover = link;
    }
  }
  if (!link || !link->is_of(image->picture))
    fail(EGL_BAD_ACCESS, "another part of the texture is exported already");
  return link->layout();
}

void ExportDMABUFImageQueryMESA(Display& display, EGLImage image, int* fourcc, int* planes,
                                EGLuint64KHR* modifiers) {
  const gbm::Layout layout = exported_layout(display, image);
  if (fourcc) *fourcc = static_cast<int>(layout.fourcc);
  if (planes) *planes = static_cast<int>(layout.planes.size());
  if (modifiers) std::fill_n(modifiers, layout.planes.size(), layout.modifier);
}

void ExportDMABUFImageMESA(Display& display, EGLImage image, int* descriptors, EGLint* strides,
                           EGLint* offsets) {
  const gbm::Layout layout = exported_layout(display, image);
  std::vector<FileDescriptor> copies;
  for (size_t i = 0; descriptors && i < layout.planes.size(); ++i) {
    copies.push_back(FileDescriptor::duplicate(layout.planes[i].memory->descriptor()));
    if (!copies.back()) fail(EGL_BAD_ALLOC, "the process has no descriptor left");
  }
  for (size_t i = 0; i < layout.planes.size(); ++i) {
    if (descriptors) descriptors[i] = copies[i].release();
    if (strides) strides[i] = static_cast<EGLint>(layout.planes[i].pitch);
    if (offsets) offsets[i] = static_cast<EGLint>(layout.planes[i].offset);
  }
}

}  // namespace

ApiTable dma_buf_api() {
  static const EntryPoint entry_points[] = {
      PANELESS_EGL(ExportDMABUFImageMESA),
      PANELESS_EGL(ExportDMABUFImageQueryMESA),
      PANELESS_EGL(QueryDmaBufFormatsEXT),
      PANELESS_EGL(QueryDmaBufModifiersEXT),
  };
  return entry_points;
}

}  // namespace paneless::egl
