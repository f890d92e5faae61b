// Frames of many tiny triangles, with some state changed before each.
#include "workloads.h"

namespace paneless::bench {
namespace {

constexpr int kSize = 256;
constexpr int kDraws = 2000;
constexpr float kPixel = 2.f / kSize;
// No edge passes through a pixel's centre, where implementations may differ.
constexpr float kSide = 3.25f * kPixel;

// `place` holds the triangle's position and two channels of its colour.
constexpr char kVertexShader[] = R"(
    attribute vec2 position;
    uniform vec4 place;
    varying vec2 tint;
    void main() { tint = place.zw; gl_Position = vec4(position + place.xy, 0.0, 1.0); })";

struct Place {
  float x, y, red, green;
};

Place place_of(int frame, int draw) {
  const int column = draw % 50 * 5 + frame % 2;
  const int row = draw / 50 * 6;
  return {static_cast<float>(column) * kPixel - 1, static_cast<float>(row) * kPixel - 1,
          static_cast<float>(draw % 256) / 255, static_cast<float>(frame % 32 * 8) / 255};
}

struct Program {
  explicit Program(const std::string& color)
      : name(make_program(
            kVertexShader,
            "varying vec2 tint; uniform sampler2D source; void main() { gl_FragColor = " + color + "; }")),
        place(glGetUniformLocation(name, "place")) {}

  void set(const Place& at) const { glUniform4f(place, at.x, at.y, at.red, at.green); }

  GLuint name;
  GLint place;
};

void set_up(GLenum usage, int version = 2) {
  open_display();
  start_context(version);
  make_target(kSize, kSize);
  bind_triangle({0, 0, kSide, 0, 0, kSide}, usage);
}

// `step` gets the number of the draw and its place.
template <class Step>
void run_frames(Run& run, int frames_on_gpu, const Step& step) {
  const int draws = kDraws * scale();
  run.measure_rounds(sized(20, frames_on_gpu), [&](int frame) {
    glClear(GL_COLOR_BUFFER_BIT);
    for (int draw = 0; draw < draws; ++draw) step(draw, place_of(frame, draw % kDraws));
    append_pixels(run.pixels, 1, 1);
  });
  append_pixels(run.pixels, kSize, kSize);
}

template <class Change>
void draw_frames(Run& run, int frames_on_gpu, const Change& change) {
  run_frames(run, frames_on_gpu, [&](int draw, const Place& at) {
    change(draw, at);
    draw_triangle();
  });
}

// Writes each triangle to the start of the vertex buffer.
void update_and_draw(Run& run) {
  const Program program("vec4(tint, 0.2, 1.0)");
  program.set({0, 0, 1, 0.6f});
  draw_frames(run, 50, [&](int, const Place& at) {
    const float corners[] = {at.x, at.y, at.x + kSide, at.y, at.x, at.y + kSide};
    glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof corners, corners);
  });
}

}  // namespace

void uniform_draws(Run& run) {
  set_up(GL_STATIC_DRAW);
  const Program program("vec4(tint, 0.2, 1.0)");
  draw_frames(run, 300, [&](int, const Place& at) { program.set(at); });
}

void texture_draws(Run& run) {
  set_up(GL_STATIC_DRAW);
  const Program program("vec4(tint, texture2D(source, vec2(0.4)).ba)");
  GLuint textures[16];
  uint32_t seed = 0;
  for (GLuint& texture : textures) texture = make_texture(4, 4, make_noise(64, ++seed).data());
  draw_frames(run, 100, [&](int draw, const Place& at) {
    glBindTexture(GL_TEXTURE_2D, textures[draw % 16]);
    program.set(at);
  });
}

void program_draws(Run& run) {
  set_up(GL_STATIC_DRAW);
  const Program programs[] = {Program("vec4(tint, 0.2, 1.0)"), Program("vec4(tint.yx, 0.4, 1.0)"),
                              Program("vec4(0.6, tint, 1.0)"), Program("vec4(0.8, tint.yx, 1.0)")};
  glBlendFunc(GL_ONE, GL_ONE);
  draw_frames(run, 100, [&](int draw, const Place& at) {
    const Program& program = programs[draw % 4];
    glUseProgram(program.name);
    (draw % 2 ? glEnable : glDisable)(GL_BLEND);
    program.set(at);
  });
}

void streamed_draws(Run& run) {
  set_up(GL_STREAM_DRAW);
  update_and_draw(run);
}

void static_updates(Run& run) {
  set_up(GL_STATIC_DRAW);
  update_and_draw(run);
}

void small_updates(Run& run) {
  set_up(GL_DYNAMIC_DRAW);
  const Pixels zeros(64 << 10);
  glBufferData(GL_ARRAY_BUFFER, std::ssize(zeros), zeros.data(), GL_DYNAMIC_DRAW);
  update_and_draw(run);
}

// No result is read, since a device that runs nothing would never have one.
void query_draws(Run& run) {
  set_up(GL_STATIC_DRAW, 3);
  const Program program("vec4(tint, 0.2, 1.0)");
  run_frames(run, 20, [&](int, const Place& at) {
    GLuint query = 0;
    glGenQueries(1, &query);
    glBeginQuery(GL_ANY_SAMPLES_PASSED, query);
    program.set(at);
    draw_triangle();
    glEndQuery(GL_ANY_SAMPLES_PASSED);
  });
}

}  // namespace paneless::bench
