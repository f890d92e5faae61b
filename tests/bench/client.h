// A small GL client whose library is chosen at run time.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "functions.h"

namespace paneless::bench {

using Pixels = std::vector<uint8_t>;

[[noreturn]] void fail(const std::string& reason);

// Loads libglvnd, or ANGLE if $BENCH_ANGLE names its folder, and initializes a display.
void open_display();

// Makes a surfaceless, configless context current.
EGLContext start_context(int major_version = 2, int minor_version = 0);
// The same for desktop GL, with a vertex array bound in the core profile.
enum class Profile : bool { compatibility, core };
void start_desktop_context(Profile profile);
void end_context(EGLContext context);

// The shaders have their own #version.
GLuint make_versioned_program(const std::string& vertex_source, const std::string& fragment_source);
// Attribute 0 is `position` and 1 is `normal`. The new program is current.
GLuint make_program(const std::string& vertex_source, const std::string& fragment_source);
GLuint make_compute_program(const std::string& source);
// A program for the full-screen triangle, from the body of a fragment shader with `uv`, `source` and `value`.
GLuint make_filter(const std::string& body);
// The same in GLSL 3.30, from the functions of a fragment shader that reads `uv` and writes `color`.
GLuint make_pass(const std::string& source);

// These leave the new object bound.
GLuint make_buffer(GLenum target, size_t size, const void* data, GLenum usage = GL_STATIC_DRAW);
GLuint make_vertex_array();
// The texels are bytes, or floats for GL_RGBA16F.
GLuint make_texture(int width, int height, const void* texels = nullptr, GLint format = GL_RGBA);
// These also set the viewport.
GLuint make_framebuffer(GLuint texture, int width, int height);
void make_target(int width, int height);
// Gives the bound framebuffer a depth buffer, and turns the depth test on.
void attach_depth(GLenum format, int width, int height);

// Two triangles for each cell of a grid whose vertices are stored row by row.
std::vector<GLuint> grid_indices(int columns, int rows);

// Feeds attribute 0 with a triangle's corners.
void bind_triangle(const float (&corners)[6], GLenum usage = GL_STATIC_DRAW);
void bind_full_screen_triangle();
void draw_triangle();

// The same bytes for the same seed.
Pixels make_noise(size_t size, uint32_t seed);
// Appends the lower left corner of the target.
void append_pixels(Pixels& pixels, int width, int height);

}  // namespace paneless::bench
