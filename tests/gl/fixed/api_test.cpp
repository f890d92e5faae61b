// Contexts, queries and errors of OpenGL ES 1.1.
#include "gl/fixed/fixture.h"

namespace paneless::test {
namespace {

std::string last_message() {
  std::string last;
  char text[1024];
  while (GL_PROC(glGetDebugMessageLogKHR)(1, sizeof text, nullptr, nullptr, nullptr, nullptr, nullptr, text))
    last = text;
  return last;
}

TEST_CASE("EGL's defaults give a config and a context of ES 1.1") {
  EGLDisplay display = open_display();
  const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_NONE};
  EGLConfig config = nullptr;
  EGLint count = 0;
  REQUIRE(eglChooseConfig(display, wanted, &config, 1, &count));
  REQUIRE(count == 1);
  EGLContext context = eglCreateContext(display, config, EGL_NO_CONTEXT, nullptr);
  REQUIRE(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context));
  CHECK(std::string(reinterpret_cast<const char*>(glGetString(GL_VERSION))).starts_with("OpenGL ES-CM 1.1 "));
  EGLint version = 0;
  eglQueryContext(display, context, EGL_CONTEXT_CLIENT_VERSION, &version);
  CHECK(version == 1);
  eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  eglDestroyContext(display, context);
}

TEST_CASE("a surfaceless context of ES 1.1 draws only to a framebuffer object") {
  const Context gl({.target = Target::none, .major_version = 1});
  CHECK(has_gl_extension("GL_OES_surfaceless_context"));
  CHECK(Es1::get_floats(GL_VIEWPORT, 4) == Floats{0, 0, 0, 0});
  CHECK(Es1::get_floats(GL_SCISSOR_BOX, 4) == Floats{0, 0, 0, 0});
  const auto status = [] { return GL_PROC(glCheckFramebufferStatusOES)(GL_FRAMEBUFFER_OES); };
  CHECK(status() == GL_FRAMEBUFFER_UNDEFINED_OES);
  CHECK_GL_ERROR(glClear(GL_COLOR_BUFFER_BIT), GL_INVALID_FRAMEBUFFER_OPERATION);
  CHECK_GL_ERROR(Es1::draw_square(), GL_INVALID_FRAMEBUFFER_OPERATION);
  CHECK_GL_ERROR(GL_PROC(glDrawTexiOES)(0, 0, 0, 1, 1), GL_INVALID_FRAMEBUFFER_OPERATION);
  CHECK_GL_ERROR(read_pixel(0, 0), GL_INVALID_FRAMEBUFFER_OPERATION);
  CHECK_GL_ERROR(glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 0, 0, 1, 1, 0),
                 GL_INVALID_FRAMEBUFFER_OPERATION);

  GL_PROC(glBindFramebufferOES)(GL_FRAMEBUFFER_OES, 1);
  GL_PROC(glBindRenderbufferOES)(GL_RENDERBUFFER_OES, 1);
  GL_PROC(glRenderbufferStorageOES)(GL_RENDERBUFFER_OES, GL_RGBA8_OES, 4, 4);
  GL_PROC(glFramebufferRenderbufferOES)(GL_FRAMEBUFFER_OES, GL_COLOR_ATTACHMENT0_OES, GL_RENDERBUFFER_OES, 1);
  CHECK(status() == GL_FRAMEBUFFER_COMPLETE_OES);
  glViewport(0, 0, 4, 4);
  Es1::draw_square();
  CHECK(viewport_is(kWhite));
  GL_PROC(glBindFramebufferOES)(GL_FRAMEBUFFER_OES, 0);
  CHECK(status() == GL_FRAMEBUFFER_UNDEFINED_OES);
}

TEST_CASE_METHOD(Es1, "ES 1.1 refuses the functions and enums of ES 2.0") {
  CHECK_GL_ERROR(glCreateProgram(), GL_INVALID_OPERATION);
  CHECK(last_message().find("glCreateProgram") != std::string::npos);
  CHECK_GL_ERROR(glBindFramebuffer(GL_FRAMEBUFFER, 0), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glEnableVertexAttribArray(0), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glGetString(GL_SHADING_LANGUAGE_VERSION), GL_INVALID_ENUM);
  CHECK_GL_ERROR(get_integer(GL_MAX_VERTEX_ATTRIBS), GL_INVALID_ENUM);
  CHECK_GL_ERROR(get_integer(GL_STENCIL_BACK_FUNC), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glBlendFunc(GL_CONSTANT_COLOR, GL_ONE), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glBlendFunc(GL_SRC_COLOR, GL_ONE), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glActiveTexture(GL_TEXTURE4), GL_INVALID_ENUM);
}

TEST_CASE("ES 2.0 refuses the functions and enums of ES 1.1") {
  const Context gl;
  CHECK_GL_ERROR(glLoadIdentity(), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glClearColorx(0, 0, 0, 0), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(GL_PROC(glDrawTexiOES)(0, 0, 0, 1, 1), GL_INVALID_OPERATION);
  for (const GLenum name : {GL_LIGHTING, GL_TEXTURE_2D, GL_TEXTURE_EXTERNAL_OES, GL_VERTEX_ARRAY}) {
    CHECK_GL_ERROR(glEnable(name), GL_INVALID_ENUM);
    CHECK_GL_ERROR(glIsEnabled(name), GL_INVALID_ENUM);
  }
  CHECK_GL_ERROR(get_integer(GL_MATRIX_MODE), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE), GL_INVALID_ENUM);
}

