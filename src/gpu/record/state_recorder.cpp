#include "gpu/record/state_recorder.h"

#include "gpu/program/pipeline_cache.h"
#include "gpu/record/batch.h"
#include "gpu/record/render_pass.h"
#include "gpu/record/stream.h"

namespace paneless::gpu {
namespace {

constexpr VkIndexType kIndexTypes[] = {VK_INDEX_TYPE_UINT8_EXT, VK_INDEX_TYPE_UINT16, VK_INDEX_TYPE_UINT32};

constexpr uint64_t kLeastUniformSpace = 1024;

// Stores the value, and tells whether it is new.
template <class Recorded, class Value>
bool update(Recorded& recorded, const Value& value) {
  if (recorded == value) return false;
  recorded = value;
  return true;
}

}  // namespace

void StateRecorder::record_state(const DrawState& state, const Draw& draw) {
  using enum Part;
  const Flags<Part> changed = state.changed;
  const bool new_class = !topology_ || class_of(*topology_) != class_of(draw.topology);
  const bool sets_vertex_input = stream_.device().has(Capability::dynamic_vertex_input);

  if (new_class || changed.any({target, program, raster, output}) ||
      (changed.any(attributes) && !sets_vertex_input))
    record_pipeline(state, draw.topology);
  if (new_class || changed.any({target, raster})) record_raster(state, draw.topology);
  if (update(topology_, draw.topology))
    vkCmdSetPrimitiveTopology(commands_, VkPrimitiveTopology(draw.topology));
  if (update(restart_, draw.restart)) vkCmdSetPrimitiveRestartEnable(commands_, draw.restart);
  if (changed.any({target, viewport})) {
    record_viewport(0, state.viewport, state.target);
    for (uint32_t i = 0; i < state.more_viewports.size(); ++i)
      record_viewport(i + 1, state.more_viewports[i], state.target);
  }
  if (changed.any({target, depth_stencil})) record_depth_stencil(state);
  if (changed.any(output) && update(blend_constant_, state.output.constant)) {
    vkCmdSetBlendConstants(commands_, state.output.constant.data());
  }
  if (changed.any(attributes) && sets_vertex_input) record_vertex_input(state);
  if (changed.any(attributes)) record_attributes(state);
  record_sets(state);
  if (state.program->facts().reads_driver_uniforms)
    record_driver_uniforms(*state.program, driver_uniforms_of(state));
}

void StateRecorder::record_draw(const Draw& draw) {
  const uint32_t size = index_size(draw.index_type);
  // A direct draw finds its indices by firstIndex, so that the meshes of one buffer share a binding.
  if (draw.indices.block &&
      update(index_buffer_,
             BoundBuffer{draw.indices.buffer(), draw.indirect.block ? draw.indices.offset : 0, 0, size})) {
    vkCmdBindIndexBuffer(commands_, index_buffer_.buffer, index_buffer_.offset,
                         kIndexTypes[static_cast<size_t>(draw.index_type)]);
  }
  if (draw.predicate) {
    const VkConditionalRenderingBeginInfoEXT condition{
        .sType = VK_STRUCTURE_TYPE_CONDITIONAL_RENDERING_BEGIN_INFO_EXT,
        .buffer = draw.predicate->value->buffer(),
        .flags = draw.predicate->is_inverted ? VkFlags{VK_CONDITIONAL_RENDERING_INVERTED_BIT_EXT} : 0};
    vkCmdBeginConditionalRenderingEXT(commands_, &condition);
  }
  if (draw.indirect.block) {
    record_indirect_draw(draw);
  } else if (!draw.ranges.empty()) {
    record_ranges(draw);
  } else if (draw.indices.block) {
    vkCmdDrawIndexed(commands_, draw.count, draw.instances, draw.indices.offset / size, draw.first_vertex,
                     draw.first_instance);
  } else if (draw.counter.block) {
    vkCmdDrawIndirectByteCountEXT(commands_, draw.instances, 0, draw.counter.buffer(), draw.counter.offset, 0,
                                  draw.stride);
  } else {
    vkCmdDraw(commands_, draw.count, draw.instances, draw.first_vertex, draw.first_instance);
  }
  if (draw.predicate) vkCmdEndConditionalRenderingEXT(commands_);
}

void StateRecorder::record_ranges(const Draw& draw) {
  static_assert(sizeof(DrawRange) == sizeof(VkMultiDrawIndexedInfoEXT));
  const void* ranges = draw.ranges.data();
  if (draw.indices.block) {
    vkCmdDrawMultiIndexedEXT(commands_, draw.ranges.size(),
                             static_cast<const VkMultiDrawIndexedInfoEXT*>(ranges), 1, 0, sizeof(DrawRange),
                             nullptr);
  } else {
    vkCmdDrawMultiEXT(commands_, draw.ranges.size(), static_cast<const VkMultiDrawInfoEXT*>(ranges), 1, 0,
                      sizeof(DrawRange));
  }
}

void StateRecorder::record_indirect_draw(const Draw& draw) {
  const BufferRange& from = draw.indirect;
  if (draw.counter.block) {
    const auto record = draw.indices.block ? vkCmdDrawIndexedIndirectCount : vkCmdDrawIndirectCount;
    record(commands_, from.buffer(), from.offset, draw.counter.buffer(), draw.counter.offset, draw.commands,
           draw.stride);
  } else {
    const auto record = draw.indices.block ? vkCmdDrawIndexedIndirect : vkCmdDrawIndirect;
    record(commands_, from.buffer(), from.offset, draw.commands, draw.stride);
  }
}

void StateRecorder::record_dispatch(const Dispatch& dispatch) {
  Program& program = *dispatch.program;
  if (update(compute_pipeline_, pipelines_of(program).compute())) {
    vkCmdBindPipeline(commands_, VK_PIPELINE_BIND_POINT_COMPUTE, compute_pipeline_);
  }
  if (update_set(program, Stage::compute, dispatch.bindings, true, true)) bind_sets(program.stages());
  if (program.facts().reads_driver_uniforms) {
    // Draws and dispatches overwrite each other's.
    driver_uniforms_.reset();
    record_driver_uniforms(program, dispatch.driver);
    driver_uniforms_.reset();
  }
  if (dispatch.indirect.block) {
    return vkCmdDispatchIndirect(commands_, dispatch.indirect.buffer(), dispatch.indirect.offset);
  }
  vkCmdDispatch(commands_, dispatch.groups[0], dispatch.groups[1], dispatch.groups[2]);
}

PipelineCache& StateRecorder::pipelines_of(Program& program) {
  std::shared_ptr<PipelineCache>& kept = batch_.track(program, Access::read).pipelines;
  if (!kept) kept = program.pipelines();
  return *kept;
}

void StateRecorder::record_pipeline(const DrawState& state, Topology topology) {
  const PipelineKey key(state, topology, !stream_.device().has(Capability::dynamic_vertex_input));
  if (state.program.get() == program_ && key == key_) return;
  pipeline_ = pipelines_of(*state.program).graphics(key);
  vkCmdBindPipeline(commands_, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline_);
  ++pipeline_binds_;
  program_ = state.program.get();
  key_ = key;
  if (!state.attribute_mask) vertex_buffers_ = {};  // Such a pipeline undoes the dynamic strides.
}

void StateRecorder::record_vertex_input(const DrawState& state) {
  bool is_new = update(fetched_mask_, state.attribute_mask);
  for (uint32_t i : SetBits(state.attribute_mask)) {
    const VertexAttribute& attribute = state.attributes[i];
    is_new |= update(fetches_[i], Fetch{attribute.format, attribute.stride, attribute.divisor});
  }
  if (!is_new) return;
  VkVertexInputBindingDescription2EXT bindings[kMaxVertexAttributes];
  VkVertexInputAttributeDescription2EXT attributes[kMaxVertexAttributes];
  uint32_t count = 0;
  for (uint32_t i : SetBits(state.attribute_mask)) {
    const auto& [format, stride, divisor] = fetches_[i];
    bindings[count] = {.sType = VK_STRUCTURE_TYPE_VERTEX_INPUT_BINDING_DESCRIPTION_2_EXT,
                       .binding = i,
                       .stride = stride,
                       .inputRate = divisor ? VK_VERTEX_INPUT_RATE_INSTANCE : VK_VERTEX_INPUT_RATE_VERTEX,
                       .divisor = std::max(divisor, 1U)};
    attributes[count++] = {.sType = VK_STRUCTURE_TYPE_VERTEX_INPUT_ATTRIBUTE_DESCRIPTION_2_EXT,
                           .location = i,
                           .binding = i,
                           .format = format.vulkan()};
  }
  vkCmdSetVertexInputEXT(commands_, count, bindings, count, attributes);
}

void StateRecorder::record_viewport(uint32_t index, Viewport viewport, const RenderTarget& target) {
  auto& [x, y, width, height] = viewport.rect;
  const Viewport::Area whole = Rect::of(target.extent);
  // GL's viewport may be empty or far away, and Vulkan's may not. It then shows nothing.
  if (!(width > 0 && height != 0 && x < whole.width && x + width > 0 &&
        std::min(y, y + height) < whole.height && std::max(y, y + height) > 0)) {
    viewport.rect = {0, 0, 1, 1};
    viewport.scissor = {};
  }
  viewport.scissor = target.stored(intersect(viewport.scissor, Rect::of(target.extent)));
  if (target.flipped) viewport.rect = {x, whole.height - y, width, -height};
  if (!update(viewports_[index], viewport)) return;
  const VkViewport area{x, y, width, height, viewport.near, viewport.far};
  const VkRect2D scissor = to_vulkan(viewport.scissor);
  vkCmdSetViewport(commands_, index, 1, &area);
  vkCmdSetScissor(commands_, index, 1, &scissor);
}

void StateRecorder::record_raster(const DrawState& state, Topology topology) {
  Raster raster = state.raster;
  // Vulkan judges the winding with y pointing down.
  if (!state.target.flipped) raster.front_is_clockwise = !raster.front_is_clockwise;
  // Vulkan may offset points and lines too.
  raster.depth_bias &= raster.rasterized(topology) == Topology::triangles;
  if (raster.depth_bias) raster.depth_bias_units = depth_bias_units_of(stream_.device().adapter(), state);
  const bool has_new_stipple = !raster_ || raster_->line_stipple != raster.line_stipple;
  if (!update(raster_, raster)) return;

  if (has_new_stipple && stream_.device().has(Capability::stippled_lines)) {
    const auto& [gaps, repeats] = raster.line_stipple;
    vkCmdSetLineStippleEXT(commands_, repeats + 1, static_cast<uint16_t>(~(gaps[0] | gaps[1] << 8)));
  }
  vkCmdSetRasterizerDiscardEnable(commands_, raster.discard);
  vkCmdSetCullMode(commands_, static_cast<VkCullModeFlags>(raster.cull));
  vkCmdSetFrontFace(commands_,
                    raster.front_is_clockwise ? VK_FRONT_FACE_CLOCKWISE : VK_FRONT_FACE_COUNTER_CLOCKWISE);
  vkCmdSetDepthBiasEnable(commands_, raster.depth_bias);
  vkCmdSetDepthBias(commands_, raster.depth_bias_units, raster.depth_bias_clamp, raster.depth_bias_factor);
  vkCmdSetLineWidth(commands_, raster.line_width);
}

void StateRecorder::record_depth_stencil(const DrawState& state) {
  DepthStencil tests = state.depth_stencil;
  tests.depth_test &= state.target.has_depth;
  tests.depth_write &= tests.depth_test;
  tests.stencil_test &= state.target.has_stencil;
  const std::optional<DepthStencil> before = depth_stencil_;
  if (!update(depth_stencil_, tests)) return;

  vkCmdSetDepthTestEnable(commands_, tests.depth_test);
  vkCmdSetDepthWriteEnable(commands_, tests.depth_write);
  vkCmdSetDepthCompareOp(commands_, VkCompareOp(tests.depth_compare));
  vkCmdSetStencilTestEnable(commands_, tests.stencil_test);
  if (!before || before->front != tests.front) record_stencil_face(VK_STENCIL_FACE_FRONT_BIT, tests.front);
  if (!before || before->back != tests.back) record_stencil_face(VK_STENCIL_FACE_BACK_BIT, tests.back);
}

void StateRecorder::record_stencil_face(VkStencilFaceFlags side, const StencilFace& face) {
  vkCmdSetStencilOp(commands_, side, VkStencilOp(face.on_fail), VkStencilOp(face.on_pass),
                    VkStencilOp(face.on_depth_fail), VkCompareOp(face.compare));
  vkCmdSetStencilReference(commands_, side, face.reference);
  vkCmdSetStencilCompareMask(commands_, side, face.compare_mask);
  vkCmdSetStencilWriteMask(commands_, side, face.write_mask);
}

void StateRecorder::record_attributes(const DrawState& state) {
  for (uint32_t i : SetBits(state.attribute_mask)) {
    const BufferRange& source = state.attributes[i].source;
    BoundBuffer& bound = vertex_buffers_[i];
    if (update(bound, BoundBuffer{source.buffer(), source.offset, source.size, state.attributes[i].stride})) {
      vkCmdBindVertexBuffers2(commands_, i, 1, &bound.buffer, &bound.offset, &bound.size,
                              fetched_mask_ ? nullptr : &bound.stride);
    }
  }
}

bool StateRecorder::update_set(const Program& program, Stage stage, const StageBindings& bindings,
                               bool new_uniforms, bool new_descriptors) {
  if (!new_uniforms && !new_descriptors) return false;
  const Program::Shader& shader = program.shader(stage);
  BoundSet& recorded = sets_[static_cast<size_t>(stage)];
  if (!shader.has_set()) {
    recorded = {};  // Binding the other stage's set with a new layout may disturb this one.
    return false;
  }

  const bool stores = shader.uniform_bytes && new_uniforms;
  VkBuffer buffer = shader.uniform_bytes ? recorded.uniform_buffer : VK_NULL_HANDLE;
  uint32_t bytes = shader.uniform_bytes ? recorded.uniform_bytes : 0;
  uint32_t offset = recorded.uniform_offset;
  if (stores) {
    bytes = std::max<size_t>(shader.uniform_bytes, bindings.uniforms.size());
    offset = store_uniforms(bindings.uniforms, bytes);
    buffer = uniform_space_.buffer();
  }
  VkDescriptorSet set = recorded.set;
  if (new_descriptors || buffer != recorded.uniform_buffer || bytes != recorded.uniform_bytes)
    set = batch_.descriptor_sets().get(shader, buffer, bytes, bindings.descriptors);
  BoundSet bound{program.layout(), set, buffer, offset, bytes};
  for (const uint32_t i : shader.dynamic_blocks)
    bound.block_offsets[bound.block_count++] = dynamic_part(bindings.descriptors[i].buffer.offset);
  if (!stores && set == recorded.set && bound.layout == recorded.layout &&
      bound.block_offsets == recorded.block_offsets)
    return false;
  recorded = bound;
  return true;
}

uint32_t StateRecorder::store_uniforms(Bytes values, uint32_t bytes) {
  const uint64_t alignment = stream_.device().adapter().limits().minUniformBufferOffsetAlignment;
  const uint64_t size = (bytes + alignment - 1) & -alignment;  // A power of two; no division.
  if (size > uniform_space_.size) {
    BufferRange more = stream_.scratch(std::max(size, kLeastUniformSpace), alignment);
    batch_.track(*more.block, Access::read);
    uniform_writes_.drain();
    uniform_space_ = std::move(more);
  }
  std::copy(values.begin(), values.end(), uniform_writes_.place_for(uniform_space_, values.size()));
  uniform_space_.size -= size;
  return std::exchange(uniform_space_.offset, uniform_space_.offset + size);
}

// Neighbouring sets are bound in one command.
void StateRecorder::record_sets(const DrawState& state) {
  const std::span<const Stage> stages = state.program->stages();
  const bool new_program = state.changed.any(Part::program);
  // Binding a set with a new layout disturbs those of the stages that are now absent.
  for (size_t i = 0; new_program && i < kSetCount; ++i) {
    if (sets_[i].layout != state.program->layout()) sets_[i].layout = {};
  }
  size_t first = 0;
  for (size_t i = 0; i < stages.size(); ++i) {
    const Stage stage = stages[i];
    const bool is_new = update_set(*state.program, stage, state.of(stage),
                                   new_program || state.changed.any(of_stage(Part::uniforms, stage)),
                                   new_program || state.changed.any(of_stage(Part::descriptors, stage)));
    if (is_new && (i == first || descriptor_set_of(stage) == descriptor_set_of(stages[i - 1]) + 1)) continue;
    bind_sets(stages.subspan(first, i - first));
    first = is_new ? i : i + 1;
  }
  bind_sets(stages.subspan(first));
}

void StateRecorder::bind_sets(std::span<const Stage> stages) {
  if (stages.empty()) return;
  std::array<VkDescriptorSet, kSetCount> sets{};
  uint32_t offsets[kSetCount * (1 + kMostDynamicBlocks)];
  uint32_t set_count = 0;
  uint32_t offset_count = 0;
  for (const Stage stage : stages) {
    const BoundSet& bound = sets_[static_cast<size_t>(stage)];
    sets[set_count++] = bound.set;
    if (bound.uniform_bytes) offsets[offset_count++] = bound.uniform_offset;
    for (uint32_t i = 0; i < bound.block_count; ++i) offsets[offset_count++] = bound.block_offsets[i];
  }
  const Stage first = stages.front();
  vkCmdBindDescriptorSets(
      commands_, first == Stage::compute ? VK_PIPELINE_BIND_POINT_COMPUTE : VK_PIPELINE_BIND_POINT_GRAPHICS,
      sets_[static_cast<size_t>(first)].layout, descriptor_set_of(first), set_count, sets.data(),
      offset_count, offsets);
}

void StateRecorder::record_driver_uniforms(const Program& program, const DriverUniforms& values) {
  if (!update(driver_uniforms_, values)) return;
  vkCmdPushConstants(commands_, program.layout(), driver_uniform_range(program.stages()[0]).stageFlags, 0,
                     sizeof values, &values);
}

}  // namespace paneless::gpu
