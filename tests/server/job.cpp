#include "job.h"

namespace paneless::test {
namespace {

constexpr int kSize = 32;

GLuint build_program(int variety) {
  const std::string fragment =
      "precision mediump float; uniform sampler2D source; uniform float never;"
      "void main() { gl_FragColor = texture2D(source, vec2(0.5)) + never * " +
      std::to_string(variety) + ".0; }";
  const GLuint program = glCreateProgram();
  for (const auto& [type, source] :
       {std::pair{GL_VERTEX_SHADER, "attribute vec4 p; void main() { gl_Position = p; }"},
        std::pair{GL_FRAGMENT_SHADER, fragment.c_str()}}) {
    const GLuint shader = glCreateShader(type);
    glShaderSource(shader, 1, &source, nullptr);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glDeleteShader(shader);
  }
  glLinkProgram(program);
  return program;
}

}  // namespace

EGLContext create_context(EGLDisplay display, EGLContext share, bool robust) {
  const EGLint attributes[] = {EGL_CONTEXT_MAJOR_VERSION, 2, EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY,
                               robust ? EGL_LOSE_CONTEXT_ON_RESET : EGL_NO_RESET_NOTIFICATION, EGL_NONE};
  return eglCreateContext(display, EGL_NO_CONFIG_KHR, share, attributes);
}

void destroy_current_context(EGLDisplay display) {
  eglDestroyContext(display, eglGetCurrentContext());
  eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
}

Rgba run_job(Rgba color, int variety) {
  GLuint textures[2]{};
  GLuint framebuffer = 0;
  GLuint buffer = 0;
  glGenTextures(2, textures);
  glBindTexture(GL_TEXTURE_2D, textures[0]);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, kSize, kSize, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  glGenFramebuffers(1, &framebuffer);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, textures[0], 0);
  glViewport(0, 0, kSize, kSize);
  glClear(GL_COLOR_BUFFER_BIT);

  const Rgba texels[] = {color, color, color, color};
  glBindTexture(GL_TEXTURE_2D, textures[1]);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
  glGenerateMipmap(GL_TEXTURE_2D);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);

  const float corners[] = {-1, -1, 3, -1, -1, 3};
  glGenBuffers(1, &buffer);
  glBindBuffer(GL_ARRAY_BUFFER, buffer);
  glBufferData(GL_ARRAY_BUFFER, sizeof corners, corners, GL_STATIC_DRAW);
  glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, nullptr);
  glEnableVertexAttribArray(0);
  const GLuint program = build_program(variety);
  glUseProgram(program);
  glDrawArrays(GL_TRIANGLES, 0, 3);
  Rgba pixel;
  glReadPixels(kSize / 2, kSize / 2, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);

  glUseProgram(0);
  glDeleteProgram(program);
  glDeleteBuffers(1, &buffer);
  glDeleteFramebuffers(1, &framebuffer);
  glDeleteTextures(2, textures);
  return pixel;
}

}  // namespace paneless::test
