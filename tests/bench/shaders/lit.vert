#version 300 es
// A skinned, morphed mesh.
#define BONES 32
#define TARGETS 4
#define LIGHTS 4

layout(std140) uniform Camera { mat4 view; mat4 projection; vec3 eye; };
uniform mat4 model;
uniform mat4 bones[BONES];
uniform mat4 shadow_matrices[LIGHTS];
uniform mat3 uv_transform;
uniform float target_weights[TARGETS];
uniform highp sampler2DArray targets;

in vec3 position;
in vec3 normal;
in vec4 tangent;
in vec2 coordinates;
in uvec4 joints;
in vec4 weights;

out vec3 world_position;
out mat3 tangent_frame;
out vec2 uv;
out vec4 shadow_positions[LIGHTS];

vec3 target_offset(int target, int attribute_index) {
  int width = textureSize(targets, 0).x;
  int texel = gl_VertexID * 2 + attribute_index;
  return texelFetch(targets, ivec3(texel % width, texel / width, target), 0).xyz;
}

void main() {
  vec3 morphed_position = position;
  vec3 morphed_normal = normal;
  for (int i = 0; i < TARGETS; ++i) {
    if (target_weights[i] == 0.0) continue;
    morphed_position += target_offset(i, 0) * target_weights[i];
    morphed_normal += target_offset(i, 1) * target_weights[i];
  }
  mat4 skin = weights.x * bones[joints.x] + weights.y * bones[joints.y] + weights.z * bones[joints.z] +
              weights.w * bones[joints.w];
  mat4 to_world = model * skin;
  vec4 world = to_world * vec4(morphed_position, 1.0);
  vec3 n = normalize(transpose(inverse(mat3(to_world))) * morphed_normal);
  vec3 t = normalize(mat3(to_world) * tangent.xyz);
  tangent_frame = mat3(t, cross(n, t) * tangent.w, n);
  world_position = world.xyz;
  uv = (uv_transform * vec3(coordinates, 1.0)).xy;
  for (int i = 0; i < LIGHTS; ++i) shadow_positions[i] = shadow_matrices[i] * (world + vec4(n * 0.01, 0.0));
  gl_Position = projection * view * world;
}
