#include "shader/write/definitions.h"

#include "shader/fold/instructions.h"
#include "shader/spirv/image_formats.h"
#include "shader/write/aggregates.h"

namespace paneless::shader::glsl {
namespace {

constexpr std::pair<Qualifier, spv::Decoration> kQualifierDecorations[] = {
    {Qualifier::invariant, spv::DecorationInvariant},
    {Qualifier::flat, spv::DecorationFlat},
    {Qualifier::centroid, spv::DecorationCentroid},
    {Qualifier::coherent, spv::DecorationCoherent},
    {Qualifier::volatile_, spv::DecorationVolatile},
    {Qualifier::volatile_, spv::DecorationCoherent},
    {Qualifier::restrict, spv::DecorationRestrict},
    {Qualifier::readonly, spv::DecorationNonWritable},
    {Qualifier::writeonly, spv::DecorationNonReadable},
    {Qualifier::noperspective, spv::DecorationNoPerspective},
    {Qualifier::sample, spv::DecorationSample},
    {Qualifier::patch, spv::DecorationPatch},
};

constexpr std::pair<Setting, spv::Decoration> kSettingDecorations[] = {
    {Setting::location, spv::DecorationLocation}, {Setting::binding, spv::DecorationBinding},
    {Setting::offset, spv::DecorationOffset},     {Setting::component, spv::DecorationComponent},
    {Setting::index, spv::DecorationIndex},       {Setting::xfb_offset, spv::DecorationOffset},
};

// In the order of BlockPacking.
constexpr uint32_t kPackingDecorations[] = {spv::DecorationGLSLShared, spv::DecorationGLSLPacked, note_std140,
                                            note_std430};

struct Dimensionality {
  spv::Dim dimension;
  // For a sampler and for an image.
  spv::Capability sampled = spv::CapabilityShader;
  spv::Capability stored = spv::CapabilityShader;
};

Dimensionality dimensionality_of(TextureShape shape) {
  using namespace spv;
  switch (shape) {
    case TextureShape::line:
    case TextureShape::line_array: return {Dim1D, CapabilitySampled1D, CapabilityImage1D};
    case TextureShape::volume: return {Dim3D};
    case TextureShape::cube: return {DimCube};
    case TextureShape::cube_array: return {DimCube, CapabilitySampledCubeArray, CapabilityImageCubeArray};
    case TextureShape::rectangle: return {DimRect, CapabilitySampledRect, CapabilityImageRect};
    case TextureShape::buffer: return {DimBuffer, CapabilitySampledBuffer, CapabilityImageBuffer};
    case TextureShape::multisample_array: return {Dim2D, CapabilityShader, CapabilityImageMSArray};
    default: return {Dim2D};
  }
}

spv::StorageClass storage_class_of(const Variable& variable) {
  switch (variable.storage) {
    case Storage::input: return spv::StorageClassInput;
    case Storage::output: return spv::StorageClassOutput;
    case Storage::uniform:
      return variable.type.is_block() ? spv::StorageClassUniform : storage_of_opaque(variable.type);
    case Storage::buffer: return spv::StorageClassUniform;
    case Storage::shared: return spv::StorageClassWorkgroup;
    default: return spv::StorageClassPrivate;
  }
}

}  // namespace

spv::StorageClass storage_of_opaque(const Type& type) {
  return type.base == Base::atomic_counter ? spv::StorageClassAtomicCounter
                                           : spv::StorageClassUniformConstant;
}

Definitions::Definitions(Module& module, const Unit& unit, bool demote)
    : module_(module), unit_(unit), places_(unit.variable_count), functions_(unit.function_count) {
  if (!demote) return;
  module.require(spv::CapabilityDemoteToHelperInvocationEXT);
  module.require("SPV_EXT_demote_to_helper_invocation");
  const Id variable = module.add_variable(spv::StorageClassPrivate, module.uint_type());
  module.variable(variable).operands.push_back(module.uint_constant(0));
  helper_iterations_ = {variable, module.variable(variable).type};
}

Id Definitions::type(const Type& type, ImageFormat format) {
  if (type.array) {
    const Id element = this->type(type.element(), format);
    Id& id = array_types_[{element, type.length()}];
    if (id != 0) return id;
    return id = type.length() == ArraySize::kOpen
                    ? module_.define_distinct(spv::OpTypeRuntimeArray, {element})
                    : module_.define_distinct(spv::OpTypeArray,
                                              {element, module_.uint_constant(type.length())});
  }
  switch (type.base) {
    case Base::nothing: return module_.define(spv::OpTypeVoid, 0, {});
    case Base::basic: return basic_type(type);
    case Base::structure: return structure_type(*type.structure);
    case Base::subroutine:
    case Base::atomic_counter: return basic_type(kUint);
    default: return opaque_type(type, format);
  }
}

Id Definitions::basic_type(const Type& type) {
  Id& id = basic_types_[static_cast<size_t>(type.scalar)][type.rows - 1][type.columns - 1];
  if (id != 0) return id;
  if (!type.is_scalar())
    return id = module_.define(type.is_matrix() ? spv::OpTypeMatrix : spv::OpTypeVector, 0,
                               {basic_type(type.element()), type.length()});
  if (type.scalar == Scalar::float64) {
    module_.require(spv::CapabilityFloat64);
    return id = module_.define(spv::OpTypeFloat, 0, {64});
  }
  if (is_wide(type.scalar)) {
    module_.require(spv::CapabilityInt64);
    return id = module_.define(spv::OpTypeInt, 0, {64, type.scalar == Scalar::int64 ? 1U : 0U});
  }
  // In the order of Scalar.
  constexpr std::array kScalarTypes = {&Module::bool_type, &Module::int_type, &Module::uint_type,
                                       &Module::float_type};
  return id = (module_.*kScalarTypes[static_cast<size_t>(type.scalar)])();
}

Id Definitions::opaque_type(const Type& type, ImageFormat format) {
  const ShapeTraits& traits = traits_of(type.shape);
  const auto [dimension, for_sampler, for_image] = dimensionality_of(type.shape);
  const bool sampled = type.base == Base::sampler;
  module_.require(sampled ? for_sampler : for_image);
  if (!sampled && traits.multisampled) module_.require(spv::CapabilityStorageImageMultisample);
  if (format > ImageFormat::r32ui) module_.require(spv::CapabilityStorageImageExtendedFormats);
  const Id image =
      module_.define(spv::OpTypeImage, 0,
                     {basic_type(basic(type.scalar)), dimension, type.shadow, traits.layered,
                      traits.multisampled, sampled ? 1U : 2U, kImageFormats[static_cast<size_t>(format)]});
  return sampled ? module_.define(spv::OpTypeSampledImage, 0, {image}) : image;
}

Id Definitions::structure_type(const Structure& structure) {
  if (const auto found = structure_types_.find(&structure); found != structure_types_.end())
    return found->second;
  Words member_types;
  for (const Member& member : structure.members) member_types.push_back(type(member.type));
  const Id id = module_.define_distinct(spv::OpTypeStruct, member_types);
  module_.set_name(id, structure.name);
  for (uint32_t i = 0; i < structure.members.size(); ++i) {
    const Member& member = structure.members[i];
    describe({id, i}, member);
    if (member.layout.value(Setting::row_major) == 0) continue;
    module_.decorate({id, i}, spv::DecorationRowMajor);
    module_.decorate({id, i}, note_row_major);
  }
  return structure_types_[&structure] = id;
}

Id Definitions::pair_type(Id first, Id second) {
  Id& id = pair_types_[{first, second}];
  if (id == 0) id = module_.define_distinct(spv::OpTypeStruct, {first, second});
  return id;
}

Value Definitions::scalar(Scalar scalar, Component value) {
  const Id id = basic_type(basic(scalar));
  if (is_wide(scalar))
    return {module_.define(spv::OpConstant, id,
                           {value.as<uint32_t>(), static_cast<uint32_t>(value.as<uint64_t>() >> 32)}),
            id};
  if (scalar != Scalar::boolean) return {module_.define(spv::OpConstant, id, {value.as<uint32_t>()}), id};
  return {module_.define(value.is_true() ? spv::OpConstantTrue : spv::OpConstantFalse, id, {}), id};
}

Value Definitions::number(const Type& type, int32_t value) {
  std::array<Component, 4> components;
  components.fill(convert(value, Scalar::int32, type.scalar));
  return constant(type, {components});
}

Value Definitions::constant(const Type& type, const Constant& value) {
  if (type.is_scalar()) return scalar(type.scalar, value.components[0]);
  const Id type_id = this->type(type);
  Words parts;
  if (type.is_basic()) {
    const Type element = type.element();
    for (size_t i = 0; i < type.length(); ++i)
      parts.push_back(constant(element, {value.components.subspan(i * element.rows, element.rows)}).id);
    return {module_.define(spv::OpConstantComposite, type_id, parts), type_id};
  }
  if (const auto found = aggregates_.find(&value); found != aggregates_.end())
    return {found->second, type_id};
  for (size_t i = 0; i < value.parts.size(); ++i)
    parts.push_back(
        constant(type.array ? type.element() : type.structure->members[i].type, *value.parts[i]).id);
  return {aggregates_[&value] = module_.define(spv::OpConstantComposite, type_id, parts), type_id};
}

Place Definitions::table(const Type& type, const Constant& value) {
  const Value content = constant(type, value);
  Id& variable = tables_[content.id];
  if (variable == 0) {
    variable = module_.add_variable(spv::StorageClassPrivate, content.type);
    module_.variable(variable).operands.push_back(content.id);
  }
  return {variable, spv::StorageClassPrivate, content.type};
}

void Definitions::describe(Target target, const Member& declared) {
  module_.set_name(target, declared.name);
  if (is_relaxed(declared.precision)) module_.decorate(target, spv::DecorationRelaxedPrecision);
  if (declared.precision == Precision::low) module_.decorate(target, note_low_precision);
  if (declared.type.shape == TextureShape::external) module_.decorate(target, note_external);
  for (const auto& [qualifier, decoration] : kQualifierDecorations) {
    if (declared.qualifiers.any(qualifier)) module_.decorate(target, decoration);
  }
  for (const auto& [setting, decoration] : kSettingDecorations) {
    if (declared.layout.has(setting)) module_.decorate(target, decoration, {declared.layout.value(setting)});
  }
  if (declared.built_in && declared.qualifiers.any(Qualifier::smooth)) module_.decorate(target, note_smooth);
  if (declared.built_in && declared.built_in->meaning != spv::BuiltInMax)
    module_.decorate(target, spv::DecorationBuiltIn, {declared.built_in->meaning});
}

void Definitions::add_global(const Variable& variable) {
  const Layout& layout = variable.layout;
  const spv::StorageClass storage = storage_class_of(variable);
  const Id type_id = type(variable.type, static_cast<ImageFormat>(layout.value(Setting::format)));
  const bool is_zero = variable.storage == Storage::global && starts_as_zero(variable.type);
  const Id first_value = variable.value ? constant(variable.type, *variable.value).id
                         : is_zero      ? module_.null_constant(type_id)
                                        : 0;
  const Id id = module_.add_variable(storage, type_id);
  if (first_value != 0) module_.variable(id).operands.push_back(first_value);
  place_of(variable) = {id, storage, type_id};

  describe(
      id, {variable.name, variable.type, variable.precision, variable.qualifiers, layout, variable.built_in});
  if (layout.has(Setting::stream))
    module_.decorate(id, spv::DecorationStream, {layout.value(Setting::stream)});
  if (unit_.has_feedback && storage == spv::StorageClassOutput)
    module_.decorate(id, spv::DecorationXfbBuffer, {layout.value(Setting::xfb_buffer)});
  if (variable.signature) {
    Words indices;
    for (const Function* choice : variable.signature->choices) indices.push_back(*choice->index);
    module_.decorate(id, note_subroutine, std::move(indices));
  }
  if (!variable.type.is_block()) return;
  const Id block = module_.without_arrays(type_id);
  module_.decorate(block,
                   variable.storage == Storage::buffer ? spv::DecorationBufferBlock : spv::DecorationBlock);
  module_.undecorate(id, spv::DecorationOffset);  // The members have theirs.
  if (storage == spv::StorageClassUniform)
    module_.decorate(block, kPackingDecorations[layout.value(Setting::packing)]);
}

Id Definitions::function(const Function& function) {
  Id& id = functions_[function.number];
  if (id == 0) {
    id = module_.new_id();
    unwritten_.push_back(&function);
  }
  return id;
}

const Function* Definitions::next_unwritten() {
  if (unwritten_.empty()) return nullptr;
  const Function* const function = unwritten_.back();
  unwritten_.pop_back();
  return function;
}

}  // namespace paneless::shader::glsl
