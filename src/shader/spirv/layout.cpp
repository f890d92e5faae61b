#include "shader/spirv/layout.h"

#include <algorithm>
#include <limits>

#include "shader/error.h"

namespace paneless::shader {
namespace {

uint32_t checked_size(uint64_t size) {
  if (size > std::numeric_limits<int32_t>::max()) fail("a block or a uniform is larger than 2 GiB");
  return static_cast<uint32_t>(size);
}

bool contains(const Module& module, Id type, bool opaque) {
  const Instruction& element = module.definition(module.without_arrays(type));
  if (element.op != spv::OpTypeStruct) return is_opaque(module, element.result) == opaque;
  return std::ranges::any_of(element.operands, [&](Id member) { return contains(module, member, opaque); });
}

}  // namespace

const Layouts::LaidOut& Layouts::lay_out(Id type, Packing packing, bool row_major) {
  const std::tuple key(type, packing, row_major);
  if (const auto found = known_.find(key); found != known_.end()) return found->second;

  LaidOut result;
  if (module_.is_array(type)) {
    result = lay_out_array(type, packing, row_major);
  } else if (module_.kind(type) == spv::OpTypeStruct) {
    result = lay_out_structure(type, packing, row_major);
  } else if (module_.kind(type) == spv::OpTypeMatrix) {
    result = lay_out_matrix(type, packing, row_major);
  } else if (!is_opaque(module_, type)) {
    const uint32_t components = std::max(module_.element_count(type), 1U);
    const Id scalar = components > 1 ? module_.element_type(type) : type;
    const bool boolean = module_.kind(scalar) == spv::OpTypeBool;
    result = {boolean ? module_.vector_type(module_.uint_type(), components) : type,
              Footprint::of_vector(components, module_.is_wide(scalar))};
  }
  checked_size(result.footprint.size);
  return known_[key] = result;
}

Layouts::LaidOut Layouts::lay_out_matrix(Id type, Packing packing, bool row_major) {
  uint32_t vectors = module_.element_count(type);
  uint32_t components = module_.element_count(module_.element_type(type));
  if (row_major) std::swap(vectors, components);
  const Id scalar = module_.element_type(module_.element_type(type));
  const Footprint vector = Footprint::of_vector(components, module_.is_wide(scalar));
  return {type, vector.repeated(vectors, packing), checked_size(vector.padded(packing).size)};
}

Layouts::LaidOut Layouts::lay_out_array(Id type, Packing packing, bool row_major) {
  const LaidOut element = lay_out(module_.element_type(type), packing, row_major);
  if (element.type == 0) return {};
  const uint32_t stride = checked_size(element.footprint.padded(packing).size);

  Words operands = module_.definition(type).operands;
  operands[0] = element.type;
  const Id twin = module_.define_distinct(module_.kind(type), operands);
  module_.decorate(twin, spv::DecorationArrayStride, {stride});
  return {twin, element.footprint.repeated(module_.element_count(type), packing), element.matrix_stride};
}

Layouts::LaidOut Layouts::lay_out_structure(Id type, Packing packing, bool row_major) {
  const auto is_row_major = [&](uint32_t i) {
    return row_major || module_.has({type, i}, spv::DecorationRowMajor);
  };
  std::vector<std::pair<uint32_t, LaidOut>> members;
  Words member_types;
  for (uint32_t i = 0; i < module_.element_count(type); ++i) {
    const LaidOut member = lay_out(module_.element_type(type, i), packing, is_row_major(i));
    if (member.type == 0) continue;
    twin_members_[{type, i}] = static_cast<uint32_t>(members.size());
    members.emplace_back(i, member);
    member_types.push_back(member.type);
  }
  if (members.empty()) return {};

  LaidOut result{module_.define_distinct(spv::OpTypeStruct, member_types)};
  module_.copy_decorations(type, result.type);
  module_.undecorate(result.type, spv::DecorationGLSLShared);
  module_.undecorate(result.type, spv::DecorationGLSLPacked);
  for (uint32_t i = 0; i < members.size(); ++i) {
    const auto& [original, member] = members[i];
    const Target target(result.type, i);
    const auto declared =
        is_block(module_, type) ? module_.value({type, original}, spv::DecorationOffset) : std::nullopt;
    const uint32_t offset =
        checked_size(declared ? *declared : result.footprint.offset_for(member.footprint));
    module_.copy_decorations({type, original}, target);
    module_.decorate(target, spv::DecorationOffset, {offset});
    module_.undecorate(target, spv::DecorationRowMajor);
    if (member.matrix_stride != 0) {
      module_.decorate(target, spv::DecorationMatrixStride, {member.matrix_stride});
      module_.decorate(target, is_row_major(original) ? spv::DecorationRowMajor : spv::DecorationColMajor);
    }
    result.footprint.add(member.footprint, offset);
  }
  result.footprint = result.footprint.padded(packing);
  return result;
}

bool is_block(const Module& module, Id type) {
  return module.has(type, spv::DecorationBlock) || module.has(type, spv::DecorationBufferBlock);
}

bool is_opaque(const Module& module, Id type) {
  return module.kind(type) == spv::OpTypeSampledImage || module.kind(type) == spv::OpTypeImage;
}

bool contains_opaque(const Module& module, Id type) {
  return contains(module, type, true);
}

bool contains_data(const Module& module, Id type) {
  return contains(module, type, false);
}

Value convert(Builder& builder, Value value, Id type) {
  if (value.type == type) return value;
  Module& module = builder.module();
  if (module.kind(type) == spv::OpTypeBool) {
    return builder.emit(spv::OpINotEqual, type, {value.id, module.uint_constant(0)});
  }
  if (module.kind(value.type) == spv::OpTypeBool) {
    return builder.emit(spv::OpSelect, type, {value.id, module.uint_constant(1), module.uint_constant(0)});
  }
  std::vector<Value> parts;
  for (uint32_t i = 0; i < module.element_count(type); ++i) {
    parts.push_back(convert(builder, builder.extract(value, i), module.element_type(type, i)));
  }
  return builder.construct(type, parts);
}

}  // namespace paneless::shader
