#include <algorithm>

#include "shader/spirv/builder.h"
#include "shader/spirv/passes.h"

namespace paneless::shader {
namespace {

using namespace spv;

// Counters are in buffers by now, and rectangles are plain images. A link adds transform feedback.
bool is_needless_capability(const Instruction& instruction) {
  constexpr std::array kNeedless = {CapabilityAtomicStorage, CapabilityAtomicStorageOps,
                                    CapabilitySampledRect, CapabilityImageRect, CapabilityTransformFeedback};
  return instruction.op == OpCapability && std::ranges::count(kNeedless, instruction[0]) != 0;
}

// Stored shaders ask for these even though each of their images has a format.
void drop_formatless_access(Module& module, const Shader& shader) {
  if (shader.is_desktop) return;
  std::erase_if(module.preamble, [](const Instruction& each) {
    return each.op == OpCapability && (each[0] == CapabilityStorageImageReadWithoutFormat ||
                                       each[0] == CapabilityStorageImageWriteWithoutFormat);
  });
}

void make_private(Module& module, Instruction& variable) {
  const Id type = module.pointee(variable.type);
  if (variable[0] == StorageClassOutput && variable.operands.size() == 1)
    variable.operands.push_back(module.null_constant(type));
  variable.type = module.pointer_type(StorageClassPrivate, type);
  variable.operands[0] = StorageClassPrivate;

  const auto keep_precision_only = [&](Target target) {
    for (const auto& [decoration, operands] : Decorations(module.decorations(target))) {
      if (decoration != DecorationRelaxedPrecision) module.undecorate(target, decoration);
    }
  };
  keep_precision_only(variable.result);
  // SwiftShader's compiler crashes on it. The operations on the elements still have it.
  if (module.kind(type) == OpTypeArray) module.undecorate(variable.result, DecorationRelaxedPrecision);
  const Id block = module.without_arrays(type);
  if (!module.has(block, DecorationBlock)) return;
  keep_precision_only(block);
  for (uint32_t i = 0; i < module.element_count(block); ++i) keep_precision_only({block, i});
}

// The entry point that a link adds copies between these and the real inputs and outputs.
IdSet make_interface_private(Module& module, const Shader& shader) {
  IdSet moved(module.bound());
  for (const Variable& input : shader.inputs) {
    const bool stays = shader.stage == Stage::compute || input.passage.built_in == BuiltInHelperInvocation ||
                       is_of_subgroup(input.passage.built_in);
    if (!stays && !is_shared(input, shader.stage)) moved.insert(input.id);
  }
  for (const Variable& output : shader.outputs) {
    if (!is_shared(output, shader.stage)) moved.insert(output.id);
  }
  for (Instruction& variable : module.variables) {
    if (variable[0] == StorageClassUniformConstant && is_driver_uniform(module.name(variable.result)))
      moved.insert(variable.result);
    if (moved.contains(variable.result)) make_private(module, variable);
  }
  return moved;
}

Id with_buffer_semantics(Module& module, Id semantics) {
  const uint32_t mask = module.constant_value(semantics).value_or(0);
  if ((mask & MemorySemanticsAtomicCounterMemoryMask) == 0) return semantics;
  return module.uint_constant((mask & ~uint32_t{MemorySemanticsAtomicCounterMemoryMask}) |
                              MemorySemanticsUniformMemoryMask);
}

// Returns whether it has replaced the instruction.
bool lower(Builder& builder, Instruction& instruction, IdSet& private_pointers) {
  Module& module = builder.module();
  const Op op = instruction.op;
  if (op == OpDPdy || op == OpDPdyFine || op == OpDPdyCoarse) {
    const Value slope = builder.emit(op, instruction.type, instruction.operands);
    const Value scale = builder.driver_uniform(offsetof(DriverUniforms, y_scale), module.float_type());
    const bool vector = module.kind(slope.type) == OpTypeVector;
    builder.rename(builder.binary(vector ? OpVectorTimesScalar : OpFMul, slope, scale.id), instruction);
    return true;
  }
  if (op == OpAccessChain && private_pointers.contains(instruction[0])) {
    instruction.type = module.pointer_type(StorageClassPrivate, module.pointee(instruction.type));
    private_pointers.insert(instruction.result);
  } else if (op == OpMemoryBarrier || op == OpControlBarrier || (op >= OpAtomicLoad && op <= OpAtomicXor)) {
    const size_t place = op == OpMemoryBarrier ? 1 : 2;
    const Id semantics = with_buffer_semantics(module, instruction[place]);
    instruction.operands[place] = semantics;
  }
  return false;
}

}  // namespace

void lower_dialect(Module& module, const Shader& shader) {
  std::erase_if(module.preamble, is_needless_capability);
  drop_formatless_access(module, shader);
  for (const uint32_t mode :
       {ExecutionModeOriginLowerLeft, ExecutionModePixelCenterInteger, ExecutionModeXfb})
    module.execution_modes.erase(mode);
  if (shader.stage == Stage::fragment) module.execution_modes[ExecutionModeOriginUpperLeft] = {};
  IdSet private_pointers = make_interface_private(module, shader);
  rewrite_code(module,
               [&](Builder& builder, Instruction& each) { return lower(builder, each, private_pointers); });
}

}  // namespace paneless::shader
