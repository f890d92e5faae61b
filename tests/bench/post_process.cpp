// Ten passes over an HDR frame: bloom in RGBA16F, then tone mapping and three filters in RGBA8.
#include <cmath>

#include "workloads.h"

namespace paneless::bench {
namespace {

constexpr char kInputs[] = R"(
    uniform sampler2D source;
    uniform sampler2D scene;
    uniform vec2 texel;
    uniform float exposure;
    float luma(vec3 c) { return dot(c, vec3(0.299, 0.587, 0.114)); }
    vec3 at(vec2 offset) { return texture(source, uv + offset * texel).rgb; })";

constexpr char kThreshold[] = R"(
    void main() {
      vec3 c = texture(source, uv).rgb * exposure;
      color = vec4(c * smoothstep(0.8, 2.0, luma(c)), 1.0);
    })";

constexpr char kBlur[] = R"(
    const float kWeights[5] = float[](0.227027, 0.1945946, 0.1216216, 0.054054, 0.016216);
    void main() {
      vec3 sum = at(vec2(0.0)) * kWeights[0];
      for (int i = 1; i < 5; ++i) sum += (at(vec2(i)) + at(vec2(-i))) * kWeights[i];
      color = vec4(sum, 1.0);
    })";

constexpr char kAddBloom[] = R"(
    void main() { color = vec4(texture(scene, uv).rgb * exposure + 0.6 * texture(source, uv).rgb, 1.0); })";

constexpr char kToneMap[] = R"(
    void main() {
      vec3 c = texture(source, uv).rgb;
      c = clamp(c * (2.51 * c + 0.03) / (c * (2.43 * c + 0.59) + 0.14), 0.0, 1.0);
      color = vec4(pow(c, vec3(1.0 / 2.2)), 1.0);
    })";

// Blurs along edges, as FXAA does.
constexpr char kAntialias[] = R"(
    void main() {
      float nw = luma(at(vec2(-1, 1))), ne = luma(at(vec2(1, 1)));
      float sw = luma(at(vec2(-1, -1))), se = luma(at(vec2(1, -1)));
      vec2 edge = vec2(sw + se - nw - ne, ne + se - nw - sw);
      edge /= length(edge) + 0.1;
      color = vec4(0.25 * (at(-1.5 * edge) + at(-0.5 * edge) + at(0.5 * edge) + at(1.5 * edge)), 1.0);
    })";

constexpr char kSharpen[] = R"(
    void main() {
      vec3 around = at(vec2(-1, 0)) + at(vec2(1, 0)) + at(vec2(0, -1)) + at(vec2(0, 1));
      color = vec4(1.4 * at(vec2(0.0)) - 0.1 * around, 1.0);
    })";

// Chromatic aberration and a vignette.
constexpr char kLens[] = R"(
    void main() {
      vec2 radius = uv - 0.5;
      vec3 c = vec3(at(4.0 * radius).r, at(vec2(0.0)).g, at(-4.0 * radius).b);
      color = vec4(c * (1.0 - dot(radius, radius)), 1.0);
    })";

struct Image {
  Image(Extent extent, GLint format, const void* texels = nullptr)
      : texture(make_texture(extent.width, extent.height, texels, format)),
        framebuffer(make_framebuffer(texture, extent.width, extent.height)) {
    for (GLenum filter : {GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER})
      glTexParameteri(GL_TEXTURE_2D, filter, GL_LINEAR);
  }

  GLuint texture;
  GLuint framebuffer;
};

struct Filter {
  explicit Filter(const char* source)
      : program(make_pass(std::string(kInputs) + source)),
        texel(glGetUniformLocation(program, "texel")),
        exposure(glGetUniformLocation(program, "exposure")) {
    glUniform1i(glGetUniformLocation(program, "scene"), 1);
  }

  GLuint program;
  GLint texel;
  GLint exposure;
};

// Coloured tiles, and lamps that are far brighter than white.
std::vector<float> make_hdr_frame(Extent extent) {
  constexpr int kTile = 40;
  constexpr int kTiles = 251;
  const Pixels paints = make_noise(size_t{4} * kTiles, 1);
  std::vector<float> texels;
  texels.reserve(size_t{4} * extent.width * extent.height);
  for (int y = 0; y < extent.height; ++y) {
    for (int x = 0; x < extent.width; ++x) {
      const int tile = ((x + y / 4) / kTile + y / kTile * 53) % kTiles;
      const bool is_lamp = std::abs(x % 97 - 48) + std::abs(y % 89 - 44) < 8;
      for (int channel = 0; channel < 4; ++channel)
        texels.push_back(static_cast<float>(paints[4 * tile + channel] + 16) / (is_lamp ? 16.f : 512.f));
    }
  }
  return texels;
}

}  // namespace

void post_process(Run& run) {
  const Extent extent = frame_extent();
  open_display();
  start_desktop_context(Profile::core);
  bind_full_screen_triangle();
  glActiveTexture(GL_TEXTURE1);
  const Image scene(extent, GL_RGBA16F, make_hdr_frame(extent).data());
  glActiveTexture(GL_TEXTURE0);
  const Image hdr[] = {{extent, GL_RGBA16F}, {extent, GL_RGBA16F}};
  const Image ldr[] = {{extent, GL_RGBA8}, {extent, GL_RGBA8}};
  const Filter blur(kBlur);
  const struct {
    Filter filter;
    const Image& target;
    float step_x = 1, step_y = 1;  // Between taps, in texels.
  } passes[] = {
      {Filter(kThreshold), hdr[0]}, {blur, hdr[1], 1, 0},         {blur, hdr[0], 0, 1},
      {blur, hdr[1], 2.5f, 0},      {blur, hdr[0], 0, 2.5f},      {Filter(kAddBloom), hdr[1]},
      {Filter(kToneMap), ldr[0]},   {Filter(kAntialias), ldr[1]}, {Filter(kSharpen), ldr[0]},
      {Filter(kLens), ldr[1]},
  };
  run.measure_frames(sized(2, 30), [&](int frame) {
    GLuint source = scene.texture;
    for (const auto& [filter, target, step_x, step_y] : passes) {
      glBindFramebuffer(GL_FRAMEBUFFER, target.framebuffer);
      glBindTexture(GL_TEXTURE_2D, source);
      glUseProgram(filter.program);
      glUniform2f(filter.texel, step_x / static_cast<float>(extent.width),
                  step_y / static_cast<float>(extent.height));
      glUniform1f(filter.exposure, 0.8f + 0.005f * static_cast<float>(frame));
      draw_triangle();
      source = target.texture;
    }
  });
}

}  // namespace paneless::bench
