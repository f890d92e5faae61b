// The colours of one pixel, which stay in registers while a tile is drawn.

#ifdef COLORS

layout(constant_id = 22) const uint kColorCount = 1;
// For each colour that is written: its TileConstants::Target, and its equations.
layout(constant_id = 23) const uint kTarget0 = 0;
layout(constant_id = 24) const uint kTarget1 = 0;
layout(constant_id = 25) const uint kTarget2 = 0;
layout(constant_id = 26) const uint kTarget3 = 0;
layout(constant_id = 27) const uint kTarget4 = 0;
layout(constant_id = 28) const uint kTarget5 = 0;
layout(constant_id = 29) const uint kTarget6 = 0;
layout(constant_id = 30) const uint kTarget7 = 0;
layout(constant_id = 31) const uint kBlend0 = 0;
layout(constant_id = 32) const uint kBlend1 = 0;
layout(constant_id = 33) const uint kBlend2 = 0;
layout(constant_id = 34) const uint kBlend3 = 0;
layout(constant_id = 35) const uint kBlend4 = 0;
layout(constant_id = 36) const uint kBlend5 = 0;
layout(constant_id = 37) const uint kBlend6 = 0;
layout(constant_id = 38) const uint kBlend7 = 0;

#ifdef MULTISAMPLED
layout(binding = 1) uniform restrict image2DMS images[kColorCount];
#define PLACE(pixel, index) pixel, int(index)
#else
layout(binding = 1) uniform restrict image2D images[kColorCount];
#define PLACE(pixel, index) pixel
#endif

// As the image stores them: sRGB values are encoded.
vec4 colors[kColorCount * kSamples];
uint changed_colors = 0;

struct Target {
  uint location;
  bvec4 write_mask;
  bool is_fixed_point;
  bool is_srgb;
  int color_bits;
  int alpha_bits;
  uint blend;  // 0 for none.
};

Target target_of(const uint color) {
  const uint targets[] = {kTarget0, kTarget1, kTarget2, kTarget3, kTarget4, kTarget5, kTarget6, kTarget7};
  const uint blends[] = {kBlend0, kBlend1, kBlend2, kBlend3, kBlend4, kBlend5, kBlend6, kBlend7};
  const uint bits = targets[color];
  return Target(bits & 0xfu, bvec4(bits & uvec4(16, 32, 64, 128)), (bits & 256u) != 0, (bits & 512u) != 0,
                int(bits >> 16 & 0xffu), int(bits >> 24), blends[color]);
}

vec4 to_stored(const Target target, vec4 color) {
  if (target.is_fixed_point) color = clamp(color, 0, 1);
  if (!target.is_srgb) return color;
  const vec3 curved = 1.055 * pow(color.rgb, vec3(1 / 2.4)) - 0.055;
  return vec4(mix(curved, 12.92 * color.rgb, lessThan(color.rgb, vec3(0.0031308))), color.a);
}

// Rounds as the image would, so that it makes no difference where a pass is split.
vec4 from_stored(const Target target, vec4 color) {
  if (target.is_fixed_point) {
    const vec4 largest = vec4((ivec4(1) << ivec4(target.color_bits.xxx, max(target.alpha_bits, 1))) - 1);
    color = roundEven(color * largest) / largest;
  } else if (target.color_bits == 16) {
    color = vec4(unpackHalf2x16(packHalf2x16(color.rg)), unpackHalf2x16(packHalf2x16(color.ba)));
  }
  if (target.alpha_bits == 0) color.a = 1;
  if (!target.is_srgb) return color;
  const vec3 curved = pow((color.rgb + 0.055) / 1.055, vec3(2.4));
  return vec4(mix(curved, color.rgb / 12.92, lessThanEqual(color.rgb, vec3(0.04045))), color.a);
}

// In the order of BlendFactor, where each but the last is followed by one minus itself.
vec4 weighted(const vec4 value, const uint factor, const vec4 source, const vec4 destination, const vec4 constant) {
  if (factor < 2) return factor == 0 ? vec4(0) : value;
  const uint pair = factor / 2;
  const vec4 weight = pair == 1   ? source
                      : pair == 2 ? destination
                      : pair == 3 ? source.aaaa
                      : pair == 4 ? destination.aaaa
                      : pair == 5 ? constant
                      : pair == 6 ? constant.aaaa
                                  : vec4(min(source.a, 1 - destination.a).xxx, 1);
  return value * (factor % 2 == 0 ? weight : 1 - weight);
}

// `equation` has four bits each for the two factors and for the BlendOp.
vec4 blended(const uint equation, const vec4 source, const vec4 destination, const vec4 constant) {
  const vec4 a = weighted(source, equation & 0xfu, source, destination, constant);
  const vec4 b = weighted(destination, equation >> 4 & 0xfu, source, destination, constant);
  const uint op = equation >> 8 & 0xfu;
  return op == 0 ? a + b : op == 1 ? a - b : op == 2 ? b - a : op == 3 ? min(source, destination) : max(source, destination);
}

void merge_colors(const uint samples) {
  [[unroll]] for (uint color = 0; color < kColorCount; ++color) {
    const Target target = target_of(color);
    const vec4 shaded = uintBitsToFloat(stage_outputs[target.location]);
    const vec4 source = target.is_fixed_point ? clamp(shaded, 0, 1) : shaded;
    const vec4 constant = target.is_fixed_point ? clamp(blend_constant, 0, 1) : blend_constant;
    [[unroll]] for (uint i = 0; i < kSamples; ++i) {
      const vec4 before = colors[color * kSamples + i];
      vec4 result = source;
      if (target.blend != 0) {
        const vec4 destination = from_stored(target, before);
        result = vec4(blended(target.blend, source, destination, constant).rgb,
                      blended(target.blend >> 12, source, destination, constant).a);
      }
      if ((samples >> i & 1u) != 0) colors[color * kSamples + i] = mix(before, to_stored(target, result), target.write_mask);
    }
  }
  changed_colors |= samples;
}

void load_colors(const ivec2 pixel) {
  [[unroll]] for (uint color = 0; color < kColorCount; ++color) {
    const Target target = target_of(color);
    const bool is_cleared = (clears >> color & 1u) != 0;
    [[unroll]] for (uint i = 0; i < kSamples; ++i) {
      colors[color * kSamples + i] = to_stored(target, clear_colors[color]);
      if (!is_cleared && (target.blend != 0 || !all(target.write_mask)))
        colors[color * kSamples + i] = imageLoad(images[color], PLACE(pixel, i));
    }
  }
}

void store_colors(const ivec2 pixel) {
  [[unroll]] for (uint color = 0; color < kColorCount; ++color) {
    [[unroll]] for (uint i = 0; i < kSamples; ++i) {
      if (((clears >> color | changed_colors >> i) & 1u) != 0)
        imageStore(images[color], PLACE(pixel, i), colors[color * kSamples + i]);
    }
  }
}

#else

void merge_colors(const uint samples) {}
void load_colors(const ivec2 pixel) {}
void store_colors(const ivec2 pixel) {}

#endif
