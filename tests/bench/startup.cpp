// Workloads that pay for loading, for contexts and for compiling.
#include "video_memory.h"
#include "workloads.h"

namespace paneless::bench {
namespace {

// A new context that draws once and reads a pixel.
EGLContext run_job(Run& run, int size) {
  EGLContext context = start_context();
  make_target(size, size);
  bind_full_screen_triangle();
  glUniform4f(glGetUniformLocation(make_filter("gl_FragColor = value;"), "value"), 0.2f, 0.4f, 0.6f, 1);
  draw_triangle();
  append_pixels(run.pixels, 1, 1);
  return context;
}

// The same in the current context, with shaders that start with this #version.
void run_versioned_job(Run& run, const std::string& version, int size) {
  make_target(size, size);
  bind_full_screen_triangle();
  make_versioned_program(version + "in vec2 position; void main() { gl_Position = vec4(position, 0, 1); }",
                         version + "out lowp vec4 color; void main() { color = vec4(0.2, 0.4, 0.6, 1); }");
  draw_triangle();
  append_pixels(run.pixels, 1, 1);
}

// From loading libEGL, to a pixel that a program of this language has drawn.
void time_first_pixel(Run& run, const std::string& version, const std::function<void()>& start) {
  run.measure([&] {
    open_display();
    start();
    run_versioned_job(run, version, 256);
  });
}

// Each job makes a context, and leaves it alive.
void keep_contexts(Run& run, const std::function<void()>& job) {
  const int more = sized(64 - kWarmUpRounds, 12) * scale();
  const std::optional<double> at_start = used_video_mib();
  std::optional<double> with_one;
  std::optional<double> when_warm;
  open_display();
  run.measure_rounds(more, [&](int round) {
    job();
    if (round == 0) with_one = used_video_mib();
    if (round == kWarmUpRounds - 1) when_warm = used_video_mib();
  });
  run.growth_mib /= more;
  const std::optional<double> at_end = used_video_mib();
  if (!at_start || !with_one || !when_warm || !at_end) return;
  run.figures["process_video_mib"] = *with_one - *at_start;
  run.figures["context_video_mib"] = (*at_end - *when_warm) / more;
}

void set_up_filters() {
  open_display();
  start_context();
  make_target(64, 64);
  bind_full_screen_triangle();
}

GLuint make_lighting(int seed) {
  return make_filter("const float seed = " + std::to_string(seed + 1) + R"(.0;
      vec3 normal = normalize(vec3(uv * seed, 1.0));
      float light = max(dot(normal, vec3(0.36, 0.48, 0.8)), 0.0);
      vec3 color = light * abs(sin(seed * vec3(1.0, 2.0, 3.0))) + 0.2 * pow(light, seed);
      gl_FragColor = vec4(floor(color * 15.0) / 15.0, 1.0);)");
}

}  // namespace

void first_pixel_es(Run& run) {
  time_first_pixel(run, "#version 310 es\n", [] { start_context(3, 1); });
}

void first_pixel_core(Run& run) {
  time_first_pixel(run, "#version 330\n", [] { start_desktop_context(Profile::core); });
}

void context_jobs(Run& run) {
  open_display();
  run.measure_rounds(sized(40, 8), [&](int) { end_context(run_job(run, 256)); });
  start_context();
}

void live_contexts(Run& run) {
  keep_contexts(run, [&] { run_job(run, 64); });
}

void live_contexts_core(Run& run) {
  keep_contexts(run, [&] {
    start_desktop_context(Profile::core);
    run_versioned_job(run, "#version 330\n", 64);
  });
}

void live_contexts_compat(Run& run) {
  keep_contexts(run, [&] {
    start_desktop_context(Profile::compatibility);
    make_target(64, 64);
    glBegin(GL_TRIANGLES);
    glColor3ub(50, 100, 150);
    for (const auto& [x, y] : {std::pair(-1.F, -1.F), {3, -1}, {-1, 3}}) glVertex2f(x, y);
    glEnd();
    append_pixels(run.pixels, 1, 1);
  });
}

void new_shaders(Run& run) {
  set_up_filters();
  run.measure_rounds(30, [&](int round) {
    make_lighting(round);
    draw_triangle();
    append_pixels(run.pixels, 1, 1);
  });
}

// As a scene is loaded: all the links, and then a draw with each program under each of two blend states.
void load_programs(Run& run) {
  set_up_filters();
  make_lighting(0);
  draw_triangle();
  append_pixels(run.pixels, 1, 1);
  run.measure([&] {
    GLuint programs[20];
    int seed = 0;
    for (GLuint& program : programs) program = make_lighting(++seed);
    for (const GLenum kept : {GL_ZERO, GL_ONE}) {
      (kept ? glEnable : glDisable)(GL_BLEND);
      glBlendFunc(GL_ONE, kept);
      for (const GLuint program : programs) {
        glUseProgram(program);
        draw_triangle();
      }
      append_pixels(run.pixels, 1, 1);
    }
  });
}

}  // namespace paneless::bench
