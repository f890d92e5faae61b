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
// The built-in uniforms that come from DriverUniforms or the subgroup. An entry point fills them, like
// inputs.
inline bool is_driver_uniform(std::string_view name) {
  return name == "gl_DepthRange" || name == "gl_NumSamples" || name.starts_with("gl_SubGroup");
}
// Moves uniforms, blocks and counters into the stage's descriptor set, and fills in what describes them.
void lower_resources(const Environment& environment, Module& module, Shader& shader);
// Declares what the built-in inputs of subgroups need. In a stage that the device has no subgroups in, each
// invocation is a group of its own for votes and ballots, and the rest is an Error.
void lower_subgroups(const Environment& environment, Module& module, Shader& shader);
inline bool is_subgroup_capability(const Instruction& instruction) {
  return instruction.op == spv::OpCapability && instruction[0] >= spv::CapabilityGroupNonUniform &&
         instruction[0] <= spv::CapabilityGroupNonUniformQuad;
}
inline bool is_of_subgroup(std::optional<uint32_t> built_in) {
  switch (built_in.value_or(spv::BuiltInMax)) {
    case spv::BuiltInNumSubgroups:
    case spv::BuiltInSubgroupId:
    case spv::BuiltInSubgroupLocalInvocationId:
    case spv::BuiltInSubgroupSize:
    case spv::BuiltInSubgroupEqMask:
    case spv::BuiltInSubgroupGeMask:
    case spv::BuiltInSubgroupGtMask:
    case spv::BuiltInSubgroupLeMask:
    case spv::BuiltInSubgroupLtMask: return true;
    default: return false;
  }
}
// Replaces what OpenGL's SPIR-V has and Vulkan's has not, and makes private variables of the inputs and
// outputs that only one invocation sees.
void lower_dialect(Module& module, const Shader& shader);

// Which of the `count` members or elements of a variable the code may reach, after `skipped` indices.
std::vector<bool> reached_parts(const Module& module, Id variable, size_t skipped, size_t count);
Variable describe_type(const Module& module, Id type);
// `twin` is the type that has the offsets, if any has. That of an array of blocks is not an array.
Variable describe_variable(const Module& module, const Instruction& variable, Id twin);

}  // namespace paneless::shader
