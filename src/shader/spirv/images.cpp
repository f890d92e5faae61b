#include "shader/spirv/images.h"

#include "shader/error.h"
#include "shader/spirv/passes.h"

namespace paneless::shader {
namespace {

using namespace spv;

bool needs_no_sampler(Op op) {
  return op == OpImageFetch || op == OpImageQuerySize || op == OpImageQuerySizeLod ||
         op == OpImageQueryLevels || op == OpImageQuerySamples;
}

bool is_projective(Op op) {
  return op >= OpImageSampleProjImplicitLod && op <= OpImageSampleProjDrefExplicitLod;
}

// Where the mask of an instruction's optional operands is, or would be.
size_t mask_position(const Instruction& use) {
  return use.is_id(2) ? 3 : 2;
}

// A rectangle is a plain image here, so its coordinates and gradients are divided by its size.
void normalize(Builder& builder, Instruction& use, Value sampler) {
  Module& module = builder.module();
  module.require(CapabilityImageQuery);
  const Id pair = module.vector_type(module.float_type(), 2);
  const Value image = builder.emit(OpImage, module.element_type(sampler.type), {sampler.id});
  const Value texels = builder.emit(OpImageQuerySizeLod, module.vector_type(module.int_type(), 2),
                                    {image.id, module.null_constant(module.int_type())});
  const Value size = builder.emit(OpConvertSToF, pair, {texels.id});
  const auto scaled = [&](Id vector) {
    return builder.binary(OpFDiv, builder.emit(OpVectorShuffle, pair, {vector, vector, 0, 1}), size.id).id;
  };

  const Id given = use[1];
  use.operands[1] = scaled(given);
  if (is_projective(use.op))
    use.operands[1] =
        builder.emit(OpVectorShuffle, module.vector_type(module.float_type(), 3), {use[1], given, 0, 1, 4})
            .id;
  const size_t mask = mask_position(use);
  if (mask >= use.operands.size() || (use[mask] & ImageOperandsGradMask) == 0) return;
  for (const size_t gradient : {mask + 1, mask + 2}) {
    const Id normalized = scaled(use[gradient]);
    use.operands[gradient] = normalized;
  }
}

// Unlike a rectangle, a plain image has levels.
void use_first_level(Module& module, Instruction& use) {
  const Id zero = module.define(OpConstant, module.int_type(), {0});
  if (use.op == OpImageQuerySize) {
    use.op = OpImageQuerySizeLod;
    return use.operands.push_back(zero);
  }
  if (use.operands.size() == 2) use.operands.push_back(0);
  if ((use[2] & ImageOperandsLodMask) != 0) return;
  use.operands[2] |= ImageOperandsLodMask;
  use.operands.insert(3, {zero});
}

}  // namespace

// An array of descriptors has one dimension, and not every device can index it with a computed value.
Value Images::lower(Builder& builder, const ImageUse& use, const Path& path) {
  const Module& module = builder.module();
  for (size_t i = 0; i < path.indices.size(); ++i) {
    if (module.constant_value(path.indices[i])) continue;
    const bool is_buffer =
        describe_type(module, descriptors_.type_at(path)).type.shape == TextureShape::buffer;
    if (!can_index_ || is_buffer || i + 1 < path.indices.size()) return branch_on(i, builder, use, path);
  }
  return use_directly(builder, use, path);
}

// GLSL wants the index to be uniform, so derivatives still work inside the switch.
Value Images::branch_on(size_t position, Builder& builder, const ImageUse& use, Path path) {
  Module& module = builder.module();
  const Id array = descriptors_.type_at({path.root, Words(path.indices.from(0).first(position))});
  std::vector<Id> labels(module.element_count(array));
  if (labels.empty()) fail_malformed();
  for (Id& label : labels) label = module.new_id();
  const Id merge = module.new_id();
  Words targets{path.indices[position], labels[0]};
  for (uint32_t i = 1; i < labels.size(); ++i) targets.append(std::array{i, labels[i]});
  builder.emit_void(OpSelectionMerge, {merge, SelectionControlMaskNone});
  builder.emit_void(OpSwitch, std::move(targets));

  Words results;
  for (uint32_t i = 0; i < labels.size(); ++i) {
    builder.label(block_ = labels[i]);
    path.indices[position] = module.uint_constant(i);
    results.push_back(lower(builder, use, path).id);
    results.push_back(block_);
    builder.emit_void(OpBranch, {merge});
  }
  builder.label(last_blocks_[first_block_] = block_ = merge);
  if (use.instruction.result == 0) return {};
  return builder.emit(OpPhi, use.instruction.type, std::move(results));
}

Value Images::use_directly(Builder& builder, const ImageUse& use, const Path& path) {
  Module& module = builder.module();
  Instruction lowered = use.instruction;
  Value image = descriptors_.pointer(builder, path, false);
  if (lowered.op == OpImageFetch) descriptors_.mark_fetched();
  if (use.texel) {
    image = builder.emit(OpImageTexelPointer, use.texel->type, {image.id, (*use.texel)[1], (*use.texel)[2]});
  } else {
    image = builder.load(image);
  }
  if (module.kind(image.type) == OpTypeSampledImage) {
    const bool is_rectangle =
        describe_type(module, descriptors_.type_at(path)).type.shape == TextureShape::rectangle;
    if (!needs_no_sampler(lowered.op)) {
      if (is_rectangle) normalize(builder, lowered, image);
    } else {
      image = builder.emit(OpImage, module.element_type(image.type), {image.id});
      if (is_rectangle) use_first_level(module, lowered);
    }
  }
  lowered.operands[0] = image.id;
  if (lowered.result != 0) return builder.emit(lowered.op, lowered.type, lowered.operands);
  builder.emit_void(lowered.op, lowered.operands);
  return {};
}

// An OpPhi names the blocks that branch to it.
void Images::finish_function(Function& code) {
  if (last_blocks_.empty()) return;
  for (Instruction& instruction : code) {
    for (size_t i = 1; instruction.op == OpPhi && i < instruction.operands.size(); i += 2) {
      const auto split = last_blocks_.find(instruction[i]);
      if (split != last_blocks_.end()) instruction.operands[i] = split->second;
    }
  }
  last_blocks_.clear();
}

}  // namespace paneless::shader
