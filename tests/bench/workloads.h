#pragma once

#include <functional>

#include "client.h"

namespace paneless::bench {

constexpr int kWarmUpRounds = 2;

// Multiplies the draws, meshes, live contexts or lines of a shader. From BENCH_SCALE.
int scale();

// One run of a workload, which leaves a context current.
struct Run {
  // Times `work`.
  void measure(const std::function<void()>& work);
  // Calls `round` with rising numbers, and times `count` calls after the warm-up.
  void measure_rounds(int count, const std::function<void(int)>& round);

  double wall_ms = 0;
  double thread_cpu_ms = 0;
  double process_cpu_ms = 0;
  double growth_mib = 0;  // Of the resident memory, during the timed part.
  Pixels pixels;          // What every implementation must agree on.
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

}  // namespace paneless::bench
