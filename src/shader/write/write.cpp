#include "shader/write/write.h"

#include "shader/write/statements.h"

namespace paneless::shader::glsl {
namespace {

// By stage.
constexpr std::array kExecutionModels = {spv::ExecutionModelVertex,
                                         spv::ExecutionModelTessellationControl,
                                         spv::ExecutionModelTessellationEvaluation,
                                         spv::ExecutionModelGeometry,
                                         spv::ExecutionModelFragment,
                                         spv::ExecutionModelGLCompute};

constexpr std::pair<spv::BuiltIn, Note> kInvariantBuiltIns[] = {
    {spv::BuiltInPosition, note_invariant_position},
    {spv::BuiltInFragCoord, note_invariant_position},
    {spv::BuiltInPointSize, note_invariant_point},
    {spv::BuiltInPointCoord, note_invariant_point},
};

void describe_entry_point(Module& module, const Unit& unit) {
  const Id main = module.entry_point;
  module.decorate(main, note_version, {unit.language.version.number});
  if (unit.all_invariant) module.decorate(main, note_all_invariant);
  if (unit.language.enabled.any(Extension::draw_buffers)) module.decorate(main, note_broadcasts_color);
  for (const Variable* variable : unit.interface) {
    if (!variable->built_in || !variable->qualifiers.any(Qualifier::invariant)) continue;
    for (const auto& [built_in, note] : kInvariantBuiltIns) {
      if (variable->built_in->meaning == built_in) module.decorate(main, note);
    }
  }

  const Layout& inputs = unit.inputs;
  if (unit.language.stage == Stage::fragment) module.execution_modes[spv::ExecutionModeOriginLowerLeft] = {};
  if (inputs[Setting::early_fragment_tests])
    module.execution_modes[spv::ExecutionModeEarlyFragmentTests] = {};
  for (const Setting axis : {Setting::local_size_x, Setting::local_size_y, Setting::local_size_z}) {
    if (const std::optional<uint32_t> size = inputs[axis])
      module.execution_modes[spv::ExecutionModeLocalSize].push_back(*size);
  }
}

}  // namespace

Module write_module(const Unit& unit) {
  Module module(kExecutionModels[static_cast<size_t>(unit.language.stage)]);
  Definitions definitions(module, unit);
  for (const Variable* variable : unit.interface) definitions.add_global(*variable);
  module.entry_point = definitions.function(*unit.main);
  while (const Function* function = definitions.next_unwritten()) write_function(definitions, *function);
  describe_entry_point(module, unit);
  return module;
}

}  // namespace paneless::shader::glsl
