// The steps of a link. Each throws Error.
#pragma once

#include "shader/language/version.h"
#include "shader/program.h"

namespace paneless::shader {

Resource resource_for(const Leaf& leaf, Stage stage);
// What differs between two declarations of one variable, or null.
const char* type_difference(const Variable& a, const Variable& b, bool with_precision);

// An output and the input that reads it.
struct Varying {
  const Variable* output;
  const Variable* input;
};

// Only those that the fragment shader uses. `exact` is for shaders of different programs.
std::vector<Varying> match_varyings(const Shader& vertex, const Shader& fragment, bool exact);
void link_inputs_and_outputs(const Environment& environment, Program& program);
void link_feedback(const Environment& environment, Program& program);
void link_uniforms(const Environment& environment, Program& program);
void link_blocks(const Environment& environment, Program& program);

// Adds the entry points that copy between the shaders' private variables and the pipeline.
Code make_graphics_code(const Program& vertex, const Program& fragment, const std::vector<Varying>& varyings);
Code make_compute_code(const Shader& shader);

}  // namespace paneless::shader
