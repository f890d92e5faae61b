#include "shader/variants/instancing.h"

#include <algorithm>
#include <utility>

#include "shader/spirv/builder.h"

namespace paneless::shader {
namespace {

// Every device has this many, besides the position and the point size.
constexpr uint32_t kGuaranteedLocations = 14;

uint32_t locations_in(const Module& module, Id type) {
  if (module.kind(type) == spv::OpTypeVector || module.element_count(type) == 0) return 1;
  uint32_t sum = 0;
  for (uint32_t i = 0; i < module.element_count(type); ++i)
    sum += locations_in(module, module.element_type(type, i));
  return sum;
}

uint32_t first_free_output(const Module& vertex) {
  uint32_t free = 0;
  for (const Instruction& variable : vertex.variables) {
    const std::optional<uint32_t> location = vertex.value(variable.result, spv::DecorationLocation);
    if (variable[0] != spv::StorageClassOutput || !location) continue;
    free = std::max(free, *location + locations_in(vertex, vertex.pointee(variable.type)));
  }
  return free;
}

Id add_index_varying(Module& module, uint32_t storage, uint32_t location) {
  const Id variable = module.add_variable(storage, module.int_type());
  module.decorate(variable, spv::DecorationLocation, {location});
  module.decorate(variable, spv::DecorationFlat);
  return variable;
}

Value load_index(Builder& builder, Id variable) {
  return builder.emit(spv::OpLoad, builder.module().int_type(), {variable});
}

void copy_on_return(Module& module, Id from, Id to) {
  Function& code = module.functions.at(module.entry_point);
  Builder builder(module, code);
  for (Instruction& instruction : std::exchange(code, {})) {
    if (instruction.op == spv::OpReturn) builder.emit_void(spv::OpStore, {to, load_index(builder, from).id});
    code.push_back(std::move(instruction));
  }
}

// An index from a uniform would differ between the instances, which Vulkan does not allow.
bool has_descriptor_arrays(const Module& module) {
  return std::ranges::any_of(module.variables, [&](const Instruction& variable) {
    return module.has(variable.result, spv::DecorationBinding) &&
           module.is_array(module.pointee(variable.type));
  });
}

void index_loose_block(Module& module, Id index, uint32_t stride, uint32_t capacity) {
  const auto loose =
      std::find_if(module.variables.begin(), module.variables.end(), [&](const Instruction& variable) {
        return module.value(variable.result, spv::DecorationBinding) == kLooseUniformBinding;
      });
  if (loose == module.variables.end()) return;
  const Id variable = loose->result;
  const Id element = module.pointee(loose->type);
  module.undecorate(element, spv::DecorationBlock);
  const Id array = module.define_distinct(spv::OpTypeArray, {element, module.uint_constant(capacity)});
  module.decorate(array, spv::DecorationArrayStride, {stride});
  const Id block = module.define_distinct(spv::OpTypeStruct, {array});
  module.decorate(block, spv::DecorationBlock);
  module.decorate({block, 0}, spv::DecorationOffset, {0});
  loose->type = module.pointer_type(spv::StorageClassUniform, block);

  for (auto& [id, code] : module.functions) {
    Builder builder(module, code);
    for (Instruction& instruction : std::exchange(code, {})) {
      if (instruction.op == spv::OpAccessChain && instruction[0] == variable) {
        instruction.operands.insert(1, {module.uint_constant(0), load_index(builder, index).id});
      }
      code.push_back(std::move(instruction));
    }
  }
}

}  // namespace

std::optional<std::array<std::vector<uint32_t>, 2>> index_uniforms_by_instance(
    std::array<std::span<const uint32_t>, 2> spirv, std::array<uint32_t, 2> strides, uint32_t capacity) {
  Module vertex(spirv[0]);
  Module fragment(spirv[1]);
  if ((strides[0] && has_descriptor_arrays(vertex)) || (strides[1] && has_descriptor_arrays(fragment)))
    return std::nullopt;
  const Id instance = vertex.add_variable(spv::StorageClassInput, vertex.int_type());
  vertex.decorate(instance, spv::DecorationBuiltIn, {spv::BuiltInInstanceIndex});
  if (strides[0]) index_loose_block(vertex, instance, strides[0], capacity);
  if (strides[1]) {
    const uint32_t location = first_free_output(vertex);
    if (location >= kGuaranteedLocations) return std::nullopt;
    copy_on_return(vertex, instance, add_index_varying(vertex, spv::StorageClassOutput, location));
    index_loose_block(fragment, add_index_varying(fragment, spv::StorageClassInput, location), strides[1],
                      capacity);
  }
  return std::array{vertex.words(), fragment.words()};
}

}  // namespace paneless::shader
