// A textured rectangle of a user interface, clipped to round corners.
precision mediump float;
uniform sampler2D atlas;
uniform vec4 box;
uniform float radius;
varying vec2 uv;
varying lowp vec4 color;

void main() {
  vec2 outside = abs(gl_FragCoord.xy - box.xy) - box.zw + radius;
  float edge = length(max(outside, 0.0)) + min(max(outside.x, outside.y), 0.0) - radius;
  gl_FragColor = texture2D(atlas, uv) * color * clamp(0.5 - edge, 0.0, 1.0);
}
