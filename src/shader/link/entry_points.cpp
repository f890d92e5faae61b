// Each stage's new entry point: it fills the shader's private inputs, calls the shader's main(), and copies
// its private outputs to the pipeline. Where GL and Vulkan differ at that border, it converts.
#include <algorithm>

#include "shader/error.h"
#include "shader/link/steps.h"
#include "shader/spirv/builder.h"

namespace paneless::shader {
namespace {

// Varyings that are interpolated alike share locations, component after component.
enum class Interpolation : uint8_t { smooth, centroid, flat };
constexpr std::array kInterpolations = {Interpolation::smooth, Interpolation::centroid, Interpolation::flat};

Interpolation interpolation_of(const Varying& varying) {
  if (varying.input->flat) return Interpolation::flat;
  return varying.input->centroid ? Interpolation::centroid : Interpolation::smooth;
}

// The body of an entry point, as it is being written.
class EntryPoint : public Builder {
 public:
  // `module` and `code` must outlive it.
  EntryPoint(Module& module, Function& code) : Builder(module, code), code_(code) {
    const Id nothing = module.define(spv::OpTypeVoid, 0, {});
    emit(spv::OpFunction, nothing,
         {spv::FunctionControlMaskNone, module.define(spv::OpTypeFunction, 0, {nothing})});
    label(module.new_id());
  }

  void call_main() { emit(spv::OpFunctionCall, code_[0].type, {module().entry_point}); }

  Binary finish() {
    emit_void(spv::OpReturn);
    emit_void(spv::OpFunctionEnd);
    module().entry_point = code_[0].result;
    module().functions[module().entry_point] = std::move(code_);
    module().strip();
    return module().words();
  }

  Value pointer_to(Id variable, std::span<const uint32_t> path) {
    Words indices;
    for (const uint32_t index : path) indices.push_back(module().uint_constant(index));
    return access(variable, indices);
  }
  Value read(const Variable& variable) { return load(pointer_to(variable.id, variable.path)); }
  void write(const Variable& variable, Value value) { store(pointer_to(variable.id, variable.path), value); }
  Id type_of(const Variable& variable) { return module().pointee(module().variable(variable.id).type); }

  Id scalar_type(NumericType type) {
    if (type == NumericType::floating) return module().float_type();
    return type == NumericType::signed_integer ? module().int_type() : module().uint_type();
  }
  Id floats(uint32_t components) { return module().vector_type(module().float_type(), components); }
  Value number(float value) { return {module().float_constant(value), floats(1)}; }
  Value float_uniform(size_t offset) { return driver_uniform(offset, floats(1)); }

  // A real input or output, with a BuiltIn or a Location.
  Value add(spv::StorageClass storage, Id type, spv::Decoration decoration, uint32_t value) {
    const Id variable = module().add_variable(storage, type);
    module().decorate(variable, decoration, {value});
    return access(variable);
  }
  Value read_built_in(spv::BuiltIn built_in, Id type) {
    return load(add(spv::StorageClassInput, type, spv::DecorationBuiltIn, built_in));
  }
  Id write_built_in(spv::BuiltIn built_in, Value value) {
    const Value pointer = add(spv::StorageClassOutput, value.type, spv::DecorationBuiltIn, built_in);
    store(pointer, value);
    return pointer.id;
  }

  // Builds a value from the front of `scalars`, and removes what it took.
  Value assemble(Id type, std::span<const Value>& scalars) {
    const uint32_t count = module().element_count(type);
    if (scalars.empty()) fail_malformed();
    if (count == 0) return bitcast(std::exchange(scalars, scalars.subspan(1)).front(), type);
    std::vector<Value> parts;
    for (uint32_t i = 0; i < count; ++i) parts.push_back(assemble(module().element_type(type, i), scalars));
    return construct(type, parts);
  }
  void write_from(const Variable& variable, std::span<const Value>& scalars) {
    write(variable, assemble(type_of(variable), scalars));
  }

  // The variables for `components` scalars, from `location` on, which it advances.
  std::vector<Value> add_varyings(spv::StorageClass storage, Interpolation interpolation, size_t components,
                                  uint32_t& location) {
    const bool flat = interpolation == Interpolation::flat;
    std::vector<Value> pointers;
    for (size_t done = 0; done < components; done += 4) {
      const auto width = static_cast<uint32_t>(std::min<size_t>(components - done, 4));
      const Id type = module().vector_type(flat ? module().uint_type() : floats(1), width);
      const Id id = pointers.emplace_back(add(storage, type, spv::DecorationLocation, location++)).id;
      if (interpolation == Interpolation::smooth) continue;
      module().decorate(id, flat ? spv::DecorationFlat : spv::DecorationCentroid);
    }
    return pointers;
  }

