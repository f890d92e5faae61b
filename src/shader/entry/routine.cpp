#include "shader/entry/routine.h"

#include <algorithm>

namespace paneless::shader {
namespace {

using namespace spv;

void require_for(Module& module, uint32_t built_in) {
  const Stage stage = module.stage();
  const bool is_before_geometry = stage < Stage::geometry;
  switch (built_in) {
    case BuiltInClipDistance: return module.require(CapabilityClipDistance);
    case BuiltInCullDistance: return module.require(CapabilityCullDistance);
    case BuiltInBaseVertex:
    case BuiltInBaseInstance:
    case BuiltInDrawIndex: return module.require(CapabilityDrawParameters);
    case BuiltInSubgroupLocalInvocationId: return module.require(CapabilityGroupNonUniform);
    case BuiltInSampleId:
    case BuiltInSamplePosition: return module.require(CapabilitySampleRateShading);
    case BuiltInPointSize:
      if (stage == Stage::vertex) return;
      return module.require(is_before_geometry ? CapabilityTessellationPointSize
                                               : CapabilityGeometryPointSize);
    case BuiltInPrimitiveId:
      return module.require(is_before_geometry ? CapabilityTessellation : CapabilityGeometry);
    case BuiltInLayer:
    case BuiltInViewportIndex:
      if (!is_before_geometry)
        return module.require(built_in == BuiltInLayer ? CapabilityGeometry : CapabilityMultiViewport);
      module.require("SPV_EXT_shader_viewport_index_layer");
      return module.require(CapabilityShaderViewportIndexLayerEXT);
    case BuiltInFragStencilRefEXT:
      module.require("SPV_EXT_shader_stencil_export");
      module.execution_modes[ExecutionModeStencilRefReplacingEXT] = {};
      return module.require(CapabilityStencilExportEXT);
    default: return;
  }
}

}  // namespace

std::vector<Value> words_of(Builder& builder, Value value) {
  Module& module = builder.module();
  std::vector<Value> words;
  for (const Value& scalar : builder.scalars(value)) {
    if (!module.is_wide(scalar.type)) {
      words.push_back(scalar);
      continue;
    }
    const Value halves = builder.bitcast(scalar, module.vector_type(module.uint_type(), 2));
    for (const uint32_t half : {0, 1}) words.push_back(builder.extract(halves, half));
  }
  return words;
}

Value assemble(Builder& builder, Id type, std::span<const Value>& words) {
  Module& module = builder.module();
  if (words.empty()) return {module.null_constant(type), type};
  if (module.is_wide(type)) {
    const Value halves = assemble(builder, module.vector_type(module.uint_type(), 2), words);
    return builder.bitcast(halves, type);
  }
  const uint32_t count = module.element_count(type);
  if (count == 0) return builder.bitcast(std::exchange(words, words.subspan(1)).front(), type);
  std::vector<Value> parts;
  for (uint32_t i = 0; i < count; ++i)
    parts.push_back(assemble(builder, module.element_type(type, i), words));
  return builder.construct(type, parts);
}

Id built_in_variable(Module& module, StorageClass storage, uint32_t built_in, Id type) {
  const Id pointer = module.pointer_type(storage, type);
  for (const Instruction& known : module.variables) {
    if (known.type == pointer && module.value(known.result, DecorationBuiltIn) == built_in)
      return known.result;
  }
  const Id variable = module.add_variable(storage, type);
  module.decorate(variable, DecorationBuiltIn, {built_in});
  require_for(module, built_in);
  if (built_in == BuiltInTessLevelOuter || built_in == BuiltInTessLevelInner)
    module.decorate(variable, DecorationPatch);
  if (module.stage() == Stage::fragment && storage == StorageClassInput &&
      module.kind(module.without_arrays(type)) == OpTypeInt)
    module.decorate(variable, DecorationFlat);
  return variable;
}

Words path_to(Module& module, const Variable& variable, uint32_t copy) {
  const std::optional<Membership>& block = variable.passage.block;
  if (!block) return {};
  Words indices{module.uint_constant(block->position)};
  for (auto it = block->dimensions.rbegin(); it != block->dimensions.rend(); copy /= it++->size)
    indices.insert(0, {module.uint_constant(copy % it->size)});
  return indices;
}

const Variable* used_built_in(const std::vector<Variable>& variables, BuiltIn built_in) {
  const auto found = std::ranges::find_if(
      variables, [&](const Variable& each) { return each.used && each.passage.built_in == built_in; });
  return found != variables.end() ? &*found : nullptr;
}

Routine::Routine(Module& module) : Builder(module, code) {
  const Id nothing = module.void_type();
  emit(OpFunction, nothing, {FunctionControlMaskNone, module.define(OpTypeFunction, 0, {nothing})});
  label(module.new_id());
}

Id Routine::finish() {
  emit_void(OpReturn);
  emit_void(OpFunctionEnd);
  const Id id = code[0].result;
  module().functions[id] = std::move(code);
  return id;
}

Binary Routine::finish_module() {
  module().entry_point = finish();
  module().strip();
  return module().words();
}

std::vector<Value> Routine::read_words(const Variable& variable) {
  std::vector<Value> words;
  for (uint32_t copy = 0; copy < variable.passage.copies(); ++copy) {
    const Value value = load(access(variable.id, path_to(module(), variable, copy)));
    std::ranges::copy(words_of(*this, value), std::back_inserter(words));
  }
  return words;
}

void Routine::write_words(const Variable& variable, std::span<const Value> words) {
  for (uint32_t copy = 0; copy < variable.passage.copies(); ++copy) {
    const Value pointer = access(variable.id, path_to(module(), variable, copy));
    store(pointer, assemble(*this, module().pointee(pointer.type), words));
  }
}

Id Routine::scalar_type(NumericType type) {
  if (type == NumericType::floating) return module().float_type();
  return type == NumericType::signed_integer ? module().int_type() : module().uint_type();
}

Value Routine::specialization(size_t offset) {
  for (const Instruction& known : module().definitions()) {
    if (known.op == OpSpecConstant && module().value(known.result, DecorationSpecId) == offset / 4)
      return {known.result, known.type};
  }
  const Id constant = module().define_distinct(OpSpecConstant, {0}, module().uint_type());
  module().decorate(constant, DecorationSpecId, {static_cast<uint32_t>(offset / 4)});
  return {constant, module().uint_type()};
}

Value Routine::choose(Value flags, Value yes, Value no) {
  const Value any = emit(OpINotEqual, module().bool_type(), {flags.id, module().uint_constant(0)});
  return emit(OpSelect, yes.type, {any.id, yes.id, no.id});
}

Value Routine::add_at(StorageClass storage, Id type, uint32_t location) {
  const Id variable = module().add_variable(storage, type);
  module().decorate(variable, DecorationLocation, {location});
  return access(variable);
}

Id Routine::write_built_in(uint32_t built_in, Value value) {
  const Id variable = built_in_variable(module(), StorageClassOutput, built_in, value.type);
  store(access(variable), value);
  return variable;
}

}  // namespace paneless::shader
