#include "gpu/record/draw_merger.h"

#include <bit>
#include <numeric>

#include "gpu/record/encoder.h"

namespace paneless::gpu {
namespace {

// A larger draw is worth its own command.
constexpr uint32_t kMostVertices = 256;
// Draws that could have been merged, before a run is begun. Short runs cost more than they save.
constexpr uint32_t kLeastStreak = 3;
constexpr uint32_t kMostJoinedDraws = 4096;
constexpr Stage kPlainStages[] = {Stage::vertex, Stage::fragment};
// Every device takes indices up to this.
constexpr uint64_t kLargestIndex = (1 << 24) - 2;

// 0 for a strip or a fan.
uint32_t list_vertices(Topology topology) {
  switch (topology) {
    case Topology::points: return 1;
    case Topology::lines: return 2;
    case Topology::triangles: return 3;
    default: return 0;
  }
}

bool is_small_and_plain(const Draw& draw) {
  return draw.count <= kMostVertices && draw.instances == 1 && draw.first_instance == 0 &&
         draw.topology <= Topology::triangle_fan && !draw.indirect.block && !draw.counter.block &&
         draw.ranges.empty() && !draw.predicate;
}

bool has_divisors(const DrawState& state) {
  for (uint32_t i : SetBits(state.attribute_mask)) {
    if (state.attributes[i].divisor != 0) return true;
  }
  return false;
}

// Which vertex of the run's bindings is the first of this draw, if all attributes agree on one.
std::optional<uint32_t> first_vertex_in(const DrawState& run, const DrawState& state, const Draw& draw) {
  if (state.attribute_mask != run.attribute_mask || draw.first_vertex < 0) return std::nullopt;
  std::optional<uint64_t> shift;
  for (uint32_t i : SetBits(state.attribute_mask)) {
    const VertexAttribute& base = run.attributes[i];
    const VertexAttribute& next = state.attributes[i];
    if (next.source.block != base.source.block || next.format != base.format || next.stride != base.stride ||
        next.divisor != 0 || next.source.offset < base.source.offset) {
      return std::nullopt;
    }
    const uint64_t distance = next.source.offset - base.source.offset;
    if (next.stride == 0) {
      if (distance != 0) return std::nullopt;
      continue;
    }
    // A draw that overruns its range would see its neighbours.
    const uint64_t last = uint64_t{draw.count} - 1 + draw.first_vertex;
    if (last * next.stride + next.format.size() > next.source.size) return std::nullopt;
    if (!shift) shift = distance / next.stride;
    if (*shift * next.stride != distance) return std::nullopt;
  }
  const uint64_t first = shift.value_or(0) + draw.first_vertex;
  if (first + draw.count > kLargestIndex) return std::nullopt;
  return first;
}

}  // namespace

bool DrawMerger::absorb(Encoder& encoder, DrawState& state, const Draw& draw) {
  const Kind kind = classify(state, draw);
  if (kind != std::exchange(streak_kind_, kind) || kind == Kind::none) {
    streak_ = 0;
    varying_ = {};
    return false;
  }
  for (const Stage stage : kPlainStages) {
    if (state.changed.any(of_stage(Part::uniforms, stage))) varying_ |= stage;
  }
  if (++streak_ < kLeastStreak || (run_ == Kind::none && !begin_run(encoder, kind, state, draw)))
    return false;
  if (!(kind == Kind::instances ? add_instance(state) : add_segment(state, draw))) {
    if (length_ <= 1) streak_ = 0;  // The run gained nothing, so the next has to earn its start.
    return false;
  }
  ++length_;
  state.changed = {};
  return true;
}

void DrawMerger::release(Encoder& encoder) {
  const Kind kind = std::exchange(run_, Kind::none);
  if (kind == Kind::none) return;
  if (length_ > 0) {
    for (const Stage stage : kPlainStages) state_.of(stage).uniforms = uniforms_[descriptor_set_of(stage)];
    if (kind == Kind::instances) {
      draw_.instances = length_;
    } else {
      join_segments(encoder);
    }
    state_.changed = Flags<Part>::all();
    encoder.draw(state_, draw_);
  }
  state_ = {};
  draw_ = {};
}

DrawMerger::Kind DrawMerger::classify(const DrawState& state, const Draw& draw) {
  const Program& program = *state.program;
  // A draw that changes more is not noted either. If a run follows it, that only starts one draw later.
  if (state.changed.any(~(kUniformParts | Part::attributes)) || !is_small_and_plain(draw) ||
      !program.is_plain() || program.has_storage_images() || state.feedback.counters.block) {
    previous_ = {};
    return Kind::none;
  }
  const Shape before = previous_;
  previous_ = {&state,
               draw.topology,
               {draw.count, draw.first_vertex, state.driver.vertex_id_bias, state.driver.draw_id_bias,
                draw.indices.block.get(), draw.indices.offset, draw.index_type, draw.restart}};
  if (before.state != &state || before.topology != draw.topology) return Kind::none;
  // A draw that changes nothing continues either kind of run.
  const bool instances = !state.changed.any(~kUniformParts) && before.vertices == previous_.vertices &&
                         !program.facts().reads_instance_index && !program.writes_memory();
  if (instances && (state.changed.any() || streak_kind_ == Kind::instances)) return Kind::instances;
  const bool joins = !state.changed.any(~Flags<Part>(Part::attributes)) && !draw.indices.block &&
                     !program.facts().reads_vertex_index;
  return joins ? Kind::joined : Kind::none;
}

bool DrawMerger::begin_run(Encoder& encoder, Kind kind, const DrawState& state, const Draw& draw) {
  if (has_divisors(state)) return false;
  std::shared_ptr<Program> program = state.program;
  if (kind == Kind::instances) {
    if (varying_.any()) program = state.program->instanced(varying_);
    if (!program) return false;
    arrayed_ = varying_;
    capacity_ = state.program->instance_capacity(varying_);
  }
  // All else that the run uses, the draw before it has made busy.
  for (uint32_t i : SetBits(state.attribute_mask)) encoder.keep(*state.attributes[i].source.block);
  state_ = state;
  state_.program = std::move(program);
  draw_ = draw;
  for (const Stage stage : kPlainStages) {
    const Bytes values = state.of(stage).uniforms;
    uniforms_[descriptor_set_of(stage)].assign(values.begin(), values.end());
  }
  segments_.clear();
  length_ = 0;
  run_ = kind;
  return true;
}

bool DrawMerger::add_instance(const DrawState& state) {
  if (length_ == capacity_ || varying_ != arrayed_) return false;
  for (const Stage stage : kPlainStages) {
    if (!arrayed_.any(stage)) continue;
    const Bytes values = state.of(stage).uniforms;
    const size_t stride = instance_stride(values.size());
    std::vector<std::byte>& array = uniforms_[descriptor_set_of(stage)];
    // Sizes that are powers of two let runs of different lengths share descriptor sets.
    array.resize(std::bit_ceil(length_ + 1) * stride);
    std::memcpy(array.data() + length_ * stride, values.data(), values.size());
  }
  return true;
}

bool DrawMerger::add_segment(const DrawState& state, const Draw& draw) {
  const std::optional<uint32_t> first = first_vertex_in(state_, state, draw);
  if (!first || length_ == kMostJoinedDraws) return false;
  const uint32_t per_primitive = list_vertices(draw.topology);
  const uint32_t count = per_primitive ? draw.count - draw.count % per_primitive : draw.count;
  if (per_primitive && !segments_.empty() && segments_.back().first + segments_.back().count == *first) {
    segments_.back().count += count;
  } else {
    segments_.push_back({*first, count});
  }
  for (uint32_t i : SetBits(state.attribute_mask)) {
    BufferRange& all = state_.attributes[i].source;
    const BufferRange& added = state.attributes[i].source;
    all.size = std::max(all.size, added.offset + added.size - all.offset);
  }
  return true;
}

void DrawMerger::join_segments(Encoder& encoder) {
  draw_.first_vertex = static_cast<int32_t>(segments_.front().first);
  draw_.count = segments_.front().count;
  if (segments_.size() == 1) return;

  draw_.restart = list_vertices(draw_.topology) == 0;
  draw_.first_vertex = 0;
  draw_.count = 0;
  for (const Segment& segment : segments_) draw_.count += segment.count + (draw_.restart ? 1 : 0);
  draw_.index_type = IndexType::u32;
  draw_.indices = encoder.stream().scratch(uint64_t{draw_.count} * sizeof(uint32_t));
  auto* index = reinterpret_cast<uint32_t*>(draw_.indices.host());
  for (const Segment& segment : segments_) {
    std::iota(index, index + segment.count, segment.first);
    index += segment.count;
    if (draw_.restart) *index++ = ~0U;
  }
}

}  // namespace paneless::gpu
