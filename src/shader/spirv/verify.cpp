// A Vulkan driver may crash on SPIR-V that is not valid, so what a program brings is checked first.
#include <algorithm>

#include "shader/error.h"
#include "shader/spirv/import.h"

namespace paneless::shader {
namespace {

using namespace spv;

// A letter for the result, and one for each operand that must be there:
//   f i b   floats, integers or booleans, as a scalar or a vector
//   F I     the same, with as many components as the result
//   R A     of the result's type; of the first operand's
//   m p t   a matrix, a pointer, an image or a sampler
//   v       any value      L  a label      -  nothing, a literal, or what check_types() sees to
struct Signature {
  Op first;
  Op last;
  std::string_view letters;
};

constexpr Signature kSignatures[] = {
    {OpUndef, OpUndef, "v"},
    {OpExtInst, OpExtInst, "v---"},
    {OpFunctionCall, OpFunctionCall, "--"},
    {OpVariable, OpVariable, "p-"},
    {OpImageTexelPointer, OpImageTexelPointer, "ppii"},
    {OpLoad, OpLoad, "vp"},
    {OpStore, OpStore, "-pv"},
    {OpAccessChain, OpAccessChain, "pp"},
    {OpArrayLength, OpArrayLength, "ip-"},
    {OpVectorExtractDynamic, OpVectorExtractDynamic, "vvi"},
    {OpVectorInsertDynamic, OpVectorInsertDynamic, "vRvi"},
    {OpVectorShuffle, OpVectorShuffle, "vvv-"},
    {OpCompositeConstruct, OpCompositeExtract, "vv"},
    {OpCompositeInsert, OpCompositeInsert, "vvR-"},
    {OpCopyObject, OpCopyObject, "vR"},
    {OpTranspose, OpTranspose, "mm"},
    {OpImageSampleImplicitLod, OpImageSampleExplicitLod, "vtf"},
    {OpImageSampleDrefImplicitLod, OpImageSampleDrefExplicitLod, "ftff"},
    {OpImageSampleProjImplicitLod, OpImageSampleProjExplicitLod, "vtf"},
    {OpImageSampleProjDrefImplicitLod, OpImageSampleProjDrefExplicitLod, "ftff"},
    {OpImageFetch, OpImageFetch, "vti"},
    {OpImageGather, OpImageDrefGather, "vtfv"},
    {OpImageRead, OpImageRead, "vti"},
    {OpImageWrite, OpImageWrite, "-tiv"},
    {OpImage, OpImage, "tt"},
    {OpImageQuerySizeLod, OpImageQuerySizeLod, "iti"},
    {OpImageQueryLod, OpImageQueryLod, "ftf"},
    {OpImageQuerySize, OpImageQuerySamples, "it"},
    {OpConvertFToU, OpConvertFToS, "iF"},
    {OpConvertSToF, OpConvertUToF, "fI"},
    {OpUConvert, OpSConvert, "iI"},
    {OpFConvert, OpQuantizeToF16, "fF"},
    {OpBitcast, OpBitcast, "vv"},
    {OpSNegate, OpSNegate, "iI"},
    {OpFNegate, OpFNegate, "fR"},
    {OpFAdd, OpFAdd, "fRR"},
    {OpFSub, OpFSub, "fRR"},
    {OpFMul, OpFMul, "fRR"},
    {OpFDiv, OpFDiv, "fRR"},
    {OpFRem, OpFMod, "fRR"},
    {OpIAdd, OpSMod, "iII"},
    {OpVectorTimesScalar, OpMatrixTimesScalar, "vRf"},
    {OpVectorTimesMatrix, OpVectorTimesMatrix, "ffm"},
    {OpMatrixTimesVector, OpMatrixTimesVector, "fmf"},
    {OpMatrixTimesMatrix, OpMatrixTimesMatrix, "mmm"},
    {OpOuterProduct, OpOuterProduct, "mff"},
    {OpDot, OpDot, "ffA"},
    {OpIAddCarry, OpSMulExtended, "viA"},
    {OpAny, OpAll, "bb"},
    {OpIsNan, OpIsInf, "bF"},
    {OpLogicalEqual, OpLogicalAnd, "bRR"},
    {OpLogicalNot, OpLogicalNot, "bR"},
    {OpSelect, OpSelect, "vbRR"},
    {OpIEqual, OpSLessThanEqual, "bII"},
    {OpFOrdEqual, OpFUnordGreaterThanEqual, "bFA"},
    {OpShiftRightLogical, OpBitwiseAnd, "iII"},
    {OpBitFieldInsert, OpBitFieldInsert, "iRRii"},
    {OpBitFieldSExtract, OpBitFieldUExtract, "iRii"},
    {OpNot, OpBitCount, "iI"},
    {OpDPdx, OpFwidthCoarse, "fR"},
    {OpEmitVertex, OpEndPrimitive, "-"},
    {OpEmitStreamVertex, OpEndStreamPrimitive, "-i"},
    {OpControlBarrier, OpControlBarrier, "-iii"},
    {OpMemoryBarrier, OpMemoryBarrier, "-ii"},
    {OpAtomicStore, OpAtomicStore, "-piiv"},
    {OpAtomicCompareExchange, OpAtomicCompareExchange, "ipiiiRR"},
    {OpAtomicExchange, OpAtomicExchange, "vpiiR"},
    {OpAtomicIAdd, OpAtomicXor, "ipiiR"},
    {OpAtomicLoad, OpAtomicIDecrement, "vpii"},
    {OpPhi, OpPhi, "v-L"},
    {OpLoopMerge, OpLoopMerge, "-LL-"},
    {OpSelectionMerge, OpSelectionMerge, "-L-"},
    {OpBranch, OpBranch, "-L"},
    {OpBranchConditional, OpBranchConditional, "-bLL"},
    {OpSwitch, OpSwitch, "-iL"},
    {OpReturnValue, OpReturnValue, "-v"},
    {OpKill, OpUnreachable, "-"},
    {OpGroupNonUniformElect, OpGroupNonUniformElect, "bi"},
    {OpGroupNonUniformAll, OpGroupNonUniformAllEqual, "biv"},
    {OpGroupNonUniformBroadcastFirst, OpGroupNonUniformBroadcastFirst, "viR"},
    {OpGroupNonUniformBallot, OpGroupNonUniformBallot, "iib"},
    {OpGroupNonUniformInverseBallot, OpGroupNonUniformInverseBallot, "bii"},
    {OpGroupNonUniformBallotBitExtract, OpGroupNonUniformBallotBitExtract, "biii"},
    {OpGroupNonUniformBallotBitCount, OpGroupNonUniformBallotBitCount, "ii-i"},
    {OpGroupNonUniformBallotFindLSB, OpGroupNonUniformBallotFindMSB, "iii"},
    {OpGroupNonUniformIAdd, OpGroupNonUniformLogicalXor, "vi-R"},
    {OpGroupNonUniformBroadcast, OpGroupNonUniformQuadSwap, "viRi"},
};

void require(bool condition) {
  if (!condition) fail_malformed();
}

bool is_number(const Module& module, Id type) {
  return module.kind(type) == OpTypeFloat || module.kind(type) == OpTypeInt;
}

void verify_definition(const Module& module, const Instruction& each) {
  const auto is_type = [&](Id id) { return module.kind(id) > OpTypeVoid && module.kind(id) <= OpTypeStruct; };
  const bool has_vector_size =
      (each.op == OpTypeVector || each.op == OpTypeMatrix) && each[1] >= 2 && each[1] <= 4;
  switch (each.op) {
    case OpTypeVoid:
    case OpTypeBool:
    case OpTypeFunction: return;
    case OpTypeInt: return require((each[0] == 32 || each[0] == 64) && each[1] <= 1);
    case OpTypeFloat: return require(each[0] == 32 || each[0] == 64);
    case OpTypeVector:
      return require(has_vector_size && (is_number(module, each[0]) || module.kind(each[0]) == OpTypeBool));
    case OpTypeMatrix: return require(has_vector_size && module.kind(each[0]) == OpTypeVector);
    case OpTypeImage:
      return require(is_number(module, each[0]) && !module.is_wide(each[0]) && each[1] <= DimBuffer &&
                     each[6] <= ImageFormatR8ui);
    case OpTypeSampledImage: return require(module.kind(each[0]) == OpTypeImage);
    case OpTypeArray: return require(is_type(each[0]) && module.element_count(each.result) != 0);
    case OpTypeRuntimeArray:
    case OpTypeStruct: return require(is_type(each[0]) && std::ranges::all_of(each.operands, is_type));
    case OpTypePointer:
      return require(is_type(each[1]) && each[0] <= StorageClassImage && each[0] != StorageClassPushConstant);
    case OpConstantTrue:
    case OpConstantFalse: return require(module.kind(each.type) == OpTypeBool);
    case OpConstant:
      return require(is_number(module, each.type) &&
                     each.operands.size() * 32 == module.definition(each.type)[0]);
    case OpUndef:
    case OpConstantNull: return require(is_type(each.type));
    case OpConstantComposite:
      require(each.operands.size() == module.element_count(each.type));
      for (uint32_t i = 0; i < each.operands.size(); ++i)
        require(module.definition(each[i]).type == module.element_type(each.type, i));
      return;
    default: fail("OpenGL has no SPIR-V instruction %u", each.op);
  }
}

class FunctionVerifier {
 public:
  FunctionVerifier(const Module& module, const Function& code, std::unordered_map<Id, Id>& types)
      : module_(module), code_(code), types_(types), labels_(module.bound()) {}

