// Clamping and clipping: GL 4.6 compatibility §13.1 and §13.7.
#include "shader/entry/fixed_steps.h"
#include "shader/link/colors.h"

namespace paneless::shader {
namespace {

using namespace spv;

// Zeros, if the shader has no such output.
std::vector<Value> output_words(Routine& routine, const Shader& shader, std::string_view name, size_t count) {
  const Variable* output = used_variable(shader.outputs, name);
  std::vector<Value> words = output ? routine.read_words(*output) : std::vector<Value>();
  words.resize(count, routine.number(0));
  return words;
}

// By plane. Without gl_ClipVertex the result is undefined, and other drivers take the position.
std::vector<Value> plane_distances(Routine& routine, const Shader& shader, const FixedSteps& steps) {
  const StepBlock planes(routine.module(), shader, steps.vertex_bytes());
  const char* name = used_variable(shader.outputs, "gl_ClipVertex") ? "gl_ClipVertex" : "gl_Position";
  const Value vertex = routine.construct(routine.floats(4), output_words(routine, shader, name, 4));
  std::vector<Value> distances(kMaxClipDistances, routine.number(0));
  for (const uint32_t i : SetBits(steps.clip_planes))
    distances[i] = routine.emit(OpDot, routine.floats(1), {planes.load_floats(routine, i).id, vertex.id});
  return distances;
}

void report(Routine& routine, const Shader& shader, std::span<const Value> distances) {
  std::vector<Value> words;
  const auto add = [&](std::string_view name, size_t count) {
    std::ranges::copy(output_words(routine, shader, name, count), std::back_inserter(words));
  };
  add("gl_Position", 4);
  for (const ColorNames& names : kColorNames) {
    for (const std::string_view name : names.outputs) add(name, 4);
  }
  add("gl_FogFragCoord", 4);
  add("gl_TexCoord", sizeof(ReportedVertex::tex_coords) / 4);
  words.insert(words.end(), distances.begin(), distances.end());

  Module& module = routine.module();
  module.require(CapabilityTransformFeedback);
  module.execution_modes[ExecutionModeXfb] = {};
  for (uint32_t first = 0; first < words.size(); first += 4) {
    const Value pointer = routine.add_at(StorageClassOutput, routine.floats(4), first / 4);
    module.decorate(pointer.id, DecorationXfbBuffer, {0});
    module.decorate(pointer.id, DecorationXfbStride, {sizeof(ReportedVertex)});
    module.decorate(pointer.id, DecorationOffset, {first * 4});
    routine.store(pointer, routine.construct(routine.floats(4), std::span(words).subspan(first, 4)));
  }
}

}  // namespace

StepBlock::StepBlock(Module& module, const Shader& shader, uint32_t bytes) {
  if (bytes == 0) return;
  const auto loose = std::ranges::find_if(module.variables, [&](const Instruction& variable) {
    return variable[0] == StorageClassUniform &&
           module.value(variable.result, DecorationBinding) == kLooseUniformBinding &&
           module.has(variable.result, DecorationDescriptorSet);
  });
  const Id shorter = loose != module.variables.end() ? module.pointee(loose->type) : 0;
  Words members = shorter ? module.definition(shorter).operands : Words();
  member_ = members.size();
  members.push_back(module.array_type(module.vector_type(module.uint_type(), 4), bytes / 16));
  module.decorate(members[member_], DecorationArrayStride, {16});

  const Id block = module.define_distinct(OpTypeStruct, members);
  module.decorate(block, DecorationBlock);
  for (uint32_t i = 0; i < member_; ++i) module.copy_decorations({shorter, i}, {block, i});
  module.decorate({block, member_}, DecorationOffset, {shader.uniform_bytes});
  variable_ = shorter ? loose->result : module.add_variable(StorageClassUniform, block);
  module.variable(variable_).type = module.pointer_type(StorageClassUniform, block);
  set_binding(module, variable_, kLooseUniformBinding);
}

Value StepBlock::load(Routine& routine, Id index) const {
  return routine.load(routine.access(variable_, {routine.module().uint_constant(member_), index}));
}

Value StepBlock::load_floats(Routine& routine, uint32_t index) const {
  return routine.bitcast(load(routine, routine.module().uint_constant(index)), routine.floats(4));
}

Value saturated(Routine& routine, Value value) {
  return routine.extended(GLSLstd450FClamp, value.type,
                          {value.id, routine.number(0).id, routine.number(1).id});
}

void clamp_vertex_colors(Routine& routine, const Shader& shader, const FixedSteps& steps) {
  if (steps.keeps_vertex_colors) return;
  for (const ColorNames& names : kColorNames) {
    for (const std::string_view name : names.outputs) {
      const Variable* color = used_variable(shader.outputs, name);
      if (!color) continue;
      std::vector<Value> channels = routine.read_words(*color);
      for (Value& channel : channels) channel = saturated(routine, channel);
      routine.write_words(*color, channels);
    }
  }
}

void clip_and_report(Routine& routine, const Shader& shader, const FixedSteps& steps) {
  if (!steps.clip_planes && !steps.reports_vertices) return;
  const std::vector<Value> distances =
      steps.clip_planes ? plane_distances(routine, shader, steps)
                        : output_words(routine, shader, "gl_ClipDistance", kMaxClipDistances);
  if (steps.reports_vertices) return report(routine, shader, distances);
  std::vector<Value> enabled;
  for (const uint32_t i : SetBits(steps.clip_planes)) enabled.push_back(distances[i]);
  const Id type = routine.module().array_type(routine.floats(1), enabled.size());
  routine.write_built_in(BuiltInClipDistance, routine.construct(type, enabled));
}

}  // namespace paneless::shader
