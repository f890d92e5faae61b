#pragma once

#include <string>
#include <string_view>

#include "support/api.h"

namespace paneless::test {

// The surfaceless platform's display, initialized.
EGLDisplay open_display();

enum class Target {
  framebuffer,  // A configless, surfaceless context with a framebuffer object bound.
  pbuffer,
  none,  // Configless and surfaceless, with nothing to draw to.
};

struct ContextOptions {
  int width = 16;
  int height = 16;
  bool depth_stencil = false;  // 24 and 8 bits, cleared to 1 and 0.
  Target target = Target::framebuffer;
  bool debug = false;
  EGLContext share = EGL_NO_CONTEXT;
  int major_version = 2;  // 1 needs another target than a framebuffer.
  bool desktop = false;   // The core profile, with a vertex array bound. See has_desktop_gl().
  bool compat = false;    // The compatibility profile, asked for with no version.
};

// A current context whose RGBA8 target is cleared to kBlank and fills the viewport. Its objects end with it,
// so tests need not delete them. A GL error that nobody read fails the test.
class Context {
 public:
  explicit Context(const ContextOptions& options = {});
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;
  ~Context();

  void make_current() const;
  EGLDisplay display() const { return display_; }
  EGLContext handle() const { return context_; }
  EGLSurface surface() const { return surface_; }
  GLuint framebuffer() const { return framebuffer_; }

 private:
  EGLDisplay display_;
  EGLContext context_ = EGL_NO_CONTEXT;
  EGLSurface surface_ = EGL_NO_SURFACE;
  GLuint framebuffer_ = 0;
};

// Whether the default device serves the core profile.
bool has_desktop_gl();
// Of the current context, as in 20, 32 or 46.
int gl_version();
bool has_gl_extension(std::string_view name);
bool has_egl_extension(EGLDisplay display, std::string_view name);
GLint get_integer(GLenum name);

// The name of a GL or EGL error.
std::string error_name(GLenum error);

}  // namespace paneless::test
