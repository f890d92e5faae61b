#include <algorithm>

#include "shader/spirv/image_formats.h"
#include "shader/spirv/layout.h"
#include "shader/spirv/passes.h"

namespace paneless::shader {
namespace {

NumericType numeric_type(const Instruction& scalar) {
  if (scalar.op != spv::OpTypeInt) return NumericType::floating;
  return scalar[1] != 0 ? NumericType::signed_integer : NumericType::unsigned_integer;
}

void describe_image(const Module& module, const Instruction& image, Variable& variable) {
  const bool arrayed = image[3] != 0;
  BasicType& type = variable.type;
  type.numeric = numeric_type(module.definition(image[0]));
  type.shadow = image[2] == 1;
  if (image[4] != 0) {
    type.shape = TextureShape::multisample;
  } else if (image[1] == spv::Dim2D) {
    type.shape = arrayed ? TextureShape::array : TextureShape::flat;
  } else {
    type.shape = image[1] == spv::Dim3D ? TextureShape::volume : TextureShape::cube;
  }
  const size_t format = std::ranges::find(kImageFormats, image[6]) - kImageFormats.begin();
  variable.format = static_cast<ImageFormat>(format % kImageFormats.size());
}

void describe_basic_type(const Module& module, Target target, Id id, Variable& variable) {
  BasicType& type = variable.type;
  if (is_opaque(module, id)) {
    const bool sampler = module.kind(id) == spv::OpTypeSampledImage;
    type.kind = sampler ? TypeClass::sampler : TypeClass::image;
    describe_image(module, module.definition(sampler ? module.element_type(id) : id), variable);
    if (module.has(target, note_external)) type.shape = TextureShape::external;
    return;
  }
  if (module.kind(id) == spv::OpTypeMatrix) {
    type.columns = static_cast<uint8_t>(module.element_count(id));
    id = module.element_type(id);
  }
  if (module.kind(id) == spv::OpTypeVector) {
    type.rows = static_cast<uint8_t>(module.element_count(id));
    id = module.element_type(id);
  }
  if (module.kind(id) == spv::OpTypeBool || module.has(target, note_boolean)) {
    type.kind = TypeClass::boolean;
    variable.precision = Precision::high;
  } else {
    type.numeric = numeric_type(module.definition(id));
  }
}

Variable describe(const Module& module, Target target, Id type, Id twin) {
  Variable variable{.name = module.name(target), .declared_row_major = module.has(target, note_row_major)};
  if (module.has(target, spv::DecorationRelaxedPrecision)) {
    variable.precision = module.has(target, note_low_precision) ? Precision::low : Precision::medium;
  }
  for (; module.is_array(type); type = module.element_type(type)) {
    const uint32_t stride = module.value(twin, spv::DecorationArrayStride).value_or(0);
    variable.dimensions.push_back({module.element_count(type), stride});
    if (twin != 0) twin = module.element_type(twin);
  }
  if (module.kind(type) != spv::OpTypeStruct) {
    describe_basic_type(module, target, type, variable);
    return variable;
  }

  variable.type.kind = TypeClass::structure;
  variable.precision = Precision::high;
  variable.structure_name = module.name(type);
  for (uint32_t i = 0, twin_index = 0; i < module.element_count(type); ++i) {
    const Id member_type = module.element_type(type, i);
    const bool in_twin = twin != 0 && contains_data(module, member_type);
    Variable member =
        describe(module, {type, i}, member_type, in_twin ? module.element_type(twin, twin_index) : 0);
    if (in_twin) {
      const Target place(twin, twin_index++);
      member.offset = module.value(place, spv::DecorationOffset).value_or(0);
      member.matrix_stride = module.value(place, spv::DecorationMatrixStride).value_or(0);
      member.row_major = member.type.columns > 1 && module.has(place, spv::DecorationRowMajor);
    }
    variable.members.push_back(std::move(member));
  }
  return variable;
}

// Which of the first 32 members or elements of a variable the code may reach.
uint32_t reached_parts(const Module& module, Id variable) {
  uint32_t mask = 0;
  for (const auto& [id, function] : module.functions) {
    for (const Instruction& instruction : function) {
      if (instruction.operands.empty() || !instruction.is_id(0) || instruction[0] != variable) continue;
      const auto index =
          instruction.op == spv::OpAccessChain ? module.constant_value(instruction[1]) : std::nullopt;
      mask |= index ? 1U << (*index % 32) : ~0U;
    }
  }
  return mask;
}

// A stored shader may have the built-in outputs of its vertex stage in a block.
void split_built_in_block(const Module& module, const Variable& block, std::vector<Variable>& outputs) {
  const uint32_t reached = reached_parts(module, block.id);
  for (uint32_t i = 0; i < block.members.size(); ++i) {
    Variable& output = outputs.emplace_back(block.members[i]);
    output.id = block.id;
    output.path = {i};
    output.used = (reached >> (i % 32) & 1) != 0;
  }
}

}  // namespace

Variable describe_variable(const Module& module, const Instruction& variable, Id twin) {
  const Id id = variable.result;
  Variable described = describe(module, id, module.pointee(variable.type), twin);
  described.id = id;
  described.location = module.value(id, spv::DecorationLocation);
  described.binding = module.value(id, spv::DecorationBinding);
  described.invariant = module.has(id, spv::DecorationInvariant);
  described.flat = module.has(id, spv::DecorationFlat);
  described.centroid = module.has(id, spv::DecorationCentroid);
  return described;
}

void reflect_stage(const Module& module, Shader& shader) {
  const Id main = module.entry_point;
  shader.stage = module.execution_model == spv::ExecutionModelVertex     ? Stage::vertex
                 : module.execution_model == spv::ExecutionModelFragment ? Stage::fragment
                                                                         : Stage::compute;
  shader.version = module.value(main, note_version).value_or(0);
  shader.all_invariant = module.has(main, note_all_invariant);
  shader.invariant_position = module.has(main, note_invariant_position);
  shader.invariant_point = module.has(main, note_invariant_point);
  shader.broadcasts_color = module.has(main, note_broadcasts_color);
  const auto local_size = module.execution_modes.find(spv::ExecutionModeLocalSize);
  if (local_size != module.execution_modes.end() && local_size->second.size() == shader.local_size.size()) {
    std::ranges::copy(local_size->second, shader.local_size.begin());
  }

  const IdSet used = module.used_ids();
  for (const Instruction& declared : module.variables) {
    const uint32_t storage = declared[0];
    const bool input = storage == spv::StorageClassInput;
    if (!input && storage != spv::StorageClassOutput && storage != spv::StorageClassWorkgroup) continue;
    Variable variable = describe_variable(module, declared, 0);
    variable.used = used.contains(variable.id);
    if (variable.name == "gl_FragData") shader.frag_data_mask = reached_parts(module, variable.id);
    if (variable.name == "gl_ClipDistance")
      shader.clip_distances =
          std::min<uint32_t>(32 - std::countl_zero(reached_parts(module, variable.id)), variable.elements());

    if (storage == spv::StorageClassWorkgroup) {
      shader.shared_bytes += variable.used ? uint64_t{variable.components()} * 4 : 0;
    } else if (variable.structure_name == "gl_PerVertex") {
      split_built_in_block(module, variable, shader.outputs);
    } else {
      (input ? shader.inputs : shader.outputs).push_back(std::move(variable));
    }
  }
}

}  // namespace paneless::shader
