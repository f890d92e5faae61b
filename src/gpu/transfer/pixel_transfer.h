// Moving pixels between images and memory, in any layout that convert_pixels knows. Regions are not empty.
#pragma once

#include "gpu/transfer/buffer.h"
#include "gpu/transfer/region.h"

namespace paneless::gpu {

class Stream;

// Never waits. `from` is free again on return.
void upload(Stream& stream, const ConstPixels& from, const Region& to);
// Waits for the pixels. The image has colour, and is resolved if it has several samples.
void download(Stream& stream, const Region& from, const Pixels& to);

// The same with a buffer, done by the device. False, with nothing done, if only the host can convert them.
bool try_upload(Stream& stream, const BufferRange& from, const PixelLayout& layout, const Region& to);
bool try_download(Stream& stream, const Region& from, const BufferRange& to, const PixelLayout& layout);

}  // namespace paneless::gpu
