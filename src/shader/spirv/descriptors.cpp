#include "shader/spirv/descriptors.h"

#include "base/bytes.h"
#include "shader/error.h"
#include "shader/spirv/passes.h"
#include "shader/spirv/tables.h"

namespace paneless::shader {
namespace {

constexpr uint32_t kCounterBytes = 4;

uint16_t descriptor_count(uint32_t elements, const std::string& name) {
  if (elements == 0 || elements > UINT16_MAX) fail("'%s' has too many elements", name.c_str());
  return static_cast<uint16_t>(elements);
}

void append_words(const Module& module, Id constant, std::vector<uint32_t>& words) {
  const Instruction& defined = module.definition(constant);
  if (defined.op == spv::OpConstantComposite) {
    for (const Id part : defined.operands) append_words(module, part, words);
  } else if (defined.op == spv::OpConstant) {
    words.insert(words.end(), defined.operands.begin(), defined.operands.end());
  } else {
    words.insert(words.end(), describe_type(module, defined.type).words(),
                 defined.op == spv::OpConstantTrue ? 1 : 0);
  }
}

}  // namespace

Descriptors::Descriptors(const Environment& environment, Module& module, Shader& shader)
    : module_(module), shader_(shader), layouts_(module) {
  const IdSet used = module.used_ids();
  for (Instruction& variable : module.variables) {
    const uint32_t storage = variable[0];
    if (storage == spv::StorageClassUniform) {
      add_block(variable, used.contains(variable.result));
    } else if (storage == spv::StorageClassUniformConstant || storage == spv::StorageClassAtomicCounter) {
      if (!is_driver_uniform(module.name(variable.result)))
        add_uniform(variable, used.contains(variable.result));
    }
  }
  make_loose_block();

  uint32_t storage_blocks = 0;
  for (const Variable& block : shader.storage_blocks) storage_blocks += block.elements();
  if (storage_blocks < std::max(environment.per_stage[static_cast<size_t>(shader.stage)].storage_blocks, 1U))
    make_table_block(gather_tables(module));
}

void Descriptors::add_block(Instruction& declared, bool used) {
  const Id type = module_.pointee(declared.type);
  const Id block = module_.without_arrays(type);
  const bool storage = module_.has(block, spv::DecorationBufferBlock);
  const BlockLayout layout = module_.has(block, spv::DecorationGLSLPacked)   ? BlockLayout::packed
                             : module_.has(block, spv::DecorationGLSLShared) ? BlockLayout::shared
                                                                             : BlockLayout::standard;
  Id twin = block;
  if (layout != BlockLayout::standard || module_.has(block, note_std140) || module_.has(block, note_std430)) {
    twin =
        layouts_
            .lay_out(block, storage && !module_.has(block, note_std140) ? Packing::std430 : Packing::std140)
            .type;
  }

  std::vector<Variable>& list = storage ? shader_.storage_blocks : shader_.uniform_blocks;
  roots_[declared.result] = {Kind::block, type, &list, list.size()};
  Variable& variable = list.emplace_back(describe_variable(module_, declared, twin));
  variable.used = used;
  variable.layout = layout;
  if (variable.structure_name.empty()) variable.structure_name = variable.name;
  // Vulkan has no arrays of arrays of descriptors.
  if (type != block)
    twin = module_.array_type(twin, descriptor_count(variable.elements(), variable.structure_name));
  declared.type = module_.pointer_type(spv::StorageClassUniform, twin);
}

void Descriptors::add_uniform(const Instruction& declared, bool used) {
  const Id type = module_.pointee(declared.type);
  const bool counter = declared[0] == spv::StorageClassAtomicCounter;
  const Layouts::LaidOut& twin = layouts_.lay_out(type, Packing::std430);
  roots_[declared.result] = {counter ? Kind::counter : Kind::loose, type, &shader_.uniforms,
                             shader_.uniforms.size()};
  Variable& variable = shader_.uniforms.emplace_back(describe_variable(module_, declared, twin.type));
  variable.used = used;
  if (module_.has(declared.result, note_subroutine)) {
    const Words& choices = module_.decorations(declared.result).at(note_subroutine);
    variable.type.kind = TypeClass::subroutine;
    variable.subroutines.assign(choices.begin(), choices.end());
  }
  if (declared.operands.size() > 1) append_words(module_, declared[1], variable.first_value);
  if (counter) {
    variable.type.kind = TypeClass::atomic_counter;
    variable.offset = module_.value(declared.result, spv::DecorationOffset).value_or(0);
  }
}

void Descriptors::make_loose_block() {
  Words types;
  std::vector<Variable*> members;
  for (Variable& variable : shader_.uniforms) {
    Root& root = roots_[variable.id];
    if (root.kind != Kind::loose || !variable.used || !contains_data(module_, root.type)) continue;
    root.member = static_cast<uint32_t>(types.size());
    types.push_back(root.type);
    members.push_back(&variable);
  }
  if (types.empty()) return;

  const Layouts::LaidOut& block =
      layouts_.lay_out(module_.define_distinct(spv::OpTypeStruct, types), Packing::std430);
  module_.decorate(block.type, spv::DecorationBlock);
  for (uint32_t i = 0; i < members.size(); ++i) {
    members[i]->offset = module_.value({block.type, i}, spv::DecorationOffset).value_or(0);
  }
  shader_.uniform_bytes = align_up(block.footprint.size, 16);
  loose_block_ = module_.add_variable(spv::StorageClassUniform, block.type);
  set_binding(module_, loose_block_, kLooseUniformBinding);
}

void Descriptors::make_table_block(const std::vector<Id>& tables) {
  if (tables.empty()) return;
  Words types;
  for (const Id table : tables) {
    roots_[table] = {.kind = Kind::table,
                     .type = module_.type_of_variable(table),
                     .member = static_cast<uint32_t>(types.size())};
    types.push_back(roots_[table].type);
  }
  const Layouts::LaidOut& block =
      layouts_.lay_out(module_.define_distinct(spv::OpTypeStruct, types), Packing::std430);
  module_.decorate(block.type, spv::DecorationBlock);
  shader_.tables.resize(block.footprint.size / 4);
  for (uint32_t i = 0; i < tables.size(); ++i) {
    const Target member{block.type, i};
    module_.decorate(member, spv::DecorationNonWritable);
    write_table(
        module_, module_.variable(tables[i])[1], module_.element_type(block.type, i),
        std::span(shader_.tables).subspan(module_.value(member, spv::DecorationOffset).value_or(0) / 4),
        module_.value(member, spv::DecorationMatrixStride).value_or(0));
  }
  table_block_ = module_.add_variable(spv::StorageClassStorageBuffer, block.type);
  set_binding(module_, table_block_, kFirstSlotBinding + static_cast<uint32_t>(shader_.slots.size()));
  shader_.slots.push_back({Slot::Kind::tables, {DescriptorKind::storage_buffer}});
}

// Adds the slot unless it is there. `make_variable` gets its binding.
template <class MakeVariable>
Descriptors::Bound Descriptors::bind(const Slot& slot, MakeVariable make_variable) {
  Bound& bound = bound_[{slot.kind, slot.name}];
  if (bound.variable == 0) {
    bound = {make_variable(kFirstSlotBinding + static_cast<uint32_t>(shader_.slots.size())),
             shader_.slots.size()};
    shader_.slots.push_back(slot);
  }
  return bound;
}

bool Descriptors::is_uniform(const Path& path) const {
  const Root& root = roots_.at(path.root);
  return root.kind == Kind::loose || root.list == &shader_.uniform_blocks;
}

Id Descriptors::type_at(const Path& path) const {
  Id type = roots_.at(path.root).type;
  for (const Id index : path.indices)
    type = module_.element_type(type, module_.constant_value(index).value_or(0));
  return type;
}

Value Descriptors::pointer(Builder& builder, const Path& path, bool written) {
  const Root& root = roots_.at(path.root);
  if (root.kind == Kind::block) return block_pointer(builder, root, path.indices, written);
  if (root.kind == Kind::counter) return counter_pointer(builder, root, path.indices);
  const Id type = type_at(path);
  if (is_opaque(module_, type)) return opaque_pointer(builder, root, path.indices);
  if (contains_opaque(module_, type))
    fail("'%s' holds samplers, and is used as a value", root.variable().name.c_str());
  return loose_pointer(builder, root, path.indices);
}

Value Descriptors::loose_pointer(Builder& builder, const Root& root, const Words& indices) {
  Words twin_indices{module_.uint_constant(root.member)};
  Id type = root.type;
  for (const Id index : indices) {
    const uint32_t value = module_.constant_value(index).value_or(0);
    const Id outer = std::exchange(type, module_.element_type(type, value));
    const bool member = module_.kind(outer) == spv::OpTypeStruct;
    twin_indices.push_back(member ? module_.uint_constant(layouts_.twin_member_index(outer, value)) : index);
  }
  return builder.access(root.kind == Kind::table ? table_block_ : loose_block_, twin_indices);
}

// Vulkan has no rectangles, and no sampler for a buffer.
Id Descriptors::vulkan_type_of(Id opaque, bool drops_format) {
  const Instruction& defined = module_.definition(opaque);
  Words operands = defined.operands;
  if (defined.op != spv::OpTypeImage) {
    operands[0] = vulkan_type_of(defined[0], drops_format);
  } else {
    if (defined[1] == spv::DimRect) operands[1] = spv::Dim2D;
    if (drops_format) operands[6] = spv::ImageFormatUnknown;
  }
  if (defined.op == spv::OpTypeSampledImage && module_.definition(operands[0])[1] == spv::DimBuffer)
    return operands[0];
  if (operands == defined.operands) return opaque;
  return module_.is_array(opaque) ? module_.define_distinct(defined.op, operands)
                                  : module_.define(defined.op, 0, operands);
}

// Each leaf that the code uses gets a variable of its own.
Value Descriptors::opaque_pointer(Builder& builder, const Root& root, const Words& indices) {
  std::string name = root.variable().name;
  Id type = root.type;
  Target qualified = root.variable().id;
  Words last_subscript;
  for (const Id index : indices) {
    const uint32_t value = module_.constant_value(index).value_or(0);
    const Id element = module_.element_type(type, value);
    if (module_.is_array(type) && is_opaque(module_, element)) {
      last_subscript = {index};
      break;
    }
    name += module_.is_array(type) ? format_text("[%u]", value) : "." + module_.name({type, value});
    if (!module_.is_array(type)) qualified = {type, value};
    type = element;
  }

  const BasicType leaf = describe_type(module_, type).type;
  const bool is_buffer = leaf.shape == TextureShape::buffer;
  Slot slot{Slot::Kind::sampler,
            {is_buffer ? DescriptorKind::sampled_texel_buffer : DescriptorKind::sampled_image},
            name};
  if (leaf.kind == TypeClass::image) {
    slot.kind = Slot::Kind::image;
    slot.descriptor = {is_buffer ? DescriptorKind::storage_texel_buffer : DescriptorKind::storage_image,
                       !module_.has(qualified, spv::DecorationNonWritable)};
    // Desktop drivers ignore the format of an image that is only written, and programs name the wrong one.
    slot.takes_any_format = shader_.is_desktop && module_.has(qualified, spv::DecorationNonReadable);
    if (slot.takes_any_format) module_.require(spv::CapabilityStorageImageWriteWithoutFormat);
  }
  if (!last_subscript.empty() && !module_.constant_value(last_subscript[0]))
    module_.require(leaf.kind == TypeClass::image ? spv::CapabilityStorageImageArrayDynamicIndexing
                                                  : spv::CapabilitySampledImageArrayDynamicIndexing);
  const Bound bound = bind(slot, [&](uint32_t binding) {
    const Id variable =
        module_.add_variable(spv::StorageClassUniformConstant, vulkan_type_of(type, slot.takes_any_format));
    module_.copy_decorations(qualified, variable);
    module_.undecorate(variable, spv::DecorationLocation);
    set_binding(module_, variable, binding);
    return variable;
  });
  if (!last_subscript.empty()) {
    const uint32_t last = module_.element_count(type) - 1;
    const uint32_t reached = std::min(module_.constant_value(last_subscript[0]).value_or(last), last) + 1;
    uint16_t& count = shader_.slots[bound.slot].descriptor.count;
    count = std::max(count, descriptor_count(reached, name));
  }
  last_opaque_slot_ = bound.slot;
  return builder.access(bound.variable, last_subscript);
}

void Descriptors::trim_arrays() {
  for (const auto& [key, bound] : bound_) {
    if (key.first != Slot::Kind::sampler && key.first != Slot::Kind::image) continue;
    const Id type = module_.type_of_variable(bound.variable);
    const uint32_t count = shader_.slots[bound.slot].descriptor.count;
    if (!module_.is_array(type) || module_.element_count(type) == count) continue;
    const Id trimmed = module_.array_type(module_.element_type(type), count);
    module_.variable(bound.variable).type = module_.pointer_type(spv::StorageClassUniformConstant, trimmed);
  }
}

Value Descriptors::block_pointer(Builder& builder, const Root& root, const Words& indices, bool written) {
  const Variable& block = root.variable();
  const bool storage = root.list == &shader_.storage_blocks;
  const Slot slot{storage ? Slot::Kind::storage_block : Slot::Kind::uniform_block,
                  {storage ? DescriptorKind::storage_buffer : DescriptorKind::uniform_buffer, false,
                   descriptor_count(block.elements(), block.structure_name)},
                  block.structure_name};
  const Bound bound = bind(slot, [&](uint32_t binding) {
    set_binding(module_, block.id, binding);
    return block.id;
  });
  if (written) shader_.slots[bound.slot].descriptor.written = true;
  const size_t depth = block.dimensions.size();
  if (depth == 0) return builder.access(block.id, indices);
  if (indices.size() < depth) fail_malformed();

  Words flattened{module_.uint_constant(0)};
  for (size_t i = 0; i < depth; ++i) {
    const uint32_t size = block.dimensions[i].size;
    flattened[0] = builder.advance(builder.at_most(indices[i], size - 1), flattened[0], size);
  }
  if (!module_.constant_value(flattened[0]))
    module_.require(storage ? spv::CapabilityStorageBufferArrayDynamicIndexing
                            : spv::CapabilityUniformBufferArrayDynamicIndexing);
  flattened.append(indices.from(depth));
  return builder.access(block.id, flattened);
}

Value Descriptors::counter_pointer(Builder& builder, const Root& root, const Words& indices) {
  const Variable& counter = root.variable();
  const uint32_t binding = counter.binding.value_or(0);
  if (binding >= kMaxAtomicCounterBuffers) fail("the binding of '%s' is too large", counter.name.c_str());
  const Slot slot{
      Slot::Kind::counter_buffer, {DescriptorKind::storage_buffer, true}, std::to_string(binding), binding};
  const Bound bound =
      bind(slot, [&](uint32_t slot_binding) { return add_word_buffer(module_, slot_binding); });

  const Id uint = module_.uint_type();
  const Value offsets =
      builder.driver_uniform(offsetof(DriverUniforms, counter_word_offsets) + binding, uint);
  Value word = builder.emit(spv::OpBitFieldUExtract, uint,
                            {offsets.id, module_.uint_constant(binding % 4 * 8), module_.uint_constant(8)});
  word = builder.binary(spv::OpIAdd, word, module_.uint_constant(counter.offset / kCounterBytes));
  for (size_t i = 0; i < indices.size(); ++i)
    word.id = builder.advance(word.id, indices[i], counter.dimensions.at(i).stride / kCounterBytes);
  return builder.access(bound.variable, {module_.uint_constant(0), word.id});
}

}  // namespace paneless::shader
