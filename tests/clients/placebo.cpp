// Scales an HDR picture with libplacebo's best settings, which take compute shaders, and writes raw RGBA.
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <libplacebo/opengl.h>
#include <libplacebo/renderer.h>

#include <cmath>
#include <cstdio>
#include <fstream>
#include <vector>

namespace {

constexpr int kSourceSize = 64;
constexpr int kTargetSize = 160;

bool make_context() {
  EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr);
  const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 4, EGL_CONTEXT_MINOR_VERSION, 5, EGL_NONE};
  if (!eglInitialize(display, nullptr, nullptr) || !eglBindAPI(EGL_OPENGL_API)) return false;
  EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version);
  return context && eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context);
}

std::vector<float> rings() {
  std::vector<float> texels;
  for (int y = 0; y < kSourceSize; ++y) {
    for (int x = 0; x < kSourceSize; ++x) {
      const float wave = 0.4F + 0.3F * std::sin(static_cast<float>(x * x + y * y) / 90);
      texels.insert(texels.end(), {wave, 0.6F * static_cast<float>(x) / kSourceSize, 0.8F - wave, 1});
    }
  }
  return texels;
}

pl_frame frame_of(pl_tex texture, const pl_color_space& color) {
  return {.num_planes = 1,
          .planes = {{.texture = texture, .components = 3, .component_mapping = {0, 1, 2}}},
          .repr = pl_color_repr_rgb,
          .color = color};
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2 || !make_context()) return 1;
  const pl_log_params logging{.log_cb = pl_log_simple, .log_level = PL_LOG_DEBUG};
  pl_log log = pl_log_create(PL_API_VER, &logging);
  const pl_opengl_params options{.debug = true, .allow_software = true};
  pl_opengl gl = pl_opengl_create(log, &options);
  if (!gl || !gl->gpu->glsl.compute) return 1;

  const std::vector<float> texels = rings();
  const pl_tex_params source{.w = kSourceSize,
                             .h = kSourceSize,
                             .format = pl_find_named_fmt(gl->gpu, "rgba32f"),
                             .sampleable = true,
                             .initial_data = texels.data()};
  const pl_tex_params target{.w = kTargetSize,
                             .h = kTargetSize,
                             .format = pl_find_named_fmt(gl->gpu, "rgba8"),
                             .renderable = true,
                             .storable = true,
                             .host_readable = true};
  const pl_frame from = frame_of(pl_tex_create(gl->gpu, &source), pl_color_space_hdr10);
  const pl_frame to = frame_of(pl_tex_create(gl->gpu, &target), pl_color_space_srgb);
  pl_render_params settings = pl_render_high_quality_params;
  settings.dither_params = nullptr;  // Its noise differs from run to run.

  std::vector<char> pixels(size_t{4} * kTargetSize * kTargetSize);
  const pl_tex_transfer_params download{.tex = to.planes[0].texture, .ptr = pixels.data()};
  if (!pl_render_image(pl_renderer_create(log, gl->gpu), &from, &to, &settings) ||
      !pl_tex_download(gl->gpu, &download))
    return 1;
  std::ofstream(argv[1], std::ios::binary).write(pixels.data(), std::ssize(pixels));
}
