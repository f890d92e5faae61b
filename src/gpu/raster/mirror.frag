#version 450
// Brings what the kernels have drawn in a DepthMirror to the hardware's pipeline.

layout(set = 1, binding = 0, std140) uniform Parameters {
  uint width;
  uint samples;
  float unit;  // The step of a fixed-point depth, or 0 for floats.
  uint stencil_bit;
  uint adopts;   // Whether the draw may be one that the kernels have drawn before.
  uint compare;  // Its CompareOp, whose bits are less, equal and greater.
};
#if defined(OVERDRAW)
#define RECONCILE
#define ACCESS
#else
#define ACCESS readonly
#endif
layout(set = 1, binding = 1, std430) ACCESS buffer Mirror { uint words[]; };

// No depth has these bits. The hardware may have replaced what the kernels drew there.
const uint kOverdrawn = ~0u;

// A fixed-point depth is bits / (2^n - 1).
float depth_of(uint bits) {
  return unit == 0 ? uintBitsToFloat(bits) : fma(float(bits) * unit, unit, float(bits) * unit);
}

void main() {
  const uint pixel = uint(gl_FragCoord.y) * width + uint(gl_FragCoord.x);
#if defined(STENCIL)
  if ((words[pixel] >> 8 * gl_SampleID & stencil_bit) == 0) discard;
#elif defined(RECONCILE)
  const uint bits = words[pixel * samples + gl_SampleID];
  const float depth = depth_of(bits);
  // The two rasterizers may snap a corner to neighbouring subpixels, and round the rest in their own ways.
  const float tolerance = fwidth(gl_FragCoord.z) / 64 + max(2 * unit, depth / (1 << 21));
  const bool is_near = abs(gl_FragCoord.z - depth) <= tolerance;
  if (bits != kOverdrawn && is_near && adopts != 0) return;
#if defined(OVERDRAW)
  if (is_near || (compare & (gl_FragCoord.z < depth ? 1u : 4u)) != 0) words[pixel * samples + gl_SampleID] = kOverdrawn;
#endif
  discard;
#else
  gl_FragDepth = depth_of(words[pixel * samples + gl_SampleID]);
#endif
}
