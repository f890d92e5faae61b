#include <algorithm>

#include "shader/entry/stages.h"

namespace paneless::shader {
namespace {

using namespace spv;

// Adds `addend` after turning y as the target wants it.
Value turned(Routine& entry, Value y, Value addend) {
  const Value scale = entry.float_uniform(offsetof(DriverUniforms, y_scale));
  return entry.binary(OpFAdd, entry.binary(OpFMul, y, scale.id), addend.id);
}

Value read_position(Routine& entry, const Shader& shader) {
  Value position = entry.read_built_in(BuiltInFragCoord, entry.floats(4));
  const Value offset = entry.float_uniform(offsetof(DriverUniforms, y_offset));
  Value y = turned(entry, entry.extract(position, 1), offset);
  if (shader.origin_upper_left)
    y = entry.binary(OpFSub, entry.float_uniform(offsetof(DriverUniforms, target_height)), y.id);
  if (shader.pixel_center_integer) {
    y = entry.binary(OpFSub, y, entry.number(0.5F).id);
    position =
        entry.insert(position, 0, entry.binary(OpFSub, entry.extract(position, 0), entry.number(0.5F).id));
  }
  return entry.insert(position, 1, y);
}

// In GL, t grows as window y falls, unless it is told otherwise. In Vulkan, it grows with FragCoord.y.
Value read_point_coord(Routine& entry) {
  const Value coord = entry.read_built_in(BuiltInPointCoord, entry.floats(2));
  const Value half = entry.number(0.5F);
  const Value rising = entry.binary(OpFSub, entry.extract(coord, 1), half.id);
  const Value falling = entry.emit(OpFNegate, rising.type, {rising.id});
  const Value flipped = entry.specialization(offsetof(Specialization, point_coord_is_flipped));
  return entry.insert(coord, 1, turned(entry, entry.choose(flipped, rising, falling), half));
}

Value read_sample_position(Routine& entry) {
  const Value position = entry.read_built_in(BuiltInSamplePosition, entry.floats(2));
  const Value half = entry.number(0.5F);
  return entry.insert(position, 1,
                      turned(entry, entry.binary(OpFSub, entry.extract(position, 1), half.id), half));
}

void write_built_in(Routine& entry, const Variable& output, uint32_t built_in) {
  Module& module = entry.module();
  Value value = entry.read(output);
  if (built_in == BuiltInFragDepth) {  // GL clamps it (GL 4.6 §15.2.3).
    value = entry.extended(GLSLstd450FClamp, value.type, {value.id, entry.number(0).id, entry.number(1).id});
    module.execution_modes[ExecutionModeDepthReplacing] = {};
  } else if (built_in == BuiltInSampleMask) {  // GL ignores it unless there are several samples.
    const Value samples = entry.driver_uniform(offsetof(DriverUniforms, samples), module.uint_type());
    const Value several = entry.binary(OpBitwiseAnd, samples, module.uint_constant(~1U));
    const Value mask = entry.extract(value, 0);
    value = entry.insert(
        value, 0, entry.choose(several, mask, {module.define(OpConstant, mask.type, {~0U}), mask.type}));
  }
  entry.write_built_in(built_in, value);
}

// Attachments get four components, whatever the shader declares.
void write_color(Routine& entry, ColorPlace place, std::array<Value, 4> scalars) {
  Module& module = entry.module();
  const Id scalar = std::ranges::max(scalars, {}, &Value::type).type;
  const Id one =
      scalar == module.float_type() ? module.float_constant(1) : module.define(OpConstant, scalar, {1});
  for (size_t i = 0; i < scalars.size(); ++i) {
    if (scalars[i].id == 0) scalars[i] = {i == 3 ? one : module.null_constant(scalar), scalar};
  }
  const Id type = module.vector_type(scalar, 4);
  const Value pointer = entry.add_at(StorageClassOutput, type, place.location);
  if (place.index != 0) module.decorate(pointer.id, DecorationIndex, {place.index});
  entry.store(pointer, entry.construct(type, scalars));
}

}  // namespace

Value read_fragment_built_in(Routine& entry, const Shader& shader, uint32_t built_in, Id type) {
  switch (built_in) {
    case BuiltInFragCoord: return read_position(entry, shader);
    case BuiltInPointCoord: return read_point_coord(entry);
    case BuiltInSamplePosition: return read_sample_position(entry);
    default: return entry.read_built_in(built_in, type);
  }
}

FragmentColors collect_fragment_outputs(Routine& entry, const Program& program) {
  FragmentColors colors;
  for (const Variable& output : program.request.shader(Stage::fragment)->outputs) {
    if (output.used && output.passage.built_in) write_built_in(entry, output, *output.passage.built_in);
    const auto found = program.color_places.find(output.name);
    if (!output.used || found == program.color_places.end()) continue;

    const auto [first, index] = found->second;
    const bool broadcasts = output.name == "gl_FragColor";
    const std::vector<Value> words = entry.read_words(output);
    for (const uint32_t location : SetBits(index == 0 ? program.colors.mask : 1)) {
      const size_t element = broadcasts ? 0 : location - first;
      if (element >= output.elements()) continue;
      std::copy_n(&words.at(element * output.type.rows), output.type.rows,
                  &colors[{location, index}][output.passage.component]);
    }
  }
  return colors;
}

void write_colors(Routine& entry, const FragmentColors& colors) {
  for (const auto& [place, scalars] : colors) write_color(entry, {place.first, place.second}, scalars);
}

}  // namespace paneless::shader
