// One long fragment shader over the whole frame: a distance field with soft shadows and ambient occlusion.
#include "workloads.h"

namespace paneless::bench {
namespace {

constexpr char kRayMarcher[] = R"(
    uniform float time;
    uniform float aspect;
    const vec3 kSun = vec3(0.48, 0.8, -0.36);
    const float kFar = 30.0;

    float smooth_min(float a, float b, float k) {
      float h = clamp(0.5 + 0.5 * (b - a) / k, 0.0, 1.0);
      return mix(b, a, h) - k * h * (1.0 - h);
    }

    float scene(vec3 p) {
      vec3 q = vec3(mod(p.x + 2.0, 4.0) - 2.0, p.y, mod(p.z + 2.0, 4.0) - 2.0);
      float ball = length(q - vec3(0.0, 1.1 + 0.2 * sin(time), 0.0)) - 0.55;
      float ring = length(vec2(length(q.xz) - 1.0, q.y - 0.55)) - 0.16;
      float box = length(max(abs(q - vec3(0.0, 0.25, 0.0)) - vec3(0.5, 0.2, 0.5), 0.0)) - 0.05;
      return min(p.y, smooth_min(smooth_min(ball, box, 0.4), ring, 0.2));
    }

    vec3 normal_at(vec3 p) {
      vec2 e = vec2(0.005, 0.0);
      return normalize(vec3(scene(p + e.xyy) - scene(p - e.xyy), scene(p + e.yxy) - scene(p - e.yxy),
                            scene(p + e.yyx) - scene(p - e.yyx)));
    }

    float shadow(vec3 p) {
      float light = 1.0;
      float t = 0.05;
      for (int i = 0; i < 40 && t < 4.0; ++i) {
        float d = scene(p + t * kSun);
        light = min(light, 8.0 * d / t);
        t += clamp(d, 0.03, 0.2);
      }
      return clamp(light, 0.0, 1.0);
    }

    float occlusion(vec3 p, vec3 n) {
      float hidden = 0.0;
      for (int i = 1; i <= 5; ++i) hidden += (0.08 * float(i) - scene(p + 0.08 * float(i) * n)) / float(i);
      return clamp(1.0 - 2.0 * hidden, 0.0, 1.0);
    }

    void main() {
      vec3 eye = vec3(2.0 + 0.5 * sin(time), 3.0, time);
      vec3 forward = normalize(vec3(0.3, -0.5, 1.0));
      vec3 right = normalize(cross(vec3(0.0, 1.0, 0.0), forward));
      vec2 screen = (uv * 2.0 - 1.0) * vec2(aspect, 1.0);
      vec3 ray = normalize(screen.x * right + screen.y * cross(forward, right) + 1.8 * forward);
      float t = 0.0;
      for (int i = 0; i < 128 && t < kFar; ++i) {
        float d = scene(eye + t * ray);
        if (d < 0.0005) break;
        t += d;
      }
      vec3 result = vec3(0.6, 0.7, 0.9) - 0.5 * ray.y;
      if (t < kFar) {
        vec3 p = eye + t * ray;
        vec3 n = normal_at(p);
        vec3 paint = 0.45 + 0.3 * sin(2.0 * p.y + 0.4 * p.x + vec3(0.0, 1.5, 3.0));
        float shine = pow(max(dot(n, normalize(kSun - ray)), 0.0), 32.0);
        vec3 lit = (paint * max(dot(n, kSun), 0.0) + 0.4 * shine) * shadow(p) + 0.25 * paint * occlusion(p, n);
        result = mix(lit, result, smoothstep(8.0, kFar, t));
      }
      color = vec4(pow(result, vec3(1.0 / 2.2)), 1.0);
    })";

}  // namespace

void ray_march(Run& run) {
  const auto [width, height] = frame_extent();
  open_display();
  start_desktop_context(Profile::core);
  make_target(width, height);
  bind_full_screen_triangle();
  const GLuint program = make_pass(kRayMarcher);
  glUniform1f(glGetUniformLocation(program, "aspect"),
              static_cast<float>(width) / static_cast<float>(height));
  const GLint time = glGetUniformLocation(program, "time");
  run.measure_frames(sized(2, 12), [&](int frame) {
    glUniform1f(time, 0.05f * static_cast<float>(frame));
    draw_triangle();
  });
}

}  // namespace paneless::bench
