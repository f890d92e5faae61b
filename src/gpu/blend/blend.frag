#version 450
// The equations of KHR_blend_equation_advanced, numbered as AdvancedBlend is.

#ifdef MULTISAMPLED
#define SAMPLER sampler2DMS
#define SAMPLE gl_SampleID
#else
#define SAMPLER sampler2D
#define SAMPLE 0
#endif

layout(set = 1, binding = 0) uniform Uniforms {
  uint equation;
  bool clamps;
};
layout(set = 1, binding = 1) uniform SAMPLER source;
layout(set = 1, binding = 2) uniform SAMPLER backdrop;
layout(location = 0) out vec4 color;

const float kUntouched = -65504.0;

float least(vec3 c) { return min(min(c.r, c.g), c.b); }
float greatest(vec3 c) { return max(max(c.r, c.g), c.b); }
float luminosity(vec3 c) { return dot(c, vec3(0.30, 0.59, 0.11)); }

vec3 with_luminosity_of(vec3 base, vec3 model) {
  float level = luminosity(model);
  vec3 c = base + (level - luminosity(base));
  float low = least(c);
  float high = greatest(c);
  if (low < 0.0) c = level + (c - level) * level / (level - low);
  if (high > 1.0) c = level + (c - level) * (1.0 - level) / (high - level);
  return c;
}

vec3 with_saturation_of(vec3 base, vec3 model) {
  float range = greatest(base) - least(base);
  return range > 0.0 ? (base - least(base)) * (greatest(model) - least(model)) / range : vec3(0);
}

vec3 hard_light(vec3 s, vec3 d) {
  return mix(1.0 - 2.0 * (1.0 - s) * (1.0 - d), 2.0 * s * d, lessThanEqual(s, vec3(0.5)));
}

vec3 soft_light(vec3 s, vec3 d) {
  vec3 lighter = mix(sqrt(max(d, 0.0)) - d, d * ((16.0 * d - 12.0) * d + 3.0), lessThanEqual(d, vec3(0.25)));
  return d + (2.0 * s - 1.0) * mix(lighter, d * (1.0 - d), lessThanEqual(s, vec3(0.5)));
}

vec3 color_dodge(vec3 s, vec3 d) {
  vec3 lighter = mix(min(d / (1.0 - s), 1.0), vec3(1), greaterThanEqual(s, vec3(1)));
  return mix(lighter, vec3(0), lessThanEqual(d, vec3(0)));
}

vec3 overlap(vec3 s, vec3 d) {
  switch (equation) {
    case 0: return s * d;
    case 1: return s + d - s * d;
    case 2: return hard_light(d, s);
    case 3: return min(s, d);
    case 4: return max(s, d);
    case 5: return color_dodge(s, d);
    case 6: return 1.0 - color_dodge(1.0 - s, 1.0 - d);
    case 7: return hard_light(s, d);
    case 8: return soft_light(s, d);
    case 9: return abs(d - s);
    case 10: return s + d - 2.0 * s * d;
    case 11: return with_luminosity_of(with_saturation_of(s, d), d);
    case 12: return with_luminosity_of(with_saturation_of(d, s), d);
    case 13: return with_luminosity_of(s, d);
    default: return with_luminosity_of(d, s);
  }
}

// Exactly 1 where a channel equals the alpha, as some equations jump there.
vec3 straight(vec4 c) {
  return c.a == 0.0 ? vec3(0) : mix(c.rgb / c.a, vec3(1), equal(c.rgb, c.aaa));
}

void main() {
  vec4 s = texelFetch(source, ivec2(gl_FragCoord.xy), SAMPLE);
  vec4 d = texelFetch(backdrop, ivec2(gl_FragCoord.xy), SAMPLE);
  if (s.a == kUntouched) discard;
  if (clamps) s = clamp(s, 0.0, 1.0);
  vec3 weights = vec3(s.a * d.a, s.a * (1.0 - d.a), d.a * (1.0 - s.a));
  color.rgb = mat3(overlap(straight(s), straight(d)), straight(s), straight(d)) * weights;
  color.a = weights.x + weights.y + weights.z;
}
