#include "egl/dma_buf/import.h"

#include <drm_fourcc.h>

#include <cinttypes>

#include "egl/display.h"
#include "egl/dma_buf/link.h"
#include "gbm/tiling.h"
#include "gpu/process/instance.h"
#include "gpu/transfer/yuv.h"

namespace paneless::egl {
namespace {

using Value = std::optional<EGLAttrib>;

struct PlaneRequest {
  Value descriptor, offset, pitch, modifier_low, modifier_high;

  bool is_given() const { return descriptor || offset || pitch; }
};

constexpr size_t kMaxPlanes = 4;
// Each field of a plane, with its attribute for planes 0 to 3.
#define BY_PLANE(field)                                                                 \
  {                                                                                     \
    EGL_DMA_BUF_PLANE0_##field, EGL_DMA_BUF_PLANE1_##field, EGL_DMA_BUF_PLANE2_##field, \
        EGL_DMA_BUF_PLANE3_##field                                                      \
  }
constexpr std::pair<Value PlaneRequest::*, std::array<EGLint, kMaxPlanes>> kPlaneAttributes[] = {
    {&PlaneRequest::descriptor, BY_PLANE(FD_EXT)},
    {&PlaneRequest::offset, BY_PLANE(OFFSET_EXT)},
    {&PlaneRequest::pitch, BY_PLANE(PITCH_EXT)},
    {&PlaneRequest::modifier_low, BY_PLANE(MODIFIER_LO_EXT)},
    {&PlaneRequest::modifier_high, BY_PLANE(MODIFIER_HI_EXT)},
};
#undef BY_PLANE

struct Request {
  Value width, height, fourcc;
  std::array<PlaneRequest, kMaxPlanes> planes;
  gpu::YuvEncoding encoding;

