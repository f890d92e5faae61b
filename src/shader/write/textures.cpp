// The functions of samplers (GLSL ES 3.10 §8.9).
#include "shader/write/operations.h"

namespace paneless::shader::glsl {
namespace {

using namespace spv;

// By whether it is projective, compares, and has an explicit level.
constexpr Op kSampleOps[2][2][2] = {
    {{OpImageSampleImplicitLod, OpImageSampleExplicitLod},
     {OpImageSampleDrefImplicitLod, OpImageSampleDrefExplicitLod}},
    {{OpImageSampleProjImplicitLod, OpImageSampleProjExplicitLod},
     {OpImageSampleProjDrefImplicitLod, OpImageSampleProjDrefExplicitLod}},
};

// The optional operands of an image instruction, which follow their mask in the order of its bits.
class ImageOperands {
 public:
  void add(ImageOperandsMask kind, Value value) {
    mask_ |= kind;
    values_.emplace(kind, value.id);
  }
  bool has_explicit_level() const {
    return (mask_ & (uint32_t{ImageOperandsLodMask} | ImageOperandsGradMask)) != 0;
  }
  void append_to(Words& operands) const {
    if (mask_ != 0) operands.push_back(mask_);
    for (const auto& [kind, id] : values_) operands.push_back(id);
  }

 private:
  uint32_t mask_ = 0;
  std::multimap<uint32_t, Id> values_;
};

Value image_of(Code& code, Value sampler) {
  return code.emit(OpImage, code.module().element_type(sampler.type), {sampler.id});
}

Value write_query(Code& code, const Expression& node, Values operands) {
  code.module().require(CapabilityImageQuery);
  Words ids{node.operation.op == OpImageQueryLod ? operands[0].id : image_of(code, operands[0]).id};
  if (operands.size() > 1) ids.push_back(operands[1].id);
  return code.emit(node.operation.op, code.type(node.type), std::move(ids));
}

// GLSL has the divisor last, and SPIR-V right after the coordinates.
Value with_divisor_adjacent(Code& code, Value position, uint32_t given, uint32_t coordinates) {
  if (given == coordinates + 1) return position;
  Swizzle swizzle{{0, 1, 2, 3}, static_cast<uint8_t>(coordinates + 1)};
  swizzle.components[coordinates] = static_cast<uint8_t>(given - 1);
  return code.shuffle(position, swizzle);
}

}  // namespace

Value write_texture_function(Code& code, const Expression& node, Values operands) {
  Op op = node.operation.op;
  if (node.operation.is_query()) return write_query(code, node, operands);
  const Type& sampler = node.operand(0).type;
  const ShapeTraits& traits = traits_of(sampler.shape);
  const uint32_t lookup = node.operation.detail;
  const bool projective = (lookup & lookup_projective) != 0;

  Words ids{op == OpImageFetch ? image_of(code, operands[0]).id : operands[0].id, operands[1].id};
  if (projective)
    ids[1] = with_divisor_adjacent(code, operands[1], node.operand(1).type.rows, traits.coordinates()).id;
  size_t next = 2;
  if (sampler.shadow) {
    const bool is_apart = op == OpImageGather || traits.coordinates() == 4;
    ids.push_back(is_apart ? operands[next++].id
                           : code.extract(operands[1], std::max(traits.coordinates(), 2U)).id);
  }

  ImageOperands optional;
  if (lookup & lookup_level)
    optional.add(traits.multisampled ? ImageOperandsSampleMask : ImageOperandsLodMask, operands[next++]);
  for (int axis = 0; axis < (lookup & lookup_gradients ? 2 : 0); ++axis)
    optional.add(ImageOperandsGradMask, operands[next++]);
  if (lookup & (lookup_offset | lookup_offsets)) {
    const ImageOperandsMask kind = lookup & lookup_offsets       ? ImageOperandsConstOffsetsMask
                                   : node.operand(next).constant ? ImageOperandsConstOffsetMask
                                                                 : ImageOperandsOffsetMask;
    if (kind != ImageOperandsConstOffsetMask) code.module().require(CapabilityImageGatherExtended);
    optional.add(kind, operands[next++]);
  }
  const bool has_last = next < operands.size();
  if ((lookup & lookup_bias) && has_last) optional.add(ImageOperandsBiasMask, operands[next]);
  if (lookup & lookup_component) ids.push_back(has_last ? operands[next].id : code.definitions.index(0));

  if (op == OpImageGather && sampler.shadow) op = OpImageDrefGather;
  if (op == OpImageSampleImplicitLod) {
    // Only fragments have the derivatives that choose a level.
    if (!optional.has_explicit_level() && code.module().execution_model != ExecutionModelFragment)
      optional.add(ImageOperandsLodMask, code.definitions.scalar(Scalar::float32, 0.0F));
    op = kSampleOps[projective][sampler.shadow][optional.has_explicit_level()];
  }
  optional.append_to(ids);
  if (!(lookup & lookup_vector)) return code.emit(op, code.type(node.type), std::move(ids));
  const Value passed = code.emit(op, code.type(kFloat), std::move(ids));
  const Value vector = code.construct(code.type(node.type),
                                      std::array{passed, passed, passed, code.definitions.number(kFloat, 1)});
  code.module().decorate(vector.id, note_depth_vector);
  return vector;
}

}  // namespace paneless::shader::glsl
