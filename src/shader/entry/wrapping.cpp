// GL_CLAMP, and textures with a border of texels: GL 2.1 §3.8.7 and §3.8.8.
#include "shader/entry/fixed_steps.h"

namespace paneless::shader {
namespace {

using namespace spv;

// A device tells positions apart that are this part of a texel from each other.
constexpr float kSubtexel = 1.0F / 256;

bool is_sample(Op op) {
  return op >= OpImageSampleImplicitLod && op <= OpImageSampleProjDrefExplicitLod;
}

// The sampler that a value leads back to.
struct Origin {
  std::span<const Wrapping> elements;
  Id sampled_type = 0;
  Id index = 0;  // If it is an array.
};

// Rewrites one instruction that uses a sampler.
class Wrapper {
 public:
  Wrapper(Builder& builder, const Origin& origin)
      : builder_(builder),
        module_(builder.module()),
        origin_(origin),
        image_(module_.definition(module_.element_type(origin.sampled_type))),
        axes_(image_[1] == Dim1D   ? 1
              : image_[1] == Dim3D ? 3
                                   : 2),
        floats_(module_.vector_type(module_.float_type(), axes_)) {}

  void wrap_lookup(Instruction& use, Value coordinates) {
    std::vector<Value> parts = builder_.scalars(coordinates);
    if (use.op >= OpImageSampleProjImplicitLod && is_sample(use.op)) unproject(use, parts);
    Value place = builder_.construct(floats_, std::span(parts).first(axes_));
    const Value size = mask_of(kHasNearestFilter | kHasBorderTexels) ? size_of(use[0]) : Value();
    const Value unit = uniform(1);
    // The texture's share of the image.
    Value share = unit;
    if (mask_of(kHasBorderTexels))
      share = where(kHasBorderTexels, apply(OpFSub, unit, apply(OpFDiv, uniform(2), size)), unit);

    const std::optional<std::array<Value, 2>> gradients = make_gradients_explicit(use, place, share);
    Value end = unit;
    if (mask_of(kHasNearestFilter))
      end = where(kHasNearestFilter,
                  apply(OpFSub, unit, margin(use[0], apply(OpFMul, size, share), gradients)), unit);
    const std::vector<Value> clamped =
        builder_.scalars(builder_.extended(GLSLstd450FClamp, floats_, {place.id, uniform(0).id, end.id}));
    for (uint32_t i = 0; i < axes_; ++i) parts[i] = where(1 << i, clamped[i], parts[i]);
    if (mask_of(kHasBorderTexels)) {
      const Value half = uniform(0.5F);
      place = builder_.construct(floats_, std::span(parts).first(axes_));
      place = apply(OpFAdd, apply(OpFMul, apply(OpFSub, place, half), share), half);
      std::ranges::copy(builder_.scalars(place), parts.begin());
    }
    use.operands[1] = builder_.construct(module_.vector_type(module_.float_type(), parts.size()), parts).id;
  }

  // True if it has taken the query's place.
  bool hide_border(const Instruction& query) {
    if (!mask_of(kHasBorderTexels)) return false;
    std::vector<Value> sizes = builder_.scalars(builder_.emit(query.op, query.type, query.operands));
    for (uint32_t i = 0; i < axes_; ++i)
      sizes[i] =
          where(kHasBorderTexels, builder_.binary(OpISub, sizes[i], module_.uint_constant(2)), sizes[i]);
    builder_.rename(builder_.construct(query.type, sizes), query);
    return true;
  }

 private:
  Value apply(Op op, Value left, Value right) { return builder_.binary(op, left, right.id); }
  Value number(float value) { return {module_.float_constant(value), module_.float_type()}; }
  Value uniform(float value) { return builder_.splat(number(value), axes_); }

  // The elements that have any of these bits.
  uint32_t mask_of(Wrapping bits) const {
    uint32_t mask = 0;
    for (size_t i = 0; i < origin_.elements.size(); ++i)
      mask |= uint32_t{(origin_.elements[i] & bits) != 0} << i;
    return mask;
  }

  // `yes` if the element has the bit.
  Value where(Wrapping bit, Value yes, Value no) {
    if (!origin_.index) return mask_of(bit) ? yes : no;
    const Value mask{module_.uint_constant(mask_of(bit)), module_.uint_type()};
    const Value own = builder_.binary(OpBitwiseAnd, builder_.binary(OpShiftRightLogical, mask, origin_.index),
                                      module_.uint_constant(1));
    const Value holds = builder_.emit(OpINotEqual, module_.bool_type(), {own.id, module_.uint_constant(0)});
    const uint32_t components = std::max(module_.element_count(yes.type), 1U);
    return builder_.emit(OpSelect, yes.type, {builder_.splat(holds, components).id, yes.id, no.id});
  }

  Value size_of(Id sampler) {
    module_.require(CapabilityImageQuery);
    const Value image = builder_.emit(OpImage, image_.result, {sampler});
    const bool is_array = image_[3] != 0;
    const std::vector<Value> sizes = builder_.scalars(builder_.emit(
        OpImageQuerySizeLod, module_.vector_type(module_.int_type(), axes_ + (is_array ? 1 : 0)),
        {image.id, module_.null_constant(module_.int_type())}));
    const Value texels =
        builder_.construct(module_.vector_type(module_.int_type(), axes_), std::span(sizes).first(axes_));
    return builder_.emit(OpConvertSToF, floats_, {texels.id});
  }

