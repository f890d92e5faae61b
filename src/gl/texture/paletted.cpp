#include "gl/texture/paletted.h"

#include "gpu/transfer/pixel_transfer.h"

namespace paneless::gl {
namespace {

// ES 1.1 table 3.11. The formats with 4 bits to an index come first, and then those with 8.
constexpr std::pair<GLenum, GLenum> kEntries[] = {{GL_RGB, GL_UNSIGNED_BYTE},
                                                  {GL_RGBA, GL_UNSIGNED_BYTE},
                                                  {GL_RGB, GL_UNSIGNED_SHORT_5_6_5},
                                                  {GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4},
                                                  {GL_RGBA, GL_UNSIGNED_SHORT_5_5_5_1}};

struct Palette {
  Palette(const Context& gl, GLenum name) {
    const size_t row = name - GL_PALETTE4_RGB8_OES;
    const auto [format, type] = kEntries[row % std::size(kEntries)];
    entry = unsized_format(gl, format, type);
    entry_size = gpu::PixelLayout::tight(entry->layout, {1, 1}).layer_pitch;
    index_bits = row < std::size(kEntries) ? 4 : 8;
  }

  size_t size() const { return entry_size << index_bits; }
  size_t size_of_indices(gpu::Extent extent) const {
    return (size_t{extent.width} * extent.height * index_bits + 7) / 8;
  }

  std::vector<std::byte> decode(const uint8_t* entries, const uint8_t* indices, gpu::Extent extent) const {
    const size_t count = size_t{extent.width} * extent.height;
    std::vector<std::byte> texels(count * entry_size);
    for (size_t i = 0; i < count; ++i) {
      const size_t index = index_bits == 8 ? indices[i] : (indices[i / 2] >> (i % 2 ? 0 : 4)) & 0xf;
      std::memcpy(&texels[i * entry_size], entries + index * entry_size, entry_size);
    }
    return texels;
  }

  const InternalFormat* entry;
  size_t entry_size;
  size_t index_bits;
};

gpu::Extent at_level(gpu::Extent base, uint32_t level) {
  return level == 0 ? base
                    : gpu::Extent{std::max(base.width >> level, 1U), std::max(base.height >> level, 1U)};
}

}  // namespace

std::vector<Symbol> paletted_formats(const Context& gl) {
  std::vector<Symbol> names;
  for (GLenum name = GL_PALETTE4_RGB8_OES; gl.has(OES_compressed_paletted_texture) && is_paletted(name);
       ++name)
    names.push_back({name});
  return names;
}

void specify_paletted(Context& gl, GLenum target, GLint level, GLenum format, Size size, GLint border,
                      GLsizei bytes, const void* data) {
  const auto image = replaceable_image(gl, target, 0, kFlatTypes);
  const auto extent = image ? check_extent(gl, *image->texture, 0, size, border) : std::nullopt;
  if (!extent) return;
  const int64_t levels = 1 - int64_t{level};
  if (levels < 1 || levels > (extent->empty() ? 1 : full_level_count(image->texture->type, *extent)))
    return gl.error(GL_INVALID_VALUE, "%d is not minus a level of a texture of this size", level);
  const Palette palette(gl, format);
  size_t needed = palette.size();
  for (uint32_t i = 0; i < levels; ++i) needed += palette.size_of_indices(at_level(*extent, i));
  if (bytes < 0 || needed != static_cast<size_t>(bytes))
    return gl.error(GL_INVALID_VALUE, "the palette and its levels take %zu bytes, not %d", needed, bytes);

  const auto* entries = static_cast<const uint8_t*>(data);
  size_t offset = palette.size();
  for (uint32_t i = 0; i < levels; ++i) {
    const gpu::Extent shape = at_level(*extent, i);
    image->texture->specify(gl, i, image->face, {palette.entry, format, shape});
    if (!entries || shape.empty()) continue;
    const std::vector<std::byte> texels = palette.decode(entries, entries + offset, shape);
    gpu::upload(gl.stream(), {texels.data(), gpu::PixelLayout::tight(palette.entry->layout, shape)},
                {image->texture->image(i, image->face).picture, 0, 0, shape});
    offset += palette.size_of_indices(shape);
  }
  image->texture->update_mipmaps(gl, 0);
}

}  // namespace paneless::gl
