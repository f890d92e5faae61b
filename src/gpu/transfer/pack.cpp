#include "gpu/transfer/pack.h"

#include "base/settings.h"
#include "gpu/memory/sampler.h"
#include "gpu/program/program.h"
#include "gpu/record/stream.h"
#include "gpu/transfer/blit.h"
#include "gpu/transfer/pixel_transfer.h"

namespace paneless::gpu {
namespace {

#include "gpu/transfer/pack_depth.spv.h"
#include "gpu/transfer/pack_float.spv.h"
#include "gpu/transfer/pack_int.spv.h"
#include "gpu/transfer/pack_uint.spv.h"

// These three are as pack.comp declares them.
constexpr Extent kGroupSize{64, 2};

enum class PackEncoding : uint8_t { unorm, floating, unit_float, uint, sint, other };

struct PackUniforms {
  std::array<uint32_t, 4> from_bits{};
  std::array<uint32_t, 4> to_bits{};
  std::array<uint32_t, 4> to_offsets{};
  std::array<uint32_t, 2> corner{};
  std::array<uint32_t, 2> size{};
  int32_t row_step = 1;
  uint32_t from_encoding = 0;
  uint32_t to_encoding = 0;
  uint32_t first_byte = 0;
  uint32_t row_pitch = 0;
  uint32_t pixel_bytes = 0;
  std::array<uint32_t, 2> padding{};
};

constexpr DescriptorSlot kPacked{DescriptorKind::storage_buffer, true};
constexpr DescriptorSlot kColorSlots[] = {{DescriptorKind::sampled_image}, kPacked};
constexpr DescriptorSlot kDepthSlots[] = {{DescriptorKind::storage_buffer}, kPacked};
// By NumericType.
constexpr ShaderCode kColorShaders[] = {{Stage::compute, pack_float_spirv, sizeof(PackUniforms), kColorSlots},
                                        {Stage::compute, pack_int_spirv, sizeof(PackUniforms), kColorSlots},
                                        {Stage::compute, pack_uint_spirv, sizeof(PackUniforms), kColorSlots}};
constexpr ShaderCode kDepthShader{Stage::compute, pack_depth_spirv, sizeof(PackUniforms), kDepthSlots};

PackEncoding pack_encoding(const FormatInfo& format) {
  switch (format.encoding()) {
    case Encoding::unorm: return PackEncoding::unorm;
    case Encoding::snorm: return PackEncoding::other;
    case Encoding::uint: return PackEncoding::uint;
    case Encoding::sint: return PackEncoding::sint;
    case Encoding::unit_float: return PackEncoding::unit_float;
    default: return PackEncoding::floating;
  }
}

// Of what the shader fetches.
const FormatInfo& fetched_format(const Region& from) {
  const FormatInfo& stored = info(from.first.storage_format());
  return stored.is_color() ? stored : info(aspect_layout(stored.format, VK_IMAGE_ASPECT_DEPTH_BIT));
}

uint32_t widest_channel(const FormatInfo& format) {
  return std::ranges::max(format.channels, {}, &Channel::bits).bits;
}

bool can_convert(const FormatInfo& from, const FormatInfo& to) {
  if (from.is_compressed() || to.is_compressed() || from.stencil_bits != 0 || to.stencil_bits != 0 ||
      from.is_color() != to.is_color() || from.is_integer() != to.is_integer() ||
      pack_encoding(from) == PackEncoding::other)
    return false;
  switch (pack_encoding(to)) {
    case PackEncoding::unorm:
      // The product of the two largest values must fit a word.
      return widest_channel(to) <= 16 &&
             (pack_encoding(from) != PackEncoding::unorm || widest_channel(from) + widest_channel(to) <= 32);
    case PackEncoding::floating:
    case PackEncoding::unit_float: return widest_channel(to) == 32;
    case PackEncoding::other: return false;
    default: return true;
  }
}

bool can_fetch(const Adapter& adapter, const Region& from) {
  const ImageDesc& desc = from.image().desc();
  const uint64_t most_depth_bytes = uint64_t{4} * from.extent.width * from.extent.height;
  return from.extent.depth == 1 && !from.is_volume() && !desc.is_line() &&
         info(from.first.format()).linear == info(desc.format).linear &&
         (info(desc.format).is_color() || most_depth_bytes <= adapter.limits().maxStorageBufferRange);
}

// The range that a descriptor can have, in whole words, which every block has.
BufferRange widened(const Adapter& adapter, const BufferRange& range) {
  const uint64_t before =
      range.offset % std::max<uint64_t>(adapter.limits().minStorageBufferOffsetAlignment, 4);
  return {range.block, range.offset - before, align_up(before + range.size, 4)};
}

// Depths are copied first: a sampler does not give all 24 bits on every device.
Descriptor source_of(Stream& stream, const Region& from) {
  const FormatInfo& format = fetched_format(from);
  if (format.is_color()) {
    const Subresource encoded = from.first.without_srgb();
    return {encoded.image,
            encoded.image->view({.layer = encoded.layer, .level = encoded.level, .format = encoded.alias}),
            stream.device().samplers().get({.mag_filter = Filter::nearest, .min_filter = Filter::nearest})};
  }
  const auto layout = PixelLayout::tight(format, from.extent);
  const BufferRange depths = make_buffer(stream.device(), align_up(layout.layer_pitch, 4), Placement::device);
  record_download(stream, from, depths, layout, VK_IMAGE_ASPECT_DEPTH_BIT);
  return {.buffer = depths};
}

PackUniforms uniforms_of(const Region& from, const PixelLayout& layout, RowOrder order) {
  const FormatInfo& format = fetched_format(from);
  PackUniforms uniforms{.size = {from.extent.width, from.extent.height},
                        .from_encoding = static_cast<uint32_t>(pack_encoding(format)),
                        .to_encoding = static_cast<uint32_t>(pack_encoding(layout.format)),
                        .row_pitch = static_cast<uint32_t>(layout.row_pitch),
                        .pixel_bytes = layout.format.bytes};
  for (size_t c = 0; c < 4; ++c) {
    const Channel to = layout.format.channels[c];
    const bool repeats_luminance = c > 0 && to == layout.format.channels[0];
    uniforms.from_bits[c] = format.channels[c].bits;
    uniforms.to_bits[c] = repeats_luminance ? 0 : to.bits;
    uniforms.to_offsets[c] = to.offset;
  }
  if (format.is_color()) uniforms.corner = {from.x, from.stored_y()};
  if (from.is_flipped() != (order == RowOrder::top_first)) {
    uniforms.corner[1] += from.extent.height - 1;
    uniforms.row_step = -1;
  }
  return uniforms;
}

}  // namespace

bool packs_on_device(const Adapter& adapter) {
  return !adapter.is_software() || settings().debug.discrete;
}

bool try_pack(Stream& stream, const Region& from, const BufferRange& to, const PixelLayout& layout,
              RowOrder order) {
  const Adapter& adapter = stream.device().adapter();
  const FormatInfo& format = fetched_format(from);
  const int64_t row_bytes = PixelLayout::tight(layout.format, from.extent).row_pitch;
  const BufferRange target = widened(adapter, to);
  if (!packs_on_device(adapter) || !layout.is_plain() || layout.row_pitch < row_bytes ||
      !can_convert(format, layout.format) || !can_fetch(adapter, from) ||
      target.size > std::min<uint64_t>(adapter.limits().maxStorageBufferRange, INT32_MAX))
    return false;

  const Region source = from.image().desc().samples > 1 ? snapshot(stream, from, from.first.format()) : from;
  PackUniforms uniforms = uniforms_of(source, layout, order);
  uniforms.first_byte = to.offset - target.offset;
  const ShaderCode& shader =
      format.is_color() ? kColorShaders[static_cast<size_t>(format.numeric)] : kDepthShader;
  // A row may start at the last byte of a word.
  const auto row_words = static_cast<uint32_t>((3 + row_bytes + 3) / 4);
  stream.dispatch({.program = stream.device().programs().get({&shader, 1}),
                   .bindings = {bytes_of(uniforms), {source_of(stream, source), {.buffer = target}}},
                   .groups = {(row_words + kGroupSize.width - 1) / kGroupSize.width,
                              (from.extent.height + kGroupSize.height - 1) / kGroupSize.height, 1}});
  return true;
}

}  // namespace paneless::gpu
