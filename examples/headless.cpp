#include "headless.h"

#include <EGL/eglext.h>

#include <cstdio>
#include <cstdlib>

namespace {

std::string hex(unsigned code) {
  char text[16];
  std::snprintf(text, sizeof text, "0x%04x", code);
  return text;
}

[[noreturn]] void fail_egl(const std::string& step) {
  fail("cannot " + step + " (EGL error " + hex(eglGetError()) + "); PANELESS_LOG=info may say why");
}

}  // namespace

HeadlessContext::HeadlessContext(int major_version, int minor_version) {
  display_ = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, nullptr);
  if (!eglInitialize(display_, nullptr, nullptr)) fail_egl("open a display");
  const EGLint attributes[] = {EGL_CONTEXT_MAJOR_VERSION, major_version, EGL_CONTEXT_MINOR_VERSION,
                               minor_version, EGL_NONE};
  context_ = eglCreateContext(display_, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, attributes);
  if (context_ == EGL_NO_CONTEXT) fail_egl("create a context");
  if (!eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, context_))
    fail_egl("make the context current");
  std::printf("%s: %s on %s\n", eglQueryString(display_, EGL_VENDOR), glGetString(GL_VERSION),
              glGetString(GL_RENDERER));
}

HeadlessContext::~HeadlessContext() {
  eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  eglDestroyContext(display_, context_);
  eglTerminate(display_);
}

GLuint make_program(std::initializer_list<ShaderSource> shaders,
                    std::initializer_list<const char*> attributes) {
  const GLuint program = glCreateProgram();
  char log[4096] = "";
  GLint succeeded = GL_FALSE;
  for (const ShaderSource& source : shaders) {
    const GLuint shader = glCreateShader(source.type);
    glShaderSource(shader, 1, &source.text, nullptr);
    glCompileShader(shader);
    glGetShaderiv(shader, GL_COMPILE_STATUS, &succeeded);
    glGetShaderInfoLog(shader, sizeof log, nullptr, log);
    if (!succeeded) fail(std::string("a shader does not compile: ") + log);
    glAttachShader(program, shader);
    glDeleteShader(shader);
  }
  GLuint location = 0;
  for (const char* name : attributes) glBindAttribLocation(program, location++, name);
  glLinkProgram(program);
  glGetProgramiv(program, GL_LINK_STATUS, &succeeded);
  glGetProgramInfoLog(program, sizeof log, nullptr, log);
  if (!succeeded) fail(std::string("a program does not link: ") + log);
  return program;
}

GLuint make_texture(int width, int height, GLenum format, GLenum type, GLint filter, const void* texels) {
  GLuint texture = 0;
  glGenTextures(1, &texture);
  glBindTexture(GL_TEXTURE_2D, texture);
  glTexImage2D(GL_TEXTURE_2D, 0, static_cast<GLint>(format), width, height, 0, format, type, texels);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, filter);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, filter);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
  return texture;
}

GLuint make_framebuffer(GLuint color, GLuint depth) {
  GLuint framebuffer = 0;
  glGenFramebuffers(1, &framebuffer);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, color, 0);
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, depth, 0);
  const GLenum status = glCheckFramebufferStatus(GL_FRAMEBUFFER);
  if (status != GL_FRAMEBUFFER_COMPLETE) fail("a framebuffer is incomplete: " + hex(status));
  return framebuffer;
}

void fail(const std::string& reason) {
  std::fprintf(stderr, "%s\n", reason.c_str());
  std::exit(EXIT_FAILURE);
}

void fail_on_gl_error() {
  if (const GLenum error = glGetError()) fail("GL error " + hex(error));
}
