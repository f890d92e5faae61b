#include "gl/draw/vertex_feed.h"

#include "base/stats.h"
#include "gl/buffer/buffer.h"
#include "gl/fixed/state.h"
#include "gl/vertex/vertex_array.h"
#include "gpu/transfer/converter.h"

namespace paneless::gl {
namespace {

// Every device with the extension takes this much.
constexpr GLuint kLargestDivisor = 0xffff;

uint32_t array_at(const Context& gl, const DrawCache& cache, uint32_t location) {
  return gl.vertices.array->array_for(cache.executable.inputs.arrays[cache.origins[location]]);
}

// One attribute of the bound array, as the program reads it.
struct Source {
  Source(Context& gl, const DrawCache& cache, uint32_t location)
      : index(array_at(gl, cache, location)),
        attribute(gl.vertices.array->attributes[index]),
        binding(gl.vertices.array->binding_of(index)),
        numeric(cache.executable.inputs.types[location]),
        enabled(gl.vertices.array->is_enabled(index) && (binding.buffer || binding.is_client_pointer)),
        first_double(cache.executable.inputs.doubles[cache.origins[location]] == 0 ? -1
                     : cache.origins[location] == location                         ? 0
                                                                                   : 2) {
    // An input of another type than its array is undefined. GPUs hand it the bits.
    const NumericType given = attribute.format.numeric();
    if (given != numeric && attribute.format == gpu::VertexFormat::plain(given, attribute.format.components))
      attribute.format = gpu::VertexFormat::plain(numeric, attribute.format.components);
    if (first_double < 0) return;
    // The shader takes the bits of two doubles at a location.
    const int doubles = std::min(attribute.format.components - first_double, 2);
    enabled &= attribute.format.type == gpu::VertexFormat::Type::f64 && doubles > 0;
    numeric = NumericType::unsigned_integer;
    attribute.format = gpu::VertexFormat::plain(numeric, 2 * std::max(doubles, 1));
    attribute.fetchable = true;
    attribute.relative_offset += first_double * sizeof(double);
  }

  std::array<uint32_t, 4> current_bits(const Context& gl) const {
    if (index >= kFirstConventionalArray)
      return std::bit_cast<std::array<uint32_t, 4>>(gl.fixed->current[index - kFirstConventionalArray]);
    const CurrentAttribute& current = gl.vertices.current[index];
    return first_double < 0
               ? current.bits
               : load_unaligned<std::array<uint32_t, 4>>(bytes_of(current.doubles[first_double]).data());
  }

  uint64_t offset_of(uint64_t element) const {
    return static_cast<uint64_t>(binding.offset) + attribute.relative_offset + element * binding.stride;
  }

  bool has_element(uint64_t element) const {
    return binding.offset >= 0 &&
           offset_of(element) + attribute.format.size() <= binding.buffer->storage.size();
  }

  // How many elements the array has from `first` on.
  uint64_t available(uint64_t first) const {
    if (!binding.buffer) return UINT64_MAX;
    if (!has_element(first)) return 0;
    const uint64_t rest = binding.buffer->size() - offset_of(first) - attribute.format.size();
    return binding.stride ? rest / binding.stride + 1 : UINT64_MAX;
  }

  uint64_t bytes_for(uint64_t count) const {
    return (std::max<uint64_t>(count, 1) - 1) * binding.stride + attribute.format.size();
  }

  bool needs_conversion() const { return !attribute.fetchable || attribute.format.numeric() != numeric; }

  bool needs_copy(Context& gl) const {
    const uint32_t stride = binding.stride;
    return !binding.buffer || needs_conversion() ||
           ((offset_of(0) | stride) & (attribute.format.alignment() - 1)) != 0 ||
           (stride != 0 && stride < attribute.format.size()) ||
           stride > gl.device().adapter().limits().maxVertexInputBindingStride || !can_step(gl);
  }

  bool can_step(Context& gl) const {
    return binding.divisor <= 1 ||
           (binding.divisor <= kLargestDivisor && gl.device().has(gpu::Capability::vertex_divisor));
  }

