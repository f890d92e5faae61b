#pragma once

#include "gpu/program/draw_state.h"
#include "gpu/program/program.h"

namespace paneless::gpu {

// The state that is not set dynamically. What has no effect is left at zero, so that it does not
// tell two pipelines apart.
struct PipelineKey {
  PipelineKey() = default;
  // Without `has_attributes` it serves a device that sets vertex input dynamically.
  PipelineKey(const DrawState& state, Topology topology, bool has_attributes = true);

  // With only the state that the shaders are compiled for.
  PipelineKey shader_part() const;

  std::array<uint32_t, kMaxVertexAttributes> divisors{};
  Specialization specialization;
  uint32_t masked_samples = 0;
  std::array<uint8_t, kMaxVertexAttributes> attribute_formats{};  // VkFormat
  std::array<Format, kMaxColorAttachments> color_formats{};
  std::array<uint8_t, kMaxColorAttachments> write_masks{};
  Format depth_format{};
  Format stencil_format{};
  std::array<Blend, kMaxColorAttachments> blends{};
  uint8_t samples = 0;
  uint8_t shaded_samples = 0;
  bool alpha_to_coverage = false;
  bool alpha_to_one = false;
  LogicOp logic_op = LogicOp::copy;
  Topology topology_class{};  // The topology is dynamic only within it.
  uint8_t patch_vertices = 0;
  PolygonMode polygon_mode = PolygonMode::fill;
  uint8_t line_mode = 0;  // VkLineRasterizationModeEXT
  bool depth_clamp = false;
  bool first_vertex_provokes = false;
  bool stipples_lines = false;
  std::array<uint8_t, 2> padding{};

  bool operator==(const PipelineKey& other) const { return std::memcmp(this, &other, sizeof other) == 0; }
};

using Pipeline = Owned<VkPipeline, vkDestroyPipeline>;

Pipeline create_graphics_pipeline(DeviceCore& device, const Program& program, const PipelineKey& key);
// The same in two steps, with Capability::pipeline_libraries. The first takes the key's shader_part(), and
// nearly all of the time.
Pipeline create_shader_library(DeviceCore& device, const Program& program, const PipelineKey& key);
Pipeline link_graphics_pipeline(DeviceCore& device, const Program& program, const PipelineKey& key,
                                VkPipeline library);
Pipeline create_compute_pipeline(DeviceCore& device, const Program& program);

}  // namespace paneless::gpu