  void unproject(Instruction& use, std::vector<Value>& parts) {
    const Value divisor = parts.at(axes_);
    parts.resize(axes_);
    for (Value& part : parts) part = apply(OpFDiv, part, divisor);
    if (use.is_id(2)) use.operands[2] = builder_.emit(OpFDiv, divisor.type, {use[2], divisor.id}).id;
    use.op = static_cast<Op>(use.op - (OpImageSampleProjImplicitLod - OpImageSampleImplicitLod));
  }

  // The level of detail goes by the coordinates before they are clamped. Nothing if it goes by none.
  std::optional<std::array<Value, 2>> make_gradients_explicit(Instruction& use, Value place, Value share) {
    if (!is_sample(use.op)) return {};
    const size_t at = use.is_id(2) ? 3 : 2;
    if (use.operands.size() == at) use.operands.push_back(ImageOperandsMaskNone);
    const uint32_t mask = use[at];
    if (mask & ImageOperandsLodMask) return {};
    std::array<Value, 2> gradients;
    size_t rest = at + 1;
    if (mask & ImageOperandsGradMask) {
      for (Value& gradient : gradients) gradient = {use[rest++], floats_};
    } else {
      gradients = {builder_.emit(OpDPdx, floats_, {place.id}), builder_.emit(OpDPdy, floats_, {place.id})};
      use.op = use.op == OpImageSampleImplicitLod ? OpImageSampleExplicitLod : OpImageSampleDrefExplicitLod;
    }
    if (mask & ImageOperandsBiasMask) {
      const Value factor = builder_.extended(GLSLstd450Exp2, module_.float_type(), {use[rest++]});
      for (Value& gradient : gradients) gradient = apply(OpFMul, gradient, builder_.splat(factor, axes_));
    }
    Words operands(use.operands.from(0).first(at));
    operands.push_back((mask & ~ImageOperandsBiasMask) | ImageOperandsGradMask);
    for (const Value& gradient : gradients) operands.push_back(apply(OpFMul, gradient, share).id);
    operands.append(use.operands.from(rest));
    use.operands = std::move(operands);
    return gradients;
  }

  // Enough to keep the nearest texel inside the level that is read, and too little for a linear filter to
  // show.
  Value margin(Id sampler, Value size, const std::optional<std::array<Value, 2>>& gradients) {
    Value texels = number(kSubtexel);
    const Value image = builder_.emit(OpImage, image_.result, {sampler});
    const Value levels = builder_.emit(OpImageQueryLevels, module_.int_type(), {image.id});
    const Value coarsest =
        builder_.extended(GLSLstd450Ldexp, texels.type, {number(kSubtexel / 2).id, levels.id});
    const Value most = builder_.extended(GLSLstd450FMin, texels.type, {coarsest.id, number(0.5F).id});
    for (size_t i = 0; gradients && i < gradients->size(); ++i) {
      const Value reach =
          builder_.extended(GLSLstd450Length, texels.type, {apply(OpFMul, (*gradients)[i], size).id});
      texels = builder_.extended(GLSLstd450FClamp, texels.type,
                                 {apply(OpFMul, reach, number(2 * kSubtexel)).id, texels.id, most.id});
    }
    return apply(OpFDiv, builder_.splat(texels, axes_), size);
  }

  Builder& builder_;
  Module& module_;
  const Origin& origin_;
  const Instruction& image_;  // Its type.
  const uint32_t axes_;
  const Id floats_;
};

// By their variables, those that have any wrapping.
std::unordered_map<Id, Origin> wrapped_samplers(Module& module, const Shader& shader,
                                                const Wrappings& wrappings) {
  std::unordered_map<Id, Origin> origins;
  std::span<const Wrapping> rest = wrappings;
  for (uint32_t slot = 0; slot < shader.slots.size(); ++slot) {
    if (shader.slots[slot].kind != Slot::Kind::sampler) continue;
    const auto elements = rest.first(std::min<size_t>(shader.slots[slot].descriptor.count, rest.size()));
    rest = rest.subspan(elements.size());
    if (std::ranges::count(elements, 0) == std::ssize(elements)) continue;
    for (const Instruction& variable : module.variables) {
      if (module.value(variable.result, DecorationBinding) == kFirstSlotBinding + slot)
        origins[variable.result] = {elements, module.without_arrays(module.pointee(variable.type))};
    }
  }
  return origins;
}

}  // namespace

void wrap_coordinates(Module& module, const Shader& shader, const Wrappings& wrappings) {
  if (wrappings == Wrappings()) return;
  std::unordered_map<Id, Origin> origins = wrapped_samplers(module, shader, wrappings);
  std::unordered_map<Id, Id> types;
  for (const Instruction& constant : module.definitions()) types[constant.result] = constant.type;
  // Each step from a sampler's variable to a lookup takes the one before as its first operand.
  rewrite_code(module, [&](Builder& builder, Instruction& each) {
    types[each.result] = each.type;
    const auto found = each.operands.empty() || !each.is_id(0) ? origins.end() : origins.find(each[0]);
    if (found == origins.end()) return false;
    Origin origin = found->second;
    if (each.op == OpImageQuerySizeLod) return Wrapper(builder, origin).hide_border(each);
    if (is_sample(each.op) || each.op == OpImageGather || each.op == OpImageDrefGather) {
      Wrapper(builder, origin).wrap_lookup(each, {each[1], types.at(each[1])});
    } else if (each.op == OpAccessChain || each.op == OpLoad || each.op == OpImage) {
      if (each.op == OpAccessChain && each.operands.size() > 1) origin.index = each[1];
      origins[each.result] = origin;
    }
    return false;
  });
}

}  // namespace paneless::shader
