#pragma once

#include <functional>
#include <map>

#include "client.h"

namespace paneless::bench {

constexpr int kWarmUpRounds = 2;

// Multiplies the draws, meshes, live contexts or lines of a shader. From BENCH_SCALE.
int scale();
// A count or a size: the second if BENCH_SIZE is "gpu".
int sized(int on_cpu, int on_gpu);

struct Extent {
  int width, height;
};
// 1080p, or a sixth of it each way for a CPU device.
inline Extent frame_extent() {
  return {sized(320, 1920), sized(180, 1080)};
}

// One run of a workload, which leaves a context current.
struct Run {
  // Times `work`.
  void measure(const std::function<void()>& work);
  // Calls `round` with rising numbers, and times `count` calls after the warm-up.
  void measure_rounds(int count, const std::function<void(int)>& round);
  // The same for steps that do not wait for the device, with a wait after the last.
  void measure_chain(int count, const std::function<void(int)>& step);
  // The same for frames, each waited for by reading a pixel. Keeps the last, which fills the viewport.
  void measure_frames(int count, const std::function<void(int)>& draw);
  double microseconds_a_round() const { return wall_ms * 1e3 / rounds; }

  int rounds = 1;
  double wall_ms = 0;
  double thread_cpu_ms = 0;
  double process_cpu_ms = 0;
  double growth_mib = 0;  // Of the resident memory, during the timed part.
  Pixels pixels;          // What every implementation must agree on.
  // Those that only some workloads have.
  std::map<std::string, double> figures;
};

void first_pixel_es(Run& run);
void first_pixel_core(Run& run);
void context_jobs(Run& run);
void live_contexts(Run& run);
void live_contexts_core(Run& run);
void live_contexts_compat(Run& run);
void new_shaders(Run& run);
void load_programs(Run& run);

void first_compile(Run& run);
void compile_corpus(Run& run);
void compile_long(Run& run);

void uniform_draws(Run& run);
void texture_draws(Run& run);
void program_draws(Run& run);
void streamed_draws(Run& run);
void static_updates(Run& run);
void small_updates(Run& run);
void query_draws(Run& run);
void meshes(Run& run);

void immediate_mode(Run& run);
void display_lists(Run& run);

void readback(Run& run);
void video(Run& run);
void ping_pong(Run& run);
void compute(Run& run);

void ray_march(Run& run);
void post_process(Run& run);
void lit_scene(Run& run);

void vertex_arithmetic(Run& run);
void fragment_arithmetic(Run& run);
void compute_arithmetic(Run& run);
void triangle_rate(Run& run);
void depth_fill(Run& run);
void submit_wait(Run& run);

}  // namespace paneless::bench
