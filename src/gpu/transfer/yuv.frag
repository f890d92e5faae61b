#version 450
// Converts 4:2:0 planes to RGB. Where Cb and Cr share a plane, two views of it bring each into red.

layout(set = 1, binding = 0) uniform Uniforms {
  mat3x4 to_rgb;  // Each column holds the weights of Y, Cb, Cr and 1 in one channel.
  vec2 chroma_shift;
};
layout(set = 1, binding = 1) uniform sampler2D luma;
layout(set = 1, binding = 2) uniform sampler2D blue_difference;
layout(set = 1, binding = 3) uniform sampler2D red_difference;
layout(location = 0) out vec4 color;

void main() {
  vec2 position = (gl_FragCoord.xy / 2 + chroma_shift) / vec2(textureSize(blue_difference, 0));
  vec4 coded = vec4(texelFetch(luma, ivec2(gl_FragCoord.xy), 0).r, textureLod(blue_difference, position, 0).r,
                    textureLod(red_difference, position, 0).r, 1);
  color = vec4(coded * to_rgb, 1);
}