  void run() {
    require(code_.size() >= 4 && code_.back().op == OpFunctionEnd &&
            code_[0][0] < 2 * FunctionControlConstMask);
    for (const Instruction& each : code_) {
      if (each.op == OpLabel) labels_.insert(each.result);
    }
    Words signature{code_[0].type};
    size_t next = 1;
    for (; code_[next].op == OpFunctionParameter; ++next) signature.push_back(define(code_[next]));
    require(module_.kind(code_[0][1]) == OpTypeFunction &&
            module_.definition(code_[0][1]).operands == signature);

    bool is_in_block = false;
    for (; next + 1 < code_.size(); ++next) {
      const Instruction& each = code_[next];
      require(is_in_block != (each.op == OpLabel));
      is_in_block = each.op < OpBranch || each.op > OpUnreachable;
      if (each.op != OpLabel) check(each);
      define(each);
    }
    require(!is_in_block);
    for (const Instruction& each : code_) {
      for (size_t i = 0; each.op == OpPhi && i < each.operands.size(); i += 2)
        require(type_of(each[i]) == each.type && labels_.contains(each[i + 1]));
    }
    for (const Instruction& each : std::span(code_).subspan(1)) types_[each.result] = 0;
  }

 private:
  Id define(const Instruction& each) {
    require(each.result == 0 || types_.emplace(each.result, each.type).second);
    return each.type;
  }
  Id type_of(Id value) const {
    const auto found = types_.find(value);
    require(found != types_.end() && found->second != 0);
    return found->second;
  }
  Id scalar_of(Id type) const {
    return module_.kind(type) == OpTypeVector ? module_.element_type(type) : type;
  }
  Id pointee(Id type) const {
    require(module_.kind(type) == OpTypePointer);
    return module_.pointee(type);
  }

