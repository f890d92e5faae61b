// Pixels on their way in and out, in other formats than they are stored in.
#include "patterns.h"

namespace paneless::bench {
namespace {

constexpr int kWidth = 1280;
constexpr int kHeight = 720;
constexpr int kSide = 1024;

void start_scene(int width, int height) {
  start_pattern(width, height);
  attach_depth(GL_DEPTH_COMPONENT24, width, height);
  bind_triangle({-1, -1, -0.5f, -1, -1, -0.5f});
  glClearColor(0.2f, 0.4f, 0.6f, 1);
}

void draw_scene() {
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  draw_triangle();
}

void read_frames(Run& run, int frames, GLenum format, GLenum type, void* pixels) {
  GLint box[4] = {};
  glGetIntegerv(GL_VIEWPORT, box);
  run.measure_chain(frames, [&](int /*frame*/) {
    draw_scene();
    glReadPixels(0, 0, box[2], box[3], format, type, pixels);
  });
}

template <GLenum kFormat>
void read_floats(Run& run) {
  start_scene(kWidth, kHeight);
  std::vector<float> values(size_t{3} * kWidth * kHeight);
  read_frames(run, 30, kFormat, GL_FLOAT, values.data());
  for (size_t i = 0; i < values.size(); i += 97)
    run.pixels.push_back(static_cast<uint8_t>(values[i] * 254.9f + 0.25f));
}

void pack_depths(Run& run) {
  start_scene(kWidth, kHeight);
  make_buffer(GL_PIXEL_PACK_BUFFER, sizeof(float) * kWidth * kHeight, nullptr, GL_STREAM_READ);
  read_frames(run, 30, GL_DEPTH_COMPONENT, GL_FLOAT, nullptr);
  const auto* last = static_cast<const float*>(
      glMapBufferRange(GL_PIXEL_PACK_BUFFER, 0, sizeof(float) * kWidth, GL_MAP_READ_BIT));
  for (int x = 0; x < kWidth; ++x) run.pixels.push_back(last[x] < 1);
}

void read_small(Run& run) {
  constexpr int kSmall = 84;
  start_scene(kSmall, kSmall);
  run.pixels.resize(size_t{3} * kSmall * kSmall);
  read_frames(run, 1000, GL_RGB, GL_UNSIGNED_BYTE, run.pixels.data());
}

void start_textured() {
  start_pattern();
  make_pass("uniform sampler2D source; void main() { color = texture(source, uv + 0.0001); }");
  bind_full_screen_triangle();
}

template <GLint kInternalFormat, GLenum kFormat>
void upload_floats(Run& run) {
  start_textured();
  const Pixels noise = make_noise(size_t{4} * kSide * kSide, 1);
  std::vector<float> values(noise.size());
  for (size_t i = 0; i < values.size(); ++i) values[i] = static_cast<float>(noise[i]) / 255;
  make_texture(kSide, kSide, nullptr, kInternalFormat);
  run.measure_frames(20, [&](int /*frame*/) {
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, kSide, kSide, kFormat, GL_FLOAT, values.data());
    draw_triangle();
  });
}

void unpack_rgb(Run& run) {
  start_textured();
  const Pixels noise = make_noise(size_t{3} * kSide * kSide, 1);
  make_texture(kSide, kSide);
  make_buffer(GL_PIXEL_UNPACK_BUFFER, noise.size(), noise.data());
  run.measure_frames(60, [&](int /*frame*/) {
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, kSide, kSide, GL_BGR, GL_UNSIGNED_BYTE, nullptr);
    draw_triangle();
  });
}

void brief_textures(Run& run) {
  start_textured();
  const Pixels noise = make_noise(size_t{4} * kPatternSize * kPatternSize, 1);
  run.measure_frames(200, [&](int /*frame*/) {
    const GLuint texture = make_texture(kPatternSize, kPatternSize, noise.data());
    glGenerateMipmap(GL_TEXTURE_2D);
    draw_triangle();
    glDeleteTextures(1, &texture);
  });
}

void textured_pixels(Run& run) {
  start_pattern();
  const Pixels noise = make_noise(size_t{4} * kPatternSize * kPatternSize, 1);
  const Pixels yellow{255, 255, 0, 255};
  make_texture(1, 1, yellow.data());
  glEnable(GL_TEXTURE_2D);
  run.measure_frames(30, [&](int /*frame*/) {
    glDrawPixels(kPatternSize, kPatternSize, GL_RGBA, GL_UNSIGNED_BYTE, noise.data());
  });
}

constexpr Pattern kPatterns[] = {
    {"read-float-rgb", read_floats<GL_RGB>},
    {"read-float-depth", read_floats<GL_DEPTH_COMPONENT>},
    {"pack-float-depth", pack_depths},
    {"read-small-rgb", read_small},
    {"floats-to-rgba8", upload_floats<GL_RGBA8, GL_RGBA>},
    {"floats-to-rgba16f", upload_floats<GL_RGBA16F, GL_RGBA>},
    {"floats-to-rgb32f", upload_floats<GL_RGB32F, GL_RGB>},
    {"unpack-rgb", unpack_rgb},
    {"brief-textures", brief_textures},
    {"textured-pixels", textured_pixels},
};

}  // namespace

std::span<const Pattern> transfer_patterns() {
  return kPatterns;
}

}  // namespace paneless::bench
