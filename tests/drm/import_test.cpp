#include <sys/mman.h>

#include <algorithm>
#include <cmath>

#include "buffers.h"
#include "poses.h"

namespace paneless::test {
namespace {

constexpr int kPitch = 64;

struct Sample {
  uint32_t fourcc;
  std::vector<uint8_t> bytes;
  Rgba color;
  uint32_t mask = ~0U;  // The bits that are not padding.
};

// Each has a zero in its padding, which must not be taken for alpha.
const Sample kSamples[] = {
    {DRM_FORMAT_ARGB8888, {3, 2, 1, 4}, {1, 2, 3, 4}},
    {DRM_FORMAT_XRGB8888, {3, 2, 1, 0}, {1, 2, 3, 255}, 0xFFFFFF},
    {DRM_FORMAT_ABGR8888, {1, 2, 3, 4}, {1, 2, 3, 4}},
    {DRM_FORMAT_XBGR8888, {1, 2, 3, 0}, {1, 2, 3, 255}, 0xFFFFFF},
    {DRM_FORMAT_RGBA8888, {4, 3, 2, 1}, {1, 2, 3, 4}},
    {DRM_FORMAT_RGBX8888, {0, 3, 2, 1}, {1, 2, 3, 255}, 0xFFFFFF00},
    {DRM_FORMAT_BGRA8888, {4, 1, 2, 3}, {1, 2, 3, 4}},
    {DRM_FORMAT_BGRX8888, {0, 1, 2, 3}, {1, 2, 3, 255}, 0xFFFFFF00},
    {DRM_FORMAT_RGB888, {3, 2, 1}, {1, 2, 3, 255}},
    {DRM_FORMAT_BGR888, {1, 2, 3}, {1, 2, 3, 255}},
    {DRM_FORMAT_RGB565, {0xE0, 0xFF}, kYellow},
    {DRM_FORMAT_ARGB2101010, {0x00, 0xFC, 0xFF, 0x7F}, {255, 255, 0, 85}},
    {DRM_FORMAT_XRGB2101010, {0x00, 0xFC, 0xFF, 0x3F}, kYellow, 0x3FFFFFFF},
    {DRM_FORMAT_ABGR2101010, {0x00, 0xFC, 0xFF, 0x7F}, {0, 255, 255, 85}},
    {DRM_FORMAT_XBGR2101010, {0x00, 0xFC, 0xFF, 0x3F}, kCyan, 0x3FFFFFFF},
    {DRM_FORMAT_ABGR16161616F, {0, 0x3C, 0, 0, 0, 0x3C, 0, 0x3C}, kMagenta},
    {DRM_FORMAT_R8, {7}, {7, 0, 0, 255}},
    {DRM_FORMAT_GR88, {7, 9}, {7, 9, 0, 255}},
};

TEST_CASE("each RGB format is sampled and drawn to", "[copied]") {
  const Context gl({.width = 4, .height = 4});
  constexpr int kOffset = 256;
  for (const Sample& sample : kSamples) {
    INFO(std::string(reinterpret_cast<const char*>(&sample.fourcc), 4));
    const size_t size = sample.bytes.size();
    const FileDescriptor buffer = make_dma_buf(4096);
    write_dma_buf(buffer.get(), kOffset + kPitch + 2 * size, sample.bytes);
    const GLuint texture = texture_from(import_image(
        gl.display(), dma_buf_attributes(4, 4, sample.fourcc, {{buffer.get(), kOffset, kPitch}})));
    glBindFramebuffer(GL_FRAMEBUFFER, gl.framebuffer());
    draw_texture();
    CHECK(pixel_is(2, 1, sample.color));

    make_framebuffer_on(texture);
    glEnable(GL_SCISSOR_TEST);
    glScissor(1, 3, 1, 1);
    clear_to(sample.color);
    glDisable(GL_SCISSOR_TEST);
    glFlush();
    const auto bytes = read_dma_buf(buffer.get());
    const size_t compared = std::min<size_t>(size, 4);
    const uint32_t expected = word_at(sample.bytes, 0, compared);
    CHECK((word_at(bytes, kOffset + 3 * kPitch + size, compared) & sample.mask) == expected);
    CHECK((word_at(bytes, kOffset + kPitch + 2 * size, compared) & sample.mask) == expected);
  }
  eglTerminate(gl.display());
}

TEST_CASE("each format and modifier that the queries list imports") {
  const Display display;
  EGLint count = 0;
  REQUIRE(GL_PROC(eglQueryDmaBufFormatsEXT)(display, 0, nullptr, &count));
  std::vector<EGLint> formats(count);
  REQUIRE(GL_PROC(eglQueryDmaBufFormatsEXT)(display, count, formats.data(), &count));
  CHECK(formats.size() == std::size(kSamples) + 4);
  const FileDescriptor buffer = make_dma_buf(4096);
  for (const EGLint fourcc : formats) {
    EGLuint64KHR modifier = 1;
    EGLBoolean external_only = 2;
    REQUIRE(GL_PROC(eglQueryDmaBufModifiersEXT)(display, fourcc, 1, &modifier, &external_only, &count));
    const size_t planes = (fourcc & 0xFF) == 'N' ? 2 : (fourcc & 0xFF) == 'Y' ? 3 : 1;
    CHECK(modifier == DRM_FORMAT_MOD_LINEAR);
    CHECK(external_only == (planes > 1));
    List modifiers;
    for (EGLint half = 0; half < static_cast<EGLint>(2 * planes); ++half)
      modifiers.insert(modifiers.end(), {EGL_DMA_BUF_PLANE0_MODIFIER_LO_EXT + half, 0});
    CHECK(import_image(display,
                       dma_buf_attributes(4, 4, fourcc, {planes, {buffer.get(), 0, kPitch}}, modifiers)));
  }
  CHECK_EGL_ERROR(GL_PROC(eglQueryDmaBufFormatsEXT)(display, -1, formats.data(), &count), EGL_BAD_PARAMETER);
  CHECK_EGL_ERROR(GL_PROC(eglQueryDmaBufModifiersEXT)(display, 1, 0, nullptr, nullptr, &count),
                  EGL_BAD_PARAMETER);
}

TEST_CASE("an image follows what the producer writes, and uploads reach the producer") {
  const Context gl({.width = 1, .height = 1});
  // The odd pitch is one that no device works on in place.
  const int pitch = GENERATE(kPitch, 5);
  const FileDescriptor buffer = make_dma_buf(4096);
  const GLuint texture = texture_from(
      import_image(gl.display(), dma_buf_attributes(1, 1, DRM_FORMAT_ABGR8888, {{buffer.get(), 0, pitch}})));
  for (const Rgba color : {kRed, kGreen}) {
    write_dma_buf(buffer.get(), 0, std::array{color.r, color.g, color.b, color.a});
    draw_texture();
    CHECK(viewport_is(color));
  }
  glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &kBlue);
  glFlush();
  CHECK(word_at(read_dma_buf(buffer.get()), 0) == 0xFFFF0000);
  write_dma_buf(buffer.get(), 0, std::array<uint8_t, 4>{1, 2, 3, 4});
  make_framebuffer_on(texture);
  CHECK(viewport_is({1, 2, 3, 4}));
  eglTerminate(gl.display());
}

struct Encoding {
  EGLint space;
  EGLint range;
  double red_share;
  double blue_share;

