// Where a call's pixels lie in the program's memory or in a pixel buffer (GL 4.6 §8.4).
#pragma once

#include <optional>

#include "gl/buffer/buffer.h"
#include "gl/texture/pixel_formats.h"
#include "gl/texture/targets.h"

namespace paneless::gl {

// What a call says of its pixels. Only those in three dimensions are `deep`.
struct Transfer {
  static Transfer unpack(const void* pointer, Size size, bool deep) {
    return {false, pointer, size, deep, {}};
  }
  static Transfer pack(void* pointer, Size size, bool deep, std::optional<GLsizei> capacity) {
    return {true, pointer, size, deep, capacity};
  }

  bool packs;
  const void* pointer;
  Size size;
  bool deep;
  std::optional<GLsizei> capacity;  // Of the program's memory.
};

class ClientPixels {
 public:
  // These fail, with the error, if the memory or the pixel buffer cannot serve.
  static std::optional<ClientPixels> plain(Context& gl, const Transfer& transfer, GLenum format, GLenum type);
  static std::optional<ClientPixels> compressed(Context& gl, const Transfer& transfer, gpu::Format format);

  // Keeps the colours that are downloaded between 0 and 1.
  void clamp() { layout_.is_clamped = true; }

  // These do nothing for an empty region or a null pointer.
  void upload(Context& gl, const gpu::Region& to) const;
  // Writes the region with its corner at pixel (x, y).
  void download(Context& gl, const gpu::Region& from, uint32_t x = 0, uint32_t y = 0) const;

 private:
  ClientPixels(Context& gl, const Transfer& transfer);

  bool lay_out(Context& gl, const Transfer& transfer, PixelStore store, const gpu::FormatInfo& format);
  bool check_room(Context& gl, const Transfer& transfer, uint32_t alignment) const;
  gpu::PixelLayout layout_for(const gpu::Region& region) const;
  uint64_t buffer_offset() const { return reinterpret_cast<uintptr_t>(pointer_) + skipped_; }

  Buffer* buffer_;
  const void* pointer_;
  gpu::PixelLayout layout_;
  uint64_t skipped_ = 0;
  uint64_t size_ = 0;
};

}  // namespace paneless::gl
