#include "client.h"

#include <dlfcn.h>

#include <cstdio>
#include <cstdlib>
#include <string_view>

namespace paneless::bench {
namespace {

constexpr EGLenum kAnglePlatform = 0x3202;
constexpr EGLAttrib kAngleBackEnd = 0x3203;
constexpr EGLAttrib kAngleVulkan = 0x3450;
constexpr EGLAttrib kAngleNativePlatform = 0x348F;

EGLDisplay display = EGL_NO_DISPLAY;

void load_functions(const std::string& path) {
  void* library = dlopen(path.c_str(), RTLD_NOW);
  if (!library) fail(dlerror());
  const auto find = reinterpret_cast<PFNEGLGETPROCADDRESSPROC>(dlsym(library, "eglGetProcAddress"));
  if (!find) fail(dlerror());
#define LOAD(name) (name) = reinterpret_cast<decltype(name)>(find(#name));
  BENCH_FUNCTIONS(LOAD)
#undef LOAD
}

// The first device, as on servers: not every vendor has the surfaceless platform.
EGLDisplay find_display() {
  const char* platform = std::getenv("EGL_PLATFORM");
  const bool wants_surfaceless = platform && std::string_view(platform) == "surfaceless";
  EGLDeviceEXT device = nullptr;
  EGLint count = 0;
  if (!wants_surfaceless && eglQueryDevicesEXT && eglQueryDevicesEXT(1, &device, &count) && count == 1)
    return eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, device, nullptr);
  return eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, nullptr);
}

void attach_shader(GLuint program, GLenum type, const std::string& source) {
  const GLuint shader = glCreateShader(type);
  const char* text = source.c_str();
  glShaderSource(shader, 1, &text, nullptr);
  glCompileShader(shader);
  glAttachShader(program, shader);
  glDeleteShader(shader);
}

GLuint link_and_use(GLuint program) {
  glLinkProgram(program);
  GLint linked = GL_FALSE;
  glGetProgramiv(program, GL_LINK_STATUS, &linked);
  if (!linked) {
    char log[4096] = "";
    glGetProgramInfoLog(program, sizeof log, nullptr, log);
    fail(std::string("a program does not link: ") + log);
  }
  glUseProgram(program);
  return program;
}

}  // namespace

void fail(const std::string& reason) {
  std::fprintf(stderr, "%s\n", reason.c_str());
  std::_Exit(EXIT_FAILURE);
}

void open_display() {
  if (const char* folder = std::getenv("BENCH_ANGLE")) {
    load_functions(std::string(folder) + "/libEGL.so");
    const EGLAttrib attributes[] = {kAngleBackEnd, kAngleVulkan, kAngleNativePlatform,
                                    EGL_PLATFORM_SURFACELESS_MESA, EGL_NONE};
    display = eglGetPlatformDisplay(kAnglePlatform, EGL_DEFAULT_DISPLAY, attributes);
  } else {
    load_functions("libEGL.so.1");
    display = find_display();
  }
  if (!eglInitialize(display, nullptr, nullptr)) fail("cannot open a display");
}

EGLContext start_context(int major_version, int minor_version) {
  const EGLint attributes[] = {EGL_CONTEXT_MAJOR_VERSION, major_version, EGL_CONTEXT_MINOR_VERSION,
                               minor_version, EGL_NONE};
  EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, attributes);
  if (!context || !eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context))
    fail("cannot start a context");
  return context;
}

void start_desktop_context(Profile profile) {
  eglBindAPI(EGL_OPENGL_API);
  const bool is_core = profile == Profile::core;
  start_context(is_core ? 3 : 2, is_core ? 3 : 1);
  if (is_core) make_vertex_array();
}

void end_context(EGLContext context) {
  eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  eglDestroyContext(display, context);
}

GLuint make_versioned_program(const std::string& vertex_source, const std::string& fragment_source) {
  const GLuint program = glCreateProgram();
  attach_shader(program, GL_VERTEX_SHADER, vertex_source);
  attach_shader(program, GL_FRAGMENT_SHADER, fragment_source);
  glBindAttribLocation(program, 0, "position");
  glBindAttribLocation(program, 1, "normal");
  return link_and_use(program);
}