  Rgba decode(double y, double cb, double cr) const {
    const bool full = range == EGL_YUV_FULL_RANGE_EXT;
    y = full ? y / 255 : (y - 16) / 219;
    const double red = y + 2 * (1 - red_share) * (cr - 128) / (full ? 255 : 224);
    const double blue = y + 2 * (1 - blue_share) * (cb - 128) / (full ? 255 : 224);
    const double green = (y - red_share * red - blue_share * blue) / (1 - red_share - blue_share);
    const auto byte = [](double value) {
      return static_cast<uint8_t>(std::lround(std::clamp(value, 0.0, 1.0) * 255));
    };
    return {byte(red), byte(green), byte(blue), 255};
  }
};

TEST_CASE("YUV matches a conversion on the CPU", "[copied]") {
  const uint32_t fourcc = GENERATE(DRM_FORMAT_NV12, DRM_FORMAT_NV21, DRM_FORMAT_YUV420, DRM_FORMAT_YVU420);
  const bool interleaved = fourcc == DRM_FORMAT_NV12 || fourcc == DRM_FORMAT_NV21;
  const bool cr_first = fourcc == DRM_FORMAT_NV21 || fourcc == DRM_FORMAT_YVU420;
  constexpr int kSide = 8;
  constexpr int kChroma[] = {1024, 2048};
  const auto luma = [](int x, int y) { return 30 + 20 * x + 5 * y; };
  // Linear, so that the value between samples is known.
  const auto cb = [](double x) { return 70 + 30 * std::clamp(x, 0.0, 3.0); };
  const auto cr = [](double y) { return 180 - 25 * std::clamp(y, 0.0, 3.0); };
  std::vector<uint8_t> bytes(4096);
  for (int i = 0; i < kSide * kSide; ++i) {
    const int x = i % kSide;
    const int y = i / kSide;
    bytes[y * kPitch + x] = luma(x, y);
    for (const int second : {0, 1}) {
      const int at = interleaved ? kChroma[0] + 2 * x + second : kChroma[second] + x;
      bytes[at + y * kPitch] = static_cast<uint8_t>((second == 1) == cr_first ? cb(x) : cr(y));
    }
  }
  const FileDescriptor buffer = make_dma_buf(bytes.size());
  std::vector<PlaneAt> planes{{buffer.get(), 0, kPitch}, {buffer.get(), kChroma[0], kPitch}};
  if (!interleaved) planes.push_back({buffer.get(), kChroma[1], kPitch});

  const Context gl({.width = kSide, .height = kSide});
  for (const Encoding encoding : {Encoding{EGL_ITU_REC601_EXT, EGL_YUV_NARROW_RANGE_EXT, 0.299, 0.114},
                                  Encoding{EGL_ITU_REC709_EXT, EGL_YUV_FULL_RANGE_EXT, 0.2126, 0.0722},
                                  Encoding{EGL_ITU_REC2020_EXT, EGL_YUV_NARROW_RANGE_EXT, 0.2627, 0.0593}}) {
    const List hints{EGL_YUV_COLOR_SPACE_HINT_EXT,
                     encoding.space,
                     EGL_SAMPLE_RANGE_HINT_EXT,
                     encoding.range,
                     EGL_YUV_CHROMA_HORIZONTAL_SITING_HINT_EXT,
                     EGL_YUV_CHROMA_SITING_0_EXT};
    texture_from(import_image(gl.display(), dma_buf_attributes(kSide, kSide, fourcc, planes, hints)),
                 GL_TEXTURE_EXTERNAL_OES);
    write_dma_buf(buffer.get(), 0, bytes);  // After the import, as a decoder reuses its buffers.
    draw_texture(GL_TEXTURE_EXTERNAL_OES);
    std::vector<Rgba> expected;
    for (int y = 0; y < kSide; ++y) {
      for (int x = 0; x < kSide; ++x)
        expected.push_back(encoding.decode(luma(x, y), cb(x / 2.0), cr((y - 0.5) / 2)));
    }
    CHECK(pixels_are({0, 0, kSide, kSide}, expected, 2));
  }
  eglTerminate(gl.display());
}

TEST_CASE("a bad import names its cause, and takes no descriptor") {
  const Display display;
  display.bind(display.context());
  const DebugMessages messages;
  const FileDescriptor buffer = make_dma_buf(4096);
  const FileDescriptor plain_memory(memfd_create("plain", 0));
  const PlaneAt good{buffer.get(), 0, kPitch};
  const auto rgba = [](const std::vector<PlaneAt>& planes, const List& more = {}) {
    return dma_buf_attributes(16, 16, DRM_FORMAT_ARGB8888, planes, more);
  };
  const std::tuple<List, EGLint, const char*> cases[] = {
      {rgba({{999, 0, kPitch}}), EGL_BAD_PARAMETER, "not open"},
      {rgba({{-1, 0, kPitch}}), EGL_BAD_PARAMETER, "not open"},
      {rgba({{plain_memory.get(), 0, kPitch}}), EGL_BAD_PARAMETER, "not of a dma-buf"},
      {rgba({{buffer.get(), 0, 512}}), EGL_BAD_ACCESS, "past the end"},
      {rgba({{buffer.get(), 4000, kPitch}}), EGL_BAD_ACCESS, "past the end"},
      {rgba({{buffer.get(), INT32_MAX, INT32_MAX}}), EGL_BAD_ACCESS, "past the end"},
      {rgba({{buffer.get(), 0, 8}}), EGL_BAD_ACCESS, "a row takes"},
      {rgba({{buffer.get(), -4, kPitch}}), EGL_BAD_ACCESS, "offset -4"},
      {rgba({good, good}), EGL_BAD_ATTRIBUTE, "no plane 1"},
      {rgba({}), EGL_BAD_PARAMETER, "plane 0 is missing"},
      {rgba({good}, {EGL_DMA_BUF_PLANE0_MODIFIER_LO_EXT, 0}), EGL_BAD_PARAMETER, "half"},
      {rgba({good}, {EGL_DMA_BUF_PLANE0_MODIFIER_LO_EXT, 5, EGL_DMA_BUF_PLANE0_MODIFIER_HI_EXT, 5}),
       EGL_BAD_MATCH, "modifier"},
      {rgba({good}, {EGL_SAMPLE_RANGE_HINT_EXT, 5}), EGL_BAD_ATTRIBUTE, "not a value"},
      {dma_buf_attributes(16, 16, DRM_FORMAT_NV12, {good}), EGL_BAD_PARAMETER, "plane 1 is missing"},
      {dma_buf_attributes(16, 16, DRM_FORMAT_NV12, {good, {buffer.get(), 4000, kPitch}}), EGL_BAD_ACCESS,
       "plane 1"},
      {dma_buf_attributes(16, 16, fourcc_code('N', 'O', 'P', 'E'), {good}), EGL_BAD_MATCH, "NOPE"},
      {dma_buf_attributes(0, 16, DRM_FORMAT_ARGB8888, {good}), EGL_BAD_PARAMETER, "not a size"},
  };
  const int before = count_descriptors();
  for (const auto& [attributes, error, words] : cases) {
    CHECK_EGL_ERROR(import_image(display, attributes), error);
    INFO(messages.last_text());
    CHECK(messages.mention(words));
  }
  CHECK(count_descriptors() == before);
}

TEST_CASE("1,000 imports leave the count of descriptors flat") {
  const Context gl({.width = 1, .height = 1});
  const FileDescriptor buffer = make_dma_buf(4096);
  const List attributes = dma_buf_attributes(4, 4, DRM_FORMAT_XRGB8888, {{buffer.get(), 0, kPitch}});
  const auto round = [&](bool draws) {
    EGLImage image = import_image(gl.display(), attributes);
    const GLuint texture = texture_from(image);
    if (draws) draw_texture();
    glDeleteTextures(1, &texture);
    eglDestroyImage(gl.display(), image);
  };
  const auto settle = [] {
    make_texture(1, 1);
    draw_texture();
    glFinish();
    return count_descriptors();
  };
  round(true);
  const int before = settle();
  for (int i = 0; i < 1000; ++i) round(i % 100 == 0);
  CHECK(settle() == before);
}

TEST_CASE("a buffer with no modifier is refused if the kernel knows it to be tiled") {
  const auto [driver, tiling, cause] = GENERATE(table<const char*, uint64_t, std::string>({
      {"amdgpu", 0, ""},
      {"amdgpu", 27, "tiled"},
      {"i915", 0, ""},
      {"i915", 1, "modifier 0x0100000000000001"},  // X-tiled, which a CPU device does not have.
  }));
  const Display display;
  const DebugMessages messages;
  const FileDescriptor buffer = make_dma_buf(4096);
  Pose pose;
  pose.kernel_driver = driver;
  pose.tiling = tiling;
  EGLImage image =
      import_image(display, dma_buf_attributes(4, 4, DRM_FORMAT_XRGB8888, {{buffer.get(), 0, kPitch}}));
  INFO(DebugMessages::last_text());
  CHECK((image != EGL_NO_IMAGE) == cause.empty());
  CHECK(DebugMessages::mention(cause));
}

}  // namespace
}  // namespace paneless::test
