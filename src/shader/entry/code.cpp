#include "shader/entry/code.h"

#include "shader/entry/channels.h"
#include "shader/entry/fixed_steps.h"
#include "shader/entry/stages.h"
#include "shader/error.h"

namespace paneless::shader {
namespace {

using namespace spv;

// A stage of a draw, and how it is joined to those around it.
struct Link {
  const Program& program;
  const Shader& shader;
  const FixedSteps& steps;
  std::vector<Channel> inputs;
  std::vector<Channel> outputs;
  bool is_last = false;  // Before the rasterizer.
  const Shader* fragment = nullptr;
  const Shader* outliner = nullptr;  // If there is an outline stage.
  std::optional<FragmentSteps> fragment_steps;
};

// ARB_shader_ballot
Value ballot_value(Routine& entry, const Shader& shader, std::string_view name, Id type) {
  Module& module = entry.module();
  if (name == "gl_SubGroupSizeARB") return {module.uint_constant(shader.subgroup_size), type};
  const Value own = shader.has_subgroups
                        ? entry.read_built_in(BuiltInSubgroupLocalInvocationId, module.uint_type())
                        : Value{module.uint_constant(0), module.uint_type()};
  if (name == "gl_SubGroupInvocationARB") return own;

  const auto constant = [&](uint64_t bits) {
    return Value{
        module.define(OpConstant, type, {static_cast<uint32_t>(bits), static_cast<uint32_t>(bits >> 32)}),
        type};
  };
  const Value all = constant(~uint64_t{0} >> (64 - std::min(shader.subgroup_size, 64U)));
  const Value equal = entry.binary(OpShiftLeftLogical, constant(1), own.id);
  const Value less = entry.binary(OpISub, equal, constant(1).id);
  const Value not_greater = entry.binary(OpBitwiseOr, less, equal.id);
  if (name == "gl_SubGroupEqMaskARB") return equal;
  if (name == "gl_SubGroupLtMaskARB") return less;
  if (name == "gl_SubGroupLeMaskARB") return not_greater;
  return entry.binary(OpBitwiseXor, all, (name == "gl_SubGroupGeMaskARB" ? less : not_greater).id);
}

void fill_built_in_uniforms(Routine& entry, const Shader& shader) {
  Module& module = entry.module();
  std::map<std::string_view, Id> variables;
  for (const Instruction& variable : module.variables) {
    const std::string& name = module.name(variable.result);
    if (name.starts_with("gl_")) variables[name] = variable.result;
  }
  for (const auto& [name, variable] : variables) {
    if (name.starts_with("gl_SubGroup"))
      entry.store(entry.access(variable),
                  ballot_value(entry, shader, name, module.type_of_variable(variable)));
  }
  if (const Id variable = variables["gl_DepthRange"]) {
    const Value near = entry.float_uniform(offsetof(DriverUniforms, depth_near));
    const Value far = entry.float_uniform(offsetof(DriverUniforms, depth_far));
    const std::array members{near, far, entry.binary(OpFSub, far, near.id)};
    entry.store(entry.access(variable), entry.construct(module.type_of_variable(variable), members));
  }
  if (const Id variable = variables["gl_NumSamples"])
    entry.store(entry.access(variable),
                entry.driver_uniform(offsetof(DriverUniforms, samples), module.int_type()));
}

// Those that come from the device, and have a private copy.
void fill_built_in_inputs(Routine& entry, const Link& link) {
  Module& module = entry.module();
  const Stage stage = link.shader.stage;
  for (const Variable& input : link.shader.inputs) {
    const std::optional<uint32_t> built_in = input.passage.built_in;
    if (!built_in || !input.used || module.variable(input.id)[0] != StorageClassPrivate) continue;
    if (is_distance(*built_in)) continue;
    const Id type = module.pointee(entry.access(input.id, path_to(module, input, 0)).type);
    entry.write(input, stage == Stage::vertex ? read_vertex_built_in(entry, link.program, *built_in)
                       : stage == Stage::fragment
                           ? read_fragment_built_in(entry, link.shader, *built_in, type)
                           : entry.read_built_in(*built_in, type));
  }
}

void send_vertex(Routine& routine, const Link& link, std::span<const PackedVarying> packs, uint32_t stream,
                 bool capturing) {
  if (&link.shader == link.outliner) return send_from_outline_stage(routine, link.shader, packs);
  if (!link.is_last) return send_channels(routine, link.shader, link.outputs);
  clamp_vertex_colors(routine, link.shader, link.steps);
  if (stream == 0) {
    write_vertex_built_ins(routine, link.shader, link.fragment);
    clip_and_report(routine, link.shader, link.steps);
  }
  const bool stores = capturing && !link.program.device_captures;
  send_packed_varyings(routine, link.shader, packs, stream,
                       capturing && !stores ? link.program.feedback_strides : std::span<const uint32_t>());
  if (stores) capture_by_stores(routine, link.program);
  if (link.outliner) send_to_outline_stage(routine, *link.outliner, packs);
}

// Before a geometry shader emits a vertex, it calls a function that writes the outputs of the stream.
void send_on_emit(Module& module, const Link& link, std::span<const PackedVarying> packs, bool capturing) {
  std::map<uint32_t, Id> senders;
  const auto stream_of = [&](const Instruction& instruction) -> std::optional<uint32_t> {
    if (instruction.op == OpEmitStreamVertex) return module.constant_value(instruction[0]).value_or(0);
    return instruction.op == OpEmitVertex ? std::optional(0U) : std::nullopt;
  };
  senders[0] = 0;
  for (const auto& [id, function] : module.functions) {
    for (const Instruction& instruction : function) senders[stream_of(instruction).value_or(0)] = 0;
  }
  for (auto& [stream, sender] : senders) {
    Routine routine(module);
    send_vertex(routine, link, packs, stream, capturing);
    sender = routine.finish();
  }
  // Vulkan wants room for a vertex, even if none may be emitted.
  const bool emits_nothing = link.shader.primitives.vertices == 0;
  if (emits_nothing) module.execution_modes[ExecutionModeOutputVertices] = {1};
  rewrite_code(module, [&](Builder& builder, const Instruction& instruction) {
    const std::optional<uint32_t> stream = stream_of(instruction);
    if (stream) builder.emit(OpFunctionCall, module.void_type(), {senders[*stream]});
    return stream && emits_nothing;
  });
}

Binary stage_code(Link& link, std::span<const PackedVarying> packs, bool capturing) {
  const Shader& shader = link.shader;
  const Stage stage = shader.stage;
  Module module(shader.spirv);
  wrap_coordinates(module, shader, link.steps.wrappings[static_cast<size_t>(stage)]);
  if (&shader == link.outliner) {
    open_outline_inputs(module, shader, packs);
  } else if (stage != Stage::vertex && stage != Stage::fragment) {
    open_channels(module, shader, StorageClassInput, link.inputs);
  }
  if (stage == Stage::tess_control) open_channels(module, shader, StorageClassOutput, link.outputs);
  if (stage == Stage::geometry) send_on_emit(module, link, packs, capturing);
  if (stage == Stage::fragment) link.fragment_steps->apply_depth_modes(module);

  Routine entry(module);
  fill_built_in_uniforms(entry, shader);
  fill_built_in_inputs(entry, link);
  const Variable* size = used_built_in(shader.outputs, BuiltInPointSize);
  if (size && stage != Stage::tess_control) entry.write(*size, entry.number(1));
  if (stage == Stage::vertex) read_attributes(entry, link.program);
  if (stage == Stage::fragment) link.fragment_steps->start(entry, packs);
  entry.call_main();
  if (stage == Stage::vertex || stage == Stage::tess_evaluation)
    send_vertex(entry, link, packs, 0, capturing);
  if (stage == Stage::fragment) {
    FragmentColors colors = collect_fragment_outputs(entry, link.program);
    link.fragment_steps->finish(entry, colors);
    write_colors(entry, colors);
  }
  return entry.finish_module();
}

// What GL does where there is no control shader: the patch goes through, with the context's levels.
Binary plain_control_code(std::span<const Channel> channels, uint32_t patch_vertices) {
  Module module(ExecutionModelTessellationControl);
  module.require(CapabilityTessellation);
  module.execution_modes[ExecutionModeOutputVertices] = {patch_vertices};
  Routine entry(module);
  const Words vertex{entry.read_built_in(BuiltInInvocationId, module.int_type()).id};
  for (const Channel& channel : channels) {
    const Id from = add_channel_variable(module, StorageClassInput, channel, patch_vertices);
    const Value to =
        entry.access(add_channel_variable(module, StorageClassOutput, channel, patch_vertices), vertex);
    const std::vector<Value> words = entry.scalars(entry.load(entry.access(from, vertex)));
    std::span<const Value> rest = words;
    entry.store(to, assemble(entry, module.pointee(to.type), rest));
  }
  size_t offset = offsetof(DriverUniforms, tessellation_levels);
  for (const auto& [built_in, count] :
       {std::pair(BuiltInTessLevelOuter, 4), std::pair(BuiltInTessLevelInner, 2)}) {
    std::vector<Value> levels;
    for (int i = 0; i < count; ++i, offset += sizeof(float)) levels.push_back(entry.float_uniform(offset));
    entry.write_built_in(built_in, entry.construct(module.array_type(entry.floats(1), count), levels));
  }
  return entry.finish_module();
}

}  // namespace

Code make_graphics_code(const Chain& chain, uint32_t patch_vertices, const FixedSteps& steps) {
  const Program* outlining = steps.has_outline_stage ? chain[static_cast<size_t>(Stage::geometry)] : nullptr;
  const Shader* outliner = outlining ? outlining->request.shader(Stage::geometry) : nullptr;
  std::vector<Link> links;
  for (const Stage stage : kDrawStages) {
    if (const Program* program = chain[static_cast<size_t>(stage)]; program && program != outlining)
      links.push_back({*program, *program->request.shader(stage), steps});
  }

  Code code;
  std::vector<PackedVarying> packs;
  for (size_t i = 0; i < links.size() && links[i].shader.stage != Stage::fragment; ++i) {
    Link& link = links[i];
    Link* next = i + 1 < links.size() ? &links[i + 1] : nullptr;
    std::vector<Varying> varyings;
    if (next) varyings = match_varyings(link.shader, next->shader, &link.program != &next->program);
    link.is_last = !next || next->shader.stage == Stage::fragment;
    if (link.is_last) {
      link.fragment = next ? &next->shader : nullptr;
      link.outliner = outliner;
      if (next) next->fragment_steps.emplace(link.shader, next->shader, steps).add_colors(varyings);
      if (steps.reports_vertices) continue;
      packs =
          pack(varyings, link.program.device_captures ? link.program.captures : std::span<const Capture>());
      if (!link.program.captures.empty() && !outliner) code.capturing_spirv = stage_code(link, packs, true);
      continue;
    }
    next->inputs = link.outputs = plan_channels(link.shader, varyings);
    if (link.shader.stage == Stage::vertex && next->shader.stage == Stage::tess_evaluation)
      code.spirv[static_cast<size_t>(Stage::tess_control)] = plain_control_code(link.outputs, patch_vertices);
  }
  if (outliner)
    links.push_back({.program = *outlining, .shader = *outliner, .steps = steps, .outliner = outliner});
  for (Link& link : links)
    code.spirv[static_cast<size_t>(link.shader.stage)] = stage_code(link, packs, false);
  return code;
}

Code make_compute_code(const Shader& shader) {
  Module module(shader.spirv);
  Routine entry(module);
  fill_built_in_uniforms(entry, shader);
  entry.call_main();
  Code code;
  code.spirv[static_cast<size_t>(Stage::compute)] = entry.finish_module();
  return code;
}

}  // namespace paneless::shader
