#include "gpu/transfer/converter.h"

#include "base/settings.h"
#include "gpu/memory/sampler.h"
#include "gpu/program/program.h"
#include "gpu/record/stream.h"

namespace paneless::gpu {
namespace {

#include "gpu/transfer/convert_buffer.spv.h"
#include "gpu/transfer/convert_float.spv.h"
#include "gpu/transfer/convert_int.spv.h"
#include "gpu/transfer/convert_uint.spv.h"

// These three are as convert.comp declares them.
constexpr Extent kGroupSize{64, 2};

struct alignas(16) Side {
  std::array<uint32_t, 4> bits{};
  std::array<uint32_t, 4> offsets{};
  std::array<uint32_t, 4> encodings{};
  uint32_t first_byte = 0;
  uint32_t step = 0;
  uint32_t row_pitch = 0;
  uint32_t layer_pitch = 0;
  uint32_t swapped_word = 0;
};

struct ConverterUniforms {
  Side from;
  Side to;
  std::array<uint32_t, 2> corner;
  std::array<uint32_t, 2> size;
  int32_t row_step;
  int32_t exponent;
  uint32_t keeps_other_bits;
  uint32_t has_restart;
  uint32_t restart;
};

// Every device can start so many. A longer row takes each invocation several turns.
constexpr uint64_t kMostGroups = 65535;
// No device asks more of a descriptor's offset.
constexpr uint64_t kLargestAlignment = 256;

constexpr DescriptorSlot kTarget{DescriptorKind::storage_buffer, true};
constexpr DescriptorSlot kImageSlots[] = {{DescriptorKind::sampled_image}, kTarget};
constexpr DescriptorSlot kBufferSlots[] = {{DescriptorKind::storage_buffer}, kTarget};
// By NumericType.
constexpr ShaderCode kFromImage[] = {
    {Stage::compute, convert_float_spirv, sizeof(ConverterUniforms), kImageSlots},
    {Stage::compute, convert_int_spirv, sizeof(ConverterUniforms), kImageSlots},
    {Stage::compute, convert_uint_spirv, sizeof(ConverterUniforms), kImageSlots}};
constexpr ShaderCode kFromBuffer{Stage::compute, convert_buffer_spirv, sizeof(ConverterUniforms),
                                 kBufferSlots};

// The range that a descriptor can have, in whole words, which every block has.
BufferRange widened(const Adapter& adapter, const BufferRange& range) {
  const uint64_t before =
      range.offset % std::max<uint64_t>(adapter.limits().minStorageBufferOffsetAlignment, 4);
  return {range.block, range.offset - before, align_up(before + range.size, 4)};
}

Side side_of(const ElementLayout& layout, uint64_t first_byte) {
  Side side{.first_byte = static_cast<uint32_t>(first_byte),
            .step = layout.step,
            .row_pitch = layout.row_pitch,
            .layer_pitch = layout.layer_pitch,
            .swapped_word = layout.swapped_word};
  for (size_t c = 0; c < 4; ++c) {
    side.bits[c] = layout.channels[c].bits;
    side.offsets[c] = layout.channels[c].offset;
    side.encodings[c] = static_cast<uint32_t>(layout.channels[c].encoding);
  }
  return side;
}

void dispatch(Stream& stream, const ShaderCode& shader, Descriptor source, uint64_t first_byte,
              const BufferRange& to, const Conversion& conversion) {
  const BufferRange target = widened(stream.device().adapter(), to);
  const auto [width, height, depth] = conversion.extent;
  const auto [x, y] = conversion.corner;
  ConverterUniforms uniforms{.from = side_of(conversion.from, first_byte),
                             .to = side_of(conversion.to, to.offset - target.offset),
                             .corner = {x, conversion.reverses_rows ? y + height - 1 : y},
                             .size = {width, height},
                             .row_step = conversion.reverses_rows ? -1 : 1,
                             .exponent = conversion.exponent,
                             .keeps_other_bits = conversion.keeps_other_bits,
                             .has_restart = conversion.restart.has_value(),
                             .restart = conversion.restart.value_or(0)};
  // Luminance is written once, from red.
  for (size_t c = 1; c < 4; ++c) {
    if (conversion.to.channels[c] == conversion.to.channels[0]) uniforms.to.bits[c] = 0;
  }
  // A row may start at the last byte of a word.
  const uint64_t row_words = (3 + uint64_t{width} * conversion.to.step + 3) / 4;
  const auto columns =
      static_cast<uint32_t>(std::min((row_words + kGroupSize.width - 1) / kGroupSize.width, kMostGroups));
  stream.dispatch({.program = stream.device().programs().get({&shader, 1}),
                   .bindings = {bytes_of(uniforms), {std::move(source), {.buffer = target}}},
                   .groups = {columns, (height + kGroupSize.height - 1) / kGroupSize.height, depth},
                   .label = "a conversion"});
}

}  // namespace

ElementLayout ElementLayout::of(const PixelLayout& pixels) {
  return {pixels.format.channels, pixels.format.bytes, static_cast<uint32_t>(pixels.row_pitch),
          static_cast<uint32_t>(pixels.layer_pitch), pixels.swapped_word};
}

bool converts_on_device(const Adapter& adapter) {
  return !adapter.is_software() || settings().debug.discrete;
}

bool can_convert(const Adapter& adapter, uint64_t bytes) {
  return converts_on_device(adapter) &&
         bytes + kLargestAlignment + 4 <=
             std::min<uint64_t>(adapter.limits().maxStorageBufferRange, INT32_MAX);
}

void convert(Stream& stream, const BufferRange& from, const BufferRange& to, const Conversion& conversion) {
  const BufferRange source = widened(stream.device().adapter(), from);
  dispatch(stream, kFromBuffer, {.buffer = source}, from.offset - source.offset, to, conversion);
}

void convert(Stream& stream, const Subresource& from, const BufferRange& to, const Conversion& conversion) {
  const Subresource encoded = from.without_srgb();
  Descriptor source{
      encoded.image,
      encoded.image->view({.layer = encoded.layer, .level = encoded.level, .format = encoded.alias}),
      stream.device().samplers().get({.mag_filter = Filter::nearest, .min_filter = Filter::nearest})};
  const NumericType numeric = info(from.storage_format()).numeric;
  dispatch(stream, kFromImage[static_cast<size_t>(numeric)], std::move(source), 0, to, conversion);
}

void convert_vertices(Stream& stream, VertexFormat format, const BufferRange& from, uint32_t stride,
                      const BufferRange& to) {
  const VertexFormat plain = VertexFormat::plain(format.numeric(), format.components);
  convert(stream, from, to,
          {.from = {format.channels(), stride},
           .to = {plain.channels(), plain.size()},
           .extent = {static_cast<uint32_t>(to.size / plain.size()), 1},
           .exponent = format.type == VertexFormat::Type::fixed16_16 ? -16 : 0});
}

BufferRange widen_indices(Stream& stream, const BufferRange& from, IndexType type,
                          std::optional<uint32_t> restart) {
  const auto layout_of = [](IndexType each) {
    return ElementLayout{{Channel{0, static_cast<uint8_t>(8 * index_size(each)), Encoding::uint}},
                         index_size(each)};
  };
  const auto count = static_cast<uint32_t>(from.size / index_size(type));
  BufferRange to = make_buffer(stream.device(), count * sizeof(uint32_t), Placement::device);
  convert(
      stream, from, to,
      {.from = layout_of(type), .to = layout_of(IndexType::u32), .extent = {count, 1}, .restart = restart});
  return to;
}

}  // namespace paneless::gpu
