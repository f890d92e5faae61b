#include "gpu/raster/compute_rasterizer.h"

#include <cinttypes>

#include "base/log.h"
#include "base/settings.h"
#include "base/stats.h"
#include "gpu/adapter/error.h"
#include "gpu/program/pipeline_cache.h"
#include "gpu/raster/cost.h"
#include "gpu/raster/depths.h"
#include "gpu/raster/dispatch.h"
#include "gpu/raster/obstacles.h"
#include "gpu/record/rasterizer.h"
#include "gpu/record/stream.h"

namespace paneless::gpu {
namespace {

using Content = DepthMirror::Content;

constexpr size_t kMostPassDraws = 1 << 16;
// With each this many runs, a pass is judged by what it has so far, as holding it back costs time too.
constexpr size_t kRunsBetweenJudgements = 32;
// The kernels take long to compile, and the estimates are rough.
constexpr float kLeastGain = 1.15F;
constexpr float kLeastSavedMicroseconds = 50;
// How much slower they may be, to spare a depth buffer that they have drawn the change of rasterizers.
constexpr float kWorstLoss = 4;
constexpr float kMicrosecondsToChange = 1000;
constexpr uint32_t kCompilerThreads = 4;

constexpr const char* kTooManyRuns = "its pass has too many changes of state";

// Whatever decides on obstacles.
constexpr Flags<Part> kJudgedParts = ~(kUniformParts | Part::viewport);

std::optional<float> clear_of(const ClearValues& values, Plane plane) {
  if (plane == Plane::depth) return values.depth;
  return values.stencil ? std::optional(static_cast<float>(*values.stencil & 0xff)) : std::nullopt;
}

// Holds a pass back until it ends, and then gives it whole to the kernels or to the hardware.
class ComputeRasterizer : public Rasterizer {
 public:
  ComputeRasterizer(Stream& stream, std::shared_ptr<KernelCache> cache)
      : stream_(stream), cache_(std::move(cache)) {}

  bool take_draw(DrawState& state, const Draw& draw) override {
    if (&state != last_state_) state.changed = Flags<Part>::all();
    last_state_ = &state;
    if (state.changed.any(kJudgedParts)) refusal_ = nullptr;
    if (state.changed.any(Part::target)) stays_on_hardware_ = false;
    const char* obstacle = stays_on_hardware_ ? kTooManyRuns : refusal_ ? refusal_ : obstacle_in(draw);
    if (!obstacle && triangles_of(draw) == 0 && state.queries.empty()) return true;
    if (!obstacle && !join_run(state, draw)) obstacle = begin_run(state, draw);
    if (!obstacle) {
      state.changed = {};
      holds_last_draw_ = true;
      return true;
    }
    // Any triangle may be one that the pass has drawn before.
    end_pass(tests(state, Plane::depth) && class_of(draw.topology) >= Topology::triangles &&
             is_same_target(state.target));
    if (std::exchange(holds_last_draw_, false)) state.changed = Flags<Part>::all();
    report_slow_path(Event::hardware_draw, obstacle);
    prepare_hardware(state, draw);
    return false;
  }

  bool take_clear(const RenderTarget& target, const ClearValues& values, const Rect& rect) override {
    const bool is_whole = rect == Rect::of(target.extent) && !obstacle_in(target);
    if (!is_whole || run_count_ != 0 || !is_same_target(target)) release();
    refusal_ = nullptr;
    stays_on_hardware_ = false;
    if (!is_whole) {
      prepare_clear(target, values, rect);
      return false;
    }
    begin_pass(target);
    for (uint32_t i = 0; i < kMaxColorAttachments; ++i) {
      if (values.colors[i] && target.colors[i].image) clears_.colors[i] = values.colors[i];
    }
    if (values.depth && target.has_depth) clears_.depth = values.depth;
    if (values.stencil && target.has_stencil) clears_.stencil = values.stencil;
    return true;
  }

  void release() override {
    stays_on_hardware_ = false;
    end_pass(false);
  }