  Value& plane_field(EGLAttrib name) {
    for (const auto& [field, names] : kPlaneAttributes) {
      for (size_t plane = 0; plane < kMaxPlanes; ++plane) {
        if (names[plane] == name) return planes[plane].*field;
      }
    }
    unknown_attribute(name, "an image from a dma-buf", EGL_BAD_PARAMETER);
  }
};

bool is_cosited(const Attribute& siting) {
  return siting.one_of({EGL_YUV_CHROMA_SITING_0_EXT, EGL_YUV_CHROMA_SITING_0_5_EXT}) ==
         EGL_YUV_CHROMA_SITING_0_EXT;
}

Request read_request(Attributes attributes) {
  Request request;
  gpu::YuvEncoding& encoding = request.encoding;
  for (const Attribute attribute : attributes) {
    switch (attribute.name) {
      case EGL_WIDTH: request.width = attribute.value; break;
      case EGL_HEIGHT: request.height = attribute.value; break;
      case EGL_LINUX_DRM_FOURCC_EXT: request.fourcc = attribute.value; break;
      case EGL_IMAGE_PRESERVED: attribute.one_of({EGL_FALSE, EGL_TRUE}, EGL_BAD_PARAMETER); break;
      case EGL_YUV_COLOR_SPACE_HINT_EXT:
        encoding.matrix = static_cast<gpu::YuvEncoding::Matrix>(
            attribute.one_of({EGL_ITU_REC601_EXT, EGL_ITU_REC709_EXT, EGL_ITU_REC2020_EXT}) -
            EGL_ITU_REC601_EXT);
        break;
      case EGL_SAMPLE_RANGE_HINT_EXT:
        encoding.full_range =
            attribute.one_of({EGL_YUV_FULL_RANGE_EXT, EGL_YUV_NARROW_RANGE_EXT}) == EGL_YUV_FULL_RANGE_EXT;
        break;
      case EGL_YUV_CHROMA_HORIZONTAL_SITING_HINT_EXT: encoding.cosited_x = is_cosited(attribute); break;
      case EGL_YUV_CHROMA_VERTICAL_SITING_HINT_EXT: encoding.cosited_y = is_cosited(attribute); break;
      default: request.plane_field(attribute.name) = attribute.value;
    }
  }
  return request;
}

uint64_t modifier_of(const Request& request) {
  std::optional<uint64_t> common;
  for (const PlaneRequest& plane : request.planes) {
    if (plane.modifier_low.has_value() != plane.modifier_high.has_value()) {
      fail(EGL_BAD_PARAMETER, "a plane has only one half of a modifier");
    }
    if (!plane.is_given()) continue;
    const uint64_t modifier = plane.modifier_low
                                  ? uint64_t{static_cast<uint32_t>(*plane.modifier_high)} << 32 |
                                        static_cast<uint32_t>(*plane.modifier_low)
                                  : DRM_FORMAT_MOD_INVALID;
    if (common && common != modifier) fail(EGL_BAD_PARAMETER, "the planes have different modifiers");
    common = modifier;
  }
  return common.value_or(DRM_FORMAT_MOD_INVALID);
}

const DrmFormat& known_format(uint32_t fourcc) {
  const DrmFormat* format = find_drm_format(fourcc);
  if (!format) fail(EGL_BAD_MATCH, "the fourcc %s cannot be imported", gbm::fourcc_name(fourcc).c_str());
  return *format;
}

uint32_t count_planes(const gpu::Adapter& adapter, const gbm::Layout& layout) {
  for (const gpu::Modifier& modifier : importable_modifiers(adapter, known_format(layout.fourcc))) {
    if (modifier.value == layout.modifier) return modifier.planes;
  }
  fail(EGL_BAD_MATCH, "%s cannot be imported with the modifier 0x%016" PRIX64,
       gbm::fourcc_name(layout.fourcc).c_str(), layout.modifier);
}

gbm::Layout layout_of(const gpu::Adapter& adapter, const Request& request) {
  if (!request.width || !request.height || !request.fourcc)
    fail(EGL_BAD_PARAMETER, "the width, height or fourcc is missing");
  if (std::min(*request.width, *request.height) <= 0 ||
      std::max(*request.width, *request.height) > INT32_MAX) {
    fail(EGL_BAD_PARAMETER, "%ld x %ld is not a size", *request.width, *request.height);
  }
  gbm::Layout layout{static_cast<uint32_t>(*request.width), static_cast<uint32_t>(*request.height),
                     static_cast<uint32_t>(*request.fourcc), modifier_of(request)};
  const bool is_implicit = layout.modifier == DRM_FORMAT_MOD_INVALID;
  const uint32_t count = is_implicit ? known_format(layout.fourcc).planes() : count_planes(adapter, layout);
  for (uint32_t index = 0; index < kMaxPlanes; ++index) {
    const PlaneRequest& plane = request.planes[index];
    if (index >= count) {
      if (plane.is_given()) fail(EGL_BAD_ATTRIBUTE, "the format has no plane %u", index);
      continue;
    }
    if (!plane.descriptor || !plane.offset || !plane.pitch) {
      fail(EGL_BAD_PARAMETER, "the descriptor, offset or pitch of plane %u is missing", index);
    }
    if (*plane.offset < 0 || *plane.pitch <= 0 || std::max(*plane.offset, *plane.pitch) > UINT32_MAX) {
      fail(EGL_BAD_ACCESS, "plane %u cannot have offset %ld and pitch %ld", index, *plane.offset,
           *plane.pitch);
    }
    layout.planes.push_back({gbm::DmaBuf::borrow(static_cast<int>(*plane.descriptor)),
                             static_cast<uint32_t>(*plane.offset), static_cast<uint32_t>(*plane.pitch)});
  }
  gbm::settle_modifier(layout);
  if (is_implicit) count_planes(adapter, layout);  // Fails if the device lacks that modifier.
  return layout;
}

void check_bounds(const gbm::Layout& layout, const DrmFormat& format) {
  for (size_t index = 0; index < layout.planes.size(); ++index) {
    const gbm::Plane& plane = layout.planes[index];
    uint64_t end = uint64_t{plane.offset} + 1;
    if (index >= format.planes()) {
      // Only the device knows the size of a plane that a modifier adds.
      if (!plane.memory->is_same_memory(*layout.planes[0].memory))
        fail(EGL_BAD_MATCH, "plane %zu is not in the dma-buf of plane 0", index);
    } else {
      const gpu::Extent extent = DrmFormat::plane_extent(index, layout.width, layout.height);
      const uint64_t row = uint64_t{extent.width} * gpu::info(format.plane_format(index)).bytes;
      if (plane.pitch < row) {
        fail(EGL_BAD_ACCESS, "the pitch of plane %zu is %u, and a row takes %" PRIu64 " bytes", index,
             plane.pitch, row);
      }
      end = plane.offset + uint64_t{plane.pitch} * (extent.height - 1) + row;
    }
    if (end > plane.memory->size()) {
      fail(EGL_BAD_ACCESS,
           "with offset %u and pitch %u, plane %zu ends at byte %" PRIu64
           ", past the end of its dma-buf at %" PRIu64,
           plane.offset, plane.pitch, index, end, plane.memory->size());
    }
  }
}

// GL samples an RGB image, which is made anew from the planes ahead of each submission that uses it.
class YuvConversion final : public gpu::Handover {
 public:
  YuvConversion(gpu::Device& device, const gbm::Layout& layout, const DrmFormat& format,
                const gpu::YuvEncoding& encoding, const std::shared_ptr<gpu::Image>& rgb)
      : encoding_(encoding), rgb_(rgb) {
    for (size_t plane = 0; plane < format.planes(); ++plane) {
      const gpu::Extent extent = DrmFormat::plane_extent(plane, layout.width, layout.height);
      const gbm::Layout alone{
          extent.width, extent.height, layout.fourcc, layout.modifier, {layout.planes[plane]}};
      links_.push_back(std::make_unique<Link>(alone, format.plane_format(plane)));
      channels_[plane].image = links_.back()->import(
          device, {.format = format.plane_format(plane), .extent = extent}, gpu::Reach::sampling);
    }
    if (format.planes() == 2) channels_[2] = {channels_[1].image, gpu::Component::green};
    if (format.cr_first) std::swap(channels_[1], channels_[2]);
  }

