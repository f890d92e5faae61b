#include "gl/legacy/pixels/bits.h"

#include "gl/legacy/hooks.h"
#include "gl/texture/pixel_formats.h"
#include "gpu/transfer/pixel_transfer.h"

namespace paneless::gl {
namespace {

GLsizei bytes_for(int64_t bits) {
  return static_cast<GLsizei>((bits + 7) / 8);
}

gpu::Extent extent_of(Size size) {
  return {static_cast<uint32_t>(size.width), static_cast<uint32_t>(size.height),
          static_cast<uint32_t>(size.depth)};
}

// The bytes that hold the bits.
struct PackedBits {
  static std::optional<PackedBits> of(Context& gl, Transfer transfer) {
    PixelStore store = transfer.packs ? gl.textures.pack : gl.textures.unpack;
    const uint32_t first_bit = store.skip_pixels % 8;
    store.row_length = bytes_for(store.row_length > 0 ? store.row_length : transfer.size.width);
    store.skip_pixels /= 8;
    if (transfer.size.width > 0) transfer.size.width = bytes_for(int64_t{first_bit} + transfer.size.width);
    auto bytes = ClientPixels::laid_out(gl, transfer, store, gpu::info(gpu::Format::r8ui), 1);
    if (!bytes) return {};
    return PackedBits{std::move(*bytes), first_bit, store.lsb_first != GL_FALSE};
  }

  int64_t row(uint32_t y, uint32_t layer) const { return bytes.layout().offset_of(0, y, layer); }
  uint32_t byte(uint32_t x) const { return (first_bit + x) / 8; }
  uint32_t shift(uint32_t x) const { return lsb_first ? (first_bit + x) % 8 : 7 - (first_bit + x) % 8; }

  ClientPixels bytes;
  uint32_t first_bit;
  bool lsb_first;
};

std::vector<std::byte> tightly_packed(Bytes bits, uint32_t width) {
  const size_t pitch = bytes_for(width);
  std::vector<std::byte> packed(bits.size() / width * pitch);
  for (size_t i = 0; i < bits.size(); ++i)
    packed[i / width * pitch + i % width / 8] |= bits[i] << (7 - i % width % 8);
  return packed;
}

}  // namespace

std::optional<std::vector<std::byte>> unpack_bits(Context& gl, const Transfer& transfer) {
  const auto packed = PackedBits::of(gl, transfer);
  if (!packed) return {};
  const gpu::Extent extent = extent_of(transfer.size);
  if (extent.empty() || packed->bytes.is_null()) return std::vector<std::byte>();
  std::vector<std::byte> bits(size_t{extent.width} * extent.height * extent.depth);
  const auto source = packed->bytes.read(gl);
  std::byte* next = bits.data();
  for (uint32_t layer = 0; layer < extent.depth; ++layer) {
    for (uint32_t y = 0; y < extent.height; ++y) {
      const std::byte* row = source.get() + packed->row(y, layer);
      for (uint32_t x = 0; x < extent.width; ++x)
        *next++ = row[packed->byte(x)] >> packed->shift(x) & std::byte{1};
    }
  }
  return bits;
}

void pack_bits(Context& gl, const Transfer& transfer, const gpu::Rect& area, Bytes bits) {
  const auto packed = PackedBits::of(gl, transfer);
  if (!packed || area.empty() || packed->bytes.is_null()) return;
  packed->bytes.edit(gl, [&](std::byte* target) {
    for (size_t i = 0; i < bits.size(); ++i) {
      const auto x = static_cast<uint32_t>(area.x + i % area.width);
      std::byte& byte = target[packed->row(area.y + i / area.width, 0) + packed->byte(x)];
      byte = (byte & ~(std::byte{1} << packed->shift(x))) | (bits[i] & std::byte{1}) << packed->shift(x);
    }
  });
}

std::optional<ClientPixels> indices_from_bits(Context& gl, const Transfer& transfer, GLenum format) {
  if (transfer.packs) return gl.fail(GL_INVALID_ENUM, "this call does not take GL_BITMAP");
  auto bits = unpack_bits(gl, transfer);
  if (!bits) return {};
  return ClientPixels(std::move(*bits),
                      gpu::PixelLayout::tight(client_layout(format, GL_BITMAP), extent_of(transfer.size)));
}

void read_stencil_bits(Context& gl, const StoredImage& source, const gpu::Rect& area,
                       std::optional<GLsizei> capacity, void* data) {
  gpu::Rect inside = intersect(area, gpu::Rect::of(source.extent));
  std::vector<std::byte> indices(size_t{1} * inside.width * inside.height);
  if (!inside.empty()) {
    gpu::Pixels pixels{indices.data(), {gpu::Format::s8, inside.width}};
    pixels.layout.map = packing_map(gl, *source.format, GL_STENCIL_INDEX, GL_BITMAP);
    gpu::download(gl.stream(), gpu::Region::of(source.picture, inside), pixels);
    inside.x -= area.x;
    inside.y -= area.y;
  }
  pack_bits(gl, Transfer::pack(data, {area.width, area.height}, false, capacity), inside, indices);
}

std::optional<std::vector<std::byte>> tight_copy(Context& gl, Size size, bool deep, GLenum format,
                                                 GLenum type, const void* pointer) {
  std::vector<std::byte> copy;
  if (std::min({size.width, size.height, size.depth}) <= 0 || !are_pixel_enums(gl, format, type)) return copy;
  const Transfer transfer = Transfer::unpack(pointer, size, deep);
  if (type == GL_BITMAP) {
    const auto bits = unpack_bits(gl, transfer);
    return bits ? std::optional(tightly_packed(*bits, size.width)) : std::nullopt;
  }
  const gpu::FormatInfo layout = client_layout(format, type);
  const auto pixels = ClientPixels::laid_out(gl, transfer, gl.textures.unpack, layout, type_size(type));
  if (!pixels) return {};
  if (pixels->is_null()) return copy;
  const gpu::Extent extent = extent_of(size);
  // With no channels, nothing is converted or clamped.
  gpu::PixelLayout from = pixels->layout();
  from.format = {.bytes = layout.bytes};
  const auto to = gpu::PixelLayout::tight(from.format, extent);
  if (static_cast<double>(to.layer_pitch) * extent.depth > 0x1p62) throw std::bad_alloc();
  copy.resize(to.layer_pitch * extent.depth);
  gpu::convert_pixels({pixels->read(gl).get(), from}, {copy.data(), to}, extent);
  return copy;
}

std::optional<std::vector<std::byte>> tight_blocks(Context& gl, Size size, bool deep, gpu::Format format,
                                                   const void* pointer) {
  const auto pixels = ClientPixels::compressed(gl, Transfer::unpack(pointer, size, deep), format);
  if (!pixels) return {};
  std::vector<std::byte> copy;
  if (pixels->is_null()) return copy;
  const gpu::Extent extent = extent_of(size);
  const auto source = pixels->read(gl);
  const int64_t row_bytes = gpu::PixelLayout::tight(format, extent).row_pitch;
  for (uint32_t layer = 0; layer < extent.depth; ++layer) {
    for (uint32_t y = 0; y < extent.height; y += gpu::info(format).block_height) {
      const std::byte* row = source.get() + pixels->layout().offset_of(0, y, layer);
      copy.insert(copy.end(), row, row + row_bytes);
    }
  }
  return copy;
}

}  // namespace paneless::gl
