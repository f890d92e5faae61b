// The steps from a shader's SPIR-V, as OpenGL has it, to Shader::spirv, in their order.
#pragma once

#include "shader/shader.h"
#include "shader/spirv/module.h"

namespace paneless::shader {

// Throws Error for a variable or code that is too large or too deeply nested for the passes, or for a driver.
void check_sizes(const Module& module);
// Fills in the inputs, the outputs, and what holds for the shader as a whole.
void reflect_stage(const Module& module, Shader& shader);
// Keeps computed indices inside their arrays, where no robust buffer access does.
void clamp_indices(Module& module);
// The built-in uniforms that come from DriverUniforms. An entry point fills them, like inputs.
inline bool is_driver_uniform(std::string_view name) {
  return name == "gl_DepthRange" || name == "gl_NumSamples";
}
// Moves uniforms, blocks and counters into the stage's descriptor set, and fills in what describes them.
void lower_resources(const Environment& environment, Module& module, Shader& shader);
// For a stage that the device has no votes in. ARB_shader_group_vote lets each invocation be its own group.
void lower_votes(Module& module);
// Replaces what OpenGL's SPIR-V has and Vulkan's has not, and makes private variables of the inputs and
// outputs that only one invocation sees.
void lower_dialect(Module& module, const Shader& shader);

// Which of the `count` members or elements of a variable the code may reach, after `skipped` indices.
std::vector<bool> reached_parts(const Module& module, Id variable, size_t skipped, size_t count);
Variable describe_type(const Module& module, Id type);
// `twin` is the type that has the offsets, if any has. That of an array of blocks is not an array.
Variable describe_variable(const Module& module, const Instruction& variable, Id twin);

}  // namespace paneless::shader