TEST_CASE_METHOD(Es1, "bad fixed-function arguments get their error, and change nothing") {
  const Floats ones(16, 1);
  CHECK_GL_ERROR(glMatrixMode(GL_COLOR), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glOrthof(0, 1, 2, 2, 0, 1), GL_INVALID_VALUE);
  CHECK(last_message().find("no height") != std::string::npos);
  CHECK_GL_ERROR(glFrustumf(0, 1, 0, 1, 0, 1), GL_INVALID_VALUE);
  CHECK_GL_ERROR(glLoadMatrixf(nullptr), GL_INVALID_VALUE);
  CHECK_GL_ERROR(glClipPlanef(GL_CLIP_PLANE0 + 6, ones.data()), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glLightfv(GL_LIGHT0 + 8, GL_AMBIENT, ones.data()), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glLightf(GL_LIGHT0, GL_POSITION, 1), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 91), GL_INVALID_VALUE);
  CHECK_GL_ERROR(glLightx(GL_LIGHT0, GL_LINEAR_ATTENUATION, -1), GL_INVALID_VALUE);
  CHECK_GL_ERROR(glMaterialfv(GL_FRONT, GL_AMBIENT, ones.data()), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glMaterialf(GL_FRONT_AND_BACK, GL_SHININESS, 129), GL_INVALID_VALUE);
  CHECK_GL_ERROR(glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_ALPHA, GL_DOT3_RGB), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glTexEnvi(GL_TEXTURE_ENV, GL_OPERAND0_ALPHA, GL_SRC_COLOR), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glTexEnvi(GL_TEXTURE_ENV, GL_COORD_REPLACE_OES, 1), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glTexEnvf(GL_TEXTURE_ENV, GL_RGB_SCALE, 3), GL_INVALID_VALUE);
  CHECK_GL_ERROR(glFogf(GL_FOG_DENSITY, -1), GL_INVALID_VALUE);
  CHECK_GL_ERROR(glPointSize(0), GL_INVALID_VALUE);
  CHECK_GL_ERROR(glLogicOp(GL_ADD), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glEnable(GL_VERTEX_ARRAY), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glEnableClientState(GL_LIGHTING), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glColorPointer(3, GL_FLOAT, 0, nullptr), GL_INVALID_VALUE);
  CHECK_GL_ERROR(glVertexPointer(2, GL_UNSIGNED_BYTE, 0, nullptr), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glNormalPointer(GL_FLOAT, -1, nullptr), GL_INVALID_VALUE);
  CHECK_GL_ERROR(GL_PROC(glDrawTexiOES)(0, 0, 0, 0, 1), GL_INVALID_VALUE);
  draw_square();
  CHECK(viewport_is(kWhite));
}

TEST_CASE_METHOD(Es1, "each matrix stack has its ends") {
  const auto [mode, depth, deepest] = GENERATE(table<GLenum, GLenum, GLenum>(
      {{GL_MODELVIEW, GL_MODELVIEW_STACK_DEPTH, GL_MAX_MODELVIEW_STACK_DEPTH},
       {GL_PROJECTION, GL_PROJECTION_STACK_DEPTH, GL_MAX_PROJECTION_STACK_DEPTH},
       {GL_TEXTURE, GL_TEXTURE_STACK_DEPTH, GL_MAX_TEXTURE_STACK_DEPTH}}));
  glMatrixMode(mode);
  CHECK_GL_ERROR(glPopMatrix(), GL_STACK_UNDERFLOW);
  CHECK(last_message().find("only one matrix") != std::string::npos);
  for (GLint i = 1; i < get_integer(deepest); ++i) glPushMatrix();
  CHECK_GL_ERROR(glPushMatrix(), GL_STACK_OVERFLOW);
  CHECK(get_integer(depth) == 32);
}

