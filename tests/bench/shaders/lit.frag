#version 300 es
// Metal and roughness, with shadowed spot lights, an environment, a clear coat and fog.
precision highp float;
#define LIGHTS 4
#define PI 3.141592653589793
#define saturate(x) clamp(x, 0.0, 1.0)

struct Light { vec3 position; vec3 direction; vec3 color; float range; vec2 cone; float softness; };
struct Surface { vec3 diffuse; vec3 f0; float roughness; float coat; vec3 normal; vec3 to_eye; };

layout(std140) uniform Camera { mat4 view; mat4 projection; vec3 eye; };
uniform Light lights[LIGHTS];
uniform vec3 harmonics[9];
uniform vec4 base_factor, fog;
uniform vec3 emission;
uniform float metal_factor, roughness_factor, coat_factor, cutoff, exposure;
uniform sampler2D base_map, normal_map, material_map, emission_map;
uniform samplerCube environment;
uniform highp sampler2DArrayShadow shadows;

in vec3 world_position;
in mat3 tangent_frame;
in vec2 uv;
in vec4 shadow_positions[LIGHTS];
out vec4 color;

const vec2 kTaps[8] = vec2[](vec2(0.25, 0.0), vec2(-0.32, 0.29), vec2(0.05, -0.56), vec2(0.4, 0.52),
                             vec2(-0.74, -0.13), vec2(0.7, -0.45), vec2(-0.23, 0.87), vec2(-0.45, -0.86));

float squared(float x) { return x * x; }
vec3 fresnel(vec3 f0, float cosine) { return f0 + (1.0 - f0) * pow(1.0 - cosine, 5.0); }

float distribution(float alpha, float n_h) {
  float a2 = squared(alpha);
  return a2 / (PI * squared(squared(n_h) * (a2 - 1.0) + 1.0));
}

float visibility(float alpha, float n_l, float n_v) {
  float a2 = squared(alpha);
  float along_view = n_l * sqrt(a2 + (1.0 - a2) * squared(n_v));
  float along_light = n_v * sqrt(a2 + (1.0 - a2) * squared(n_l));
  return 0.5 / max(along_view + along_light, 1e-6);
}

vec3 specular(const Surface surface, vec3 to_light, vec3 f0, float roughness) {
  vec3 halfway = normalize(to_light + surface.to_eye);
  float alpha = squared(roughness);
  float n_l = saturate(dot(surface.normal, to_light));
  float n_v = saturate(dot(surface.normal, surface.to_eye));
  return fresnel(f0, saturate(dot(surface.to_eye, halfway))) * visibility(alpha, n_l, n_v) *
         distribution(alpha, saturate(dot(surface.normal, halfway)));
}

float shadow(int index, float softness) {
  vec3 at = shadow_positions[index].xyz / shadow_positions[index].w * 0.5 + 0.5;
  if (any(lessThan(at, vec3(0.0))) || any(greaterThan(at, vec3(1.0)))) return 1.0;
  vec2 reach = softness / vec2(textureSize(shadows, 0).xy);
  float lit = 0.0;
  for (int i = 0; i < kTaps.length(); ++i) lit += texture(shadows, vec4(at.xy + kTaps[i] * reach, index, at.z));
  return lit / float(kTaps.length());
}

void add_light(const Surface surface, const Light light, float lit, inout vec3 radiance) {
  vec3 offset = light.position - world_position;
  vec3 to_light = normalize(offset);
  float window = squared(saturate(1.0 - squared(squared(length(offset) / light.range))));
  float cone = smoothstep(light.cone.x, light.cone.y, dot(to_light, -light.direction));
  vec3 incoming = light.color * lit * window * cone / max(dot(offset, offset), 0.01);
  vec3 base = surface.diffuse / PI + specular(surface, to_light, surface.f0, surface.roughness);
  vec3 coat = specular(surface, to_light, vec3(0.04), 0.1) * surface.coat;
  radiance += incoming * saturate(dot(surface.normal, to_light)) * (base + coat);
}

vec3 irradiance(vec3 n) {
  return harmonics[0] * 0.886227 + 1.023328 * (harmonics[1] * n.y + harmonics[2] * n.z + harmonics[3] * n.x) +
         0.858086 * (harmonics[4] * n.x * n.y + harmonics[5] * n.y * n.z + harmonics[7] * n.x * n.z) +
         harmonics[6] * (0.743125 * n.z * n.z - 0.247708) + harmonics[8] * 0.429043 * (n.x * n.x - n.y * n.y);
}

vec3 reflection(const Surface surface) {
  vec3 direction = normalize(mix(reflect(-surface.to_eye, surface.normal), surface.normal, squared(surface.roughness)));
  float n_v = saturate(dot(surface.normal, surface.to_eye));
  return textureLod(environment, direction, surface.roughness * 8.0).rgb * fresnel(surface.f0, n_v);
}

vec3 to_srgb(vec3 linear) {
  return mix(1.055 * pow(linear, vec3(1.0 / 2.4)) - 0.055, linear * 12.92, lessThanEqual(linear, vec3(0.0031308)));
}

void main() {
  vec4 base = texture(base_map, uv) * base_factor;
  if (base.a < cutoff) discard;
  vec3 material = texture(material_map, uv).rgb;
  float metal = material.b * metal_factor;
  vec3 normal = normalize(tangent_frame * (texture(normal_map, uv).xyz * 2.0 - 1.0)) * (gl_FrontFacing ? 1.0 : -1.0);
  vec3 change = max(abs(dFdx(normal)), abs(dFdy(normal)));
  float roughness = min(max(material.g * roughness_factor, 0.05) + max(change.x, max(change.y, change.z)), 1.0);
  Surface surface = Surface(base.rgb * (1.0 - metal), mix(vec3(0.04), base.rgb, metal), roughness, coat_factor, normal,
                            normalize(eye - world_position));

  vec3 radiance = emission * texture(emission_map, uv).rgb;
  for (int i = 0; i < LIGHTS; ++i) add_light(surface, lights[i], shadow(i, lights[i].softness), radiance);
  radiance += (irradiance(normal) * surface.diffuse / PI + reflection(surface)) * material.r;
  radiance = mix(fog.rgb, radiance, exp(-squared(fog.a * distance(eye, world_position)))) * exposure;
  color = vec4(to_srgb(radiance / (1.0 + radiance)), base.a);
}
