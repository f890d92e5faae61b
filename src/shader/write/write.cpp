#include "shader/write/write.h"

#include "shader/spirv/discards.h"
#include "shader/write/statements.h"

namespace paneless::shader::glsl {
namespace {

using namespace spv;

// By stage.
constexpr std::pair<ExecutionModel, Capability> kModels[kStageCount] = {
    {ExecutionModelVertex, CapabilityShader},
    {ExecutionModelTessellationControl, CapabilityTessellation},
    {ExecutionModelTessellationEvaluation, CapabilityTessellation},
    {ExecutionModelGeometry, CapabilityGeometry},
    {ExecutionModelFragment, CapabilityShader},
    {ExecutionModelGLCompute, CapabilityShader},
};

constexpr std::pair<BuiltIn, Note> kInvariantBuiltIns[] = {
    {BuiltInPosition, note_invariant_position},
    {BuiltInFragCoord, note_invariant_position},
    {BuiltInPointSize, note_invariant_point},
    {BuiltInPointCoord, note_invariant_point},
};

void add_notes(Module& module, const Unit& unit) {
  const Id main = module.entry_point;
  const Language& language = unit.language;
  module.decorate(main, note_version, {language.version.number});
  if (!language.is_es()) module.decorate(main, note_desktop);
  if (unit.all_invariant) module.decorate(main, note_all_invariant);
  if (language.has(kOnDesktop.or_with(Extension::draw_buffers))) module.decorate(main, note_broadcasts_color);
  for (const Variable* variable : unit.interface) {
    if (!variable->built_in || !variable->qualifiers.any(Qualifier::invariant)) continue;
    for (const auto& [built_in, note] : kInvariantBuiltIns) {
      if (variable->built_in->meaning == built_in) module.decorate(main, note);
    }
  }
  if (const auto equations = unit.outputs[Setting::blend_support])
    module.decorate(main, note_blend_support, {*equations});
  if (unit.per_vertex_inputs) module.decorate(main, note_per_vertex_in, {*unit.per_vertex_inputs});
  if (unit.per_vertex_outputs) module.decorate(main, note_per_vertex_out, {*unit.per_vertex_outputs});
  if (!unit.has_feedback) return;
  Words strides;
  for (const std::optional<uint32_t> stride : unit.feedback_strides) strides.push_back(stride.value_or(0));
  module.decorate(main, note_feedback_strides, std::move(strides));
  module.execution_modes[ExecutionModeXfb] = {};
}

void add_modes(Module& module, const Unit& unit) {
  const Layout& in = unit.inputs;
  const Layout& out = unit.outputs;
  std::map<uint32_t, Words>& modes = module.execution_modes;
  switch (unit.language.stage) {
    case Stage::vertex: break;
    case Stage::tess_control: modes[ExecutionModeOutputVertices] = {out.value(Setting::vertices)}; break;
    case Stage::tess_evaluation:
      modes[in.value(Setting::primitive)] = {};
      modes[in[Setting::spacing].value_or(ExecutionModeSpacingEqual)] = {};
      modes[in[Setting::vertex_order].value_or(ExecutionModeVertexOrderCcw)] = {};
      if (in.has(Setting::point_mode)) modes[ExecutionModePointMode] = {};
      break;
    case Stage::geometry: {
      const uint32_t primitive = out.value(Setting::primitive);
      modes[in.value(Setting::primitive)] = {};
      modes[primitive == ExecutionModeInputPoints ? uint32_t{ExecutionModeOutputPoints} : primitive] = {};
      modes[ExecutionModeOutputVertices] = {out.value(Setting::max_vertices)};
      modes[ExecutionModeInvocations] = {in[Setting::invocations].value_or(1)};
      break;
    }
    case Stage::fragment:
      modes[in.value(Setting::origin_upper_left) != 0 ? ExecutionModeOriginUpperLeft
                                                      : ExecutionModeOriginLowerLeft] = {};
      if (in.value(Setting::pixel_center_integer) != 0) modes[ExecutionModePixelCenterInteger] = {};
      if (in.has(Setting::early_fragment_tests)) modes[ExecutionModeEarlyFragmentTests] = {};
      if (out.value(Setting::depth) > ExecutionModeDepthReplacing) modes[out.value(Setting::depth)] = {};
      break;
    case Stage::compute:
      if (!in.has(Setting::local_size_x)) break;
      modes[ExecutionModeLocalSize] = {in.value(Setting::local_size_x), in.value(Setting::local_size_y),
                                       in.value(Setting::local_size_z)};
  }
}

// GLSL 4.60 §4.9. Whatever flows into a precise variable is precise; here, all of its shader is.
void forbid_contraction(Module& module) {
  for (const auto& [id, function] : module.functions) {
    for (const Instruction& instruction : function) {
      const Op op = instruction.op;
      const bool computes_reals = op == OpFNegate || op == OpFAdd || op == OpFSub || op == OpFMul ||
                                  op == OpFDiv || (op >= OpFMod && op <= OpDot);
      if (computes_reals) module.decorate(instruction.result, DecorationNoContraction);
    }
  }
}

Module write_module(const Unit& unit, bool demote) {
  const auto [model, capability] = kModels[static_cast<size_t>(unit.language.stage)];
  Module module(model);
  module.require(capability);
  Definitions definitions(module, unit, demote);
  for (const Variable* variable : unit.interface) definitions.add_global(*variable);
  module.entry_point = definitions.function(*unit.main);
  while (const Function* function = definitions.next_unwritten()) write_function(definitions, *function);
  if (unit.has_precise) forbid_contraction(module);
  add_notes(module, unit);
  add_modes(module, unit);
  return module;
}

}  // namespace

// GLSL leaves derivatives undefined after a discard, and programs count on them.
Module write_module(const Unit& unit) {
  Module module = write_module(unit, false);
  return derives_after_kill(module) ? write_module(unit, true) : std::move(module);
}

}  // namespace paneless::shader::glsl