  uint32_t storage_of(Id pointer_type) const { return module_.definition(pointer_type)[0]; }

  bool fits(char letter, Id type, const Instruction& each) const {
    switch (letter) {
      case 'f': return module_.kind(scalar_of(type)) == OpTypeFloat;
      case 'i': return module_.kind(scalar_of(type)) == OpTypeInt;
      case 'b': return module_.kind(scalar_of(type)) == OpTypeBool;
      case 'F':
      case 'I':
        return fits(letter == 'F' ? 'f' : 'i', type, each) &&
               module_.element_count(type) == module_.element_count(each.type);
      case 'R': return type == each.type;
      case 'A': return type == type_of(each[0]);
      case 'm': return module_.kind(type) == OpTypeMatrix;
      case 'p': return module_.kind(type) == OpTypePointer;
      case 't': return module_.kind(type) == OpTypeImage || module_.kind(type) == OpTypeSampledImage;
      default: return module_.kind(type) > OpTypeVoid && module_.kind(type) <= OpTypeStruct;
    }
  }

  void check(const Instruction& each) const {
    const auto* row = std::ranges::find_if(
        kSignatures, [&](const Signature& known) { return each.op >= known.first && each.op <= known.last; });
    if (row == std::end(kSignatures)) fail("OpenGL has no SPIR-V instruction %u", each.op);
    const std::string_view letters = row->letters.substr(1);
    require(each.operands.size() >= letters.size() &&
            (row->letters[0] == '-' || fits(row->letters[0], each.type, each)));
    if (each.op == OpSwitch) require_selector(each[0]);
    for (size_t i = 0; i < each.operands.size() && each.op != OpPhi; ++i) {
      const char letter = i < letters.size() ? letters[i] : each.op == OpSwitch ? 'L' : '?';
      if (letter == '-' || !each.is_id(i)) continue;
      const Id type = letter == 'L' ? 0 : type_of(each[i]);
      require(letter == 'L' ? labels_.contains(each[i]) : letter == '?' || fits(letter, type, each));
    }
    check_types(each);
  }

