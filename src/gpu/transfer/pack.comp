#version 450
// Each invocation writes one word of a row. The pixels come from a SAMPLER, or else are depths in a buffer.
// It reckons in integers, since a device may round floats otherwise than the host.

layout(local_size_x = 64, local_size_y = 2) in;

const uint kUnorm = 0, kFloat = 1, kUnitFloat = 2, kUint = 3, kSint = 4;

layout(set = 0, binding = 0) uniform Uniforms {
  uvec4 from_bits;  // 0 for a channel that the source lacks.
  uvec4 to_bits;
  uvec4 to_offsets;
  ivec2 corner;  // Of the row that is written first.
  uvec2 size;
  int row_step;
  uint from_encoding;
  uint to_encoding;
  uint first_byte;
  uint row_pitch;
  uint pixel_bytes;
};
#ifdef SAMPLER
layout(set = 0, binding = 1) uniform SAMPLER source;
#else
layout(set = 0, binding = 1) readonly buffer Source { uint depths[]; };
#endif
layout(set = 0, binding = 2) buffer Target { uint words[]; };

uint mask_of(uint bits) {
  return bits >= 32 ? ~0u : (1u << bits) - 1;
}

// The bits of each channel; of a float, in 32.
uvec4 fetch(ivec2 at) {
#if defined(FLOATS)
  vec4 texel = texelFetch(source, at, 0);
  if (from_encoding != kUnorm) return floatBitsToUint(texel);
  return uvec4(texel * vec4((uvec4(1) << from_bits) - 1) + 0.5);
#elif defined(SAMPLER)
  return uvec4(texelFetch(source, at, 0));
#else
  uint index = uint(at.y) * size.x + uint(at.x);
  return uvec4((from_bits.x == 16 ? depths[index / 2] >> index % 2 * 16 : depths[index]) & mask_of(from_bits.x));
#endif
}

// The binary digits of value / (2^bits - 1) are those of the value, over and over.
uint unorm_to_float(uint value, uint bits) {
  if (value == 0) return 0;
  uint zeros = bits - 1 - findMSB(value);
  uint digits = value << (32 - bits + zeros);
  for (uint known = bits; known < 32; known *= 2) digits |= digits >> known;
  return ((125 - zeros) << 23) + ((digits >> 7) + 1) / 2;
}

uint float_to_unorm(float value, uint bits) {
  if (!(value > 0)) return 0;
  if (value >= 1) return mask_of(bits);
  uint whole, fraction;
  umulExtended(uint(value * 4294967296.0), mask_of(bits), whole, fraction);
  return whole + uint(fraction > 0x80000000u - (whole & 1));
}

uint convert(uint value, uint from, uint to) {
  if (from_encoding == kUnorm) {
    if (to_encoding != kUnorm) return unorm_to_float(value, from);
    return from == to ? value : (value * mask_of(to) + mask_of(from) / 2) / mask_of(from);
  }
  if (from_encoding >= kUint) {
    uint most = mask_of(to_encoding == kSint ? to - 1 : to);
    if (from_encoding == kUint || int(value) >= 0) return min(value, most);
    return to_encoding == kSint ? max(value, ~most) & mask_of(to) : 0;
  }
  float number = uintBitsToFloat(value);
  if (to_encoding == kUnorm) return float_to_unorm(number, to);
  return to_encoding == kFloat ? value : floatBitsToUint(number > 0 ? min(number, 1) : 0);
}

// One word of a converted pixel. No channel crosses into the next.
uint word_of(ivec2 at, uint word) {
  uvec4 texel = fetch(at);
  uint result = 0;
  for (int c = 0; c < 4; ++c) {
    if (to_bits[c] == 0 || to_offsets[c] / 32 != word) continue;
    uint value = 0;
    if (from_bits[c] != 0) {
      value = convert(texel[c], from_bits[c], to_bits[c]);
    } else if (c == 3) {
      value = to_encoding == kUnorm ? mask_of(to_bits[c]) : to_encoding == kFloat ? floatBitsToUint(1.0) : 1;
    }
    result |= value << to_offsets[c] % 32;
  }
  return result;
}

void main() {
  uint row = gl_GlobalInvocationID.y;
  uint row_start = first_byte + row * row_pitch;
  uint index = row_start / 4 + gl_GlobalInvocationID.x;
  uint end = min(4 * index + 4, row_start + size.x * pixel_bytes);
  uint byte = max(4 * index, row_start);
  if (row >= size.y || byte >= end) return;

  uint value = 0;
  uint mask = 0;
  while (byte < end) {
    uint column = (byte - row_start) / pixel_bytes;
    uint within = byte - row_start - column * pixel_bytes;
    uint count = min(min(pixel_bytes - within, 4 - within % 4), end - byte);
    uint part = word_of(corner + ivec2(column, int(row) * row_step), within / 4) >> within % 4 * 8;
    value |= (part & mask_of(count * 8)) << byte % 4 * 8;
    mask |= mask_of(count * 8) << byte % 4 * 8;
    byte += count;
  }
  if (mask == ~0u) {
    words[index] = value;
  } else {
    // The other bytes may be those of the next row.
    atomicAnd(words[index], ~mask);
    atomicOr(words[index], value);
  }
}