  void prepare_image(const std::shared_ptr<Image>& image, VkImageAspectFlags aspects,
                     Access access) override {
    if (aspects & VK_IMAGE_ASPECT_DEPTH_BIT) write_back(stream_, image, Plane::depth, access);
    if (aspects & VK_IMAGE_ASPECT_STENCIL_BIT) write_back(stream_, image, Plane::stencil, access);
  }

 private:
  std::span<Run> runs() { return {runs_.data(), run_count_}; }
  bool is_same_target(const RenderTarget& target) const { return target_ && *target_ == target; }

  // Whether some DepthMirror may have changed since `seen`.
  bool has_new_depths(uint64_t& seen) const {
    const uint64_t revision = cache_->depth_revision.load(std::memory_order_relaxed);
    return std::exchange(seen, revision) != revision;
  }

  bool join_run(const DrawState& state, const Draw& draw) {
    if (run_count_ == 0 || draw_count_ == kMostPassDraws || stream_.is_batch_full()) return false;
    Run& run = runs_[run_count_ - 1];
    if (!run.takes(state, state.changed, draw) || !prepare_sources(state) ||
        !run.add(stream_, state, state.changed, draw))
      return false;
    ++draw_count_;
    return true;
  }

  // Returns the obstacle, if there is one.
  const char* begin_run(DrawState& state, const Draw& draw) {
    if (!settings().debug.compute_draws && (state.target.samples > 1 || tests(state, Plane::stencil)))
      return refusal_ = "the kernels are not known to be faster with samples or a stencil test";
    if ((refusal_ = obstacle_in(state))) return refusal_;

    if (!is_same_target(state.target) || draw_count_ == kMostPassDraws || stream_.is_batch_full()) release();
    if (run_count_ != 0 && run_count_ % kRunsBetweenJudgements == 0 && !suits_kernels(false)) {
      release();
      stays_on_hardware_ = true;
      return kTooManyRuns;
    }
    for (const Plane plane : kPlanes) {
      if (tests(state, plane) && !knows(state.target, plane))
        return refusal_ = "the hardware has drawn its depths or its stencil values";
    }
    begin_pass(state.target);
    state.changed = Flags<Part>::all();
    if (!prepare_sources(state)) return refusal_ = "it samples its own depth buffer";

    if (run_count_ == runs_.size()) runs_.emplace_back();
    Run& run = runs_[run_count_];
    run.clear();
    run.begin(stream_, state);
    run.add(stream_, state, state.changed, draw);
    ++run_count_;
    ++draw_count_;
    return nullptr;
  }

  void begin_pass(const RenderTarget& target) {
    if (target_) return;
    stream_.submit_if_due();
    for (const Subresource& color : target.colors) {
      if (color.image) stream_.keep(*color.image, Access::write);
    }
    if (target.depth_stencil.image) stream_.keep(*target.depth_stencil.image, Access::write);
    target_ = target;
  }

  static bool is_mirrored_whole(const RenderTarget& target) {
    const Subresource& picture = target.depth_stencil;
    return picture.image->depth_mirror() && picture.extent() == target.extent && target.layers == 1;
  }

  bool knows(const RenderTarget& target, Plane plane) const {
    if (!is_mirrored_whole(target)) return false;
    const Content content = mirrored_content(target.depth_stencil, plane);
    return clear_of(clears_, plane) || content == Content::constant || content == Content::drawn;
  }

  // Writes back the depths that the draw samples. False if they are those of the pass that is held back.
  bool prepare_sources(const DrawState& state) {
    const bool checks_all = has_new_depths(revision_of_sources_) || state.changed.any(Part::program);
    for (const Stage stage : state.program->stages()) {
      if (!checks_all && !state.changed.any(of_stage(Part::descriptors, stage))) continue;
      for (const Descriptor& descriptor : state.of(stage).descriptors) {
        if (!descriptor.image || !descriptor.image->depth_mirror()) continue;
        if (target_ && descriptor.image == target_->depth_stencil.image) return false;
        prepare_image(descriptor.image, descriptor.image->aspect_of(descriptor.view), Access::read);
      }
    }
    return true;
  }

