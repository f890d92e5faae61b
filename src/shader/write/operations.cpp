// Operators and built-in functions, apart from those of samplers.
#include "shader/write/operations.h"

namespace paneless::shader::glsl {
namespace {

using namespace spv;
using Form = Operation::Form;

Words ids_of(Values values) {
  Words ids;
  for (const Value& value : values) ids.push_back(value.id);
  return ids;
}

Value emit(Code& code, const Operation& operation, Id type, Words operands) {
  if (operation.op == OpExtInst) return code.extended(operation.detail, type, std::move(operands));
  if (operation.op >= OpDPdxFine && operation.op <= OpFwidthCoarse)
    code.module().require(CapabilityDerivativeControl);
  if (operation.op == OpSelect) std::reverse(operands.begin(), operands.end());
  return code.emit(operation.op, type, std::move(operands));
}

// SPIR-V wants operands of one size, and no matrices.
Value write_componentwise(Code& code, const Expression& node, Values operands) {
  const Type& type = node.type;
  if (node.operation.op == OpCopyObject) return operands[0];
  if (node.operation.op == OpFMul && node.operand(0).type.is_scalar() != node.operand(1).type.is_scalar()) {
    const size_t scalar = node.operand(0).type.is_scalar() ? 0 : 1;
    return code.binary(type.is_matrix() ? OpMatrixTimesScalar : OpVectorTimesScalar, operands[1 - scalar],
                       operands[scalar].id);
  }

  const auto write_column = [&](uint32_t column) {
    Words ids;
    for (size_t i = 0; i < operands.size(); ++i) {
      const Type& given = node.operand(i).type;
      ids.push_back((given.is_matrix() ? code.extract(operands[i], column)
                                       : code.splat(operands[i], given.is_scalar() ? type.rows : 1))
                        .id);
    }
    return emit(code, node.operation, code.type(basic(type.scalar, type.rows)), std::move(ids));
  };
  if (!type.is_matrix()) return write_column(0);
  std::vector<Value> columns;
  for (uint32_t column = 0; column < type.columns; ++column) columns.push_back(write_column(column));
  return code.construct(code.type(type), columns);
}

// GLSL's atomic functions order no other access to memory.
Value write_atomic(Code& code, const Expression& node, Value pointer, Values data) {
  const Op op = node.operation.op;
  if (op == OpAtomicFAddEXT) {
    code.module().require(CapabilityAtomicFloat32AddEXT);
    code.module().require("SPV_EXT_shader_atomic_float_add");
  }
  const Id unordered = code.module().uint_constant(MemorySemanticsMaskNone);
  Words operands{pointer.id, code.module().uint_constant(ScopeDevice), unordered};
  if (op == OpAtomicCompareExchange) operands.push_back(unordered);
  // The value to compare with comes first in GLSL, and last in SPIR-V.
  for (auto value = data.rbegin(); value != data.rend(); ++value) operands.push_back(value->id);
  const Value before = code.emit(op, code.type(node.type), std::move(operands));
  // atomicCounterDecrement alone gives the new value.
  return op == OpAtomicIDecrement ? code.binary(OpISub, before, code.module().uint_constant(1)) : before;
}

Value write_image_function(Code& code, const Expression& node, Values operands) {
  const Op op = node.operation.op;
  const bool multisampled = traits_of(node.operand(0).type.shape).multisampled;
  if (works_in_place(node.operation)) {
    const Id pointer_type = code.module().pointer_type(StorageClassImage, code.type(node.type));
    const Id sample = multisampled ? operands[2].id : code.module().uint_constant(0);
    const Value texel =
        code.emit(OpImageTexelPointer, pointer_type, {operands[0].id, operands[1].id, sample});
    return write_atomic(code, node, texel, operands.subspan(multisampled ? 3 : 2));
  }
  if (node.operation.is_query()) {
    code.module().require(CapabilityImageQuery);
    return code.emit(op, code.type(node.type), {operands[0].id});
  }
  Words ids{operands[0].id, operands[1].id};
  if (op == OpImageWrite) ids.push_back(operands.back().id);
  if (multisampled) ids.append(std::array<uint32_t, 2>{ImageOperandsSampleMask, operands[2].id});
  if (op == OpImageRead) return code.emit(op, code.type(node.type), std::move(ids));
  if (code.module().definition(operands[0].type)[6] == ImageFormatUnknown)
    code.module().require(CapabilityStorageImageWriteWithoutFormat);
  code.emit_void(op, std::move(ids));
  return {};
}

Capability capability_for(const Operation& operation) {
  // The last instruction of each.
  constexpr std::pair<Op, Capability> kRanges[] = {
      {OpGroupNonUniformElect, CapabilityGroupNonUniform},
      {OpGroupNonUniformAllEqual, CapabilityGroupNonUniformVote},
      {OpGroupNonUniformBallotFindMSB, CapabilityGroupNonUniformBallot},
      {OpGroupNonUniformShuffleXor, CapabilityGroupNonUniformShuffle},
      {OpGroupNonUniformShuffleDown, CapabilityGroupNonUniformShuffleRelative},
      {OpGroupNonUniformLogicalXor, CapabilityGroupNonUniformArithmetic},
      {OpGroupNonUniformQuadSwap, CapabilityGroupNonUniformQuad}};
  if (operation.detail == group_clustered) return CapabilityGroupNonUniformClustered;
  return std::ranges::lower_bound(kRanges, operation.op, {}, &std::pair<Op, Capability>::first)->second;
}

Value write_subgroup_function(Code& code, const Expression& node, Values operands) {
  Module& module = code.module();
  const auto [form, op, detail] = node.operation;
  module.require(capability_for(node.operation));
  Words ids{module.uint_constant(ScopeSubgroup)};
  if (detail <= group_clustered) ids.push_back(detail);
  ids.append(ids_of(operands));
  if (op == OpGroupNonUniformQuadSwap) ids.push_back(module.uint_constant(detail - group_swap_horizontal));
  if (node.type.scalar != Scalar::uint64) return code.emit(op, code.type(node.type), std::move(ids));

  const Id mask = code.emit(op, code.type(basic(Scalar::uint32, 4)), std::move(ids)).id;
  return code.bitcast(code.emit(OpVectorShuffle, code.type(basic(Scalar::uint32, 2)), {mask, mask, 0, 1}),
                      code.type(node.type));
}

// Stream 0 needs no device that has streams.
void write_primitive(Code& code, const Expression& node, Values operands) {
  const Op op = node.operation.op;
  if (operands.empty()) return code.emit_void(op);
  if (node.operand(0).integer() == 0)
    return code.emit_void(op == OpEmitStreamVertex ? OpEmitVertex : OpEndPrimitive);
  code.module().require(CapabilityGeometryStreams);
  code.emit_void(op, {operands[0].id});
}

void write_barrier(Code& code, const Operation& operation) {
  if (operation.form == Form::subgroup_barrier) code.module().require(CapabilityGroupNonUniform);
  const Id scope = code.module().uint_constant(operation.form == Form::subgroup_barrier ? ScopeSubgroup
                                               : operation.form == Form::group_barrier  ? ScopeWorkgroup
                                                                                        : ScopeDevice);
  const Id semantics = code.module().uint_constant(
      operation.detail == 0 ? 0 : operation.detail | MemorySemanticsAcquireReleaseMask);
  // Among the invocations of a patch, the barrier itself makes the outputs visible.
  const Id memory = operation.detail == 0 ? code.module().uint_constant(ScopeInvocation) : scope;
  code.emit_void(operation.op, operation.op == OpControlBarrier ? Words{scope, memory, semantics}
                                                                : Words{scope, semantics});
}

}  // namespace

bool works_in_place(const Operation& operation) {
  return (operation.op >= OpAtomicLoad && operation.op <= OpAtomicXor) || operation.op == OpAtomicFAddEXT;
}

Value write_operation(Code& code, const Expression& node, Values operands) {
  switch (node.operation.form) {
    case Form::componentwise: return write_componentwise(code, node, operands);
    case Form::whole: return emit(code, node.operation, code.type(node.type), ids_of(operands));
    case Form::trinary:
      return of_three(node.operation.detail, operands[0], operands[1], operands[2],
                      [&](uint32_t instruction, Value x, Value y) {
                        return code.extended(instruction, x.type, {x.id, y.id});
                      });
    case Form::pair: {
      const Id second = node.operation.detail == GLSLstd450FrexpStruct
                            ? code.type(node.type.with(Scalar::int32))
                            : operands[0].type;
      return emit(code, node.operation, code.definitions.pair_type(operands[0].type, second),
                  ids_of(operands));
    }
    case Form::atomic: return write_atomic(code, node, operands[0], operands.subspan(1));
    case Form::texture: return write_texture_function(code, node, operands);
    case Form::image: return write_image_function(code, node, operands);
    case Form::interpolation: break;  // It takes a place.
    case Form::vote:
      code.module().require(CapabilityGroupNonUniformVote);
      return code.emit(node.operation.op, operands[0].type,
                       {code.module().uint_constant(ScopeSubgroup), operands[0].id});
    case Form::subgroup: return write_subgroup_function(code, node, operands);
    case Form::noise: return code.definitions.number(node.type, 0);
    case Form::primitive: write_primitive(code, node, operands); break;
    case Form::subgroup_barrier:
    case Form::barrier:
    case Form::group_barrier: write_barrier(code, node.operation);
  }
  return {};
}

}  // namespace paneless::shader::glsl
