#version 450
// Brings what the kernels have drawn in a DepthMirror to the hardware's pipeline.

layout(set = 1, binding = 0, std140) uniform Parameters {
  uint width;
  uint samples;
  float unit;  // The step of a fixed-point depth, or 0 for floats.
  uint stencil_bit;
};
layout(set = 1, binding = 1, std430) readonly buffer Mirror { uint words[]; };

// A fixed-point depth is bits / (2^n - 1).
float depth_of(uint bits) {
  return unit == 0 ? uintBitsToFloat(bits) : fma(float(bits) * unit, unit, float(bits) * unit);
}

void main() {
  const uint pixel = uint(gl_FragCoord.y) * width + uint(gl_FragCoord.x);
#if defined(STENCIL)
  if ((words[pixel] >> 8 * gl_SampleID & stencil_bit) == 0) discard;
#elif defined(RECONCILE)
  const float depth = depth_of(words[pixel * samples + gl_SampleID]);
  // The two rasterizers may snap a corner to neighbouring subpixels, and round the rest in their own ways.
  const float tolerance = fwidth(gl_FragCoord.z) / 64 + max(2 * unit, depth / (1 << 21));
  if (abs(gl_FragCoord.z - depth) > tolerance) discard;
#else
  gl_FragDepth = depth_of(words[pixel * samples + gl_SampleID]);
#endif
}
