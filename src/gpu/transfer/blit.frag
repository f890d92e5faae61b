#version 450
// Reads a SAMPLER, and writes a COLOR, the DEPTH, or one bit of the STENCIL.

layout(set = 1, binding = 0) uniform Uniforms {
  vec2 to_corner;
  vec2 from_corner;
  vec2 scale;
  uint stencil_bit;
  int sample_index;
  float reach;  // Of the four depths that are averaged. Few devices can filter all depth formats.
};
layout(set = 1, binding = 1) uniform SAMPLER source;
#ifdef COLOR
layout(location = 0) out COLOR color;
#endif

void main() {
  vec2 position = from_corner + (gl_FragCoord.xy - to_corner) * scale;
#ifdef MULTISAMPLED
  ivec2 size = textureSize(source);
#else
  ivec2 size = textureSize(source, 0);
#endif
  // The last argument of texelFetch is the sample, or else 0 for the level.
  ivec2 nearest = clamp(ivec2(position), ivec2(0), size - 1);

#if defined(LINEAR)
  color = textureLod(source, position / vec2(size), 0);
#elif defined(COLOR)
  color = texelFetch(source, nearest, sample_index);
#elif defined(DEPTH)
  ivec4 ends = clamp(ivec4(position - reach, position + reach), ivec4(0), size.xyxy - 1);
  float low = texelFetch(source, ends.xy, sample_index).r;
  if (reach == 0) {
    gl_FragDepth = low;
  } else {
    gl_FragDepth = (low + texelFetch(source, ends.zy, sample_index).r + texelFetch(source, ends.xw, sample_index).r +
                    texelFetch(source, ends.zw, sample_index).r) / 4;
  }
#elif defined(STENCIL)
  if ((texelFetch(source, nearest, sample_index).r & stencil_bit) == 0) discard;
#endif
}
