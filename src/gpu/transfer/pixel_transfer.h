// Moving pixels between images and memory, in any layout that convert_pixels knows. Regions are not empty.
#pragma once

#include "gpu/transfer/buffer.h"
#include "gpu/transfer/region.h"

namespace paneless::gpu {

class Stream;

// Whether only the stand-in of its format has an alpha. That stays 1, whatever a program gives.
bool pads_alpha(const Subresource& picture);

// These two move those of depth and stencil that both sides have.
// Never waits. `given` is free again on return.
void upload(Stream& stream, const ConstPixels& given, const Region& to);
// Waits for the pixels. The image is resolved if it has several samples.
void download(Stream& stream, const Region& from, const Pixels& to);

// The same with a buffer, done by the device. False, with nothing done, if the host is to convert them: where
// it must, or where they are few and it can read them with no wait.
bool try_upload(Stream& stream, const BufferRange& from, const PixelLayout& layout, const Region& to,
                bool host_can_read);
bool try_download(Stream& stream, const Region& from, const BufferRange& to, const PixelLayout& layout);

// The same for one aspect, in the layout in which it is stored.
void record_upload(Stream& stream, const BufferRange& from, const PixelLayout& layout, const Region& to,
                   VkImageAspectFlags aspect);
void record_download(Stream& stream, const Region& from, const BufferRange& to, const PixelLayout& layout,
                     VkImageAspectFlags aspect);

}  // namespace paneless::gpu
