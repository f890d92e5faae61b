#include <cstdlib>
#include <cstring>

#include "buffers.h"
#include "gbm/backend_abi.h"
#include "poses.h"

namespace paneless::test {
namespace {

constexpr int kSide = 16;
constexpr uint32_t kRgbBits = 0xFFFFFF;

using NativeWindow = std::unique_ptr<gbm_surface, void (*)(gbm_surface*)>;

NativeWindow make_native(uint32_t fourcc, uint32_t usage = GBM_BO_USE_RENDERING) {
  NativeWindow native(gbm_surface_create(shared_gbm_device(), kSide, kSide, fourcc, usage),
                      gbm_surface_destroy);
  REQUIRE(native);
  return native;
}

class Window {
 public:
  Window(const Display& display, uint32_t fourcc, const List& config = {}, const List& attributes = {})
      : display_(display), native_(make_native(fourcc)) {
    surface_ = GL_PROC(eglCreatePlatformWindowSurfaceEXT)(display, window_config(display, fourcc, config),
                                                          native_.get(), ended(attributes).data());
    REQUIRE(surface_ != EGL_NO_SURFACE);
  }
  ~Window() {
    eglReleaseThread();
    eglDestroySurface(display_, surface_);
  }

  operator EGLSurface() const { return surface_; }
  gbm_surface* native() const { return native_.get(); }
  gbm_bo* swap_and_lock() const {
    REQUIRE(eglSwapBuffers(display_, surface_));
    gbm_bo* buffer = gbm_surface_lock_front_buffer(native_.get());
    REQUIRE(buffer != nullptr);
    return buffer;
  }