  void fill_depth_range(Id variable) {
    if (variable == 0) return;
    const Value near = float_uniform(offsetof(DriverUniforms, depth_near));
    const Value far = float_uniform(offsetof(DriverUniforms, depth_far));
    const Value pointer = access(variable);
    store(pointer, construct(module().pointee(pointer.type),
                             std::array{near, far, binary(spv::OpFSub, far, near.id)}));
  }

 private:
  Function& code_;
};

const Variable* used_variable(const std::vector<Variable>& variables, std::string_view name) {
  const Variable* variable = find_variable(variables, name);
  return variable && variable->used ? variable : nullptr;
}

// Runs `body` between the start and the end that every stage has.
template <class Body>
Binary with_entry_point(const Shader& shader, Body body) {
  Module module(shader.spirv);
  Function code;
  EntryPoint entry(module, code);
  const auto depth_range = std::ranges::find_if(module.variables, [&](const Instruction& variable) {
    return module.name(variable.result) == "gl_DepthRange";
  });
  entry.fill_depth_range(depth_range != module.variables.end() ? depth_range->result : 0);
  body(entry);
  return entry.finish();
}

void read_attributes(EntryPoint& entry, const Shader& shader, const Program& program) {
  std::array<std::vector<Value>, kMaxVertexAttributes> loaded;
  for (const uint32_t location : SetBits(program.attributes.mask)) {
    const Id type = entry.module().vector_type(entry.scalar_type(program.attributes.types[location]), 4);
    loaded[location] =
        entry.scalars(entry.load(entry.add(spv::StorageClassInput, type, spv::DecorationLocation, location)));
  }
  for (const Variable& attribute : shader.inputs) {
    const auto location = program.attribute_locations.find(attribute.name);
    if (location == program.attribute_locations.end()) continue;
    std::vector<Value> scalars;
    for (uint32_t column = 0; column < attribute.locations(); ++column) {
      const size_t slot = size_t{location->second} + column;
      if (slot >= loaded.size() || loaded[slot].size() < attribute.type.rows) fail_malformed();
      std::copy_n(loaded[slot].begin(), attribute.type.rows, std::back_inserter(scalars));
    }
    std::span<const Value> rest = scalars;
    entry.write_from(attribute, rest);
  }
}

void write_varyings(EntryPoint& entry, const Shader& shader, const std::vector<Varying>& varyings) {
  uint32_t location = 0;
  for (const Interpolation interpolation : kInterpolations) {
    std::vector<Value> scalars;
    bool invariant = shader.all_invariant;
    for (const Varying& varying : varyings) {
      if (interpolation_of(varying) != interpolation) continue;
      std::ranges::copy(entry.scalars(entry.read(*varying.output)), std::back_inserter(scalars));
      invariant = invariant || varying.output->invariant;
    }
    std::span<const Value> rest = scalars;
    for (const Value& pointer :
         entry.add_varyings(spv::StorageClassOutput, interpolation, scalars.size(), location)) {
      entry.store(pointer, entry.assemble(entry.module().pointee(pointer.type), rest));
      if (invariant) entry.module().decorate(pointer.id, spv::DecorationInvariant);
    }
  }
}

void read_varyings(EntryPoint& entry, const std::vector<Varying>& varyings) {
  uint32_t location = 0;
  for (const Interpolation interpolation : kInterpolations) {
    size_t components = 0;
    for (const Varying& varying : varyings) {
      if (interpolation_of(varying) == interpolation) components += varying.input->components();
    }
    std::vector<Value> scalars;
    for (const Value& pointer :
         entry.add_varyings(spv::StorageClassInput, interpolation, components, location)) {
      std::ranges::copy(entry.scalars(entry.load(pointer)), std::back_inserter(scalars));
    }
    std::span<const Value> rest = scalars;
    for (const Varying& varying : varyings) {
      if (interpolation_of(varying) == interpolation) entry.write_from(*varying.input, rest);
    }
  }
}

// See DriverUniforms::feedback_first.
void capture(EntryPoint& entry, const Shader& shader, const Program& program, Value vertex, Value instance) {
  Module& module = entry.module();
  const Id uint = module.uint_type();
  const Value first = entry.driver_uniform(offsetof(DriverUniforms, feedback_first), uint);
  const Value count = entry.driver_uniform(offsetof(DriverUniforms, feedback_count), uint);
  const Value index = entry.emit(spv::OpISub, uint, {vertex.id, first.id});
  const Value records = entry.driver_uniform(offsetof(DriverUniforms, feedback_records), uint);
  const Value record = entry.binary(
      spv::OpISub, entry.binary(spv::OpIAdd, entry.binary(spv::OpIMul, count, instance.id), index.id),
      entry.driver_uniform(offsetof(DriverUniforms, feedback_skipped), uint).id);
  const Value wanted =
      entry.binary(spv::OpLogicalAnd, entry.emit(spv::OpULessThan, module.bool_type(), {index.id, count.id}),
                   entry.emit(spv::OpULessThan, module.bool_type(), {record.id, records.id}).id);
  const Id then = module.new_id();
  const Id end = module.new_id();
  entry.emit_void(spv::OpSelectionMerge, {end, spv::SelectionControlMaskNone});
  entry.emit_void(spv::OpBranchConditional, {wanted.id, then, end});

  entry.label(then);
  for (uint32_t i = 0; i < program.feedback_strides.size(); ++i) {
    const Id buffer =
        add_word_buffer(module, kFirstSlotBinding + static_cast<uint32_t>(shader.slots.size()) + i);
    const Value skipped =
        entry.driver_uniform(offsetof(DriverUniforms, feedback_word_offsets) + size_t{i} * 4, uint);
    const Id stride = module.uint_constant(program.feedback_strides[i] / 4);
    const Value start = entry.binary(spv::OpIAdd, entry.binary(spv::OpIMul, record, stride), skipped.id);
    for (const Capture& part : program.captures) {
      if (part.buffer != i) continue;
      uint32_t word = part.word;
      for (const Value& scalar : entry.scalars(entry.load(entry.pointer_to(part.id, part.path)))) {
        const Value place = entry.binary(spv::OpIAdd, start, module.uint_constant(word++));
        entry.store(entry.access(buffer, {module.uint_constant(0), place.id}), entry.bitcast(scalar, uint));
      }
    }
  }
  entry.emit_void(spv::OpBranch, {end});
  entry.label(end);
}

void write_position(EntryPoint& entry, const Shader& shader) {
  const Variable* variable = used_variable(shader.outputs, "gl_Position");
  Value position = variable ? entry.read(*variable) : entry.splat(entry.number(0), 4);
  // GL clips z to [-w, w], and Vulkan to [0, w].
  const Value sum = entry.binary(spv::OpFAdd, entry.extract(position, 2), entry.extract(position, 3).id);
  position = entry.insert(position, 2, entry.binary(spv::OpFMul, sum, entry.number(0.5F).id));
  const Id output = entry.write_built_in(spv::BuiltInPosition, position);
  if (shader.invariant_position || shader.all_invariant)
    entry.module().decorate(output, spv::DecorationInvariant);

  const Variable* size = used_variable(shader.outputs, "gl_PointSize");
  entry.write_built_in(spv::BuiltInPointSize, size ? entry.read(*size) : entry.number(1));
}

// Only as many as the shader can write, since each of them clips.
void write_clip_distances(EntryPoint& entry, const Shader& shader) {
  const Variable* variable = used_variable(shader.outputs, "gl_ClipDistance");
  if (!variable || shader.clip_distances == 0) return;
  Module& module = entry.module();
  module.require(spv::CapabilityClipDistance);
  const std::vector<Value> distances = entry.scalars(entry.read(*variable));
  std::span<const Value> rest = distances;
  const Id type = module.define_distinct(spv::OpTypeArray,
                                         {entry.floats(1), module.uint_constant(shader.clip_distances)});
  entry.write_built_in(spv::BuiltInClipDistance, entry.assemble(type, rest));
}

Binary vertex_code(const Program& program, const std::vector<Varying>& varyings, bool capturing) {
  const Shader& shader = *program.request.shader(Stage::vertex);
  return with_entry_point(shader, [&](EntryPoint& entry) {
    const Id integer = entry.module().int_type();
    const Variable* vertex_id = used_variable(shader.inputs, "gl_VertexID");
    const Variable* instance_id = used_variable(shader.inputs, "gl_InstanceID");
    Value vertex;
    Value instance;
    if (vertex_id || capturing) {
      const Value bias = entry.driver_uniform(offsetof(DriverUniforms, vertex_id_bias), integer);
      vertex = entry.binary(spv::OpIAdd, entry.read_built_in(spv::BuiltInVertexIndex, integer), bias.id);
    }
    if (instance_id || capturing) instance = entry.read_built_in(spv::BuiltInInstanceIndex, integer);
    if (vertex_id) entry.write(*vertex_id, vertex);
    if (instance_id) entry.write(*instance_id, instance);
    if (const Variable* size = used_variable(shader.outputs, "gl_PointSize"))
      entry.write(*size, entry.number(1));
    read_attributes(entry, shader, program);

    entry.call_main();
    write_position(entry, shader);
    write_clip_distances(entry, shader);
    write_varyings(entry, shader, varyings);
    if (capturing) capture(entry, shader, program, vertex, instance);
  });
}

void read_fragment_built_ins(EntryPoint& entry, const Shader& shader) {
  const auto with_y = [&](Value vector, Value y, Value addend) {
    const Value scaled =
        entry.binary(spv::OpFMul, y, entry.float_uniform(offsetof(DriverUniforms, y_scale)).id);
    return entry.insert(vector, 1, entry.binary(spv::OpFAdd, scaled, addend.id));
  };
  if (const Variable* variable = used_variable(shader.inputs, "gl_FragCoord")) {
    const Value coord = entry.read_built_in(spv::BuiltInFragCoord, entry.floats(4));
    const Value offset = entry.float_uniform(offsetof(DriverUniforms, y_offset));
    entry.write(*variable, with_y(coord, entry.extract(coord, 1), offset));
  }
  // In GL, t grows as window y falls (ES 3.1 §13.3.1). In Vulkan, it grows with FragCoord.y.
  if (const Variable* variable = used_variable(shader.inputs, "gl_PointCoord")) {
    const Value coord = entry.read_built_in(spv::BuiltInPointCoord, entry.floats(2));
    const Value half = entry.number(0.5F);
    entry.write(*variable, with_y(coord, entry.binary(spv::OpFSub, half, entry.extract(coord, 1).id), half));
  }
  if (const Variable* variable = used_variable(shader.inputs, "gl_FrontFacing")) {
    entry.write(*variable, entry.read_built_in(spv::BuiltInFrontFacing, entry.module().bool_type()));
  }
}

// Attachments get four components, whatever the shader declares.
void write_color(EntryPoint& entry, uint32_t location, Value color) {
  Module& module = entry.module();
  std::vector<Value> scalars = entry.scalars(color);
  const Id scalar = scalars[0].type;
  const Id one =
      scalar == module.float_type() ? module.float_constant(1) : module.define(spv::OpConstant, scalar, {1});
  while (scalars.size() < 4)
    scalars.push_back({scalars.size() == 3 ? one : module.null_constant(scalar), scalar});
  const Id type = module.vector_type(scalar, 4);
  entry.store(entry.add(spv::StorageClassOutput, type, spv::DecorationLocation, location),
              entry.construct(type, scalars));
}

// GL clamps the depth that a shader writes (ES 3.1 §14.2.3).
void write_depth(EntryPoint& entry, Value depth) {
  const Words operands{depth.id, entry.number(0).id, entry.number(1).id};
  entry.write_built_in(spv::BuiltInFragDepth, entry.extended(GLSLstd450FClamp, depth.type, operands));
  entry.module().execution_modes[spv::ExecutionModeDepthReplacing] = {};
}

void write_fragment_output(EntryPoint& entry, const Variable& output, uint32_t color_mask) {
  const Value value = entry.read(output);
  if (output.name.starts_with("gl_FragDepth")) return write_depth(entry, value);
  const uint32_t first = output.location.value_or(0);
  for (const uint32_t location : SetBits(color_mask)) {
    if (output.name != "gl_FragColor" && (location < first || location - first >= output.elements()))
      continue;
    write_color(entry, location, output.dimensions.empty() ? value : entry.extract(value, location - first));
  }
}

Binary fragment_code(const Program& program, const std::vector<Varying>& varyings) {
  const Shader& shader = *program.request.shader(Stage::fragment);
  return with_entry_point(shader, [&](EntryPoint& entry) {
    read_fragment_built_ins(entry, shader);
    read_varyings(entry, varyings);
    entry.call_main();
    for (const Variable& output : shader.outputs) {
      if (output.used) write_fragment_output(entry, output, program.colors.mask);
    }
  });
}

}  // namespace

Code make_graphics_code(const Program& vertex, const Program& fragment,
                        const std::vector<Varying>& varyings) {
  Code code{{vertex_code(vertex, varyings, false), {}, {}, {}, fragment_code(fragment, varyings)}};
  if (!vertex.captures.empty()) code.capturing_spirv = vertex_code(vertex, varyings, true);
  return code;
}

Code make_compute_code(const Shader& shader) {
  return {{Binary(), {}, {}, {}, {}, with_entry_point(shader, [](EntryPoint& entry) { entry.call_main(); })}};
}

}  // namespace paneless::shader