GLuint make_program(const std::string& vertex_source, const std::string& fragment_source) {
  return make_versioned_program(vertex_source, "precision highp float;\n" + fragment_source);
}

GLuint make_compute_program(const std::string& source) {
  const GLuint program = glCreateProgram();
  attach_shader(program, GL_COMPUTE_SHADER, source);
  return link_and_use(program);
}

GLuint make_filter(const std::string& body) {
  return make_program(
      R"(
      attribute vec2 position;
      varying vec2 uv;
      void main() { uv = position * 0.5 + 0.5; gl_Position = vec4(position, 0.0, 1.0); })",
      "varying vec2 uv; uniform highp sampler2D source; uniform vec4 value; void main() {" + body + "}");
}

GLuint make_pass(const std::string& source) {
  return make_versioned_program(R"(#version 330
      in vec2 position;
      out vec2 uv;
      void main() { uv = position * 0.5 + 0.5; gl_Position = vec4(position, 0.0, 1.0); })",
                                "#version 330\nin vec2 uv; out vec4 color;\n" + source);
}

GLuint make_buffer(GLenum target, size_t size, const void* data, GLenum usage) {
  GLuint buffer = 0;
  glGenBuffers(1, &buffer);
  glBindBuffer(target, buffer);
  glBufferData(target, static_cast<GLsizeiptr>(size), data, usage);
  return buffer;
}

GLuint make_vertex_array() {
  GLuint array = 0;
  glGenVertexArrays(1, &array);
  glBindVertexArray(array);
  return array;
}

GLuint make_texture(int width, int height, const void* texels, GLint format) {
  GLuint texture = 0;
  glGenTextures(1, &texture);
  glBindTexture(GL_TEXTURE_2D, texture);
  glTexImage2D(GL_TEXTURE_2D, 0, format, width, height, 0, GL_RGBA,
               format == GL_RGBA16F ? GL_FLOAT : GL_UNSIGNED_BYTE, texels);
  for (GLenum filter : {GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER})
    glTexParameteri(GL_TEXTURE_2D, filter, GL_NEAREST);
  for (GLenum wrap : {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T})
    glTexParameteri(GL_TEXTURE_2D, wrap, GL_CLAMP_TO_EDGE);
  return texture;
}

GLuint make_framebuffer(GLuint texture, int width, int height) {
  GLuint framebuffer = 0;
  glGenFramebuffers(1, &framebuffer);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
  glViewport(0, 0, width, height);
  return framebuffer;
}

void make_target(int width, int height) {
  make_framebuffer(make_texture(width, height), width, height);
  glBindTexture(GL_TEXTURE_2D, 0);
}

void attach_depth(GLenum format, int width, int height) {
  GLuint depth = 0;
  glGenRenderbuffers(1, &depth);
  glBindRenderbuffer(GL_RENDERBUFFER, depth);
  glRenderbufferStorage(GL_RENDERBUFFER, format, width, height);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, depth);
  glEnable(GL_DEPTH_TEST);
}

std::vector<GLuint> grid_indices(int columns, int rows) {
  std::vector<GLuint> indices;
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      for (int corner : {0, 1, columns + 1, 1, columns + 2, columns + 1})
        indices.push_back(row * (columns + 1) + column + corner);
    }
  }
  return indices;
}

void bind_triangle(const float (&corners)[6], GLenum usage) {
  make_buffer(GL_ARRAY_BUFFER, sizeof corners, corners, usage);
  glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, nullptr);
  glEnableVertexAttribArray(0);
}

void bind_full_screen_triangle() {
  bind_triangle({-1, -1, 3, -1, -1, 3});
}

void draw_triangle() {
  glDrawArrays(GL_TRIANGLES, 0, 3);
}

Pixels make_noise(size_t size, uint32_t seed) {
  Pixels noise(size);
  for (uint8_t& byte : noise) {
    seed = seed * 1664525 + 1013904223;
    byte = seed >> 24;
  }
  return noise;
}

void append_pixels(Pixels& pixels, int width, int height) {
  const size_t start = pixels.size();
  pixels.resize(start + size_t{4} * width * height);
  glReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, &pixels[start]);
}

}  // namespace paneless::bench
