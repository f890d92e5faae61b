// What a program sees when the device runs out of memory or is lost.
#include <thread>

#include "fault_layer.h"
#include "job.h"

namespace paneless::test {
namespace {

bool bind(EGLDisplay display, EGLContext context) {
  return eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context);
}

void lose_device() {
  const Context victim;
  faults().lose_device = true;
  clear_to(kRed);
  glFinish();
  REQUIRE(error_name(glGetError()) == "GL_CONTEXT_LOST_KHR");
}

TEST_CASE("whichever Vulkan call runs out of memory, the error says so and no command is dropped in silence",
          "[faults]") {
  EGLDisplay display = open_display();
  int failures = 0;
  int losses = 0;
  for (int call = 1;; ++call) {
    INFO("call " << call);
    // Each round starts on a new device, whose caches are empty, so that each makes the same calls.
    lose_device();
    faults().calls_until_failure = call;
    EGLContext context = create_context(display);
    if (!context) {
      ++failures;
      REQUIRE(error_name(eglGetError()) == "EGL_BAD_ALLOC");
      context = create_context(display);
    }
    REQUIRE(bind(display, context));
    const Rgba pixel = run_job(kGreen);
    const std::string error = error_name(glGetError());
    const bool all_succeeded = faults().calls_until_failure.exchange(0) > 0;
    if (error == "GL_NO_ERROR") {
      REQUIRE(pixel == kGreen);
    } else {
      ++failures;
      // A failed submission takes earlier commands with it.
      if (error == "GL_CONTEXT_LOST_KHR") {
        ++losses;
        destroy_current_context(display);
        REQUIRE(bind(display, create_context(display)));
      } else {
        REQUIRE(error == "GL_OUT_OF_MEMORY");
      }
      REQUIRE(run_job(kBlue) == kBlue);
      REQUIRE(error_name(glGetError()) == "GL_NO_ERROR");
    }
    destroy_current_context(display);
    if (all_succeeded) break;
  }
  CHECK(failures - losses > 20);
  CHECK(losses > 0);
}

TEST_CASE("a texture is blank even if the submission that was to blank it failed", "[faults]") {
  const Context gl;
  const auto make_mipmapped = [](const std::vector<Rgba>& texels) {
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexStorage2D(GL_TEXTURE_2D, 2, GL_RGBA8, 16, 16);
    if (!texels.empty())
      glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 16, 16, GL_RGBA, GL_UNSIGNED_BYTE, texels.data());
    return texture;
  };
  for (int call = 1;; ++call) {
    const GLuint secret = make_mipmapped(std::vector(256, kRed));
    glFinish();
    glDeleteTextures(1, &secret);
    const GLuint fresh = make_mipmapped({});
    REQUIRE(bind(gl.display(), create_context(gl.display(), gl.handle())));
    make_framebuffer(1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    faults().calls_until_failure = call;
    glFlush();
    const bool has_failed = faults().calls_until_failure.exchange(0) == 0;
    CHECK(error_name(glGetError()) == (has_failed ? "GL_CONTEXT_LOST_KHR" : "GL_NO_ERROR"));
    destroy_current_context(gl.display());
    gl.make_current();
    if (!has_failed) break;
    make_framebuffer_on(fresh);
    CHECK(viewport_is(kBlank));
  }
}

TEST_CASE("a lost device loses its contexts, and a new context works", "[faults]") {
  EGLDisplay display = open_display();
  EGLContext bystander = create_context(display);
  REQUIRE(bind(display, create_context(display, EGL_NO_CONTEXT, true)));
  REQUIRE(run_job(kGreen) == kGreen);
  CHECK(GL_PROC(glGetGraphicsResetStatusKHR)() == GL_NO_ERROR);
  GLsync sync = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);