  void require_selector(Id value) const {
    require(module_.kind(type_of(value)) == OpTypeInt);
    if (module_.is_wide(type_of(value))) fail("an index, or the value of a switch, must have 32 bits");
  }

  // The type of the part that the operands from `first` on select.
  Id select(Id type, const Instruction& each, size_t first) const {
    for (size_t i = first; i < each.operands.size(); ++i) {
      const std::optional<uint32_t> index = each.is_id(i) ? module_.constant_value(each[i]) : each[i];
      if (each.is_id(i)) require_selector(each[i]);
      require(module_.kind(type) == OpTypeRuntimeArray || index.value_or(0) < module_.element_count(type));
      require(index || module_.kind(type) != OpTypeStruct);
      type = module_.element_type(type, index.value_or(0));
    }
    return type;
  }

  void check_construction(const Instruction& each) const {
    const bool is_vector = module_.kind(each.type) == OpTypeVector;
    uint32_t count = 0;
    for (const Id part : each.operands) {
      require((is_vector ? scalar_of(type_of(part)) : type_of(part)) ==
              module_.element_type(each.type, count));
      count += is_vector ? std::max(module_.element_count(type_of(part)), 1U) : 1;
    }
    require(count == module_.element_count(each.type));
  }

  void check_types(const Instruction& each) const {
    switch (each.op) {
      case OpVariable: return require(each[0] == StorageClassFunction && storage_of(each.type) == each[0]);
      case OpLoad: return require(pointee(type_of(each[0])) == each.type);
      case OpStore:
        require(storage_of(type_of(each[0])) > StorageClassInput);
        return require(pointee(type_of(each[0])) == type_of(each[1]));
      case OpAccessChain:
        require(storage_of(each.type) == storage_of(type_of(each[0])));
        return require(select(pointee(type_of(each[0])), each, 1) == pointee(each.type));
      case OpCompositeExtract: return require(select(type_of(each[0]), each, 1) == each.type);
      case OpCompositeInsert: return require(select(each.type, each, 2) == type_of(each[0]));
      case OpCompositeConstruct: return check_construction(each);
      case OpVectorShuffle: {
        const uint32_t choices =
            module_.element_count(type_of(each[0])) + module_.element_count(type_of(each[1]));
        for (const uint32_t index : each.operands.from(2)) require(index < choices || index == ~0U);
        return require(each.operands.size() - 2 == module_.element_count(each.type));
      }
      case OpExtInst: {
        const bool interpolates =
            each[1] >= GLSLstd450InterpolateAtCentroid && each[1] <= GLSLstd450InterpolateAtOffset;
        return require(each[1] > GLSLstd450Bad && each[1] < GLSLstd450Count &&
                       fits(interpolates ? 'p' : 'v', type_of(each[2]), each));
      }
      case OpReturnValue: return require(type_of(each[0]) == code_[0].type);
      case OpFunctionCall: {
        Words signature{each.type};
        for (const Id argument : each.operands.from(1)) signature.push_back(type_of(argument));
        return require(module_.definition(module_.functions.at(each[0])[0][1]).operands == signature);
      }
      default: return;
    }
  }

  const Module& module_;
  const Function& code_;
  std::unordered_map<Id, Id>& types_;  // Zero for an id that is not a value here.
  IdSet labels_;
};

}  // namespace

void verify(const Module& module) {
  std::unordered_map<Id, Id> types;
  for (const Instruction& each : module.definitions()) {
    verify_definition(module, each);
    types[each.result] = each.type;
  }
  for (const Instruction& each : module.variables) {
    require(module.kind(each.type) == OpTypePointer && module.definition(each.type)[0] == each[0]);
    require(each.operands.size() == 1 || module.definition(each[1]).type == module.pointee(each.type));
    types[each.result] = each.type;
  }
  for (const auto& [id, code] : module.functions) require(types.emplace(id, 0).second);
  for (const auto& [id, code] : module.functions) FunctionVerifier(module, code, types).run();
  const Function& main = module.functions.at(module.entry_point);
  require(module.kind(main[0].type) == OpTypeVoid && main[1].op == OpLabel);
}

}  // namespace paneless::shader
