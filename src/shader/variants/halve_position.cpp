#include "shader/variants/halve_position.h"

#include "shader/entry/routine.h"

namespace paneless::shader {
namespace {

using namespace spv;

constexpr uint32_t kSides = 4;

// Zero if there is none.
Id find_output(const Module& module, BuiltIn built_in) {
  for (const Instruction& variable : module.variables) {
    if (variable[0] == StorageClassOutput && module.value(variable.result, DecorationBuiltIn) == built_in)
      return variable.result;
  }
  return 0;
}

uint32_t length_of(Module& module, Id array) {
  return array ? module.element_count(module.type_of_variable(array)) : 0;
}

}  // namespace

std::vector<uint32_t> halve_position(std::span<const uint32_t> spirv) {
  Module module(spirv);
  const Id position = find_output(module, BuiltInPosition);
  Id distances = find_output(module, BuiltInClipDistance);
  const uint32_t own = length_of(module, distances);
  if (own + kSides + length_of(module, find_output(module, BuiltInCullDistance)) > kMaxClipDistances)
    return {};
  const Id number = module.float_type();
  const Id longer = module.array_type(number, own + kSides);
  if (!distances) distances = built_in_variable(module, StorageClassOutput, BuiltInClipDistance, longer);
  module.variable(distances).type = module.pointer_type(StorageClassOutput, longer);

  // An entry point stores each built-in output whole.
  rewrite_code(module, [&](Builder& builder, Instruction& store) {
    if (store.op != OpStore || (store[0] != position && store[0] != distances)) return false;
    const auto set_distance = [&](uint32_t index, Value value) {
      builder.store(builder.access(distances, {module.uint_constant(index)}), value);
    };
    if (store[0] == distances) {
      for (uint32_t i = 0; i < own; ++i)
        set_distance(i, builder.emit(OpCompositeExtract, number, {store[1], i}));
      return true;
    }
    Value halved{store[1], module.vector_type(number, 4)};
    const Value w = builder.extract(halved, 3);
    for (uint32_t axis = 0; axis < 2; ++axis) {
      const Value coordinate = builder.extract(halved, axis);
      set_distance(own + 2 * axis, builder.binary(OpFAdd, w, coordinate.id));
      set_distance(own + 2 * axis + 1, builder.binary(OpFSub, w, coordinate.id));
      halved = builder.insert(halved, axis, builder.binary(OpFMul, coordinate, module.float_constant(0.5F)));
    }
    store.operands[1] = halved.id;
    return false;
  });
  return module.words();
}

}  // namespace paneless::shader
