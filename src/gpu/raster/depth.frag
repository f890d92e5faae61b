#version 450
// Brings the depths that the kernels have drawn to the hardware's pipeline.

layout(set = 1, binding = 0, std140) uniform Parameters {
  uint width;
  uint samples;
  float unit;  // The step of a fixed-point depth, or 0 for floats.
};
layout(set = 1, binding = 1, std430) readonly buffer Depths { uint depths[]; };

void main() {
  const uvec2 pixel = uvec2(gl_FragCoord.xy);
#ifdef MULTISAMPLED
  const uint bits = depths[(pixel.y * width + pixel.x) * samples + gl_SampleID];
#else
  const uint bits = depths[pixel.y * width + pixel.x];
#endif
  // A fixed-point depth is bits / (2^n - 1).
  const float depth = unit == 0 ? uintBitsToFloat(bits) : fma(float(bits) * unit, unit, float(bits) * unit);
#ifdef RECONCILE
  // The two rasterizers may snap a corner to neighbouring subpixels, and round the rest in their own ways.
  const float tolerance = fwidth(gl_FragCoord.z) / 64 + max(2 * unit, depth / (1 << 21));
  if (abs(gl_FragCoord.z - depth) > tolerance) discard;
#else
  gl_FragDepth = depth;
#endif
}