TEST_CASE_METHOD(Es1, "the state starts as the tables of ES 1.1 say") {
  const std::pair<GLenum, Floats> initial[] = {{GL_CURRENT_COLOR, {1, 1, 1, 1}},
                                               {GL_CURRENT_NORMAL, {0, 0, 1}},
                                               {GL_CURRENT_TEXTURE_COORDS, {0, 0, 0, 1}},
                                               {GL_CLIENT_ACTIVE_TEXTURE, {GL_TEXTURE0}},
                                               {GL_VERTEX_ARRAY, {0}},
                                               {GL_VERTEX_ARRAY_SIZE, {4}},
                                               {GL_NORMAL_ARRAY_TYPE, {GL_FLOAT}},
                                               {GL_COLOR_ARRAY_STRIDE, {0}},
                                               {GL_POINT_SIZE_ARRAY_BUFFER_BINDING_OES, {0}},
                                               {GL_MATRIX_MODE, {GL_MODELVIEW}},
                                               {GL_NORMALIZE, {0}},
                                               {GL_CLIP_PLANE5, {0}},
                                               {GL_FOG_COLOR, {0, 0, 0, 0}},
                                               {GL_FOG_DENSITY, {1}},
                                               {GL_FOG_END, {1}},
                                               {GL_FOG_MODE, {GL_EXP}},
                                               {GL_SHADE_MODEL, {GL_SMOOTH}},
                                               {GL_LIGHT_MODEL_AMBIENT, {0.2F, 0.2F, 0.2F, 1}},
                                               {GL_LIGHT7, {0}},
                                               {GL_POINT_SIZE, {1}},
                                               {GL_POINT_SIZE_MIN, {0}},
                                               {GL_POINT_DISTANCE_ATTENUATION, {1, 0, 0}},
                                               {GL_POINT_FADE_THRESHOLD_SIZE, {1}},
                                               {GL_MULTISAMPLE, {1}},
                                               {GL_ALPHA_TEST_FUNC, {GL_ALWAYS}},
                                               {GL_BLEND_SRC, {GL_ONE}},
                                               {GL_BLEND_DST, {GL_ZERO}},
                                               {GL_LOGIC_OP_MODE, {GL_COPY}},
                                               {GL_FOG_HINT, {GL_DONT_CARE}},
                                               {GL_MAX_LIGHTS, {8}},
                                               {GL_MAX_TEXTURE_UNITS, {4}},
                                               {GL_MAX_CLIP_PLANES, {6}}};
  for (const auto& [name, values] : initial) {
    CAPTURE(name);
    CHECK(get_floats(name, values.size()) == values);
  }
}

TEST_CASE_METHOD(Es1, "fixed-point calls scale numbers, and not enums") {
  GLfixed values[4] = {};
  glFogx(GL_FOG_MODE, GL_LINEAR);
  glFogx(GL_FOG_END, 0x28000);
  CHECK(get_floats(GL_FOG_END, 1)[0] == 2.5F);
  glGetFixedv(GL_FOG_MODE, values);
  glGetFixedv(GL_FOG_END, values + 1);
  glGetFixedv(GL_MAX_LIGHTS, values + 2);
  glGetTexParameterxv(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, values + 3);
  CHECK(std::vector(values, values + 4) == std::vector<GLfixed>{GL_LINEAR, 0x28000, 0x80000, GL_REPEAT});
  glTexEnvx(GL_TEXTURE_ENV, GL_RGB_SCALE, 0x20000);
  glGetTexEnviv(GL_TEXTURE_ENV, GL_RGB_SCALE, values);
  CHECK(values[0] == 2);
  glClearColorx(0x10000, 0, 0x10000, 0x10000);
  glClear(GL_COLOR_BUFFER_BIT);
  CHECK(viewport_is(kMagenta));
}

TEST_CASE_METHOD(Es1, "lights and planes are kept in eye coordinates") {
  glTranslatef(1, 2, 3);
  glScalef(2, 2, 2);
  const Floats given{1, 0, 0, 1};
  Floats found(4);
  glLightfv(GL_LIGHT1, GL_POSITION, given.data());
  glGetLightfv(GL_LIGHT1, GL_POSITION, found.data());
  CHECK(found == Floats{3, 2, 3, 1});
  glClipPlanef(GL_CLIP_PLANE1, given.data());
  glGetClipPlanef(GL_CLIP_PLANE1, found.data());
  CHECK(found == Floats{0.5F, 0, 0, 0.5F});
  GLint bits[16];
  glGetIntegerv(GL_MODELVIEW_MATRIX_FLOAT_AS_INT_BITS_OES, bits);
  CHECK(bits[13] == 0x40000000);
}

TEST_CASE_METHOD(Es1, "a material keeps the colour that it last followed") {
  const auto diffuse = [] {
    Floats color(4);
    glGetMaterialfv(GL_BACK, GL_DIFFUSE, color.data());
    return color;
  };
  glEnable(GL_COLOR_MATERIAL);
  glColor4f(0, 1, 0, 1);
  CHECK(diffuse() == Floats{0, 1, 0, 1});
  glDisable(GL_COLOR_MATERIAL);
  glColor4f(1, 0, 0, 1);
  CHECK(diffuse() == Floats{0, 1, 0, 1});
}

TEST_CASE_METHOD(Es1, "client arrays are queried by the client's active unit") {
  const GLshort coords[2] = {};
  glClientActiveTexture(GL_TEXTURE2);
  glEnableClientState(GL_TEXTURE_COORD_ARRAY);
  glTexCoordPointer(2, GL_SHORT, 0, coords);
  void* pointer = nullptr;
  glGetPointerv(GL_TEXTURE_COORD_ARRAY_POINTER, &pointer);
  CHECK(pointer == coords);
  CHECK(glIsEnabled(GL_TEXTURE_COORD_ARRAY));
  glClientActiveTexture(GL_TEXTURE0);
  CHECK_FALSE(glIsEnabled(GL_TEXTURE_COORD_ARRAY));
}

}  // namespace
}  // namespace paneless::test
