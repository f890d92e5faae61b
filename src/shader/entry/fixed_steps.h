// The parts of the entry points that do the FixedSteps.
#pragma once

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
  void fill_inputs(Routine& entry, const ReceivedWords& received);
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
  void replace_coords(Routine& entry, Value point) const;

  const Shader& shader_;
  const FixedSteps steps_;
  std::vector<Color> colors_;
  Value coverage_;  // Of a smooth point.
};

}  // namespace paneless::shader
