// Renders a model with MuJoCo.
//
//   mujoco-client MODEL FOLDER WIDTH HEIGHT VIEW...
//
// writes FOLDER/VIEW.rgb and FOLDER/VIEW.depth. The view "workers" forks eight, which each write a pair.
#include <sys/wait.h>
#include <unistd.h>

#include <functional>
#include <map>
#include <memory>

#include "mujoco_renderer.h"

namespace {

constexpr int kWorkers = 8;

// Text is drawn with glBitmap from display lists, and a figure from client arrays.
void overlays(Renderer& it) {
  it.render();
  mjr_overlay(mjFONT_NORMAL, mjGRID_TOPLEFT, it.viewport, "Time\nSolver", "1.250\n3 iterations", &it.context);
  mjr_text(mjFONT_SHADOW, "with a shadow", &it.context, 0.05F, 0.3F, 1, 1, 0);
  mjr_label({8, 8, 110, 36}, mjFONT_BIG, "Big", 0, 0.3F, 0, 0.7F, 1, 1, 1, &it.context);
  const auto figure = std::make_unique<mjvFigure>();
  mjv_defaultFigure(figure.get());
  std::snprintf(figure->title, sizeof figure->title, "Energy");
  figure->gridsize[0] = 0;  // Lavapipe drops lines on the far edges of a viewport, for Zink too.
  figure->linepnt[0] = 10;
  for (size_t i = 0; i < 10; ++i) {
    figure->linedata[0][2 * i] = static_cast<float>(i);
    figure->linedata[0][2 * i + 1] = static_cast<float>(i * i % 7);
  }
  mjr_figure({it.viewport.width / 2, 0, it.viewport.width / 2, it.viewport.height / 2}, figure.get(),
             &it.context);
}

// Draws the frame back at an offset: glWindowPos, and glDrawPixels of colour and of depth.
void drawn_pixels(Renderer& it) {
  it.render();
  it.read();
  const mjrRect moved{40, 30, it.viewport.width, it.viewport.height};
  mjr_drawPixels(nullptr, it.depth.data(), moved, &it.context);
  glDisable(GL_DEPTH_TEST);
  mjr_drawPixels(it.rgb.data(), nullptr, moved, &it.context);
}

// What MuJoCo 3 does and Debian's does not, around the same scene: a depth buffer of floats with clip
// control, and its depths shown as a luminance texture inside glPushAttrib.
void newer_renderer(Renderer& it) {
  const mjrContext& context = it.context;
  for (const auto& [buffer, samples] :
       {std::pair(context.offDepthStencil, context.offSamples), {context.offDepthStencil_r, 0}}) {
    glBindRenderbuffer(GL_RENDERBUFFER, buffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, GL_DEPTH32F_STENCIL8, context.offWidth,
                                     context.offHeight);
  }
  glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
  it.render();
  it.read();
  for (float& depth : it.depth) depth = (1 - depth) * 25;

  glPushAttrib(GL_ENABLE_BIT | GL_TRANSFORM_BIT | GL_TEXTURE_BIT | GL_LIGHTING_BIT | GL_POLYGON_BIT);
  for (const GLenum matrix : {GL_PROJECTION, GL_MODELVIEW}) {
    glMatrixMode(matrix);
    glLoadIdentity();
  }
  for (const GLenum name : {GL_LIGHTING, GL_DEPTH_TEST, GL_CULL_FACE}) glDisable(name);
  glEnable(GL_TEXTURE_2D);
  GLuint texture = 0;
  glGenTextures(1, &texture);
  glBindTexture(GL_TEXTURE_2D, texture);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE, it.viewport.width, it.viewport.height, 0, GL_LUMINANCE,
               GL_FLOAT, it.depth.data());
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE);
  glBegin(GL_QUADS);
  for (const auto& [s, t] : {std::pair(0.0F, 0.0F), {0.5F, 0}, {0.5F, 1}, {0, 1}}) {
    glTexCoord2f(s, t);
    glVertex2f(2 * s - 1, 2 * t - 1);
  }
  glEnd();
  glDeleteTextures(1, &texture);
  glPopAttrib();
  require(glIsEnabled(GL_DEPTH_TEST) && !glIsEnabled(GL_TEXTURE_2D), "restore the attributes");
}

void render_view(const mjModel* model, mjrRect viewport, const std::string& view, const std::string& path) {
  const std::map<std::string, std::function<void(Renderer&)>> views = {
      {"plain", [](Renderer& it) { it.render(); }},
      {"fog",
       [](Renderer& it) {
         it.render({mjRND_FOG, mjRND_ADDITIVE});
       }},
      {"wireframe", [](Renderer& it) { it.render({mjRND_WIREFRAME}); }},
      {"segmentation",
       [](Renderer& it) {
         it.render({mjRND_SEGMENT, mjRND_IDCOLOR});
       }},
      {"labels", [](Renderer& it) { it.render({}, mjLABEL_GEOM); }},
      {"overlays", overlays},
      {"drawn_pixels", drawn_pixels},
      {"newer_renderer", newer_renderer},
  };
  require(views.contains(view), "know the view " + view);
  glClipControl(GL_LOWER_LEFT, GL_NEGATIVE_ONE_TO_ONE);
  Renderer renderer(model, viewport);
  views.at(view)(renderer);
  renderer.save(path);
}

void fork_workers(EGLDisplay display, const mjModel* model, mjrRect viewport, const std::string& folder) {
  for (int i = 0; i < kWorkers; ++i) {
    if (fork() != 0) continue;
    make_context(display);
    render_view(model, viewport, "plain", folder + "/worker" + std::to_string(i));
    std::_Exit(0);
  }
  for (int i = 0, status = 0; i < kWorkers; ++i) require(wait(&status) > 0 && status == 0, "run a worker");
}

}  // namespace

int main(int count, char** words) {
  const std::vector<std::string> arguments(words + 1, words + count);
  require(arguments.size() > 4, "usage: mujoco-client MODEL FOLDER WIDTH HEIGHT VIEW...");
  const mjrRect viewport{0, 0, std::atoi(arguments[2].c_str()), std::atoi(arguments[3].c_str())};
  mjModel* model = load_model(arguments[0], viewport);

  EGLDisplay display = open_display();
  if (arguments[4] == "workers") {
    fork_workers(display, model, viewport, arguments[1]);
  } else {
    make_context(display);
    for (size_t i = 4; i < arguments.size(); ++i)
      render_view(model, viewport, arguments[i], arguments[1] + "/" + arguments[i]);
  }
  mj_deleteModel(model);
}
