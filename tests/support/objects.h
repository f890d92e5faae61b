// Short ways to make GL objects in the current context. Each ends the test, with the log, if it fails.
#pragma once

#include <string>
#include <vector>

#include "support/api.h"
#include "support/pixels.h"

namespace paneless::test {

// Attaches a newly compiled shader.
void attach_shader(GLuint program, GLenum type, const std::string& source);
// Links, with the attribute `position` at location 0, and makes the program current.
GLuint link_and_use(GLuint program);
std::string shader_log(GLuint shader);
std::string program_log(GLuint program);

GLuint use_program(const std::string& vertex_source, const std::string& fragment_source);
GLuint use_compute_program(const std::string& source);
// Adds a vertex shader of the same version, whose `vec2 uv` runs from 0 to 1 across the viewport.
GLuint use_fragment_shader(const std::string& source);
// A program that draws `position` in its `uniform vec4 color`, with points of one pixel.
GLuint use_color(Rgba color);
// Sets `color` in the current program.
void set_color(Rgba color);
// The location of an active uniform of the current program.
GLint uniform(const char* name);

// Draws a rectangle, in normalized device coordinates, from a client array at attribute 0, which it leaves
// disabled. Counter-clockwise.
void draw_quad(float left = -1, float bottom = -1, float right = 1, float top = 1, float z = 0);
void clear_to(Rgba color);

// These leave the new object bound.
GLuint make_buffer(GLenum target, size_t size, const void* data, GLenum usage = GL_STATIC_DRAW);
template <class Element>
GLuint make_buffer(GLenum target, const std::vector<Element>& data, GLenum usage = GL_STATIC_DRAW) {
  return make_buffer(target, data.size() * sizeof(Element), data.data(), usage);
}
// RGBA8, nearest, clamped; bottom row first, or no texels for undefined contents.
GLuint make_texture(int width, int height, const std::vector<Rgba>& texels = {});
// On RGBA8 and, if asked, D24S8 renderbuffers. It does not set the viewport.
GLuint make_framebuffer(int width, int height, bool depth_stencil = false);
GLuint make_framebuffer_on(GLuint texture);

// The first `count` elements of the buffer bound to `target`. Needs ES 3.0.
void read_buffer(GLenum target, size_t size, void* data);
template <class Element>
std::vector<Element> read_buffer(GLenum target, size_t count) {
  std::vector<Element> data(count);
  read_buffer(target, count * sizeof(Element), data.data());
  return data;
}

}  // namespace paneless::test
