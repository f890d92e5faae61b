#include "gpu/raster/run.h"

#include "gpu/memory/sampler.h"
#include "gpu/program/program.h"
#include "gpu/record/stream.h"

namespace paneless::gpu {
namespace {

constexpr uint32_t kMostDescriptorSets = 32;
constexpr size_t kMostUniformBytes = 16 << 20;
constexpr Flags<Part> kSharedParts = {Part::target,        Part::program, Part::viewport, Part::raster,
                                      Part::depth_stencil, Part::output,  Part::feedback, Part::queries};

// All of them together must fit a descriptor pool.
uint32_t most_descriptor_sets(std::span<const DescriptorSlot> slots) {
  uint32_t images = 0;
  uint32_t buffers = 0;
  for (const DescriptorSlot& slot : slots)
    (slot.kind == DescriptorKind::sampled_image ? images : buffers) += slot.count;
  return std::clamp(4 * kMostDescriptorSets / std::max({images, 4 * buffers, 1U}), 1U, kMostDescriptorSets);
}

BufferRange range_in(Block& block, uint64_t address, uint64_t size) {
  return {std::static_pointer_cast<Block>(block.shared_from_this()), address - block.address(), size};
}

}  // namespace

uint32_t triangles_of(const Draw& draw) {
  return draw.topology == Topology::triangles ? draw.count / 3 : std::max(draw.count, 2U) - 2;
}

void Run::begin(Stream& stream, const DrawState& state) {
  state_ = state;
  blocks_per_draw_ = std::popcount(state.attribute_mask) + 1;
  for (const Stage stage : kRasterStages) {
    StageValues& values = stages_[descriptor_set_of(stage)];
    values.uniform_bytes = state.program->shader(stage).uniform_bytes;
    values.most_descriptor_sets = most_descriptor_sets(state.program->shader(stage).slots);
  }
  stream.keep(*state.program, Access::read);
}

bool Run::takes(const DrawState& state, Flags<Part> changed, const Draw& draw) const {
  if (changed.any(kSharedParts) &&
      !(state.program == state_.program && state.viewport == state_.viewport &&
        state.raster == state_.raster && state.depth_stencil == state_.depth_stencil &&
        state.output == state_.output && state.target == state_.target && state.queries.empty() &&
        !state.feedback.counters.block))
    return false;
  if (changed.any(Part::attributes) && !has_attribute_formats_of(state)) return false;
  if (state.program->facts().reads_driver_uniforms && state.driver != state_.driver &&
      driver_uniforms_of(state) != driver_uniforms_of(state_))
    return false;
  return triangles_ + uint64_t{triangles_of(draw)} * draw.instances <= kMostRunTriangles &&
         stages_[0].uniforms.size() + stages_[1].uniforms.size() < kMostUniformBytes;
}

bool Run::has_attribute_formats_of(const DrawState& state) const {
  if (state.attribute_mask != state_.attribute_mask) return false;
  for (const uint32_t i : SetBits(state.attribute_mask)) {
    const VertexAttribute& own = state_.attributes[i];
    if (state.attributes[i].format != own.format || state.attributes[i].divisor != own.divisor) return false;
  }
  return true;
}

bool Run::add(Stream& stream, const DrawState& state, Flags<Part> changed, const Draw& draw) {
  if (draws_.empty() || changed.any(Part::program)) changed = Flags<Part>::all();
  for (const Stage stage : kRasterStages) {
    if (changed.any(of_stage(Part::descriptors, stage)) &&
        !select_descriptors(stream, stage, state.of(stage).descriptors))
      return false;
  }
  for (const Stage stage : kRasterStages) {
    auto& [uniforms, size, descriptors, sets, most_sets] = stages_[descriptor_set_of(stage)];
    if (size == 0 || !changed.any(of_stage(Part::uniforms, stage))) continue;
    const Bytes values =
        state.of(stage).uniforms.first(std::min<size_t>(size, state.of(stage).uniforms.size()));
    uniform_indices_[descriptor_set_of(stage)] += !uniforms.empty();
    uniforms.insert(uniforms.end(), values.begin(), values.end());
    uniforms.resize(uniforms.size() - values.size() + instance_stride(size));
  }
  for (const uint32_t i : SetBits(state.attribute_mask)) {
    const BufferRange& source = state.attributes[i].source;
    attributes_.push_back({source.address(),
                           static_cast<uint32_t>(std::min<uint64_t>(source.size, UINT32_MAX)),
                           state.attributes[i].stride});
    add_block(stream, source.block.get());
  }
  add_block(stream, draw.indices.block.get());

  const uint32_t triangles = triangles_of(draw);
  draws_.push_back({.indices = draw.indices.block ? draw.indices.address() : 0,
                    .index_size = draw.indices.block ? index_size(draw.index_type) : 0,
                    .topology = static_cast<uint32_t>(draw.topology),
                    .first_triangle = triangles_,
                    .triangles_per_instance = triangles,
                    .first_vertex = draw.first_vertex,
                    .first_instance = draw.first_instance,
                    .uniform_indices = uniform_indices_,
                    .descriptor_indices = descriptor_indices_});
  triangles_ += triangles * draw.instances;
  return true;
}

bool Run::select_descriptors(Stream& stream, Stage stage, std::span<const Descriptor> descriptors) {
  if (state_.program->shader(stage).slots.empty()) return true;
  StageValues& values = stages_[descriptor_set_of(stage)];
  uint32_t& index = descriptor_indices_[descriptor_set_of(stage)];
  // Programs tend to go through their textures in the same order again.
  for (uint32_t tried = 0; tried < values.descriptor_sets; ++tried) {
    if (++index == values.descriptor_sets) index = 0;
    if (std::equal(descriptors.begin(), descriptors.end(), &values.descriptors[index * descriptors.size()]))
      return true;
  }
  if (values.descriptor_sets == values.most_descriptor_sets) return false;
  for (const Descriptor& descriptor : descriptors) {
    if (descriptor.image) stream.keep(*descriptor.image, Access::read);
    if (descriptor.buffer.block) stream.keep(*descriptor.buffer.block, Access::read);
  }
  values.descriptors.insert(values.descriptors.end(), descriptors.begin(), descriptors.end());
  index = values.descriptor_sets++;
  return true;
}

void Run::add_block(Stream& stream, Block* block) {
  const size_t count = blocks_.size();
  const bool is_known = !block || (count > 0 && blocks_.back() == block) ||
                        (count >= blocks_per_draw_ && blocks_[count - blocks_per_draw_] == block);
  blocks_.push_back(block);
  if (is_known) return;
  stream.keep(*block, Access::read);
  distinct_blocks_.push_back(block);
}

void Run::clear() {
  state_ = {};
  for (StageValues& values : stages_) {
    values.uniforms.clear();
    values.descriptors.clear();
    values.descriptor_sets = 0;
  }
  uniform_indices_ = descriptor_indices_ = {};
  draws_.clear();
  attributes_.clear();
  blocks_.clear();
  distinct_blocks_.clear();
  triangles_ = 0;
}

void Run::replay(const std::function<void(DrawState&, const Draw&)>& visit) {
  state_.changed = Flags<Part>::all();
  const AttributeRecord* attribute = attributes_.data();
  Block* const* block = blocks_.data();
  for (const DrawRecord& record : draws_) {
    const DrawRecord* before = &record == draws_.data() ? nullptr : &record - 1;
    for (const Stage stage : kRasterStages) {
      const uint32_t set = descriptor_set_of(stage);
      const auto& [uniforms, size, descriptors, sets, most_sets] = stages_[set];
      if (!before || before->uniform_indices[set] != record.uniform_indices[set]) {
        state_.of(stage).uniforms =
            Bytes(uniforms).subspan(record.uniform_indices[set] * instance_stride(size), size);
        state_.changed |= of_stage(Part::uniforms, stage);
      }
      if (before && before->descriptor_indices[set] != record.descriptor_indices[set]) {
        std::vector<Descriptor>& bound = state_.of(stage).descriptors;
        std::copy_n(&descriptors[record.descriptor_indices[set] * bound.size()], bound.size(), bound.begin());
        state_.changed |= of_stage(Part::descriptors, stage);
      }
    }
    for (const uint32_t i : SetBits(state_.attribute_mask)) {
      const auto& [address, size, stride] = *attribute++;
      VertexAttribute& bound = state_.attributes[i];
      Block& source = **block++;
      if (bound.source.address() == address && bound.source.size == size && bound.stride == stride) continue;
      bound.source = range_in(source, address, size);
      bound.stride = stride;
      state_.changed |= Part::attributes;
    }

    const uint32_t end = &record == &draws_.back() ? triangles_ : (&record + 1)->first_triangle;
    const uint32_t triangles = record.triangles_per_instance;
    const auto topology = static_cast<Topology>(record.topology);
    Draw draw{topology, topology == Topology::triangles ? 3 * triangles : triangles + 2,
              (end - record.first_triangle) / triangles, record.first_vertex, record.first_instance};
    if (Block* indices = *block++) {
      draw.indices = range_in(*indices, record.indices, uint64_t{draw.count} * record.index_size);
      draw.index_type = static_cast<IndexType>(std::countr_zero(record.index_size));
    }
    visit(state_, draw);
  }
}

}  // namespace paneless::gpu
