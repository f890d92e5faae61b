#pragma once

#include "gpu/raster/records.h"

namespace paneless::gpu {

class Stream;

// Draws of triangles that differ only in their vertices, loose uniforms and descriptors. The kernels take a
// run in two dispatches, or the hardware its draws one by one.
class Run {
 public:
  // The values that a stage has had in the run.
  struct StageValues {
    std::vector<std::byte> uniforms;
    uint32_t uniform_bytes = 0;
    std::vector<Descriptor> descriptors;
    uint32_t descriptor_sets = 0;
    uint32_t most_descriptor_sets = 0;
  };

  // `state` has no obstacle.
  void begin(Stream& stream, const DrawState& state);
  // Whether a draw can join, by all but its descriptors. `changed` counts from the run's last draw.
  bool takes(const DrawState& state, Flags<Part> changed, const Draw& draw) const;
  // False, with the draw left out, if there is no room for its descriptors. The first always has room.
  bool add(Stream& stream, const DrawState& state, Flags<Part> changed, const Draw& draw);
  // Lets go of its resources, and keeps its memory.
  void clear();
  // Calls `visit` with each draw, as it was given.
  void replay(const std::function<void(DrawState&, const Draw&)>& visit);

  // Its first draw's, but for the bindings of the stages.
  const DrawState& state() const { return state_; }
  const StageValues& values(Stage stage) const { return stages_[descriptor_set_of(stage)]; }
  std::span<const DrawRecord> draws() const { return draws_; }
  std::span<const AttributeRecord> attributes() const { return attributes_; }
  // Those that the draws fetch from.
  std::span<Block* const> blocks() const { return distinct_blocks_; }
  uint32_t triangles() const { return triangles_; }

 private:
  bool has_attribute_formats_of(const DrawState& state) const;
  bool select_descriptors(Stream& stream, Stage stage, std::span<const Descriptor> descriptors);
  void add_block(Stream& stream, Block* block);

  DrawState state_;
  ByStage<StageValues> stages_;
  // Those of the last draw.
  ByStage<uint32_t> uniform_indices_{};
  ByStage<uint32_t> descriptor_indices_{};
  std::vector<DrawRecord> draws_;
  std::vector<AttributeRecord> attributes_;
  // For each draw, that of each attribute and then that of its indices. The stream keeps them alive.
  std::vector<Block*> blocks_;
  std::vector<Block*> distinct_blocks_;
  uint32_t blocks_per_draw_ = 0;
  uint32_t triangles_ = 0;
};

// Of one instance. The topology is a list, a strip or a fan.
uint32_t triangles_of(const Draw& draw);
constexpr uint32_t kMostRunTriangles = 1 << 30;

}  // namespace paneless::gpu
