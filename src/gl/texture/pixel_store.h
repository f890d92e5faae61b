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

  // For any layout. An offset in a buffer must be a multiple of `word`.
  static std::optional<ClientPixels> laid_out(Context& gl, const Transfer& transfer, const PixelStore& store,
                                              const gpu::FormatInfo& format, uint32_t word);
  // Pixels to unpack that are in the driver's own memory.
  ClientPixels(std::vector<std::byte> bytes, gpu::PixelLayout layout);

  bool is_null() const { return !buffer_ && !pointer_; }
  const gpu::PixelLayout& layout() const { return layout_; }
  // Has each pixel that is moved go through `map`, after any earlier ones.
  void add_map(gpu::TexelMap map) { layout_.map = gpu::compose(std::move(layout_.map), std::move(map)); }
  // Moves the first pixel on.
  void skip(Offset offset);

  // For the host's own use, from the first pixel to the last. They must be neither null nor empty.
  std::shared_ptr<const std::byte> read(Context& gl) const;
  void edit(Context& gl, const std::function<void(std::byte*)>& change) const;

  // These do nothing for an empty region or a null pointer.
  void upload(Context& gl, const gpu::Region& to) const;
  // Writes the region with its corner at pixel (x, y).
  void download(Context& gl, const gpu::Region& from, uint32_t x = 0, uint32_t y = 0) const;

 private:
  ClientPixels(Context& gl, const Transfer& transfer);

  bool lay_out(Context& gl, const Transfer& transfer, PixelStore store, const gpu::FormatInfo& format);
  bool check_room(Context& gl, const Transfer& transfer, uint32_t alignment) const;
  gpu::PixelLayout layout_for(const gpu::Region& region) const;
  void edit(Context& gl, uint64_t offset, uint64_t size, const std::function<void(std::byte*)>& change) const;
  uint64_t buffer_offset() const { return reinterpret_cast<uintptr_t>(pointer_) + skipped_; }

  Buffer* buffer_ = nullptr;
  std::shared_ptr<const std::vector<std::byte>> owned_;
  const void* pointer_ = nullptr;
  gpu::PixelLayout layout_;
  uint64_t skipped_ = 0;
  uint64_t size_ = 0;
};

}  // namespace paneless::gl
