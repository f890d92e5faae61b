#include "shader/entry/depth_modes.h"

#include <unordered_map>

#include "shader/shader.h"
#include "shader/spirv/builder.h"

namespace paneless::shader {
namespace {

using namespace spv;

// For each value that comes from a sampler, the id of that sampler's number.
using Numbers = std::unordered_map<Id, Id>;

Numbers number_variables(Module& module, const Shader& shader) {
  std::map<uint32_t, uint32_t> firsts;  // By binding.
  for (uint32_t slot = 0, next = 0; slot < shader.slots.size(); ++slot) {
    if (shader.slots[slot].kind != Slot::Kind::sampler) continue;
    firsts[kFirstSlotBinding + slot] = std::exchange(next, next + shader.slots[slot].descriptor.count);
  }
  Numbers numbers;
  for (const Instruction& variable : module.variables) {
    const auto first = firsts.find(module.value(variable.result, DecorationBinding).value_or(0));
    if (first != firsts.end()) numbers[variable.result] = module.uint_constant(first->second);
  }
  return numbers;
}

// A lookup, and each step from the sampler's variable to it, takes the one before as its first operand. Zero
// if the instruction is none of these.
Id number_of(Builder& builder, const Numbers& numbers, const Instruction& step) {
  if (step.operands.empty() || !step.is_id(0) || !numbers.contains(step[0])) return 0;
  if (step.op == OpAccessChain) return builder.advance(numbers.at(step[0]), step[1], 1);
  if (step.op != OpPhi) return numbers.at(step[0]);
  // It ends the switch that stands for a computed index.
  Words sources = step.operands;
  for (size_t i = 0; i < sources.size(); i += 2) {
    if (!numbers.contains(sources[i])) return 0;
    sources[i] = numbers.at(sources[i]);
  }
  return builder.emit(OpPhi, builder.module().uint_type(), std::move(sources)).id;
}

Id channel_of(Builder& builder, std::span<const DepthMode> modes, Id number, size_t channel, Id result) {
  Module& module = builder.module();
  const auto value_for = [&](DepthMode mode) {
    const char letter = kDepthChannels[static_cast<size_t>(mode)][channel];
    return letter == 'r' ? result : module.float_constant(letter == '1' ? 1 : 0);
  };
  if (const auto known = module.constant_value(number)) return value_for(modes[*known]);
  Id value = value_for(DepthMode());
  for (uint32_t i = 0; i < modes.size(); ++i) {
    if (modes[i] == DepthMode()) continue;
    const Value is_it = builder.emit(OpIEqual, module.bool_type(), {number, module.uint_constant(i)});
    value = builder.emit(OpSelect, module.float_type(), {is_it.id, value_for(modes[i]), value}).id;
  }
  return value;
}

}  // namespace

void spread_comparisons(Module& module, const Shader& shader, std::span<const DepthMode> modes) {
  Numbers numbers = number_variables(module, shader);
  rewrite_code(module, [&](Builder& builder, Instruction& each) {
    const Id number = each.result != 0 ? number_of(builder, numbers, each) : 0;
    if (number == 0) return false;
    if (!module.has(each.result, note_depth_vector)) {
      numbers[each.result] = number;
      return false;
    }
    const Id result = each[0];
    for (size_t i = 0; i < 4; ++i) each.operands[i] = channel_of(builder, modes, number, i, result);
    return false;
  });
}

}  // namespace paneless::shader
