#include "shader/write/definitions.h"

#include "shader/spirv/image_formats.h"

namespace paneless::shader::glsl {
namespace {

constexpr std::pair<Qualifier, spv::Decoration> kQualifierDecorations[] = {
    {Qualifier::invariant, spv::DecorationInvariant},   {Qualifier::flat, spv::DecorationFlat},
    {Qualifier::centroid, spv::DecorationCentroid},     {Qualifier::coherent, spv::DecorationCoherent},
    {Qualifier::volatile_, spv::DecorationVolatile},    {Qualifier::volatile_, spv::DecorationCoherent},
    {Qualifier::restrict, spv::DecorationRestrict},     {Qualifier::readonly, spv::DecorationNonWritable},
    {Qualifier::writeonly, spv::DecorationNonReadable},
};

constexpr std::pair<Setting, spv::Decoration> kSettingDecorations[] = {
    {Setting::location, spv::DecorationLocation},
    {Setting::binding, spv::DecorationBinding},
    {Setting::offset, spv::DecorationOffset},
};

// In the order of BlockPacking.
constexpr uint32_t kPackingDecorations[] = {spv::DecorationGLSLShared, spv::DecorationGLSLPacked, note_std140,
                                            note_std430};

bool is_block(const Type& type) {
  return type.structure && type.structure->is_block;
}

spv::StorageClass storage_class_of(const Variable& variable) {
  if (is_block(variable.type)) return spv::StorageClassUniform;
  switch (variable.storage) {
    case Storage::input: return spv::StorageClassInput;
    case Storage::output: return spv::StorageClassOutput;
    case Storage::uniform: return storage_of_opaque(variable.type);
    case Storage::shared: return spv::StorageClassWorkgroup;
    default: return spv::StorageClassPrivate;
  }
}

}  // namespace

spv::StorageClass storage_of_opaque(const Type& type) {
  return type.base == Base::atomic_counter ? spv::StorageClassAtomicCounter
                                           : spv::StorageClassUniformConstant;
}

Definitions::Definitions(Module& module, const Unit& unit)
    : module_(module), places_(unit.variable_count), functions_(unit.function_count) {}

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
  // In the order of Scalar.
  constexpr std::array kScalarTypes = {&Module::bool_type, &Module::int_type, &Module::uint_type,
                                       &Module::float_type};
  return id = (module_.*kScalarTypes[static_cast<size_t>(type.scalar)])();
}

Id Definitions::opaque_type(const Type& type, ImageFormat format) {
  const ShapeTraits& traits = traits_of(type.shape);
  const spv::Dim dimension = type.shape == TextureShape::cube ? spv::DimCube
                             : traits.directions == 3         ? spv::Dim3D
                                                              : spv::Dim2D;
  const bool sampled = type.base == Base::sampler;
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
    describe({id, i}, member.name, member.type, member.precision, member.memory);
    if (!member.row_major) continue;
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
  if (scalar != Scalar::boolean) return {module_.define(spv::OpConstant, id, {value.as<uint32_t>()}), id};
  return {module_.define(value.is_true() ? spv::OpConstantTrue : spv::OpConstantFalse, id, {}), id};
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

void Definitions::describe(Target target, std::string_view name, const Type& type, MaybePrecision precision,
                           Flags<Qualifier> qualifiers) {
  module_.set_name(target, name);
  if (is_relaxed(precision)) module_.decorate(target, spv::DecorationRelaxedPrecision);
  if (precision == Precision::low) module_.decorate(target, note_low_precision);
  if (type.shape == TextureShape::external) module_.decorate(target, note_external);
  for (const auto& [qualifier, decoration] : kQualifierDecorations) {
    if (qualifiers.any(qualifier)) module_.decorate(target, decoration);
  }
}

void Definitions::add_global(const Variable& variable) {
  const Layout& layout = variable.layout;
  const spv::StorageClass storage = storage_class_of(variable);
  const Id type_id = type(variable.type, static_cast<ImageFormat>(layout[Setting::format].value_or(0)));
  const Id first_value = variable.value ? constant(variable.type, *variable.value).id : 0;
  const Id id = module_.add_variable(storage, type_id);
  if (first_value != 0) module_.variable(id).operands.push_back(first_value);
  place_of(variable) = {id, storage, type_id};

  describe(id, variable.name, variable.type, variable.precision, variable.qualifiers);
  for (const auto& [setting, decoration] : kSettingDecorations) {
    if (const std::optional<uint32_t> value = layout[setting]) module_.decorate(id, decoration, {*value});
  }
  if (variable.built_in && variable.built_in->meaning != spv::BuiltInMax)
    module_.decorate(id, spv::DecorationBuiltIn, {variable.built_in->meaning});
  if (is_block(variable.type)) {
    const Id block = module_.without_arrays(type_id);
    module_.decorate(block,
                     variable.storage == Storage::buffer ? spv::DecorationBufferBlock : spv::DecorationBlock);
    module_.decorate(block, kPackingDecorations[layout[Setting::packing].value_or(0)]);
  }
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
