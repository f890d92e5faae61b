// Describes types and variables.
#include <algorithm>

#include "shader/error.h"
#include "shader/spirv/image_formats.h"
#include "shader/spirv/layout.h"
#include "shader/spirv/passes.h"

namespace paneless::shader {
namespace {

NumericType numeric_type(const Instruction& scalar) {
  if (scalar.op != spv::OpTypeInt) return NumericType::floating;
  return scalar[1] != 0 ? NumericType::signed_integer : NumericType::unsigned_integer;
}

TextureShape shape_of(const Instruction& image) {
  using enum TextureShape;
  const bool arrayed = image[3] != 0;
  if (image[4] != 0) return arrayed ? multisample_array : multisample;
  switch (image[1]) {
    case spv::Dim1D: return arrayed ? line_array : line;
    case spv::Dim2D: return arrayed ? array : flat;
    case spv::Dim3D: return volume;
    case spv::DimCube: return arrayed ? cube_array : cube;
    case spv::DimRect: return rectangle;
    case spv::DimBuffer: return buffer;
    default: fail_malformed();
  }
}

void describe_image(const Module& module, const Instruction& image, Variable& variable) {
  BasicType& type = variable.type;
  type.numeric = numeric_type(module.definition(image[0]));
  type.shadow = image[2] == 1;
  type.shape = shape_of(image);
  const size_t format = std::ranges::find(kImageFormats, image[6]) - kImageFormats.begin();
  variable.format = static_cast<ImageFormat>(format % kImageFormats.size());
}

void describe_basic_type(const Module& module, Target target, Id id, Variable& variable) {
  BasicType& type = variable.type;
  if (is_opaque(module, id)) {
    const Instruction& image =
        module.definition(module.kind(id) == spv::OpTypeImage ? id : module.element_type(id));
    type.kind = image[5] == 2 ? TypeClass::image : TypeClass::sampler;
    describe_image(module, image, variable);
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
    type.is_wide = module.is_wide(id);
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
    if (twin != 0 && module.is_array(twin)) twin = module.element_type(twin);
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

}  // namespace

Variable describe_type(const Module& module, Id type) {
  return describe(module, 0, type, 0);
}

Variable describe_variable(const Module& module, const Instruction& variable, Id twin) {
  const Id id = variable.result;
  Variable described = describe(module, id, module.pointee(variable.type), twin);
  described.id = id;
  described.location = module.value(id, spv::DecorationLocation);
  described.binding = module.value(id, spv::DecorationBinding);
  return described;
}

}  // namespace paneless::shader
