#pragma once

#include <string>
#include <vector>

#include "support/test.h"

namespace paneless::test {

// An attribute list that need not be ended with EGL_NONE.
using List = std::vector<EGLint>;
List ended(List list);

// The surfaceless display, initialized. Its end releases the thread and destroys all that the test made.
class Display {
 public:
  Display() : handle_(open_display()) {}
  explicit Display(EGLDisplay handle);
  Display(const Display&) = delete;
  Display& operator=(const Display&) = delete;
  ~Display();

  operator EGLDisplay() const { return handle_; }

  // Asks for pbuffers and OpenGL ES 2 besides.
  std::vector<EGLConfig> choose(List attributes) const;
  // The first config with exactly these colour bits that also has `more`.
  EGLConfig config(int red = 8, int green = 8, int blue = 8, int alpha = 8, const List& more = {}) const;
  EGLContext context(EGLConfig config = EGL_NO_CONFIG_KHR, EGLContext share = EGL_NO_CONTEXT) const;
  EGLSurface pbuffer(EGLConfig config, int width = 4, int height = 4, List more = {}) const;
  void bind(EGLContext context, EGLSurface surface = EGL_NO_SURFACE) const;

  EGLint config_attribute(EGLConfig config, EGLint name) const;
  EGLint context_attribute(EGLContext context, EGLint name) const;
  EGLint surface_attribute(EGLSurface surface, EGLint name) const;

 private:
  EGLDisplay handle_;
};

// A handle that names nothing and cannot be read through.
inline void* const kGarbage = reinterpret_cast<void*>(0xDEAD0);

inline EGLClientBuffer client_buffer(GLuint name) {
  return reinterpret_cast<EGLClientBuffer>(uintptr_t{name});
}

// Leaves a new texture bound, with nearest filtering.
GLuint texture_from(EGLImage image, GLenum target = GL_TEXTURE_2D);
// Fills the viewport with the texture that is bound to unit 0.
void draw_texture(GLenum target = GL_TEXTURE_2D);

// Collects the sentences of EGL_KHR_debug while it lives.
struct DebugMessages {
  struct Message {
    EGLenum error;
    std::string command;
    EGLLabelKHR thread;
    EGLLabelKHR object;
    std::string text;
  };

  DebugMessages();
  ~DebugMessages();
  static std::string last_text() { return all.empty() ? "" : all.back().text; }
  static bool mention(const std::string& words) { return last_text().find(words) != std::string::npos; }

  static inline std::vector<Message> all;
};

}  // namespace paneless::test