  faults().lose_device = true;
  run_job(kGreen);
  CHECK(error_name(glGetError()) == "GL_CONTEXT_LOST_KHR");
  CHECK(GL_PROC(glGetGraphicsResetStatusKHR)() == GL_UNKNOWN_CONTEXT_RESET_KHR);
  CHECK(GL_PROC(glGetGraphicsResetStatusKHR)() == GL_NO_ERROR);
  CHECK_GL_ERROR(glClear(GL_COLOR_BUFFER_BIT), GL_CONTEXT_LOST_KHR);
  GLint status = 0;
  CHECK_GL_ERROR(glGetSynciv(sync, GL_SYNC_STATUS, 1, nullptr, &status), GL_CONTEXT_LOST_KHR);
  CHECK(status == GL_SIGNALED);
  CHECK_EGL_ERROR(bind(display, bystander), EGL_CONTEXT_LOST);
  CHECK(eglDestroyContext(display, bystander));
  destroy_current_context(display);

  REQUIRE(bind(display, create_context(display)));
  CHECK(run_job(kBlue) == kBlue);
  destroy_current_context(display);
}

TEST_CASE("a loss that a query is the first to find loses the context", "[faults]") {
  const Context gl;
  use_color(kGreen);
  GLuint query = 0;
  glGenQueries(1, &query);
  glBeginQuery(GL_ANY_SAMPLES_PASSED, query);
  glDrawArrays(GL_POINTS, 0, 1);
  glEndQuery(GL_ANY_SAMPLES_PASSED);
  glFinish();
  faults().lose_device = true;
  GLuint passed = 0;
  CHECK_GL_ERROR(glGetQueryObjectuiv(query, GL_QUERY_RESULT, &passed), GL_CONTEXT_LOST_KHR);
}

TEST_CASE("a context on another thread learns of a lost device at its next call", "[faults]") {
  EGLDisplay display = open_display();
  EGLContext bystander = create_context(display);
  REQUIRE(bind(display, bystander));
  std::thread([&] {
    bind(display, create_context(display, bystander));
    faults().lose_device = true;
    run_job(kGreen);
    destroy_current_context(display);
  }).join();
  GLuint buffer = 0;
  CHECK_GL_ERROR(glGenBuffers(1, &buffer), GL_CONTEXT_LOST_KHR);
  destroy_current_context(display);
}

TEST_CASE("new values of the fixed-function state build no pipeline", "[faults]") {
  const Context gl({.target = Target::pbuffer, .compat = true});
  if (GENERATE(false, true)) {
    const GLuint program = glCreateProgram();
    attach_shader(program, GL_FRAGMENT_SHADER,
                  "void main() { gl_FragColor = gl_Color * gl_LightSource[0].diffuse; }");
    link_and_use(program);
  }
  for (const GLenum name : {GL_LIGHTING, GL_LIGHT0, GL_COLOR_MATERIAL, GL_FOG, GL_ALPHA_TEST, GL_CLIP_PLANE0})
    glEnable(name);
  const auto pipelines_for = [](GLfloat value) {
    const GLfloat vector[] = {value, value, 1, 1};
    const GLdouble plane[] = {value, 0, 0, 1};
    const int before = faults().graphics_pipelines;
    glRotatef(value, 0, 0, 1);
    glColor4fv(vector);
    glLightfv(GL_LIGHT0, GL_POSITION, vector);
    glLightfv(GL_LIGHT0, GL_DIFFUSE, vector);
    glMaterialfv(GL_FRONT, GL_SPECULAR, vector);
    glFogfv(GL_FOG_COLOR, vector);
    glAlphaFunc(GL_GREATER, value);
    glClipPlane(GL_CLIP_PLANE0, plane);
    glRectf(-1, -1, 1, 1);
    glFinish();
    return faults().graphics_pipelines - before;
  };
  CHECK(pipelines_for(0) > 0);
  for (const GLfloat value : {0.25F, 0.5F, 1.0F}) CHECK(pipelines_for(value) == 0);
}

}  // namespace
}  // namespace paneless::test
