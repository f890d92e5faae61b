// Where a call's pixels lie in the program's memory or in a pixel buffer (ES 3.1 §8.4).
#pragma once

#include <optional>

#include "gl/buffer/buffer.h"
#include "gpu/transfer/region.h"

namespace paneless::gl {

class ClientPixels {
 public:
  // These fail, with the error, if the pixel buffer cannot serve. Only calls in three dimensions are `deep`.
  static std::optional<ClientPixels> to_unpack(Context& gl, const void* pointer, GLenum format, GLenum type,
                                               gpu::Extent extent, bool deep);
  static std::optional<ClientPixels> to_pack(Context& gl, void* pointer, GLenum format, GLenum type,
                                             gpu::Extent extent);
  static std::optional<ClientPixels> compressed(Context& gl, const void* pointer, GLsizei size,
                                                gpu::Format format, gpu::Extent extent);

  // The bytes from the program's pointer to the end of the last pixel.
  uint64_t reach() const { return skipped_ + size_; }
  bool is_in_buffer() const { return buffer_ != nullptr; }

  // These do nothing for an empty region or a null pointer.
  void upload(Context& gl, const gpu::Region& to) const;
  // Writes the region with its corner at pixel (x, y).
  void download(Context& gl, const gpu::Region& from, uint32_t x, uint32_t y) const;

 private:
  ClientPixels(Buffer* buffer, const void* pointer) : buffer_(buffer), pointer_(pointer) {}

  bool lay_out(Context& gl, const PixelStore& store, gpu::Format format, gpu::Extent extent);
  bool check_buffer(Context& gl, uint32_t alignment) const;
  uint64_t buffer_offset() const { return reinterpret_cast<uintptr_t>(pointer_) + skipped_; }

  Buffer* buffer_;
  const void* pointer_;
  gpu::PixelLayout layout_;
  uint64_t skipped_ = 0;
  uint64_t size_ = 0;
};

}  // namespace paneless::gl
