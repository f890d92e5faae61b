// GLSL leaves an index out of range undefined, but on a CPU device it would reach the host's memory.
#include "shader/spirv/builder.h"
#include "shader/spirv/passes.h"

namespace paneless::shader {
namespace {

void clamp_chain(Builder& builder, Instruction& chain, Id type) {
  Module& module = builder.module();
  for (size_t i = 1; i < chain.operands.size(); ++i) {
    const std::optional<uint32_t> constant = module.constant_value(chain[i]);
    const uint32_t count = module.element_count(type);
    if (!constant && count != 0) chain.operands[i] = builder.at_most(chain[i], count - 1);
    type = module.element_type(type, constant.value_or(0));
  }
}

}  // namespace

void clamp_indices(Module& module) {
  std::vector<Id> pointer_types(module.bound());
  for (const Instruction& variable : module.variables) pointer_types[variable.result] = variable.type;
  rewrite_code(module, [&](Builder& builder, Instruction& instruction) {
    const spv::Op op = instruction.op;
    if (op == spv::OpVariable || op == spv::OpFunctionParameter || op == spv::OpAccessChain)
      pointer_types[instruction.result] = instruction.type;
    if (op == spv::OpAccessChain && module.definition(instruction.type)[0] != spv::StorageClassUniform)
      clamp_chain(builder, instruction, module.pointee(pointer_types.at(instruction[0])));
    return false;
  });
}

}  // namespace paneless::shader
