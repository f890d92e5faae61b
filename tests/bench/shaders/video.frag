// Planar video to RGB, with bicubic scaling, debanding and dither.
precision highp float;
uniform sampler2D luma, chroma;
uniform vec2 luma_size;
uniform mat3 to_rgb;
uniform vec3 black_level;
uniform float threshold, time, gamma;
varying vec2 uv;

float noise(inout float state) {
  state = fract(sin(state * 12.9898 + 4.1414) * 43758.5453);
  return state;
}

vec4 cubic_weights(float t) {
  vec4 n = vec4(1.0, 2.0, 3.0, 4.0) - t;
  vec4 s = n * n * n;
  vec3 w = vec3(s.x, s.y - 4.0 * s.x, s.z - 4.0 * s.y + 6.0 * s.x);
  return vec4(w, 6.0 - w.x - w.y - w.z) / 6.0;
}

vec4 bicubic(sampler2D plane, vec2 size) {
  vec2 texel = uv * size - 0.5;
  vec4 x = cubic_weights(fract(texel.x)), y = cubic_weights(fract(texel.y));
  vec4 sums = vec4(x.xz + x.yw, y.xz + y.yw);
  vec4 at = (floor(texel).xxyy + vec2(-0.5, 1.5).xyxy + vec4(x.yw, y.yw) / sums) / size.xxyy;
  vec2 blend = sums.xz / (sums.xz + sums.yw);
  return mix(mix(texture2D(plane, at.yw), texture2D(plane, at.xw), blend.x),
             mix(texture2D(plane, at.yz), texture2D(plane, at.xz), blend.x), blend.y);
}

float average(float reach, inout float state) {
  float angle = noise(state) * 6.2831853;
  vec2 o = noise(state) * reach * vec2(cos(angle), sin(angle)) / luma_size;
  return 0.25 * (texture2D(luma, uv + o).r + texture2D(luma, uv - o).r + texture2D(luma, uv + vec2(-o.y, o.x)).r +
                 texture2D(luma, uv + vec2(o.y, -o.x)).r);
}

void main() {
  float state = dot(gl_FragCoord.xy, vec2(0.067, 0.0058)) + time;
  vec3 yuv = vec3(bicubic(luma, luma_size).r, bicubic(chroma, luma_size * 0.5).rg);
  for (int i = 1; i <= 3; ++i) {
    float around = average(float(i) * 16.0, state);
    yuv.x = abs(around - yuv.x) < threshold / float(i) ? around : yuv.x;
  }
  vec3 rgb = pow(clamp(to_rgb * (yuv - black_level), 0.0, 1.0), vec3(gamma));
  gl_FragColor = vec4(floor(rgb * 255.0 + noise(state)) / 255.0, 1.0);
}
