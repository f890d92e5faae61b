// The parts of the entry points that do the FixedSteps.
#pragma once

#include "shader/entry/outline_stage.h"
#include "shader/entry/stages.h"

namespace paneless::shader {

// Adds `bytes` to the stage's block of loose uniforms, and reads them.
class StepBlock {
 public:
  StepBlock(Module& module, const Shader& shader, uint32_t bytes);

  // A vector of words. The index is an id.
  Value load(Routine& routine, Id index) const;
  Value load_floats(Routine& routine, uint32_t index) const;

 private:
  Id variable_ = 0;
  uint32_t member_ = 0;
};

Value saturated(Routine& routine, Value value);

// wrapping.cpp, for any stage.
void wrap_coordinates(Module& module, const Shader& shader, const Wrappings& wrappings);

// Before the last vertex stage sends a vertex.
void clamp_vertex_colors(Routine& routine, const Shader& shader, const FixedSteps& steps);
void clip_and_report(Routine& routine, const Shader& shader, const FixedSteps& steps);

class FragmentSteps {
 public:
  FragmentSteps(const Shader& producer, const Shader& shader, const FixedSteps& steps);

  // The colours are matched here, as an input can have two outputs.
  void add_colors(std::vector<Varying>& varyings) const;
  void apply_depth_modes(Module& module) const;
  // Before main(), and after it.
  void start(Routine& entry, std::span<const PackedVarying> packs);
  void finish(Routine& entry, FragmentColors& colors) const;

 private:
  // The twin is the input, with the interpolation that it gets.
  struct Side {
    const Variable* output = nullptr;
    Variable twin;
  };
  struct Color {
    const Variable* input;
    std::array<Side, 2> sides;
  };

  void choose_side(Routine& entry, const Color& color, const ReceivedWords& received) const;
  // `other` for the fragments of an outline stage that are not of this kind.
  Value only_for(Routine& entry, OutlineInputs::Kind kind, Value value, Value other) const;
  Value point_coord(Routine& entry) const;
  void replace_coords(Routine& entry) const;
  // The part of the pixel that a smooth shape covers. It has no id if none is smooth.
  Value coverage(Routine& entry) const;
  // A boolean, with no id if it is always true: whether the rasterizer would have made the fragment.
  Value exists(Routine& entry) const;

  const Shader& shader_;
  const FixedSteps steps_;
  std::vector<Color> colors_;
  std::optional<StepBlock> uniforms_;
  std::optional<OutlineInputs> outline_;
  Value coverage_;
  Value exists_;
};

}  // namespace paneless::shader