  uint32_t index;
  VertexAttribute attribute;
  const VertexBinding& binding;
  NumericType numeric;
  bool enabled;
  int first_double;  // Negative for an input of another type.
};

gpu::VertexAttribute constant(Context& gl, const Source& source, const std::array<uint32_t, 4>& bits) {
  return {gl.stream().scratch(bytes_of(bits)), gpu::VertexFormat::plain(source.numeric, 4)};
}

// An array that ends before the draw starts reads as zero.
gpu::VertexAttribute zeros(Context& gl, const Source& source) {
  return constant(gl, source, {});
}

gpu::VertexAttribute in_place(Context& gl, const Source& source, uint64_t first,
                              uint64_t most_bytes = UINT64_MAX) {
  if (!source.has_element(first)) return zeros(gl, source);
  Buffer& buffer = *source.binding.buffer;
  const uint64_t offset = source.offset_of(first);
  return {buffer.range(gl, offset, std::min(buffer.size() - offset, most_bytes)), source.attribute.format,
          static_cast<uint32_t>(source.binding.stride), source.binding.divisor};
}

gpu::VertexFormat packed_format(const Source& source) {
  const gpu::VertexFormat& format = source.attribute.format;
  return source.needs_conversion() ? gpu::VertexFormat::plain(source.numeric, format.components) : format;
}

// Writes `count` elements from `first` on, each `repeats` times over, to the place that `make_room` gives.
template <class MakeRoom>
void pack(Context& gl, const Source& source, uint64_t first, uint64_t count, uint64_t repeats,
          MakeRoom make_room) {
  const gpu::VertexFormat& from_format = source.attribute.format;
  const bool converts = source.needs_conversion();
  const uint32_t size = packed_format(source).size();
  const size_t stride = source.binding.stride;
  const uint64_t length = (count - 1) / repeats * stride + from_format.size();
  Buffer* buffer = source.binding.buffer.get();
  const gpu::HostBytes stored = buffer ? buffer->read(gl, source.offset_of(first), length) : nullptr;
  const std::byte* from = buffer ? stored.get() : reinterpret_cast<const std::byte*>(source.offset_of(first));
  std::byte* to = make_room();
  if (converts && repeats == 1) return gpu::convert_vertices(from_format, from, stride, count, to);
  if (!converts && repeats == 1 && stride == size)
    return static_cast<void>(std::memcpy(to, from, count * size));
  for (uint64_t i = 0; i < count; ++i, to += size) {
    const std::byte* element = from + (repeats == 1 ? i : i / repeats) * stride;
    if (converts) {
      gpu::convert_vertices(from_format, element, 0, 1, to);
    } else {
      std::memcpy(to, element, size);
    }
  }
}

// What the device writes, the host would have to wait for. A pinned buffer may also change unseen.
bool device_converts(Context& gl, const Source& source) {
  const Buffer& buffer = *source.binding.buffer;
  const uint64_t converted_bytes = source.available(0) * 4 * source.attribute.format.components;
  return buffer.storage.role() == gpu::Buffer::Role::written &&
         gpu::can_convert(gl.device().adapter(), std::max<uint64_t>(buffer.size(), converted_bytes));
}

// That of a whole array in a buffer, which it adds if there is none. Null if none can be kept.
Buffer::Conversion* conversion_of(Context& gl, const Source& source) {
  constexpr size_t kMostConversions = 16;
  Buffer* buffer = source.binding.buffer.get();
  if (!buffer || source.binding.stride == 0 || !source.has_element(0) || !source.can_step(gl)) return nullptr;
  const bool on_device = device_converts(gl, source);
  if (!on_device && std::max(buffer->role, buffer->storage.role()) >= gpu::Buffer::Role::written)
    return nullptr;
  const gpu::VertexFormat format = source.attribute.format;
  const Buffer::Conversion::Array array{
      format, on_device ? gpu::VertexFormat::plain(source.numeric, format.components) : packed_format(source),
      source.offset_of(0), static_cast<uint64_t>(source.binding.stride), on_device ? &gl.stream() : nullptr};
  const auto kept = std::ranges::find(buffer->conversions, array, &Buffer::Conversion::array);
  if (kept != buffer->conversions.end()) return &*kept;
  if (buffer->conversions.size() == kMostConversions || !gl.may_change_objects()) return nullptr;
  Buffer::Conversion added{array};
  if (on_device)
    added.whole =
        gpu::make_buffer(gl.device(), source.available(0) * array.to.size(), gpu::Placement::device);
  return &buffer->conversions.emplace_back(std::move(added));
}

// Once draws have converted as much as the array holds since its buffer last changed, converts it whole.
void count_conversion(Context& gl, const Source& source, uint64_t count) {
  Buffer::Conversion* kept = conversion_of(gl, source);
  if (!kept || kept->whole.block || !gl.may_change_objects()) return;
  const uint64_t all = source.available(0);
  if (std::exchange(kept->converted, kept->converted + count) < all) return;
  gpu::BufferRange whole =
      gpu::make_buffer(gl.device(), all * kept->array.to.size(), gpu::Placement::dynamic);
  pack(gl, source, 0, all, 1, [&] { return whole.host(); });
  kept->whole = std::move(whole);
  gl.touch(Dirty::vertex_sources);
}

gpu::VertexAttribute from_conversion(Context& gl, const Source& source, const Buffer::Conversion& kept,
                                     uint64_t first) {
  const uint32_t size = kept.array.to.size();
  if (first * size >= kept.whole.size) return zeros(gl, source);
  return {{kept.whole.block, first * size, kept.whole.size - first * size},
          kept.array.to,
          size,
          source.binding.divisor};
}

// Packs `count` elements from `first` on, each `repeats` times over, after room for `skipped` that are not
// read.
gpu::VertexAttribute copied(Context& gl, const Source& source, uint64_t first, uint64_t count,
                            uint64_t repeats, uint64_t skipped = 0) {
  const uint64_t available = source.available(first);
  if (available == 0 || count == 0) return zeros(gl, source);
  if (available < count / repeats + 1) count = std::min(count, available * repeats);
  const gpu::VertexFormat format = packed_format(source);
  const uint32_t size = format.size();
  gpu::VertexAttribute packed{{}, format, size, std::min(source.binding.divisor, 1U)};
  count_conversion(gl, source, count);
  pack(gl, source, first, count, repeats, [&] {
    auto [range, place] = gl.stream().scratch_to_fill((skipped + count) * size);
    packed.source = std::move(range);
    return place + skipped * size;
  });
  return packed;
}

}  // namespace

bool bind_attributes(Context& gl, DrawCache& cache) {
  if (!check_arrays_not_mapped(gl)) return false;
  gpu::DrawState& state = cache.state;
  uint32_t locations = cache.executable.inputs.mask;
  for (uint32_t i : SetBits(locations)) cache.origins[i] = i;
  for (uint32_t i : SetBits(cache.executable.inputs.mask)) {
    if (cache.executable.inputs.doubles[i] <= 2) continue;
    cache.origins[cache.executable.inputs.upper_halves[i]] = i;
    locations |= 1U << cache.executable.inputs.upper_halves[i];
  }
  for (uint32_t i : SetBits(state.attribute_mask & ~locations)) state.attributes[i] = {};
  state.set(gpu::Part::attributes, state.attribute_mask, uint32_t{locations});
  const uint32_t were_constant = std::exchange(cache.constant_attributes, 0);
  cache.streamed_attributes = cache.converted_attributes = 0;
  for (uint32_t i : SetBits(state.attribute_mask)) {
    const Source source(gl, cache, i);
    gpu::VertexAttribute& bound = state.attributes[i];
    if (!source.enabled) {
      const std::array<uint32_t, 4> value = source.current_bits(gl);
      if (!((were_constant >> i) & 1) || value != cache.constants[i] ||
          bound.format.numeric() != source.numeric) {
        state.set(gpu::Part::attributes, bound, constant(gl, source, value));
        cache.constants[i] = value;
      }
      cache.constant_attributes |= 1U << i;
    } else if (!source.needs_copy(gl)) {
      const bool is_behind = source.binding.divisor == 0 && source.binding.buffer->storage.is_behind();
      cache.streamed_attributes |= uint32_t{is_behind} << i;
      if (!is_behind) state.set(gpu::Part::attributes, bound, in_place(gl, source, 0));
    } else if (const Buffer::Conversion* kept = conversion_of(gl, source); kept && kept->whole.block) {
      cache.converted_attributes |= uint32_t{kept->array.stream != nullptr} << i;
      state.set(gpu::Part::attributes, bound, from_conversion(gl, source, *kept, 0));
    } else {
      if (source.binding.buffer)
        report_slow_path(Event::fallback,
                         "the host converts an array whose format or alignment the device cannot take");
      cache.streamed_attributes |= 1U << i;
    }
  }
  return true;
}

void refresh_conversions(Context& gl, const DrawCache& cache) {
  for (uint32_t i : SetBits(cache.converted_attributes)) {
    const Source source(gl, cache, i);
    Buffer::Conversion* kept = conversion_of(gl, source);
    if (!kept) continue;
    const gpu::Buffer& storage = source.binding.buffer->storage;
    const gpu::BufferRange from = storage.range(kept->array.offset, storage.size() - kept->array.offset);
    if (kept->revision == from.block->revision()) continue;
    gpu::convert_vertices(gl.stream(), kept->array.from, from, kept->array.stride, kept->whole);
    kept->revision = from.block->revision();
  }
}

bool streams_vertices(Context& gl, const DrawCache& cache) {
  for (uint32_t i : SetBits(cache.streamed_attributes)) {
    if (gl.vertices.array->binding_of(array_at(gl, cache, i)).divisor == 0) return true;
  }
  return false;
}

void stream_attributes(Context& gl, DrawCache& cache, VertexRange vertices, VertexRange instances) {
  gpu::DrawState& state = cache.state;
  state.changed |= gpu::Part::attributes;
  for (uint32_t i : SetBits(state.attribute_mask)) {
    const Source source(gl, cache, i);
    if (!source.enabled) continue;
    const GLuint divisor = source.binding.divisor;
    if (!((cache.streamed_attributes >> i) & 1)) {
      if (divisor != 0) continue;
      const Buffer::Conversion* kept = source.needs_copy(gl) ? conversion_of(gl, source) : nullptr;
      state.attributes[i] =
          kept ? from_conversion(gl, source, *kept, vertices.first) : in_place(gl, source, vertices.first);
    } else if (divisor == 0) {
      state.attributes[i] = source.needs_copy(gl)
                                ? copied(gl, source, vertices.first, vertices.count, 1)
                                : in_place(gl, source, vertices.first, source.bytes_for(vertices.count));
    } else {
      state.attributes[i] = copied(gl, source, instances.first, instances.count, divisor, instances.first);
    }
  }
}

}  // namespace paneless::gl
