#pragma once

#include <memory>
#include <optional>
#include <span>

#include "gpu/record/batch.h"
#include "gpu/record/layouts.h"
#include "gpu/record/query.h"
#include "gpu/record/state_recorder.h"
#include "gpu/record/stream.h"

namespace paneless::gpu {

// Records one batch: its render passes, and the barriers that its uses of resources call for. This is the
// only place that decides on either.
class Encoder {
 public:
  explicit Encoder(Stream& stream);

  Stream& stream() const { return stream_; }
  const Batch& batch() const { return *batch_; }
  uint32_t command_count() const { return command_count_; }
  uint32_t pipeline_binds() const { return recorder_.pipeline_binds(); }
  bool is_drawing_to(const RenderTarget& target) const { return pass_ && *pass_ == target; }
  bool has_drawn_to(const RenderTarget& target) const { return pass_has_draws_ && is_drawing_to(target); }
  bool continues_pass(const DrawState& state) const;

  // Makes a resource busy for a draw that is yet to be recorded.
  void keep(Resource& resource, Access access = Access::read) { batch_->track(resource, access); }

  void expect_compile() { batch_->may_compile = true; }

  // See Stream.
  void draw(DrawState& state, const Draw& draw);
  void dispatch(const Dispatch& dispatch);
  void clear(const RenderTarget& target, const ClearValues& values, const Rect& rect);
  void discard(const RenderTarget& target, const Attachments& which) { discarded_ = {target, which}; }
  VkCommandBuffer transfer(std::span<const Use> uses);
  void write_timestamp(Query& query);

  void order_stores() { ++store_run_; }
  void end_pass();
  std::unique_ptr<Batch> finish();

 private:
  void note(CompileWatch::Signature signature);
  History& use(Resource& resource, Unit unit, Access access);
  void use(Image& image, Unit unit, Access access, VkImageLayout layout);
  void use(const Program& program, Stage stage, const StageBindings& bindings);
  void use(const DrawState& state, Flags<Part> parts, const Draw& draw);
  template <class Declare>
  void outside_pass(Declare declare_uses);
  void barrier();
  VkCommandBuffer place_transfer(std::span<const Use> uses);
  bool can_run_ahead(const Use& use) const;

  void begin_pass(const RenderTarget& target, const ClearValues& loads);
  void open_pass(const RenderTarget& target, const ClearValues& loads, const Attachments& discarded = {});
  void check_attachments(const RenderTarget& target);
  void prepare_pass(const DrawState& state, const Draw& draw);
  void count_in(std::span<const std::shared_ptr<Query>> queries);

  Stream& stream_;
  std::unique_ptr<Batch> batch_;
  VkCommandBuffer commands_;
  StateRecorder recorder_;
  Hazards hazards_;
  Layouts layouts_;
  const CompileWatch* watch_;
  Topology last_topology_{};
  uint32_t command_count_ = 0;
  uint32_t store_run_ = 1;

  std::optional<RenderTarget> pass_;
  bool pass_has_draws_ = false;
  // What the next command need not load, if it begins a pass on this target.
  std::optional<std::pair<RenderTarget, Attachments>> discarded_;
  // See fault_watch.h.
  const bool watches_faults_;
  uint32_t fragment_changes_ = 0;
  uint32_t fragment_changes_in_pass_ = 0;
  const DrawState* last_state_ = nullptr;
  bool target_is_last_states_ = false;
  bool uses_are_declared_ = false;  // Those of last_state_, in this epoch and pass.
  std::vector<Query*> counting_;
  Feedback capturing_;
  bool first_vertex_provokes_ = false;
};

}  // namespace paneless::gpu
