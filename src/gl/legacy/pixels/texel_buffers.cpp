// Buffer textures in the formats that only the compatibility profile has.
#include "gl/buffer/buffer.h"
#include "gl/legacy/hooks.h"
#include "gl/texture/buffer_texture.h"

namespace paneless::gl {

gpu::FormatInfo tight_layout(const InternalFormat& format) {
  const char* order = format.format == GL_ALPHA ? "a" : format.format == GL_LUMINANCE_ALPHA ? "la" : "l";
  const uint8_t bits = format.info().red_bits;
  return gpu::describe_pixels(order, {bits, bits}, format.info().encoding());
}

gpu::Descriptor spread_texels(Context& gl, const TexelBuffer& texels) {
  constexpr gpu::Format kByNumericType[] = {gpu::Format::rgba32f, gpu::Format::rgba32i,
                                            gpu::Format::rgba32ui};
  const gpu::Format format = kByNumericType[static_cast<size_t>(texels.format->info().numeric)];
  // No call tells when the device writes, or the program through a persistent mapping.
  const Buffer& buffer = *texels.binding.buffer;
  gl.textures.has_volatile_texels |=
      buffer.role >= gpu::Buffer::Role::written || (buffer.storage_flags & GL_MAP_PERSISTENT_BIT);
  const gpu::Extent extent{static_cast<uint32_t>(texels.texels(gl.limits)), 1};
  auto from = gpu::PixelLayout::tight(tight_layout(*texels.format), extent);
  if (texels.format->format == GL_INTENSITY)
    from.map = [](gpu::Texel texel) { return gpu::Texel{texel[0], texel[0], texel[0], texel[0]}; };
  const auto to = gpu::PixelLayout::tight(format, extent);
  std::vector<std::byte> bytes(to.row_pitch);
  gpu::convert_pixels({texels.binding.buffer->read(gl, texels.binding.offset, from.row_pitch).get(), from},
                      {bytes.data(), to}, extent);
  const gpu::Buffer copy(gl.stream(), bytes.size(), bytes.data(), gpu::Placement::upload,
                         gpu::Buffer::Role::pinned);
  return {.buffer = copy.range(0, bytes.size()), .texel_format = format};
}

}  // namespace paneless::gl
