#include <algorithm>

#include "shader/spirv/builder.h"
#include "shader/spirv/passes.h"

namespace paneless::shader {
namespace {

// Counters are in buffers by now, and every image has its variable's format.
bool is_needless_capability(const Instruction& instruction) {
  return instruction.op == spv::OpCapability &&
         (instruction[0] == spv::CapabilityAtomicStorage ||
          instruction[0] == spv::CapabilityStorageImageReadWithoutFormat ||
          instruction[0] == spv::CapabilityStorageImageWriteWithoutFormat);
}

// The entry point that a link adds copies between these and the real inputs and outputs.
IdSet make_interface_private(Module& module) {
  IdSet moved(module.bound());
  for (Instruction& variable : module.variables) {
    const bool depth_range = module.name(variable.result) == "gl_DepthRange";
    const bool output = variable[0] == spv::StorageClassOutput;
    const bool compute = module.execution_model == spv::ExecutionModelGLCompute;
    const bool stays = compute || module.name(variable.result) == "gl_HelperInvocation";
    if (!depth_range && (stays || (!output && variable[0] != spv::StorageClassInput))) continue;

    const Id type = module.pointee(variable.type);
    variable.type = module.pointer_type(spv::StorageClassPrivate, type);
    variable.operands = {spv::StorageClassPrivate};
    if (output) variable.operands.push_back(module.null_constant(type));
    moved.insert(variable.result);

    for (const uint32_t decoration :
         {spv::DecorationBuiltIn, spv::DecorationLocation, spv::DecorationFlat, spv::DecorationCentroid,
          spv::DecorationInvariant, spv::DecorationBlock}) {
      module.undecorate(variable.result, decoration);
      if (module.kind(type) != spv::OpTypeStruct) continue;
      module.undecorate(type, decoration);
      for (uint32_t i = 0; i < module.element_count(type); ++i) module.undecorate({type, i}, decoration);
    }
  }
  return moved;
}

Id with_buffer_semantics(Module& module, Id semantics) {
  const uint32_t mask = module.constant_value(semantics).value_or(0);
  if ((mask & spv::MemorySemanticsAtomicCounterMemoryMask) == 0) return semantics;
  return module.uint_constant((mask & ~uint32_t{spv::MemorySemanticsAtomicCounterMemoryMask}) |
                              spv::MemorySemanticsUniformMemoryMask);
}

void lower_function(Module& module, Function& function, IdSet& private_pointers) {
  Function source;
  source.swap(function);
  function.reserve(source.size());
  Builder builder(module, function);
  for (Instruction& instruction : source) {
    if (instruction.op == spv::OpDPdy) {
      const Value slope = builder.emit(spv::OpDPdy, instruction.type, instruction.operands);
      const Value scale = builder.driver_uniform(offsetof(DriverUniforms, y_scale), module.float_type());
      const bool vector = module.kind(slope.type) == spv::OpTypeVector;
      builder.rename(builder.binary(vector ? spv::OpVectorTimesScalar : spv::OpFMul, slope, scale.id),
                     instruction);
      continue;
    }
    if (instruction.op == spv::OpAccessChain && private_pointers.contains(instruction[0])) {
      instruction.type = module.pointer_type(spv::StorageClassPrivate, module.pointee(instruction.type));
      private_pointers.insert(instruction.result);
    } else if (instruction.op == spv::OpMemoryBarrier || instruction.op == spv::OpControlBarrier) {
      const size_t last = instruction.op == spv::OpMemoryBarrier ? 1 : 2;
      const Id semantics = with_buffer_semantics(module, instruction[last]);
      instruction.operands[last] = semantics;
    }
    function.push_back(std::move(instruction));
  }
}

}  // namespace

void lower_dialect(Module& module) {
  std::erase_if(module.preamble, is_needless_capability);
  if (module.execution_modes.erase(spv::ExecutionModeOriginLowerLeft) != 0) {
    module.execution_modes[spv::ExecutionModeOriginUpperLeft] = {};
  }
  IdSet private_pointers = make_interface_private(module);
  for (auto& [id, function] : module.functions) lower_function(module, function, private_pointers);
}

}  // namespace paneless::shader
