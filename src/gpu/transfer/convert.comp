#version 450
#extension GL_GOOGLE_include_directive : require
// Each invocation writes words of one row. The elements come from a SAMPLER, or else from a buffer.

#include "numbers.glsl"

layout(local_size_x = 64, local_size_y = 2) in;

struct Side {
  uvec4 bits;  // 0 for a channel that it lacks.
  uvec4 offsets;
  uvec4 encodings;
  uint first_byte;
  uint step;
  uint row_pitch;
  uint layer_pitch;
  uint swapped_word;
};

layout(set = 0, binding = 0) uniform Uniforms {
  Side from;
  Side to;
  ivec2 corner;  // In the source, of the row that is written first.
  uvec2 size;
  int row_step;
  int exponent;
  bool keeps_other_bits;
  bool has_restart;
  uint restart;
};
#ifdef SAMPLER
layout(set = 0, binding = 1) uniform SAMPLER source;
#else
layout(set = 0, binding = 1) readonly buffer Source { uint source[]; };
#endif
layout(set = 0, binding = 2) buffer Target { uint target[]; };

uint swapped(uint word, uint bytes) {
  if (bytes == 4) word = word << 16 | word >> 16;
  return bytes == 0 ? word : (word & 0x00ff00ffu) << 8 | word >> 8 & 0x00ff00ffu;
}

#ifdef SAMPLER

// The field of each channel; of a float or an integer, in 32 bits.
#define Element uvec4

Element fetch(ivec2 at) {
#ifdef FLOATS
  vec4 texel = texelFetch(source, at, 0);
  if (from.encodings.x != kUnorm) return floatBitsToUint(texel);
  return uvec4(texel * vec4((uvec4(1) << from.bits) - 1) + 0.5);
#else
  return uvec4(texelFetch(source, at, 0));
#endif
}

uvec2 field_of(Element element, int c) {
  return uvec2(0, element[c]);
}

int exponent_of(Element element) {
  return 0;
}

#else

// Its first byte.
#define Element uint

Element fetch(ivec2 at) {
  return from.first_byte + gl_GlobalInvocationID.z * from.layer_pitch + at.y * from.row_pitch + at.x * from.step;
}

uint word_at(uint byte) {
  uint word = source[byte / 4];
  uint skipped = byte % 4 * 8;
  if (skipped != 0) word = word >> skipped | source[min(byte / 4 + 1, source.length() - 1)] << (32 - skipped);
  return swapped(word, from.swapped_word);
}

uvec2 field_of(Element element, int c) {
  uint byte = element + from.offsets[c] / 32 * 4;
  return uvec2(from.bits[c] == 64 ? word_at(byte + 4) : 0, word_at(byte) >> from.offsets[c] % 32 & mask_of(from.bits[c]));
}

// ES 3.1 §8.5.2
int exponent_of(Element element) {
  return from.encodings.x == kSharedExponent ? int(word_at(element) >> 27) - 24 : exponent;
}

#endif

uint convert(Element element, int c) {
  if (from.bits[c] == 0) return c == 3 ? encode(kOne, to.bits[c], to.encodings[c]) : 0;
  uvec2 field = field_of(element, c);
  if (has_restart && field.y == restart) return ~0u;
  if (from.bits[c] == to.bits[c] && from.encodings[c] == to.encodings[c] && to.encodings[c] != kUnitFloat)
    return field.y;
  return encode(decode(field, from.bits[c], from.encodings[c], exponent_of(element)), to.bits[c], to.encodings[c]);
}

// One word of a converted element, and the bits of it that are to be written. No channel crosses into the next word.
uvec2 word_of(ivec2 at, uint word) {
  Element element = fetch(at);
  uvec2 result = uvec2(0, keeps_other_bits ? 0 : ~0u);
  for (int c = 0; c < 4; ++c) {
    if (to.bits[c] != 0 && to.offsets[c] / 32 == word)
      result |= uvec2(convert(element, c), mask_of(to.bits[c])) << to.offsets[c] % 32;
  }
  return uvec2(swapped(result.x, to.swapped_word), swapped(result.y, to.swapped_word));
}

void write_word(uint index, uint row, uint row_start, uint row_end) {
  uint end = min(4 * index + 4, row_end);
  uvec2 word = uvec2(0);  // With its mask.
  for (uint byte = max(4 * index, row_start); byte < end;) {
    uint column = (byte - row_start) / to.step;
    uint within = byte - row_start - column * to.step;
    uint count = min(min(to.step - within, 4 - within % 4), end - byte);
    uvec2 part = word_of(corner + ivec2(column, int(row) * row_step), within / 4) >> within % 4 * 8;
    word |= (part & mask_of(count * 8)) << byte % 4 * 8;
    byte += count;
  }
  if (word.y == ~0u) {
    target[index] = word.x;
  } else {
    // The other bytes may be those of the next row.
    atomicAnd(target[index], ~word.y);
    atomicOr(target[index], word.x);
  }
}

void main() {
  uint row = gl_GlobalInvocationID.y;
  if (row >= size.y) return;
  uint row_start = to.first_byte + gl_GlobalInvocationID.z * to.layer_pitch + row * to.row_pitch;
  uint row_end = row_start + size.x * to.step;
  uint step = gl_NumWorkGroups.x * gl_WorkGroupSize.x;
  for (uint index = row_start / 4 + gl_GlobalInvocationID.x; 4 * index < row_end; index += step)
    write_word(index, row, row_start, row_end);
}
