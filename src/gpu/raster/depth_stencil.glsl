// The depths and the stencil values of one pixel, which stay in registers while a tile is drawn.

// The largest depth of a fixed-point buffer; or one of these two.
layout(constant_id = 21) const uint kDepthScale = 0;
const uint kNoDepth = 0, kFloatDepth = 1;
layout(constant_id = 40) const uint kTestsStencil = 0;

// The bits of `clears` below these are for the colours.
const uint kClearsDepth = 1 << 8, kClearsStencil = 1 << 9;

uint depths[kSamples];
uint stencil;  // A byte for each sample.
bool has_new_depths;
bool has_new_stencil;

uint encode_depth(const double depth) {
  if (kDepthScale == kFloatDepth) return floatBitsToUint(abs(float(depth)));
  return uint(fma(depth, double(kDepthScale), 0.5lf));
}

// The bits of a CompareOp are less, equal and greater.
bool compare(const uint op, const uint own, const uint stored) {
  return (op & (own < stored ? 1u : own == stored ? 2u : 4u)) != 0;
}

// In the order of StencilOp.
uint stencil_after(const uint op, const uint value, const uint reference) {
  return op == 0   ? value
         : op == 1 ? 0
         : op == 2 ? reference
         : op == 3 ? min(value + 1, 0xffu)
         : op == 4 ? max(value, 1) - 1
         : op == 5 ? ~value
         : op == 6 ? value + 1
                   : value - 1;
}

// Changes the stencil values, and returns the samples that pass both tests.
uint test_samples(const uint samples, const uint new_depths[kSamples], const bool is_front) {
  // The bytes of a StencilFace.
  const uvec2 face = is_front ? stencil_faces.xy : stencil_faces.zw;
  const uint reference = face.y & 0xffu, compare_mask = face.y >> 8 & 0xffu, write_mask = face.y >> 16 & 0xffu;
  uint passed = 0;
  [[unroll]] for (uint i = 0; i < kSamples; ++i) {
    bool passes = kDepthScale == kNoDepth || compare(depth_compare, new_depths[i], depths[i]);
    if (kTestsStencil != 0) {
      const uint value = stencil >> 8 * i & 0xffu;
      const bool is_allowed = compare(face.x, reference & compare_mask, value & compare_mask);
      const uint op = face.x >> (!is_allowed ? 8 : !passes ? 16 : 24) & 0xffu;
      const uint changes = (stencil_after(op, value, reference) ^ value) & write_mask * (samples >> i & 1u);
      stencil ^= changes << 8 * i;
      has_new_stencil = changes != 0 ? true : has_new_stencil;
      passes = is_allowed ? passes : false;
    }
    passed |= uint(passes) << i;
  }
  return passed & samples;
}

void write_depths(const uint samples, const uint new_depths[kSamples]) {
  if (kDepthScale == kNoDepth || writes_depth == 0) return;
  [[unroll]] for (uint i = 0; i < kSamples; ++i) depths[i] = (samples >> i & 1u) != 0 ? new_depths[i] : depths[i];
  has_new_depths = samples != 0 ? true : has_new_depths;
}

void load_depth_stencil(const uint pixel) {
  has_new_depths = (clears & kClearsDepth) != 0;
  has_new_stencil = (clears & kClearsStencil) != 0;
  [[unroll]] for (uint i = 0; kDepthScale != kNoDepth && i < kSamples; ++i)
    depths[i] = has_new_depths ? encode_depth(clear_depth) : Words(depth_plane).at[pixel * kSamples + i];
  if (kTestsStencil != 0) stencil = has_new_stencil ? clear_stencil * 0x01010101u : Words(stencil_plane).at[pixel];
}

void store_depth_stencil(const uint pixel) {
  if (kDepthScale != kNoDepth && has_new_depths) {
    [[unroll]] for (uint i = 0; i < kSamples; ++i) Words(depth_plane).at[pixel * kSamples + i] = depths[i];
  }
  if (kTestsStencil != 0 && has_new_stencil) Words(stencil_plane).at[pixel] = stencil;
}
