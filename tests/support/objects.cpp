#include "support/objects.h"

#include <cstring>

#include "support/catch.h"
#include "support/context.h"

namespace paneless::test {
namespace {

constexpr GLsizei kLongestLog = 16384;

std::string read_log(PFNGLGETSHADERINFOLOGPROC get_log, GLuint object) {
  std::string log(kLongestLog, '\0');
  GLsizei length = 0;
  get_log(object, kLongestLog, &length, log.data());
  log.resize(length);
  return log;
}

std::string vertex_shader_for(const std::string& fragment_source) {
  std::string head = "attribute vec4 position; varying vec2 uv;";
  if (fragment_source.starts_with("#version 100")) head.insert(0, "#version 100\n");
  for (const std::string version : {"#version 300 es", "#version 310 es", "#version 320 es"}) {
    if (fragment_source.find(version) != std::string::npos)
      head = version + "\nin vec4 position; out vec2 uv;";
  }
  return head + "void main() { gl_Position = position; gl_PointSize = 1.0; uv = position.xy * 0.5 + 0.5; }";
}

GLuint make_renderbuffer(GLenum format, int width, int height) {
  GLuint renderbuffer = 0;
  glGenRenderbuffers(1, &renderbuffer);
  glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
  glRenderbufferStorage(GL_RENDERBUFFER, format, width, height);
  glBindRenderbuffer(GL_RENDERBUFFER, 0);
  return renderbuffer;
}

GLuint bind_new_framebuffer() {
  GLuint framebuffer = 0;
  glGenFramebuffers(1, &framebuffer);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  return framebuffer;
}

}  // namespace

std::string shader_log(GLuint shader) {
  return read_log(glGetShaderInfoLog, shader);
}

std::string program_log(GLuint program) {
  return read_log(glGetProgramInfoLog, program);
}

void attach_shader(GLuint program, GLenum type, const std::string& source) {
  const GLuint shader = glCreateShader(type);
  const char* text = source.c_str();
  glShaderSource(shader, 1, &text, nullptr);
  glCompileShader(shader);
  GLint compiled = GL_FALSE;
  glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
  if (!compiled) FAIL("the shader does not compile:\n" << shader_log(shader) << "\n" << source);
  glAttachShader(program, shader);
  glDeleteShader(shader);
}

GLuint link_and_use(GLuint program) {
  glBindAttribLocation(program, 0, "position");
  glLinkProgram(program);
  GLint linked = GL_FALSE;
  glGetProgramiv(program, GL_LINK_STATUS, &linked);
  if (!linked) FAIL("the program does not link:\n" << program_log(program));
  glUseProgram(program);
  return program;
}

GLuint use_program(const std::string& vertex_source, const std::string& fragment_source) {
  const GLuint program = glCreateProgram();
  attach_shader(program, GL_VERTEX_SHADER, vertex_source);
  attach_shader(program, GL_FRAGMENT_SHADER, fragment_source);
  return link_and_use(program);
}

GLuint use_compute_program(const std::string& source) {
  const GLuint program = glCreateProgram();
  attach_shader(program, GL_COMPUTE_SHADER, source);
  return link_and_use(program);
}

GLuint use_fragment_shader(const std::string& source) {
  return use_program(vertex_shader_for(source), source);
}

GLuint use_color(Rgba color) {
  const GLuint program =
      use_fragment_shader("#version 100\nuniform highp vec4 color; void main() { gl_FragColor = color; }");
  set_color(color);
  return program;
}

void set_color(Rgba color) {
  glUniform4fv(uniform("color"), 1, color.normalized().data());
}

GLint uniform(const char* name) {
  const GLint location = glGetUniformLocation(get_integer(GL_CURRENT_PROGRAM), name);
  if (location < 0) FAIL("the current program has no active uniform " << name);
  return location;
}

void draw_quad(float left, float bottom, float right, float top, float z) {
  const float corners[] = {left, bottom, z, right, bottom, z, left, top, z, right, top, z};
  const GLint bound_buffer = get_integer(GL_ARRAY_BUFFER_BINDING);
  glBindBuffer(GL_ARRAY_BUFFER, 0);
  // The core profile has no client arrays.
  const bool is_desktop = *glGetString(GL_VERSION) != 'O';
  if (is_desktop) make_buffer(GL_ARRAY_BUFFER, sizeof corners, corners);
  glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 0, is_desktop ? nullptr : corners);
  glBindBuffer(GL_ARRAY_BUFFER, bound_buffer);
  glEnableVertexAttribArray(0);
  glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
  glDisableVertexAttribArray(0);
}

void clear_to(Rgba color) {
  const auto [red, green, blue, alpha] = color.normalized();
  glClearColor(red, green, blue, alpha);
  glClear(GL_COLOR_BUFFER_BIT);
}

GLuint make_buffer(GLenum target, size_t size, const void* data, GLenum usage) {
  GLuint buffer = 0;
  glGenBuffers(1, &buffer);
  glBindBuffer(target, buffer);
  glBufferData(target, static_cast<GLsizeiptr>(size), data, usage);
  return buffer;
}

GLuint make_texture(int width, int height, const std::vector<Rgba>& texels) {
  if (!texels.empty()) REQUIRE(static_cast<int>(texels.size()) == width * height);
  GLuint texture = 0;
  glGenTextures(1, &texture);
  glBindTexture(GL_TEXTURE_2D, texture);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE,
               texels.empty() ? nullptr : texels.data());
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
  return texture;
}

GLuint make_framebuffer(int width, int height, bool depth_stencil) {
  const GLuint framebuffer = bind_new_framebuffer();
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER,
                            make_renderbuffer(GL_RGBA8, width, height));
  if (depth_stencil) {
    const GLuint both = make_renderbuffer(GL_DEPTH24_STENCIL8, width, height);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, both);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, GL_RENDERBUFFER, both);
  }
  REQUIRE(glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE);
  return framebuffer;
}

GLuint make_framebuffer_on(GLuint texture) {
  const GLuint framebuffer = bind_new_framebuffer();
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
  REQUIRE(glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE);
  return framebuffer;
}

void read_buffer(GLenum target, size_t size, void* data) {
  const void* mapped = glMapBufferRange(target, 0, static_cast<GLsizeiptr>(size), GL_MAP_READ_BIT);
  REQUIRE(mapped != nullptr);
  std::memcpy(data, mapped, size);
  REQUIRE(glUnmapBuffer(target));
}

}  // namespace paneless::test