  void take(gpu::Stream& side, gpu::Access /*access*/) override {
    for (const auto& link : links_) link->take(side, gpu::Access::read);
    gpu::convert_yuv(side, channels_, encoding_, {rgb_.lock()});
    for (const auto& link : links_) link->give(side, gpu::Access::read);
  }
  void give(gpu::Stream& /*side*/, gpu::Access /*access*/) override {}

 private:
  gpu::YuvEncoding encoding_;
  std::weak_ptr<gpu::Image> rgb_;
  std::array<gpu::YuvChannel, 3> channels_;
  std::vector<std::unique_ptr<Link>> links_;
};

std::shared_ptr<Image> import(const gpu::Adapter& adapter, const gbm::Layout& layout,
                              const gpu::YuvEncoding& encoding) {
  const DrmFormat& format = known_format(layout.fourcc);
  const uint32_t limit = adapter.limits().maxImageDimension2D;
  if (std::max(layout.width, layout.height) > limit)
    fail(EGL_BAD_PARAMETER, "a side is over the limit of %u", limit);
  check_bounds(layout, format);

  gpu::Device& device = gpu::device_of(adapter);
  const gpu::ImageDesc desc{.format = format.image, .extent = {layout.width, layout.height}};
  std::shared_ptr<gpu::Image> storage;
  if (format.is_yuv()) {
    storage = gpu::Image::create(device, desc);
    storage->handover = std::make_shared<YuvConversion>(device, layout, format, encoding, storage);
  } else {
    const auto link = std::make_shared<Link>(layout, format.first_plane);
    storage = link->import(device, desc);
    storage->handover = link;
  }
  return std::make_shared<Image>(device, gpu::Subresource{storage}, layout);
}

}  // namespace

std::shared_ptr<Image> image_from_dma_buf(const DisplaySetup& setup, Attributes attributes) {
  const Request request = read_request(attributes);
  return import(setup.adapter(), layout_of(setup.adapter(), request), request.encoding);
}

std::shared_ptr<Image> image_from_gbm_buffer(const DisplaySetup& setup, void* buffer, Attributes attributes) {
  for (const Attribute attribute : attributes) {
    if (attribute.name != EGL_IMAGE_PRESERVED)
      unknown_attribute(attribute.name, "an image from a gbm_bo", EGL_BAD_PARAMETER);
  }
  if (!setup.allocator()->owns(buffer))
    fail(EGL_BAD_PARAMETER, "%p is not a gbm_bo of the display's device", buffer);
  const gbm::Layout layout = gbm::layout_of(static_cast<gbm_bo*>(buffer));
  if (count_planes(setup.adapter(), layout) != layout.planes.size())
    fail(EGL_BAD_MATCH, "the gbm_bo lacks a plane of its format");
  return import(setup.adapter(), layout, {});
}

}  // namespace paneless::egl
