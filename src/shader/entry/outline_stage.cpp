#include "shader/entry/outline_stage.h"

#include "shader/entry/channels.h"
#include "shader/link/colors.h"

namespace paneless::shader {
namespace {

using namespace spv;

constexpr std::string_view kInputs[] = {"low_distances", "high_distances", "extras"};

struct Output {
  std::string_view name;
  Interpolation interpolation;
  uint32_t words;
};
constexpr Output kOutputs[] = {{"edges", Interpolation::linear, 4},
                               {"details", Interpolation::linear, 3},
                               {"marks", Interpolation::flat, 2}};

Value add_output(Routine& routine, StorageClass storage, uint32_t first_location, uint32_t index) {
  const Output& output = kOutputs[index];
  return add_packed_variable(routine, storage,
                             {.interpolation = output.interpolation,
                              .location = first_location + index,
                              .words = std::vector<PackedVarying::Word>(output.words)});
}

// Those that have a location, in its order.
std::vector<const Variable*> used_inputs(const Shader& outliner) {
  std::vector<const Variable*> inputs;
  for (const std::string_view name : kInputs) {
    if (const Variable* input = used_variable(outliner.inputs, name)) inputs.push_back(input);
  }
  return inputs;
}

// What the stage has written to a real output. Nothing if it has none.
std::vector<Value> written(Routine& routine, BuiltIn built_in) {
  const Module& module = routine.module();
  for (const Instruction& variable : module.variables) {
    if (variable[0] == StorageClassOutput && module.value(variable.result, DecorationBuiltIn) == built_in)
      return routine.scalars(routine.load(routine.access(variable.result)));
  }
  return {};
}

void blend_packed(Routine& routine, const Shader& outliner, const PackedVarying& packed) {
  Module& module = routine.module();
  const auto output = [&](std::string_view name) {
    return routine.read(*find_variable(outliner.outputs, name));
  };
  const uint32_t vertices = used_built_in(outliner.inputs, BuiltInPosition)->passage.vertices;
  const Id from = add_packed_variable(routine, StorageClassInput, packed, vertices).id;
  const Value to = add_packed_variable(routine, StorageClassOutput, packed);
  if (packed.interpolation == Interpolation::flat)
    return routine.store(to, routine.load(routine.access(from, {output("provoking").id})));
  const Value weights = output(packed.interpolation == Interpolation::linear ? "window_weights" : "weights");
  Value sum;
  for (uint32_t i = 0; i < 3; ++i) {
    const Value part = routine.binary(OpFMul, routine.load(routine.access(from, {module.uint_constant(i)})),
                                      routine.splat(routine.extract(weights, i), packed.words.size()).id);
    sum = i == 0 ? part : routine.binary(OpFAdd, sum, part.id);
  }
  routine.store(to, sum);
}

}  // namespace

uint32_t spare_location(std::span<const PackedVarying> packs) {
  uint32_t location = 0;
  for (const PackedVarying& packed : packs) location = packed.is_read() ? packed.location + 1 : location;
  return location;
}

void send_to_outline_stage(Routine& routine, const Shader& outliner, std::span<const PackedVarying> packs) {
  std::vector<Value> words = written(routine, BuiltInClipDistance);
  std::ranges::copy(written(routine, BuiltInCullDistance), std::back_inserter(words));
  words.resize(kMaxClipDistances, routine.number(0));
  for (const BuiltIn built_in : {BuiltInPointSize, BuiltInLayer, BuiltInViewportIndex}) {
    const std::vector<Value> value = written(routine, built_in);
    words.push_back(value.empty() ? routine.number(0) : value[0]);
  }
  const Id type = routine.module().vector_type(routine.module().uint_type(), 4);
  uint32_t location = spare_location(packs);
  std::span<const Value> rest = words;
  for (const std::string_view name : kInputs) {
    const Value vector = assemble(routine, type, rest);
    if (used_variable(outliner.inputs, name))
      routine.store(routine.add_at(StorageClassOutput, type, location++), vector);
  }
}

void open_outline_inputs(Module& module, const Shader& outliner, std::span<const PackedVarying> packs) {
  const Variable* position = used_built_in(outliner.inputs, BuiltInPosition);
  std::vector<Channel> channels{{position, position, 4, 1}};
  uint32_t location = spare_location(packs);
  for (const Variable* input : used_inputs(outliner)) channels.push_back({input, input, 4, 1, location++});
  open_channels(module, outliner, StorageClassInput, channels);
}

void send_from_outline_stage(Routine& routine, const Shader& outliner, std::span<const PackedVarying> packs) {
  for (const Variable& output : outliner.outputs) {
    if (output.used && output.passage.built_in)
      routine.write_built_in(*output.passage.built_in, routine.read(output));
  }
  for (const PackedVarying& packed : packs) {
    if (packed.is_read()) blend_packed(routine, outliner, packed);
  }
  for (uint32_t i = 0; i < std::size(kOutputs); ++i) {
    routine.store(add_output(routine, StorageClassOutput, spare_location(packs), i),
                  routine.read(*find_variable(outliner.outputs, kOutputs[i].name)));
  }
}

OutlineInputs::OutlineInputs(Routine& entry, uint32_t location)
    : edges(entry.load(add_output(entry, StorageClassInput, location, 0))) {
  const Value details = entry.load(add_output(entry, StorageClassInput, location, 1));
  const Value marks = entry.load(add_output(entry, StorageClassInput, location, 2));
  point_coord = entry.emit(OpVectorShuffle, entry.floats(2), {details.id, details.id, 0, 1});
  stipple_position = entry.extract(details, 2);
  kind = entry.extract(marks, 0);
  stipple_pattern = entry.extract(marks, 1);
}

Value OutlineInputs::is(Routine& entry, Kind wanted) const {
  Module& module = entry.module();
  return entry.emit(OpIEqual, module.bool_type(),
                    {kind.id, module.uint_constant(static_cast<uint32_t>(wanted))});
}

}  // namespace paneless::shader
