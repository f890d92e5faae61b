// The EGL and GL functions that the workloads call. In this namespace their names are pointers, which hide
// the headers' declarations.
#pragma once

#define EGL_EGLEXT_PROTOTYPES
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>

// clang-format off
#define BENCH_FUNCTIONS(X) \
  X(eglCreateContext) X(eglDestroyContext) X(eglGetPlatformDisplay) X(eglInitialize) X(eglMakeCurrent) \
  X(glAttachShader) X(glBindAttribLocation) X(glBindBuffer) X(glBindBufferBase) X(glBindFramebuffer) \
  X(glBindRenderbuffer) X(glBindTexture) X(glBlendFunc) X(glBufferData) X(glBufferSubData) X(glClear) \
  X(glCompileShader) X(glCreateProgram) X(glCreateShader) X(glDeleteShader) X(glDisable) \
  X(glDispatchCompute) X(glDrawArrays) X(glDrawElements) X(glEnable) X(glEnableVertexAttribArray) \
  X(glFinish) X(glFramebufferRenderbuffer) X(glFramebufferTexture2D) X(glGenBuffers) X(glGenFramebuffers) \
  X(glGenRenderbuffers) X(glGenTextures) X(glGetError) X(glGetProgramInfoLog) X(glGetProgramiv) \
  X(glGetString) X(glGetUniformLocation) X(glLinkProgram) X(glMapBufferRange) X(glMemoryBarrier) \
  X(glReadPixels) X(glRenderbufferStorage) X(glShaderSource) X(glTexImage2D) X(glTexParameteri) \
  X(glTexSubImage2D) X(glUniform4f) X(glUniformMatrix4fv) X(glUseProgram) X(glVertexAttribPointer) \
  X(glViewport) X(glGetShaderiv) X(eglBindAPI) X(glBeginQuery) X(glEndQuery) X(glGenQueries) \
  X(glGenVertexArrays) X(glBindVertexArray) X(glBegin) X(glEnd) X(glColor3ub) \
  X(glVertex2f) X(glNewList) X(glEndList) X(glCallList) X(glGenLists) X(glLoadIdentity) X(glTranslatef) \
  X(eglQueryDevicesEXT) X(glActiveTexture) X(glBindImageTexture) X(glClearColor) X(glDrawBuffer) \
  X(glGenerateMipmap) X(glGetIntegerv) X(glReadBuffer) X(glTexStorage2D) X(glUniform1f) X(glUniform1i) \
  X(glUniform2f) X(glUniform3f) X(glPushAttrib) X(glPopAttrib) X(glIsEnabled) X(glMultiDrawElements) \
  X(glBeginConditionalRender) X(glEndConditionalRender) X(glBindBufferRange) X(glMaterialfv) X(glScissor) \
  X(glSelectBuffer) X(glRenderMode) X(glPushName) X(glLoadName) X(glDeleteTextures) X(glDrawPixels) \
  X(glDrawArraysIndirect) X(glWindowPos2i) X(glBitmap) X(glDeleteBuffers) X(glUnmapBuffer) \
  X(glCopyTexSubImage2D) X(glGetQueryObjectuiv) X(glPixelStorei)
// clang-format on

namespace paneless::bench {

// NOLINTNEXTLINE(bugprone-macro-parentheses)
#define BENCH_DECLARE(name) inline decltype(&::name) name;
BENCH_FUNCTIONS(BENCH_DECLARE)
#undef BENCH_DECLARE

}  // namespace paneless::bench