  void prepare_hardware(DrawState& state, const Draw& draw) {
    prepare_sources(state);
    if (has_new_depths(revision_of_target_) || state.changed.any({Part::target, Part::depth_stencil})) {
      const Image* image = state.target.depth_stencil.image.get();
      meets_own_depths_ = image && image->depth_mirror() && hand_over(stream_, state);
    }
    if (meets_own_depths_) reconcile_depths(stream_, state, draw);
  }

  void prepare_clear(const RenderTarget& target, const ClearValues& values, const Rect& rect) {
    const Subresource& picture = target.depth_stencil;
    if (!picture.image || !picture.image->depth_mirror()) return;
    ++cache_->depth_revision;
    const bool is_whole = rect == Rect::of(target.extent) && is_mirrored_whole(target);
    for (const Plane plane : kPlanes) {
      const std::optional<float> value = clear_of(values, plane);
      if (!value || !(plane == Plane::depth ? target.has_depth : target.has_stencil)) continue;
      is_whole ? note_clear(stream_, picture, plane, *value)
               : write_back(stream_, picture.image, plane, Access::write);
    }
  }

  void clear_on_hardware(const ClearValues& values) {
    if (!values.depth && !values.stencil && values.colors == decltype(values.colors)()) return;
    prepare_clear(*target_, values, Rect::of(target_->extent));
    stream_.clear(*target_, values, Rect::of(target_->extent));
  }

  bool pass_tests(Plane plane) {
    return std::ranges::any_of(runs(), [&](const Run& run) { return tests(run.state(), plane); });
  }

  bool pass_builds_on_kernels() {
    return std::ranges::any_of(kPlanes, [&](Plane plane) {
      return !clear_of(clears_, plane) && pass_tests(plane) &&
             mirrored_content(target_->depth_stencil, plane) == Content::drawn;
    });
  }

  // `hardware_follows`: with triangles that test the pass's depths.
  bool suits_kernels(bool hardware_follows) {
    if (settings().debug.compute_draws) return true;
    const auto [on_hardware, in_kernels] = estimate_cost(runs());
    log(LogLevel::debug, "a pass may take %.0f us on the hardware, and %.0f in the kernels", on_hardware,
        in_kernels);
    if (pass_builds_on_kernels()) return in_kernels < kWorstLoss * on_hardware + kMicrosecondsToChange;
    return !(hardware_follows && pass_tests(Plane::depth)) && on_hardware > kLeastGain * in_kernels &&
           on_hardware > in_kernels + kLeastSavedMicroseconds;
  }

  void end_pass(bool hardware_follows) {
    if (!target_) return;
    // Even if recording fails.
    const struct Reset {
      ~Reset() {
        for (Run& run : self.runs()) run.clear();
        self.run_count_ = self.draw_count_ = 0;
        self.clears_ = {};
        self.target_.reset();
      }
      ComputeRasterizer& self;
    } reset{*this};
    const bool suits = run_count_ != 0 && suits_kernels(hardware_follows);
    if (run_count_ != 0 && !suits && keeps_stats)
      add_to_stats(Event::hardware_draw, "its pass is likely faster there", {}, draw_count_);
    if (!suits || !draw_in_kernels()) draw_on_hardware();
  }

  void draw_on_hardware() {
    clear_on_hardware(clears_);
    for (Run& run : runs()) {
      run.replay([&](DrawState& state, const Draw& draw) {
        prepare_hardware(state, draw);
        stream_.draw(state, draw);
      });
    }
  }

