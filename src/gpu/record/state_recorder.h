#pragma once

#include <array>
#include <optional>

#include "gpu/memory/gathered_writes.h"
#include "gpu/program/draw_state.h"
#include "gpu/program/pipeline.h"
#include "gpu/program/program.h"

namespace paneless::gpu {

class Batch;
class Stream;

// Turns draw states into the commands of one command buffer. It remembers what it has recorded, and
// repeats nothing: drivers take a redundant command for a change.
class StateRecorder {
 public:
  StateRecorder(Stream& stream, Batch& batch, VkCommandBuffer commands)
      : stream_(stream), batch_(batch), commands_(commands) {}

  // Only looks at the parts that are marked as changed.
  void record_state(const DrawState& state, const Draw& draw);
  void record_pipeline(const DrawState& state, Topology topology);
  void record_draw(const Draw& draw);
  void record_dispatch(const Dispatch& dispatch);
  VkPipeline pipeline() const { return pipeline_; }
  uint32_t pipeline_binds() const { return pipeline_binds_; }
  // Before the batch is submitted.
  void finish() { uniform_writes_.drain(); }

 private:
  struct BoundSet {
    VkPipelineLayout layout{};
    VkDescriptorSet set{};
    VkBuffer uniform_buffer{};
    uint32_t uniform_offset = 0;
    uint32_t uniform_bytes = 0;
    uint32_t block_count = 0;
    std::array<uint32_t, kMostDynamicBlocks> block_offsets{};
  };

  struct BoundBuffer {
    VkBuffer buffer{};
    VkDeviceSize offset = 0;
    VkDeviceSize size = 0;
    VkDeviceSize stride = 0;

    bool operator==(const BoundBuffer&) const = default;
  };

  struct Fetch {
    VertexFormat format;
    uint32_t stride = 0;
    uint32_t divisor = 0;

    bool operator==(const Fetch&) const = default;
  };

  PipelineCache& pipelines_of(Program& program);
  void record_vertex_input(const DrawState& state);
  void record_viewport(uint32_t index, Viewport viewport, const RenderTarget& target);
  void record_ranges(const Draw& draw);
  void record_indirect_draw(const Draw& draw);
  void record_raster(const DrawState& state, Topology topology);
  void record_depth_stencil(const DrawState& state);
  void record_stencil_face(VkStencilFaceFlags side, const StencilFace& face);
  void record_attributes(const DrawState& state);
  // Tells whether the stage's set must be bound again.
  bool update_set(const Program& program, Stage stage, const StageBindings& bindings, bool new_uniforms,
                  bool new_descriptors);
  // Takes `bytes` of uniform_space_, and returns their offset.
  uint32_t store_uniforms(Bytes values, uint32_t bytes);
  void record_sets(const DrawState& state);
  void bind_sets(std::span<const Stage> stages);
  void record_driver_uniforms(const Program& program, const DriverUniforms& values);

  Stream& stream_;
  Batch& batch_;
  VkCommandBuffer commands_;
  GatheredWrites uniform_writes_;
  BufferRange uniform_space_;  // Taken from the stream for several draws at a time.

  const Program* program_ = nullptr;
  PipelineKey key_;
  VkPipeline pipeline_{};
  VkPipeline compute_pipeline_{};
  uint32_t pipeline_binds_ = 0;
  std::optional<Topology> topology_;
  std::optional<bool> restart_;
  std::array<std::optional<Viewport>, kMaxViewports> viewports_;
  std::optional<Raster> raster_;
  std::optional<DepthStencil> depth_stencil_;
  std::optional<std::array<float, 4>> blend_constant_;
  // These two are only for a device that sets vertex input dynamically.
  std::optional<uint32_t> fetched_mask_;
  std::array<Fetch, kMaxVertexAttributes> fetches_;
  std::optional<DriverUniforms> driver_uniforms_;
  std::array<BoundSet, kStageCount> sets_;
  std::array<BoundBuffer, kMaxVertexAttributes> vertex_buffers_;
  BoundBuffer index_buffer_;
};

}  // namespace paneless::gpu