 private:
  EGLDisplay display_;
  NativeWindow native_;
  EGLSurface surface_ = EGL_NO_SURFACE;
};

// Rows count from the top, as a screen shows them.
uint32_t pixel_of(gbm_bo* buffer, int x, int row) {
  const FileDescriptor descriptor(gbm_bo_get_fd(buffer));
  const size_t size = gbm_bo_get_bpp(buffer) / 8;
  return word_at(read_dma_buf(descriptor.get()), row * gbm_bo_get_stride(buffer) + x * size, size);
}

// Blue, with red in the upper left quarter.
void draw_frame() {
  clear_to(kBlue);
  use_color(kRed);
  draw_quad(-1, 0, 0, 1);
}

TEST_CASE("a gbm_device gives one display, by either call") {
  const Display display(eglGetDisplay(shared_gbm_device()));
  CHECK(display == gbm_display());
  CHECK(has_egl_extension(EGL_NO_DISPLAY, "EGL_KHR_platform_gbm"));
  CHECK(has_egl_extension(display, "EGL_EXT_buffer_age"));
  CHECK_EGL_ERROR(eglGetPlatformDisplay(EGL_PLATFORM_GBM_KHR, kGarbage, nullptr), EGL_BAD_PARAMETER);
  display.bind(display.context());
  make_framebuffer(2, 2);
  clear_to(kGreen);
  CHECK(pixel_is(1, 1, kGreen));
}

TEST_CASE("the front buffer holds the frame, right way up", "[copied]") {
  const auto [fourcc, red, blue, mask] = GENERATE(table<uint32_t, uint32_t, uint32_t, uint32_t>({
      {DRM_FORMAT_XRGB8888, 0xFF0000, 0xFF, kRgbBits},
      {DRM_FORMAT_ABGR8888, 0xFF0000FF, 0xFFFF0000, ~0U},
      {DRM_FORMAT_RGB565, 0xF800, 0x1F, ~0U},
      {DRM_FORMAT_XRGB2101010, 0x3FF00000, 0x3FF, 0x3FFFFFFF},
  }));
  const Display display(gbm_display());
  const Window window(display, fourcc,
                      {EGL_DEPTH_SIZE, 16, EGL_SAMPLES, fourcc == DRM_FORMAT_XRGB8888 ? GENERATE(0, 4) : 0});
  display.bind(display.context(), window);
  draw_frame();
  CHECK(pixel_is(0, kSide - 1, kRed));
  CHECK(pixel_is(0, 0, kBlue));
  gbm_bo* buffer = window.swap_and_lock();
  CHECK((pixel_of(buffer, 0, 0) & mask) == red);
  CHECK((pixel_of(buffer, kSide - 1, 0) & mask) == blue);
  CHECK((pixel_of(buffer, 0, kSide - 1) & mask) == blue);
}

TEST_CASE("a window has GL's coordinates: scissor, winding, gl_FragCoord and copies") {
  const Display display(gbm_display());
  const Window window(display, DRM_FORMAT_XRGB8888);
  display.bind(display.context(), window);
  glEnable(GL_CULL_FACE);
  use_fragment_shader(R"(
    varying highp vec2 uv;
    void main() { gl_FragColor = vec4(gl_FragCoord.y < 1.0, gl_FrontFacing, 0, 1); })");
  draw_quad();
  glEnable(GL_SCISSOR_TEST);
  glScissor(1, 1, 1, 1);
  clear_to(kBlue);
  CHECK(picture_is({"GG", "GB", "YY"}));
  const GLuint copy = texture_from(EGL_NO_IMAGE);
  glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 2, 3, 0);
  CHECK((pixel_of(window.swap_and_lock(), 1, kSide - 2) & kRgbBits) == 0xFF);
  make_framebuffer_on(copy);
  CHECK(picture_is({"GG", "GB", "YY"}));
}

TEST_CASE("one configless context draws to two windows and a pbuffer in turn") {
  const Display display(gbm_display());
  const Window wide(display, DRM_FORMAT_XRGB8888);
  const Window narrow(display, DRM_FORMAT_RGB565);
  EGLSurface pbuffer = display.pbuffer(display.config(), kSide, kSide);
  EGLContext context = display.context();
  display.bind(context, wide);
  use_color(kRed);
  draw_quad();
  display.bind(context, narrow);
  set_color(kGreen);
  draw_quad();
  CHECK(pixel_of(narrow.swap_and_lock(), 3, 3) == 0x07E0);
  display.bind(context, pbuffer);
  set_color(kBlue);
  draw_quad();
  CHECK(viewport_is(kBlue));
  display.bind(context, wide);
  CHECK((pixel_of(wide.swap_and_lock(), 3, 3) & kRgbBits) == 0xFF0000);
}

TEST_CASE("a buffer's age says which frame it still holds") {
  const Display display(gbm_display());
  const Window window(display, DRM_FORMAT_XRGB8888);
  EGLint age = 0;
  CHECK_EGL_ERROR(eglQuerySurface(display, window, EGL_BUFFER_AGE_EXT, &age), EGL_BAD_SURFACE);
  display.bind(display.context(), window);
  gbm_bo* on_screen = nullptr;
  for (uint8_t frame = 0; frame < 8; ++frame) {
    age = display.surface_attribute(window, EGL_BUFFER_AGE_EXT);
    CHECK(age == (frame < 3 ? 0 : 3));
    if (age > 0) CHECK(viewport_is({static_cast<uint8_t>(frame - age), 0, 0, 255}));
    clear_to({frame, 0, 0, 255});
    gbm_bo* previous = std::exchange(on_screen, window.swap_and_lock());
    if (previous) gbm_surface_release_buffer(window.native(), previous);
  }
}

TEST_CASE("a swap with no buffer free is an error, and loses nothing") {
  const Display display(gbm_display());
  const Window window(display, DRM_FORMAT_XRGB8888);
  CHECK(gbm_surface_lock_front_buffer(window.native()) == nullptr);
  display.bind(display.context(), window);
  std::vector<gbm_bo*> held;
  while (gbm_surface_has_free_buffers(window.native()) && held.size() < 10) {
    clear_to(kGreen);
    held.push_back(window.swap_and_lock());
  }
  REQUIRE(held.size() == 4);
  draw_frame();
  CHECK_EGL_ERROR(eglSwapBuffers(display, window), EGL_BAD_ALLOC);
  for (gbm_bo* buffer : held) CHECK((pixel_of(buffer, 0, 0) & kRgbBits) == 0xFF00);
  gbm_surface_release_buffer(window.native(), held[1]);
  CHECK(window.swap_and_lock() == held[1]);
  CHECK((pixel_of(held[1], 0, 0) & kRgbBits) == 0xFF0000);
  CHECK((pixel_of(held[1], 0, kSide - 1) & kRgbBits) == 0xFF);
}

TEST_CASE("the padding of an XRGB window reads and blends as 1") {
  const Display display(gbm_display());
  const Window window(display, DRM_FORMAT_XRGB8888);
  display.bind(display.context(), window);
  clear_to(kBlank);
  glEnable(GL_BLEND);
  glBlendFunc(GL_DST_ALPHA, GL_ZERO);
  use_color({0, 255, 0, 0});
  draw_quad();
  CHECK(viewport_is(kGreen));
}

TEST_CASE("an sRGB window encodes what is drawn") {
  const Display display(gbm_display());
  const Window window(display, DRM_FORMAT_XRGB8888, {}, {EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_SRGB});
  display.bind(display.context(), window);
  clear_to({0, 0, 128, 255});
  CHECK((pixel_of(window.swap_and_lock(), 0, 0) & kRgbBits) == 188);
}

TEST_CASE("bad windows are refused") {
  const Display display(gbm_display());
  const Window window(display, DRM_FORMAT_XRGB8888);
  EGLConfig config = window_config(display, DRM_FORMAT_XRGB8888);
  const auto create = [&](void* native) {
    return eglCreatePlatformWindowSurface(display, config, native, nullptr);
  };
  CHECK_EGL_ERROR(create(nullptr), EGL_BAD_NATIVE_WINDOW);
  CHECK_EGL_ERROR(create(kGarbage), EGL_BAD_NATIVE_WINDOW);
  CHECK_EGL_ERROR(create(window.native()), EGL_BAD_ALLOC);
  CHECK_EGL_ERROR(create(make_native(DRM_FORMAT_RGB565).get()), EGL_BAD_MATCH);
  CHECK_EGL_ERROR(create(make_native(DRM_FORMAT_XRGB8888, GBM_BO_USE_SCANOUT).get()), EGL_BAD_MATCH);
  CHECK_EGL_ERROR(eglCreatePlatformPixmapSurface(display, config, kGarbage, nullptr), EGL_BAD_PARAMETER);
}

TEST_CASE("a node that cannot be opened is named, and all else works") {
  const DebugMessages messages;
  eglTerminate(open_display());  // Vulkan starts while its files can be read.
  struct Nobody {
    Nobody() { REQUIRE(seteuid(65534) == 0); }
    ~Nobody() { CHECK(seteuid(0) == 0); }
  } const nobody;
  CHECK_EGL_ERROR(
      eglInitialize(eglGetPlatformDisplay(EGL_PLATFORM_GBM_KHR, nullptr, nullptr), nullptr, nullptr),
      EGL_NOT_INITIALIZED);
  CHECK(messages.mention("cannot open /dev/dri/card0: Permission denied"));
  const Context gl;
  CHECK_FALSE(has_egl_extension(gl.display(), "EGL_MESA_image_dma_buf_export"));
  clear_to(kRed);
  CHECK(viewport_is(kRed));
  eglTerminate(gl.display());
}

TEST_CASE("a window's buffers have one of its modifiers") {
  const Display display(gbm_display());
  EGLConfig config = window_config(display, DRM_FORMAT_XRGB8888);
  const uint64_t modifiers[] = {I915_FORMAT_MOD_X_TILED, DRM_FORMAT_MOD_LINEAR};
  // Without a GPU, libgbm refuses gbm_surface_create_with_modifiers. So the list is put where that would put
  // it.
  const auto native = [&](unsigned count) {
    NativeWindow window = make_native(DRM_FORMAT_XRGB8888);
    auto& fields = *reinterpret_cast<gbm::abi::Surface*>(window.get());
    fields.modifiers =
        static_cast<uint64_t*>(std::memcpy(std::malloc(sizeof modifiers), modifiers, sizeof modifiers));
    fields.modifier_count = count;
    return window;
  };
  const NativeWindow tiled = native(1);
  const NativeWindow either = native(2);
  CHECK_EGL_ERROR(eglCreatePlatformWindowSurface(display, config, tiled.get(), nullptr), EGL_BAD_MATCH);
  EGLSurface surface = eglCreatePlatformWindowSurface(display, config, either.get(), nullptr);
  display.bind(display.context(), surface);
  clear_to(kGreen);
  REQUIRE(eglSwapBuffers(display, surface));
  CHECK((pixel_of(gbm_surface_lock_front_buffer(either.get()), 1, 1) & kRgbBits) == 0xFF00);
}

TEST_CASE("a gbm_bo is drawn to, as a pixmap or by its read-only descriptor") {
  const Display display(gbm_display());
  display.bind(display.context());
  const std::unique_ptr<gbm_bo, void (*)(gbm_bo*)> buffer(
      gbm_bo_create(shared_gbm_device(), kSide, kSide, DRM_FORMAT_ARGB8888, GBM_BO_USE_RENDERING),
      gbm_bo_destroy);
  REQUIRE(buffer);
  EGLImage image = EGL_NO_IMAGE;
  if (GENERATE(false, true)) {
    image = eglCreateImage(display, EGL_NO_CONTEXT, EGL_NATIVE_PIXMAP_KHR, buffer.get(), nullptr);
  } else {
    const FileDescriptor descriptor(gbm_bo_get_fd(buffer.get()));
    const auto pitch = static_cast<int>(gbm_bo_get_stride(buffer.get()));
    image = import_image(
        display, dma_buf_attributes(kSide, kSide, DRM_FORMAT_ARGB8888, {{descriptor.get(), 0, pitch}}));
  }
  GLuint renderbuffer = 0;
  make_framebuffer(1, 1);
  glGenRenderbuffers(1, &renderbuffer);
  glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
  GL_PROC(glEGLImageTargetRenderbufferStorageOES)(GL_RENDERBUFFER, image);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
  clear_to({1, 2, 3, 4});
  glFlush();
  CHECK(pixel_of(buffer.get(), 5, 5) == 0x04010203);
  CHECK_EGL_ERROR(eglCreateImage(display, EGL_NO_CONTEXT, EGL_NATIVE_PIXMAP_KHR, kGarbage, nullptr),
                  EGL_BAD_PARAMETER);
}

TEST_CASE("a config and a gbm_surface may differ in whether they have alpha", "[copied]") {
  const bool config_has_alpha = GENERATE(false, true);
  const Display display(gbm_display());
  const NativeWindow native = make_native(config_has_alpha ? DRM_FORMAT_XRGB8888 : DRM_FORMAT_ARGB8888);
  EGLSurface surface = eglCreatePlatformWindowSurface(
      display, window_config(display, config_has_alpha ? DRM_FORMAT_ARGB8888 : DRM_FORMAT_XRGB8888),
      native.get(), nullptr);
  REQUIRE(surface != EGL_NO_SURFACE);
  display.bind(display.context(), surface);
  clear_to({1, 2, 3, 4});
  CHECK(read_pixel(0, 0).a == (config_has_alpha ? 4 : 255));
  REQUIRE(eglSwapBuffers(display, surface));
  const uint32_t shown = pixel_of(gbm_surface_lock_front_buffer(native.get()), 0, 0);
  CHECK((config_has_alpha ? shown | ~kRgbBits : shown) == 0xFF010203);
  eglReleaseThread();
  eglDestroySurface(display, surface);
}

TEST_CASE("a back end like NVIDIA's serves windows: ABI version 0, and no linear buffers to render to") {
  uint32_t& version = reinterpret_cast<gbm::abi::Device*>(shared_gbm_device())->version;
  const uint32_t real = std::exchange(version, 0);
  const Display display(gbm_display());
  version = real;
  Pose pose;
  pose.refuses_linear_rendering = true;
  const Window window(display, DRM_FORMAT_XRGB8888);
  display.bind(display.context(), window);
  draw_frame();
  CHECK((pixel_of(window.swap_and_lock(), 0, 0) & kRgbBits) == 0xFF0000);
}

}  // namespace
}  // namespace paneless::test