  // False, with nothing drawn, if there is no memory for it.
  bool draw_in_kernels() {
    const Subresource& picture = target_->depth_stencil;
    std::vector<RunKernels> kernels;
    try {
      kernels = build_kernels();
      prepare_clear(*target_, clears_, Rect::of(target_->extent));
      for (const Plane plane : kPlanes) {
        if (pass_tests(plane)) reserve_mirror(stream_, picture, plane);
      }
    } catch (const Error& error) {
      if (error.kind() != Error::Kind::out_of_memory) throw;
      report_slow_path(Event::hardware_draw, "there is no memory for the kernels");
      return false;
    }

    // The first run clears what it writes. Depths and stencil values clear fastest together.
    RunStart start;
    const TileConstants& first = kernels.front().constants;
    for (uint32_t i = 0; i < first.color_count; ++i)
      std::swap(start.clears.colors[first.targets[i].location], clears_.colors[first.targets[i].location]);
    if ((!clears_.depth || pass_tests(Plane::depth)) && (!clears_.stencil || pass_tests(Plane::stencil)))
      clears_ = {clears_.colors};
    clear_on_hardware(clears_);

    uint32_t triangles = 0;
    for (size_t i = 0; i < run_count_; ++i) {
      const DrawState& state = runs_[i].state();
      if (tests(state, Plane::depth)) {
        const auto [buffer, clear] = take_mirror(picture, Plane::depth, state.depth_stencil.depth_write);
        start.depths = buffer;
        start.clears.depth = clear;
      }
      if (tests(state, Plane::stencil)) {
        const auto [buffer, clear] = take_mirror(picture, Plane::stencil, true);
        start.stencil = buffer;
        start.clears.stencil = clear;
      }
      dispatch_run(stream_, runs_[i], kernels[i], scratch_, std::exchange(start, {}));
      triangles += runs_[i].triangles();
    }
    count(Event::compute_pass);
    log(LogLevel::debug,
        "compute draws: %zu draws in %zu runs, %u triangles, %u x %u pixels, %" PRIu64 " bytes of scratch",
        draw_count_, run_count_, triangles, target_->extent.width, target_->extent.height, scratch_.size);
    return true;
  }

  // Side by side, and with their scratch memory.
  std::vector<RunKernels> build_kernels() {
    std::vector<RunKernels> kernels;
    std::vector<std::shared_ptr<const Job>> jobs;
    uint64_t scratch_bytes = 0;
    for (const Run& run : runs()) {
      const RunKernels& added = kernels.emplace_back(cache_->kernels_for(run));
      for (const Kernel* kernel : {&added.tile, &added.geometry})
        jobs.push_back(kernel->program->pipelines()->build_ahead({}, kCompilerThreads));
      scratch_bytes = std::max(scratch_bytes, scratch_bytes_for(run, added));
    }
    for (const RunKernels& each : kernels) {
      for (const Kernel* kernel : {&each.geometry, &each.tile}) kernel->program->pipelines()->compute();
    }
    if (scratch_.size < scratch_bytes) scratch_ = cache_->scratch(scratch_bytes);
    return kernels;
  }

  Stream& stream_;
  const std::shared_ptr<KernelCache> cache_;
  BufferRange scratch_;

  // The pass that is held back.
  std::optional<RenderTarget> target_;
  ClearValues clears_;
  std::vector<Run> runs_;  // Those past the count are kept for their memory.
  size_t run_count_ = 0;
  size_t draw_count_ = 0;

  const DrawState* last_state_ = nullptr;
  bool holds_last_draw_ = false;    // Then the hardware has missed the changes to that state.
  const char* refusal_ = nullptr;   // The obstacle in it.
  bool stays_on_hardware_ = false;  // Until the pass ends.
  uint64_t revision_of_sources_ = 0;
  uint64_t revision_of_target_ = 0;
  bool meets_own_depths_ = false;
};

}  // namespace

RasterizerFactory compute_rasterizers(DeviceCore& device) {
  if (!device.has(Capability::compute_draws)) return {};
  return [cache = std::make_shared<KernelCache>(device)](Stream& stream) {
    return std::make_unique<ComputeRasterizer>(stream, cache);
  };
}

}  // namespace paneless::gpu
