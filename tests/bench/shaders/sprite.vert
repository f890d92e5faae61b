attribute vec2 position;
attribute vec2 coordinates;
attribute vec4 tint;
uniform mat4 projection;
varying vec2 uv;
varying lowp vec4 color;

void main() {
  uv = coordinates;
  color = vec4(tint.rgb * tint.a, tint.a);
  gl_Position = projection * vec4(position, 0.0, 1.0);
}
