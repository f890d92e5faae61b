// What the examples share: a context with no window, and programs.
#pragma once

#include <EGL/egl.h>
#include <GLES3/gl31.h>

#include <initializer_list>
#include <string>

// A current OpenGL ES context that has neither a surface nor a config. Its objects end with it.
class HeadlessContext {
 public:
  HeadlessContext(int major_version, int minor_version);
  HeadlessContext(const HeadlessContext&) = delete;
  HeadlessContext& operator=(const HeadlessContext&) = delete;
  ~HeadlessContext();

 private:
  EGLDisplay display_;
  EGLContext context_;
};

struct ShaderSource {
  GLenum type;
  const char* text;
};

// Links the shaders, with `attributes` at locations 0, 1 and so on.
GLuint make_program(std::initializer_list<ShaderSource> shaders,
                    std::initializer_list<const char*> attributes = {});

// Makes and binds a texture with one level, filtered with `filter` and clamped.
GLuint make_texture(int width, int height, GLenum format, GLenum type, GLint filter,
                    const void* texels = nullptr);

// Makes and binds a framebuffer. Either texture may be 0.
GLuint make_framebuffer(GLuint color, GLuint depth = 0);

// Prints the reason and exits.
[[noreturn]] void fail(const std::string& reason);
void fail_on_gl_error();
