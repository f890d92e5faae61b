#include "shader/write/code.h"

namespace paneless::shader::glsl {

void Code::start_block(Id label) {
  this->label(label);
  block_ = label;
}

void Code::end_block(spv::Op op, Words operands) {
  emit_void(op, std::move(operands));
  block_ = 0;
}

bool Code::jump(Id label) {
  if (block_ == 0) return false;
  end_block(spv::OpBranch, {label});
  return true;
}

void Code::branch(Value condition, Id yes, Id no, Id merge) {
  emit_void(spv::OpSelectionMerge, {merge, spv::SelectionControlMaskNone});
  end_block(spv::OpBranchConditional, {condition.id, yes, no});
}

void Code::finish() {
  emit_void(spv::OpFunctionEnd);
  const auto first_label = std::ranges::find(instructions_, spv::OpLabel, &Instruction::op);
  instructions_.insert(first_label + 1, variables_.begin(), variables_.end());
}

void Code::set_precision(size_t from, MaybePrecision precision) {
  if (!is_relaxed(precision)) return;
  for (Instruction& instruction : std::span(instructions_).subspan(from))
    instruction.relaxed = instruction.type != 0;
}

Place Code::add_variable(const Type& type, MaybePrecision precision) {
  Place place{module().new_id(), spv::StorageClassFunction, this->type(type)};
  variables_.push_back({spv::OpVariable,
                        module().pointer_type(place.storage, place.type),
                        place.variable,
                        {place.storage},
                        is_relaxed(precision)});
  return place;
}

// The checker sees to indices that are constant expressions, but a variable may turn out to hold a constant.
Id Code::bounded(Id index, Id composite_type) {
  const uint32_t count = module().element_count(composite_type);
  return count != 0 && module().constant_value(index).value_or(0) >= count ? definitions.index(count - 1)
                                                                           : index;
}

Place Code::element(Place place, Id index) {
  if (const Swizzle swizzle = std::exchange(place.swizzle, {}); swizzle.count != 0) {
    std::array<Component, 4> positions;
    for (size_t i = 0; i < swizzle.count; ++i) positions[i] = uint32_t{swizzle.components[i]};
    const Value choices = definitions.constant(basic(Scalar::int32, swizzle.count), {positions});
    index = bounded(index, choices.type);
    const std::optional<uint32_t> known = module().constant_value(index);
    index = known ? definitions.index(swizzle.components[*known])
                  : emit(spv::OpVectorExtractDynamic, type(kInt), {choices.id, index}).id;
  }
  index = bounded(index, place.type);
  place.type = module().element_type(place.type, module().constant_value(index).value_or(0));
  place.indices.push_back(index);
  return place;
}

Place Code::components(Place place, const Swizzle& swizzle) {
  if (swizzle.count == 1) return element(std::move(place), definitions.index(swizzle.components[0]));
  const Swizzle inner = std::exchange(place.swizzle, swizzle);
  for (size_t i = 0; inner.count != 0 && i < swizzle.count; ++i)
    place.swizzle.components[i] = inner.components[swizzle.components[i]];
  return place;
}

Value Code::pointer(const Place& place) {
  const Id pointer_type = module().pointer_type(place.storage, place.type);
  if (place.indices.empty()) return {place.variable, pointer_type};
  Words operands{place.variable};
  operands.append(place.indices);
  return emit(spv::OpAccessChain, pointer_type, std::move(operands));
}

Value Code::read(const Place& place) {
  const Value whole =
      emit(spv::OpLoad, place.type, {place.indices.empty() ? place.variable : pointer(place).id});
  return place.swizzle.count != 0 ? shuffle(whole, place.swizzle) : whole;
}

// One component at a time, since another invocation may be writing the others.
void Code::write(const Place& place, Value value) {
  if (place.swizzle.count == 0)
    return emit_void(spv::OpStore, {place.indices.empty() ? place.variable : pointer(place).id, value.id});
  for (uint32_t i = 0; i < place.swizzle.count; ++i)
    write(element(place, definitions.index(i)), extract(value, i));
}

Value Code::shuffle(Value vector, const Swizzle& swizzle) {
  if (swizzle.count == 1) return extract(vector, swizzle.components[0]);
  Words operands{vector.id, vector.id};
  for (size_t i = 0; i < swizzle.count; ++i) operands.push_back(swizzle.components[i]);
  return emit(spv::OpVectorShuffle, module().vector_type(module().element_type(vector.type), swizzle.count),
              std::move(operands));
}

}  // namespace paneless::shader::glsl
