// MuJoCo's renderer, on a context like the one that MUJOCO_GL=egl makes.
#pragma once

#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <mujoco/mujoco.h>

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <string>
#include <vector>

inline void require(bool holds, const std::string& what) {
  if (holds) return;
  std::fprintf(stderr, "failed: %s\n", what.c_str());
  std::_Exit(1);
}

inline EGLDisplay open_display() {
  const auto query = reinterpret_cast<PFNEGLQUERYDEVICESEXTPROC>(eglGetProcAddress("eglQueryDevicesEXT"));
  EGLDeviceEXT device = nullptr;
  EGLint count = 0;
  require(query && query(1, &device, &count) && count == 1, "find a device");
  EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, device, nullptr);
  require(eglInitialize(display, nullptr, nullptr), "initialize the display");
  return display;
}

inline void make_context(EGLDisplay display) {
  const EGLint wanted[] = {
      EGL_DEPTH_SIZE, 24,      EGL_STENCIL_SIZE, 8, EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE,
      EGL_OPENGL_BIT, EGL_NONE};
  EGLConfig config = nullptr;
  EGLint count = 0;
  require(eglChooseConfig(display, wanted, &config, 1, &count) && count == 1, "choose a config");
  eglBindAPI(EGL_OPENGL_API);
  EGLContext context = eglCreateContext(display, config, EGL_NO_CONTEXT, nullptr);
  require(context && eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context), "make a context");
  std::printf("%s: %s\n", glGetString(GL_VENDOR), glGetString(GL_RENDERER));
  std::fflush(stdout);
}

inline mjModel* load_model(const std::string& path, mjrRect viewport) {
  char error[256] = "";
  mjModel* model = mj_loadXML(path.c_str(), nullptr, error, sizeof error);
  require(model != nullptr, error);
  model->vis.global.offwidth = viewport.width;
  model->vis.global.offheight = viewport.height;
  return model;
}

struct Renderer {
  Renderer(const mjModel* model, mjrRect viewport)
      : model(model),
        data(mj_makeData(model)),
        viewport(viewport),
        rgb(size_t{3} * viewport.width * viewport.height),
        depth(rgb.size() / 3) {
    mj_forward(model, data);
    mjv_defaultScene(&scene);
    mjv_makeScene(model, &scene, 1000);
    mjr_defaultContext(&context);
    mjr_makeContext(model, &context, mjFONTSCALE_100);
    mjr_setBuffer(mjFB_OFFSCREEN, &context);
  }
  Renderer(const Renderer&) = delete;
  Renderer& operator=(const Renderer&) = delete;
  ~Renderer() {
    mjr_freeContext(&context);
    mjv_freeScene(&scene);
    mj_deleteData(data);
  }

  // With these flags besides the usual ones.
  void render(std::initializer_list<mjtRndFlag> flags = {}, mjtLabel labels = mjLABEL_NONE) {
    mjvCamera camera;
    mjv_defaultCamera(&camera);
    camera.lookat[2] = 0.42;
    camera.distance = 2;
    camera.azimuth = 100;
    camera.elevation = -14;
    mjvOption options;
    mjv_defaultOption(&options);
    options.label = labels;
    mjv_updateScene(model, data, &options, nullptr, &camera, mjCAT_ALL, &scene);
    for (const mjtRndFlag flag : flags) scene.flags[flag] = 1;
    mjr_render(viewport, &scene, &context);
    for (const mjtRndFlag flag : flags) scene.flags[flag] = 0;
  }

  void read() { mjr_readPixels(rgb.data(), depth.data(), viewport, &context); }

  void save(const std::string& path) {
    read();
    require(mjr_getError() == GL_NO_ERROR, "render " + path + " with no GL error");
    std::ofstream(path + ".rgb").write(reinterpret_cast<const char*>(rgb.data()), std::ssize(rgb));
    std::ofstream(path + ".depth").write(reinterpret_cast<const char*>(depth.data()), std::ssize(depth) * 4);
  }

  const mjModel* model;
  mjData* data;
  mjrRect viewport;
  mjvScene scene{};
  mjrContext context{};
  std::vector<unsigned char> rgb;
  std::vector<float> depth;
};
