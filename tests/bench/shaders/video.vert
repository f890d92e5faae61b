attribute vec2 position;
uniform mat3 crop;
varying vec2 uv;

void main() {
  uv = (crop * vec3(position * 0.5 + 0.5, 1.0)).xy;
  gl_Position = vec4(position, 0.0, 1.0);
}
