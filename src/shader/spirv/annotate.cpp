#include <algorithm>

#include "shader/source/declarations.h"
#include "shader/source/preprocessor.h"
#include "shader/spirv/passes.h"

namespace paneless::shader {
namespace {

constexpr std::array<std::pair<std::string_view, Note>, 4> kInvariantBuiltIns = {{
    {"gl_Position", note_invariant_position},
    {"gl_FragCoord", note_invariant_position},
    {"gl_PointSize", note_invariant_point},
    {"gl_PointCoord", note_invariant_point},
}};

void annotate_variable(Module& module, Target target, Id type, const Declaration& declaration) {
  if (declaration.low_precision) module.decorate(target, note_low_precision);
  // In a block with an explicit layout, glslang turns these into unsigned integers.
  const bool boolean =
      !declaration.members && (declaration.type == "bool" || declaration.type.starts_with("bvec"));
  if (boolean) module.decorate(target, note_boolean);
  if (declaration.row_major.value_or(false)) module.decorate(target, note_row_major);
  if (declaration.type == "samplerExternalOES") module.decorate(target, note_external);

  const Id structure = module.without_arrays(type);
  if (!declaration.members || module.kind(structure) != spv::OpTypeStruct) return;
  const size_t count = std::min<size_t>(declaration.members->size(), module.element_count(structure));
  for (uint32_t i = 0; i < count; ++i) {
    annotate_variable(module, {structure, i}, module.element_type(structure, i), (*declaration.members)[i]);
  }
}

// Uniform blocks, storage blocks and variables each have their own names.
using Key = std::pair<std::string, std::string_view>;

Key key_of(const Module& module, const Instruction& variable) {
  if (variable[0] != spv::StorageClassUniform) return {module.name(variable.result), {}};
  const Id block = module.without_arrays(module.pointee(variable.type));
  return {module.name(block), module.has(block, spv::DecorationBufferBlock) ? "buffer" : "uniform"};
}

Key key_of(const Declaration& declaration) {
  return {std::string(declaration.name), declaration.is_block ? declaration.storage : std::string_view()};
}

}  // namespace

void annotate(Module& module, const Preprocessor& source) {
  module.decorate(module.entry_point, note_version, {source.version()});
  if (source.all_invariant()) module.decorate(module.entry_point, note_all_invariant);
  if (source.enabled("GL_EXT_draw_buffers")) module.decorate(module.entry_point, note_broadcasts_color);

  std::map<Key, const Instruction*> variables;
  for (const Instruction& variable : module.variables) variables[key_of(module, variable)] = &variable;

  const Declarations declarations(source.tokens());
  // glslang assumes a size of 1, where GL fails the link.
  if (!declarations.has_local_size()) module.execution_modes.erase(spv::ExecutionModeLocalSize);
  std::map<Id, size_t> order;
  for (const Declaration& declaration : declarations.globals()) {
    for (const auto& [name, note] : kInvariantBuiltIns) {
      if (declaration.invariant && declaration.name == name) module.decorate(module.entry_point, note);
    }
    const auto found = variables.find(key_of(declaration));
    if (found == variables.end()) continue;
    const Instruction& variable = *found->second;
    if (declaration.invariant) module.decorate(variable.result, spv::DecorationInvariant);
    // glslang writes a binding of 0 for none, which would give the elements of an array rising ones.
    if (!declaration.has_binding) module.undecorate(variable.result, spv::DecorationBinding);
    annotate_variable(module, variable.result, module.pointee(variable.type), declaration);
    order.emplace(variable.result, order.size() + 1);
  }
  std::ranges::stable_sort(module.variables, {},
                           [&](const Instruction& variable) { return order[variable.result]; });
}

}  // namespace paneless::shader
