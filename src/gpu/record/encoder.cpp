#include "gpu/record/encoder.h"

#include <algorithm>

#include "base/settings.h"
#include "base/stats.h"
#include "gpu/memory/sampler.h"
#include "gpu/record/fault_watch.h"
#include "gpu/record/feedback.h"
#include "gpu/record/profiler.h"
#include "gpu/record/render_pass.h"

namespace paneless::gpu {
namespace {

constexpr Flags<Part> kFragmentParts = {Part::program, Part::depth_stencil, Part::output,
                                        of_stage(Part::uniforms, Stage::fragment),
                                        of_stage(Part::descriptors, Stage::fragment)};
constexpr Flags<Part> kCompiledParts = ~(Flags<Part>(Part::viewport) | kUniformParts);
// What may bring another pipeline or other buffers, neither of which can change during a capture.
constexpr Flags<Part> kCapturedParts = {Part::program,    Part::raster,   Part::output,
                                        Part::attributes, Part::feedback, Part::queries};
// The rest stay unknown until a later batch.
constexpr size_t kMostNewSignatures = 256;

template <class Visit>
void for_each_image(const RenderTarget& target, Visit visit) {
  for (const Subresource& color : target.colors) {
    if (color.image) visit(*color.image);
  }
  if (target.depth_stencil.image) visit(*target.depth_stencil.image);
}

// Within a pass, Vulkan does not order such loads and stores with those of the attachment.
bool has_storage_view_of_target(const DrawState& state) {
  if (!state.program->has_storage_images()) return false;
  bool found = false;
  for_each_image(state.target, [&](const Image& image) {
    for (const StageBindings& stage : state.stages) {
      for (const Descriptor& descriptor : stage.descriptors)
        found |= descriptor.image.get() == &image && !descriptor.sampler;
    }
  });
  return found;
}

}  // namespace

Encoder::Encoder(Stream& stream)
    : stream_(stream),
      batch_(stream.device().acquire_batch()),
      commands_(batch_->commands(Batch::Section::main)),
      recorder_(stream, *batch_, commands_),
      hazards_(stream.device().adapter()),
      watch_(stream.device().compile_watch()),
      watches_faults_(stream.device().has(Quirk::long_passes_fault_pages) &&
                      !settings().debug.no_early_submit) {}

bool Encoder::continues_pass(const DrawState& state) const {
  if (target_is_last_states_ && &state == last_state_ && !state.changed.any(Part::target)) return true;
  return is_drawing_to(state.target);
}

void Encoder::draw(DrawState& state, const Draw& draw) {
  if (&state != last_state_) state.changed = Flags<Part>::all();
  prepare_pass(state, draw);

  const bool reaches_target = has_storage_view_of_target(state);
  use(state, uses_are_declared_ ? state.changed : Flags<Part>::all(), draw);
  if (reaches_target || hazards_.needs_barrier()) {
    // An attachment that is also sampled keeps the layout for that.
    end_pass();
    if (reaches_target) hazards_.wait_for_everything();
    check_attachments(state.target);
    barrier();
    open_pass(state.target, {});
    use(state, Flags<Part>::all(), draw);
    hazards_.forget();
  }
  discarded_.reset();
  last_state_ = &state;
  target_is_last_states_ = true;
  // After stores, a binding that stays the same can be a hazard.
  uses_are_declared_ = !state.program->writes_memory();

  recorder_.record_state(state, draw);
  if (watch_ && (state.changed.any(kCompiledParts) || draw.topology != last_topology_))
    note(CompileWatch::of(state, recorder_.pipeline(), draw.topology));
  last_topology_ = draw.topology;
  if (state.changed.any(Part::queries) || counting_.size() != state.queries.size()) count_in(state.queries);
  if (state.feedback.counters.block && !capturing_.counters.block) {
    capturing_ = state.feedback;
    record_begin_feedback(commands_, capturing_);
  }
  recorder_.record_draw(draw);
  pass_has_draws_ = true;
  batch_->runs_shaders = true;
  state.changed = {};
  ++command_count_;
  if (reaches_target) end_pass();
}

void Encoder::dispatch(const Dispatch& dispatch) {
  discarded_.reset();
  outside_pass([&] {
    batch_->track(*dispatch.program, Access::read);
    use(*dispatch.program, Stage::compute, dispatch.bindings);
    for (Block* block : dispatch.read_blocks) use(*block, Unit::compute, Access::read);
    for (Block* block : dispatch.written_blocks) use(*block, Unit::compute, Access::write);
    if (dispatch.indirect.block) use(*dispatch.indirect.block, Unit::front_end, Access::read);
  });
  if (Profiler* profiler = batch_->profiler()) profiler->begin_span(commands_, label_of(dispatch));
  if (dispatch.statistics) count_in({&dispatch.statistics, 1});
  recorder_.record_dispatch(dispatch);
  count_in({});
  if (watch_) note(CompileWatch::of(dispatch));
  batch_->runs_shaders = true;
}

void Encoder::clear(const RenderTarget& target, const ClearValues& values, const Rect& rect) {
  ++command_count_;
  if (capturing_.counters.block) end_pass();
  if (!is_drawing_to(target)) {
    if (rect == Rect::of(target.extent)) return begin_pass(target, values);
    begin_pass(target, {});
  }
  discarded_.reset();
  count_in({});
  record_clear(commands_, target, values, rect);
}

VkCommandBuffer Encoder::transfer(std::span<const Use> uses) {
  const Use& last = uses.back();
  if (last.image) discarded_.reset();
  const Batch::Usage* before = last.replaced_levels ? batch_->find(last.resource) : nullptr;
  const bool spares_blanking = last.replaced_levels && (!before || before->is_only_replaced);
  VkCommandBuffer commands = place_transfer(uses);
  if (spares_blanking) {
    Batch::Usage& usage = batch_->track(last.resource, Access::write);
    usage.replaced_levels |= last.replaced_levels;
    usage.is_only_replaced = true;
  }
  return commands;
}

VkCommandBuffer Encoder::place_transfer(std::span<const Use> uses) {
  if (pass_ && !settings().debug.no_reorder &&
      std::all_of(uses.begin(), uses.end(), [&](const Use& use) { return can_run_ahead(use); })) {
    VkCommandBuffer prologue = batch_->commands(Batch::Section::prologue);
    bool conflicts = false;
    for (const Use& use : uses) {
      Batch::Usage& usage = batch_->track(use.resource, use.access);
      conflicts |= std::exchange(usage.in_prologue, true) && usage.written;
    }
    if (conflicts) record_transfer_barrier(prologue);
    ++command_count_;
    return prologue;
  }
  outside_pass([&] {
    for (const Use& declared : uses) {
      if (declared.image) {
        use(*declared.image, Unit::transfer, declared.access, declared.layout);
      } else {
        use(declared.resource, Unit::transfer, declared.access);
      }
    }
  });
  if (Profiler* profiler = batch_->profiler()) profiler->begin_span(commands_, label_of(uses));
  return commands_;
}

void Encoder::write_timestamp(Query& query) {
  batch_->track(query, Access::write);
  ++command_count_;
  query.record_timestamp(commands_);
}

std::unique_ptr<Batch> Encoder::finish() {
  end_pass();
  if (layouts_.request_rest()) {
    hazards_.wait_for_everything();
    barrier();
  }
  if (Profiler* profiler = batch_->profiler()) profiler->end_spans(commands_);
  recorder_.finish();
  count_fragment_changes(fragment_changes_);
  return std::move(batch_);
}

void Encoder::note(CompileWatch::Signature signature) {
  if (watch_->has_seen(signature)) return;
  batch_->may_compile = true;
  std::vector<uint64_t>& noted = batch_->new_signatures;
  if (noted.size() < kMostNewSignatures && std::find(noted.begin(), noted.end(), signature) == noted.end())
    noted.push_back(signature);
}

History& Encoder::use(Resource& resource, Unit unit, Access access) {
  History& history = batch_->track(resource, access).history;
  hazards_.check(history, unit, access);
  hazards_.mark(history, unit, access);
  return history;
}

void Encoder::use(Image& image, Unit unit, Access access, VkImageLayout layout) {
  History& history = use(image, unit, access);
  if (layouts_.request(image, layout)) hazards_.change_layout(history, unit);
}

void Encoder::use(const Program& program, Stage stage, const StageBindings& bindings) {
  const Unit unit = stage == Stage::compute    ? Unit::compute
                    : stage == Stage::fragment ? Unit::fragment
                                               : Unit::vertex;
  const Descriptor* descriptor = bindings.descriptors.data();
  for (const DescriptorSlot& slot : program.shader(stage).slots) {
    const Access access = slot.written ? Access::write : Access::read;
    for (uint32_t i = 0; i < slot.count; ++i, ++descriptor) {
      if (descriptor->sampler) batch_->track(*descriptor->sampler, Access::read);
      Resource* resource = descriptor->image ? static_cast<Resource*>(descriptor->image.get())
                                             : descriptor->buffer.block.get();
      if (!resource) continue;
      History& history = batch_->track(*resource, access).history;
      if (!slot.written || history.stored_in != store_run_) hazards_.check(history, unit, access);
      hazards_.mark(history, unit, access);
      if (slot.written && stage != Stage::compute) history.stored_in = store_run_;
      if (descriptor->image && layouts_.request(*descriptor->image, VK_IMAGE_LAYOUT_GENERAL))
        hazards_.change_layout(history, unit);
    }
  }
}

void Encoder::use(const DrawState& state, Flags<Part> parts, const Draw& draw) {
  if (parts.any(Part::program)) batch_->track(*state.program, Access::read);
  for (const Stage stage : state.program->stages()) {
    if (parts.any({Part::program, of_stage(Part::descriptors, stage)}))
      use(*state.program, stage, state.of(stage));
  }
  if (parts.any(Part::attributes)) {
    for (uint32_t i : SetBits(state.attribute_mask))
      use(*state.attributes[i].source.block, Unit::vertex, Access::read);
  }
  if (draw.indices.block) use(*draw.indices.block, Unit::vertex, Access::read);
  if (draw.indirect.block) use(*draw.indirect.block, Unit::vertex, Access::read);
  if (draw.predicate) use(*draw.predicate->value, Unit::front_end, Access::read);
  if (draw.counter.block) use(*draw.counter.block, Unit::vertex, Access::read);
  if (state.feedback.counters.block && !capturing_.counters.block) {
    use(*state.feedback.counters.block, Unit::vertex, Access::write);
    for (const BufferRange& buffer : state.feedback.buffers) {
      if (buffer.block) use(*buffer.block, Unit::vertex, Access::write);
    }
  }
}

template <class Declare>
void Encoder::outside_pass(Declare declare_uses) {
  end_pass();
  declare_uses();
  if (hazards_.needs_barrier()) {
    barrier();
    declare_uses();
    hazards_.forget();
  }
  ++command_count_;
}

void Encoder::barrier() {
  count(Event::barrier);
  std::vector<VkImageMemoryBarrier> layout_changes = layouts_.take_changes();
  hazards_.record_barrier(commands_, layout_changes);
}

bool Encoder::can_run_ahead(const Use& use) const {
  if (use.image && use.image->changes_layout()) return false;
  const Batch::Usage* usage = batch_->find(use.resource);
  if (!usage || usage->history.is_empty()) return true;
  return use.access == Access::read && !usage->written;
}

void Encoder::prepare_pass(const DrawState& state, const Draw& draw) {
  // Only a barrier lets a capture resume, and there is none inside a pass.
  if (capturing_.counters.block && (state.changed.any(kCapturedParts) || draw.topology != last_topology_))
    end_pass();
  // A pass may have only one convention, which is that of the pipeline that it starts with.
  if (state.raster.first_vertex_provokes != first_vertex_provokes_) {
    first_vertex_provokes_ = state.raster.first_vertex_provokes;
    end_pass();
    recorder_.record_pipeline(state, draw.topology);
  }
  if (watches_faults_ && state.changed.any(kFragmentParts)) {
    ++fragment_changes_;
    if (fragment_changes_in_pass_++ >= most_fragment_changes()) end_pass();
  }
  if (!continues_pass(state)) begin_pass(state.target, {});
}

void Encoder::begin_pass(const RenderTarget& target, const ClearValues& loads) {
  end_pass();
  for_each_image(target, [&](Image& image) {
    if (layouts_.request(image, image.resting_layout()))
      hazards_.change_layout(batch_->track(image, Access::write).history, Unit::attachment);
  });
  check_attachments(target);
  if (hazards_.needs_barrier()) barrier();
  const auto discarded = std::exchange(discarded_, {});
  open_pass(target, loads, discarded && discarded->first == target ? discarded->second : Attachments());
}

// There is no telling what the pass will read, and a barrier in its middle would split it. So earlier writes
// are settled now.
void Encoder::check_attachments(const RenderTarget& target) {
  hazards_.expect_pass();
  for_each_image(target, [&](Image& image) {
    hazards_.check(batch_->track(image, Access::write).history, Unit::attachment, Access::write);
  });
}

void Encoder::open_pass(const RenderTarget& target, const ClearValues& loads, const Attachments& discarded) {
  // The attachments count as written only once the pass ends: GL may sample one level while it draws another.
  for_each_image(target, [&](Image& image) {
    hazards_.mark(batch_->track(image, Access::write).history, Unit::attachment, Access::read);
  });
  count(Event::pass);
  if (Profiler* profiler = batch_->profiler()) profiler->begin_span(commands_, label_of(target));
  record_begin_pass(commands_, target, loads, discarded, layouts_);
  pass_ = target;
  fragment_changes_in_pass_ = 0;
}

void Encoder::end_pass() {
  if (!pass_) return;
  if (capturing_.counters.block) record_end_feedback(commands_, std::exchange(capturing_, {}));
  count_in({});
  vkCmdEndRendering(commands_);
  for_each_image(*pass_, [&](Image& image) {
    History& history = batch_->track(image, Access::write).history;
    pass_has_draws_ ? hazards_.mark(history, Unit::attachment, Access::write)
                    : hazards_.mark_cleared(history);
  });
  pass_.reset();
  order_stores();
  pass_has_draws_ = false;
  target_is_last_states_ = false;
  uses_are_declared_ = false;
}

void Encoder::count_in(std::span<const std::shared_ptr<Query>> queries) {
  for (const Query* query : counting_) query->record_end(commands_);
  counting_.clear();
  counting_.reserve(queries.size());
  for (const std::shared_ptr<Query>& query : queries) {
    if (!batch_->find(*query)) query->compact(stream_);
    batch_->track(*query, Access::write);
    query->record_begin(commands_);
    counting_.push_back(query.get());
  }
}

}  // namespace paneless::gpu
