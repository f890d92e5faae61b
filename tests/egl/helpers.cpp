#include "helpers.h"

namespace paneless::test {
namespace {

EGLint query(EGLBoolean (*function)(EGLDisplay, void*, EGLint, EGLint*), EGLDisplay display, void* object,
             EGLint name) {
  EGLint value = -2;
  REQUIRE(function(display, object, name, &value));
  return value;
}

}  // namespace

List ended(List list) {
  list.push_back(EGL_NONE);
  return list;
}

Display::Display(EGLDisplay handle) : handle_(handle) {
  REQUIRE(eglInitialize(handle, nullptr, nullptr));
}

Display::~Display() {
  eglReleaseThread();
  eglTerminate(handle_);
}

std::vector<EGLConfig> Display::choose(List attributes) const {
  attributes.insert(attributes.begin(),
                    {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT});
  std::vector<EGLConfig> configs(1000);
  EGLint count = 0;
  REQUIRE(eglChooseConfig(handle_, ended(attributes).data(), configs.data(), 1000, &count));
  configs.resize(count);
  return configs;
}

EGLConfig Display::config(int red, int green, int blue, int alpha, const List& more) const {
  for (EGLConfig candidate : choose(more)) {
    const auto bits = [&](EGLint name) { return config_attribute(candidate, name); };
    if (bits(EGL_RED_SIZE) == red && bits(EGL_GREEN_SIZE) == green && bits(EGL_BLUE_SIZE) == blue &&
        bits(EGL_ALPHA_SIZE) == alpha) {
      return candidate;
    }
  }
  FAIL("no config has these colour bits");
  return nullptr;
}

EGLContext Display::context(EGLConfig config, EGLContext share) const {
  EGLContext context = eglCreateContext(handle_, config, share, ended({EGL_CONTEXT_MAJOR_VERSION, 2}).data());
  REQUIRE(context != EGL_NO_CONTEXT);
  return context;
}

EGLSurface Display::pbuffer(EGLConfig config, int width, int height, List more) const {
  more.insert(more.end(), {EGL_WIDTH, width, EGL_HEIGHT, height});
  EGLSurface surface = eglCreatePbufferSurface(handle_, config, ended(more).data());
  REQUIRE(surface != EGL_NO_SURFACE);
  return surface;
}

void Display::bind(EGLContext context, EGLSurface surface) const {
  REQUIRE(eglMakeCurrent(handle_, surface, surface, context));
}

EGLint Display::config_attribute(EGLConfig config, EGLint name) const {
  return query(eglGetConfigAttrib, handle_, config, name);
}

EGLint Display::context_attribute(EGLContext context, EGLint name) const {
  return query(eglQueryContext, handle_, context, name);
}

EGLint Display::surface_attribute(EGLSurface surface, EGLint name) const {
  return query(eglQuerySurface, handle_, surface, name);
}

GLuint texture_from(EGLImage image, GLenum target) {
  GLuint texture = 0;
  glGenTextures(1, &texture);
  glBindTexture(target, texture);
  glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  if (image != EGL_NO_IMAGE)
    CHECK_GL_ERROR(GL_PROC(glEGLImageTargetTexture2DOES)(target, image), GL_NO_ERROR);
  return texture;
}

void draw_texture(GLenum target) {
  const std::string sampler =
      target == GL_TEXTURE_2D ? "uniform sampler2D"
                              : "#extension GL_OES_EGL_image_external : require\nuniform samplerExternalOES";
  use_fragment_shader(sampler + R"( picture;
    varying highp vec2 uv;
    void main() { gl_FragColor = texture2D(picture, uv); })");
  draw_quad();
}

DebugMessages::DebugMessages() {
  all.clear();
  const auto collect = [](EGLenum error, const char* command, EGLint /*type*/, EGLLabelKHR thread,
                          EGLLabelKHR object, const char* text) {
    all.push_back({error, command, thread, object, text ? text : ""});
  };
  GL_PROC(eglDebugMessageControlKHR)(collect, nullptr);
}

DebugMessages::~DebugMessages() {
  GL_PROC(eglDebugMessageControlKHR)(nullptr, nullptr);
}

}  // namespace paneless::test
