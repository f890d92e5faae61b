#include "egl/dma_buf/link.h"

#include <drm_fourcc.h>

#include "base/log.h"
#include "egl/error.h"
#include "gpu/external/sync_file.h"
#include "gpu/record/stream.h"
#include "gpu/transfer/copy.h"
#include "gpu/transfer/pixel_transfer.h"

namespace paneless::egl {
namespace {

gbm::Use use_of(gpu::Access access) {
  return access == gpu::Access::write ? gbm::Use::write : gbm::Use::read;
}

// Makes the device, or failing that this thread, wait for the other users of the memory.
void await_others(gpu::Device& device, const gbm::DmaBuf& memory, gbm::Use use) {
  if (memory.is_ready(use)) return;
  const FileDescriptor fence =
      gpu::has_sync_files(device.adapter()) ? memory.export_fence(use) : FileDescriptor();
  if (!fence) return memory.wait(use);
  gpu::await_sync_file(device, fence.get());
}

// Makes the other users wait for the device, or failing that leaves them nothing to wait for.
void hold_others(gpu::Stream& stream, const gbm::DmaBuf& memory, gbm::Use use) {
  const gpu::Serial serial = stream.flush();
  if (gpu::has_sync_files(stream.device().adapter())) {
    const FileDescriptor fence = gpu::export_sync_file(stream.device());
    if (fence && memory.attach_fence(fence.get(), use)) return;
  }
  stream.device().wait(serial);
}

}  // namespace

// Null, with a proxy or a mapping, if the pixels have to be copied. `obstacle` is a reason known beforehand.
std::shared_ptr<gpu::Image> Link::try_in_place(gpu::Device& device, const gpu::ImageDesc& desc,
                                               gpu::Reach needed, const char* obstacle) {
  const std::string what = format_text("%u x %u %s dma-buf", layout_.width, layout_.height,
                                       gbm::fourcc_name(layout_.fourcc).c_str());
  const bool is_linear = layout_.modifier == DRM_FORMAT_MOD_LINEAR;
  std::string cause = "Vulkan has no dma-buf import for it";
  // A mapping can write what the device could only read.
  const gpu::Reach least = std::min(needed, is_linear ? gpu::Reach::copying : gpu::Reach::sampling);
  for (const gpu::Modifier& modifier : in_place_modifiers(device.adapter(), format_, least)) {
    if (modifier.value != layout_.modifier) continue;
    reach_ = std::min(needed, modifier.reach);
    gpu::DmaBufSource source{memory().descriptor(), memory().size(), layout_.modifier, reach_};
    for (const gbm::Plane& plane : layout_.planes) source.planes.push_back({plane.offset, plane.pitch});
    try {
      auto image = gpu::import_dma_buf(
          device, {.format = desc.format, .extent = {layout_.width, layout_.height}, .flipped = desc.flipped},
          source);
      if (!obstacle && reach_ == needed) {
        log(LogLevel::info, "%s: used in place", what.c_str());
        return image;
      }
      proxy_ = std::move(image);
      log(LogLevel::info, "%s: copied at each flush, by the device, because %s", what.c_str(),
          obstacle ? obstacle : "it cannot draw to that layout");
      return nullptr;
    } catch (const gpu::Error& error) {
      if (error.kind() == gpu::Error::Kind::device_lost) throw;
      cause = error.what();
    }
  }
  if (!is_linear) fail(EGL_BAD_ACCESS, "%s: %s", what.c_str(), cause.c_str());
  mapping_.emplace(layout_.planes.front().memory);
  log(LogLevel::info, "%s: copied at each flush, because %s", what.c_str(), cause.c_str());
  return nullptr;
}

std::shared_ptr<gpu::Image> Link::import(gpu::Device& device, const gpu::ImageDesc& desc, gpu::Reach needed) {
  auto image = try_in_place(device, desc, needed, nullptr);
  if (!image) image = gpu::Image::create(device, desc);
  image_ = image;
  return image;
}

void Link::take_over(gpu::Device& device, const gpu::Subresource& picture) {
  image_ = picture.image;
  level_ = picture.level;
  layer_ = picture.layer;
  gpu::Stream side(device, gpu::Stream::Role::side);
  if (const auto moved = try_in_place(device, picture.image->desc(), gpu::Reach::drawing,
                                      obstacle_to_moving(*picture.image))) {
    gpu::take_from_foreign_owner(side, *moved);
    gpu::copy_bits(side, gpu::Region::of(picture), gpu::Region::of({moved}));
    side.flush();
    picture.image->swap_storage(*moved);  // The batch of the copy keeps the old storage until it has run.
  }
  if (proxy_) gpu::take_from_foreign_owner(side, *proxy_);
  give(side, gpu::Access::write);
}

gpu::Pixels Link::pixels(const gbm::Mapping::Access& access) const {
  const gbm::Plane& plane = layout_.planes.front();
  const gpu::Pixels stored{access.data() + plane.offset, {format_, plane.pitch}};
  return picture().image->desc().flipped ? stored.upside_down(layout_.height) : stored;
}

void Link::take(gpu::Stream& side, gpu::Access access) {
  if (!mapping_) {
    await_others(side.device(), memory(), use_of(access));
    gpu::take_from_foreign_owner(side, shared_image());
    if (proxy_ && !is_only_writer_)
      gpu::copy_bits(side, gpu::Region::of({proxy_}), gpu::Region::of(picture()));
  } else if (!is_only_writer_) {
    const gbm::Mapping::Access reading(*mapping_, gbm::Use::read);
    gpu::upload(side, pixels(reading), gpu::Region::of(picture()));
  }
}

void Link::give(gpu::Stream& side, gpu::Access access) {
  const char* obstacle = access == gpu::Access::write ? obstacle_to_writes() : nullptr;
  if (obstacle && !std::exchange(has_warned_, true))
    log(LogLevel::warning, "what is written to a dma-buf is lost, because %s", obstacle);
  const bool copies_back = access == gpu::Access::write && !obstacle;
  if (!mapping_) {
    if (proxy_ && copies_back) gpu::copy_bits(side, gpu::Region::of(picture()), gpu::Region::of({proxy_}));
    gpu::give_to_foreign_owner(side, shared_image());
    hold_others(side, memory(), use_of(access));
  } else if (copies_back) {
    const gbm::Mapping::Access writing(*mapping_, gbm::Use::write);
    gpu::download(side, gpu::Region::of(picture()), pixels(writing));
  }
}

const char* Link::obstacle_to_writes() const {
  if (mapping_)
    return mapping_->is_writable() ? nullptr : "the dma-buf is read-only: export it with DRM_RDWR";
  return proxy_ && reach_ == gpu::Reach::sampling ? "the device can only sample the dma-buf's layout"
                                                  : nullptr;
}

const char* obstacle_to_moving(const gpu::Image& image) {
  const gpu::ImageDesc& desc = image.desc();
  if (desc.type != gpu::ImageType::flat || desc.levels > 1) return "its texture has other levels or layers";
  return desc.writable ? "shaders may store to its texture" : nullptr;
}

}  // namespace paneless::egl
