#include "shader/spirv/builder.h"

#include <algorithm>

#include "base/shader_abi.h"
#include "shader/environment.h"
#include "shader/error.h"

namespace paneless::shader {
namespace {

Id add_word_block(Module& module, uint32_t storage, Id array) {
  module.decorate(array, spv::DecorationArrayStride, {4});
  const Id block = module.define_distinct(spv::OpTypeStruct, {array});
  module.decorate(block, spv::DecorationBlock);
  module.decorate({block, 0}, spv::DecorationOffset, {0});
  return module.add_variable(storage, block);
}

Id driver_uniform_block(Module& module) {
  if (module.push_constants() != 0) return module.push_constants();
  const Id length = module.uint_constant(sizeof(DriverUniforms) / 4);
  return add_word_block(module, spv::StorageClassPushConstant,
                        module.define_distinct(spv::OpTypeArray, {module.uint_type(), length}));
}

}  // namespace

Value Builder::emit(spv::Op op, Id type, Words operands) {
  const Id result = module_.new_id();
  if (result > kMaxInstructions) fail("the shader needs more than %zu instructions", kMaxInstructions);
  code_.push_back({op, type, result, std::move(operands)});
  return {result, type};
}

void Builder::rename(Value value, const Instruction& replaced) {
  if (replaced.result == 0) return;
  if (code_.back().result != value.id) emit(spv::OpCopyObject, value.type, {value.id});
  code_.back().result = replaced.result;
  code_.back().relaxed = replaced.relaxed;
}

Value Builder::extended(uint32_t instruction, Id type, Words operands) {
  operands.insert(0, {module_.glsl_instructions(), instruction});
  return emit(spv::OpExtInst, type, std::move(operands));
}

Value Builder::bitcast(Value value, Id type) {
  return value.type == type ? value : emit(spv::OpBitcast, type, {value.id});
}

Value Builder::extract(Value composite, uint32_t index) {
  return emit(spv::OpCompositeExtract, module_.element_type(composite.type, index), {composite.id, index});
}

Value Builder::insert(Value composite, uint32_t index, Value part) {
  return emit(spv::OpCompositeInsert, composite.type, {part.id, composite.id, index});
}

Value Builder::construct(Id type, std::span<const Value> parts) {
  if (parts.size() == 1 && parts[0].type == type) return parts[0];
  Words ids;
  for (const Value& part : parts) ids.push_back(part.id);
  return emit(spv::OpCompositeConstruct, type, std::move(ids));
}

Value Builder::splat(Value scalar, uint32_t components) {
  if (components == 1) return scalar;
  const Id type = module_.vector_type(scalar.type, components);
  Words copies;
  for (uint32_t i = 0; i < components; ++i) copies.push_back(scalar.id);
  if (module_.constant_value(scalar.id))
    return {module_.define(spv::OpConstantComposite, type, copies), type};
  return emit(spv::OpCompositeConstruct, type, std::move(copies));
}

std::vector<Value> Builder::scalars(Value composite) {
  const uint32_t count = module_.element_count(composite.type);
  if (count == 0) return {composite};
  std::vector<Value> all;
  for (uint32_t i = 0; i < count; ++i)
    std::ranges::copy(scalars(extract(composite, i)), std::back_inserter(all));
  return all;
}

Id Builder::advance(Id base, Id index, uint32_t stride) {
  const std::optional<uint32_t> start = module_.constant_value(base);
  const std::optional<uint32_t> steps = module_.constant_value(index);
  if (start && steps) return module_.uint_constant(*start + *steps * stride);
  const Value distance = emit(spv::OpIMul, module_.uint_type(), {index, module_.uint_constant(stride)});
  return binary(spv::OpIAdd, distance, base).id;
}

Id Builder::at_most(Id index, uint32_t last) {
  if (const auto known = module_.constant_value(index)) return module_.uint_constant(std::min(*known, last));
  return extended(GLSLstd450UMin, module_.uint_type(), {index, module_.uint_constant(last)}).id;
}

Value Builder::access(Id variable, const Words& indices) {
  const Instruction& declared = module_.variable(variable);
  if (indices.empty()) return {variable, declared.type};
  Id type = module_.pointee(declared.type);
  Words operands{variable};
  for (const Id index : indices) {
    type = module_.element_type(type, module_.constant_value(index).value_or(0));
    operands.push_back(index);
  }
  return emit(spv::OpAccessChain, module_.pointer_type(declared[0], type), std::move(operands));
}

Value Builder::driver_uniform(size_t offset, Id type) {
  const Words indices{module_.uint_constant(0), module_.uint_constant(static_cast<uint32_t>(offset / 4))};
  return bitcast(load(access(driver_uniform_block(module_), indices)), type);
}

void set_binding(Module& module, Id variable, uint32_t binding) {
  module.decorate(variable, spv::DecorationDescriptorSet, {descriptor_set_of(module.stage())});
  module.decorate(variable, spv::DecorationBinding, {binding});
}

Id add_word_buffer(Module& module, uint32_t binding) {
  const Id variable = add_word_block(module, spv::StorageClassStorageBuffer,
                                     module.define_distinct(spv::OpTypeRuntimeArray, {module.uint_type()}));
  set_binding(module, variable, binding);
  return variable;
}

}  // namespace paneless::shader
