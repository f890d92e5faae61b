// Runs one workload once: prints its figures as JSON, and writes its pixels to a file.
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <fstream>
#include <string_view>

#include "patterns.h"

namespace paneless::bench {
namespace {

constexpr Pattern kWorkloads[] = {
    {"first-pixel-es", first_pixel_es},
    {"first-pixel-core", first_pixel_core},
    {"context-jobs", context_jobs},
    {"live-contexts", live_contexts},
    {"live-contexts-core", live_contexts_core},
    {"live-contexts-compat", live_contexts_compat},
    {"uniform-draws", uniform_draws},
    {"texture-draws", texture_draws},
    {"program-draws", program_draws},
    {"streamed-draws", streamed_draws},
    {"static-updates", static_updates},
    {"small-updates", small_updates},
    {"query-draws", query_draws},
    {"immediate-mode", immediate_mode},
    {"display-lists", display_lists},
    {"readback", readback},
    {"video", video},
    {"ping-pong", ping_pong},
    {"new-shaders", new_shaders},
    {"load-programs", load_programs},
    {"first-compile", first_compile},
    {"compile-corpus", compile_corpus},
    {"compile-long", compile_long},
    {"compute", compute},
    {"meshes", meshes},
    {"ray-march", ray_march},
    {"post-process", post_process},
    {"lit-scene", lit_scene},
    {"vertex-arithmetic", vertex_arithmetic},
    {"fragment-arithmetic", fragment_arithmetic},
    {"compute-arithmetic", compute_arithmetic},
    {"triangle-rate", triangle_rate},
    {"depth-fill", depth_fill},
    {"submit-wait", submit_wait},
};

double milliseconds(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return static_cast<double>(time.tv_sec) * 1e3 + static_cast<double>(time.tv_nsec) / 1e6;
}

double memory_mib(std::string_view field) {
  std::ifstream status("/proc/self/status");
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with(field)) return std::stod(line.substr(field.size())) / 1024;
  }
  fail("/proc/self/status has no " + std::string(field));
}

Extent viewport() {
  GLint box[4] = {};
  glGetIntegerv(GL_VIEWPORT, box);
  return {box[2], box[3]};
}

void report(const Run& run, const char* pixel_file) {
  if (const GLenum error = glGetError()) fail("GL error " + std::to_string(error));
  std::ofstream file(pixel_file, std::ios::binary);
  file.write(reinterpret_cast<const char*>(run.pixels.data()),
             static_cast<std::streamsize>(run.pixels.size()));
  if (!file.flush()) fail(std::string("cannot write ") + pixel_file);
  std::printf(R"({"wall_ms": %f, "cpu_ms": %f, "process_ms": %f, )", run.wall_ms, run.thread_cpu_ms,
              run.process_cpu_ms);
  const auto [width, height] = viewport();
  std::printf(R"("rounds": %d, "width": %d, "height": %d, )", run.rounds, width, height);
  for (const auto& [name, value] : run.figures) std::printf(R"("%s": %f, )", name.c_str(), value);
  std::printf(R"("peak_mib": %f, "growth_mib": %f, "renderer": "%s: %s"})"
              "\n",
              memory_mib("VmHWM:"), run.growth_mib, glGetString(GL_VENDOR), glGetString(GL_RENDERER));
  std::fflush(stdout);
}

}  // namespace

int scale() {
  const char* text = std::getenv("BENCH_SCALE");
  return text ? std::stoi(text) : 1;
}

int sized(int on_cpu, int on_gpu) {
  const char* size = std::getenv("BENCH_SIZE");
  return size && std::string_view(size) == "gpu" ? on_gpu : on_cpu;
}

void Run::measure(const std::function<void()>& work) {
  const double memory_before = memory_mib("VmRSS:");
  const double process_before = milliseconds(CLOCK_PROCESS_CPUTIME_ID);
  const double cpu_before = milliseconds(CLOCK_THREAD_CPUTIME_ID);
  const double wall_before = milliseconds(CLOCK_MONOTONIC);
  work();
  wall_ms = milliseconds(CLOCK_MONOTONIC) - wall_before;
  thread_cpu_ms = milliseconds(CLOCK_THREAD_CPUTIME_ID) - cpu_before;
  process_cpu_ms = milliseconds(CLOCK_PROCESS_CPUTIME_ID) - process_before;
  growth_mib = memory_mib("VmRSS:") - memory_before;
}

void Run::measure_rounds(int count, const std::function<void(int)>& round) {
  for (int i = 0; i < kWarmUpRounds; ++i) round(i);
  measure([&] {
    for (int i = 0; i < count; ++i) round(kWarmUpRounds + i);
  });
  rounds = count;
}

void Run::measure_chain(int count, const std::function<void(int)>& step) {
  measure_rounds(count, [&](int round) {
    step(round);
    if (round == kWarmUpRounds - 1 || round == kWarmUpRounds + count - 1) glFinish();
  });
}

void Run::measure_frames(int count, const std::function<void(int)>& draw) {
  measure_rounds(count, [&](int frame) {
    draw(frame);
    append_pixels(pixels, 1, 1);
  });
  const auto [width, height] = viewport();
  append_pixels(pixels, width, height);
}

}  // namespace paneless::bench

int main(int argc, char** argv) {
  using namespace paneless::bench;
  std::vector<std::pair<std::string, void (*)(Run&)>> all;
  for (const auto& [name, workload] : kWorkloads) all.emplace_back(name, workload);
  for (const auto patterns : {call_patterns(), object_patterns(), transfer_patterns()}) {
    for (const auto& [name, workload] : patterns) all.emplace_back("pattern-" + std::string(name), workload);
  }
  for (const auto& [name, workload] : all) {
    if (argc == 1) std::printf("%s\n", name.c_str());
    if (argc != 3 || name != argv[1]) continue;
    Run run;
    workload(run);
    report(run, argv[2]);
    // Some peers crash in their exit handlers, which are not what is measured.
    std::_Exit(EXIT_SUCCESS);
  }
  if (argc != 1) fail("usage: workload NAME PIXEL_FILE; with no arguments, it lists the names");
}
