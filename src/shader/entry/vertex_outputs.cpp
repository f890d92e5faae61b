#include "shader/entry/stages.h"

namespace paneless::shader {
namespace {

using namespace spv;

// GL clips z to [-w, w], unless it is told otherwise, and Vulkan to [0, w].
void write_position(Routine& routine, const Shader& shader) {
  const Variable* variable = used_built_in(shader.outputs, BuiltInPosition);
  const Value position = variable ? routine.read(*variable) : routine.splat(routine.number(0), 4);
  const Value z = routine.extract(position, 2);
  const Value sum = routine.binary(OpFAdd, z, routine.extract(position, 3).id);
  const Value halved = routine.binary(OpFMul, sum, routine.number(0.5F).id);
  const Value depth =
      routine.choose(routine.specialization(offsetof(Specialization, depth_is_zero_to_one)), z, halved);
  const Id output = routine.write_built_in(BuiltInPosition, routine.insert(position, 2, depth));
  // Even unasked: one program has several pipelines, and GL 4.6 §A.3 has them agree.
  routine.module().decorate(output, DecorationInvariant);
}

// Desktop GL can draw polygons as points, too.
void write_point_size(Routine& routine, const Shader& shader) {
  if (shader.stage != Stage::vertex && shader.primitives.output != PrimitiveKind::points &&
      !shader.is_desktop)
    return;
  const Variable* variable = used_built_in(shader.outputs, BuiltInPointSize);
  Value size = variable ? routine.read(*variable) : routine.number(1);
  if (shader.is_desktop) {
    const Value fixed = routine.float_uniform(offsetof(DriverUniforms, point_size));
    size = variable ? routine.choose(routine.specialization(offsetof(Specialization, fixed_point_size)),
                                     fixed, size)
                    : fixed;
  }
  routine.write_built_in(BuiltInPointSize, size);
}

// Only as many as the shader can write, since each of them clips.
void write_distances(Routine& routine, const Shader& shader, BuiltIn built_in, uint32_t count) {
  const Variable* variable = used_built_in(shader.outputs, built_in);
  if (!variable || count == 0) return;
  Module& module = routine.module();
  std::vector<Value> distances = routine.read_words(*variable);
  distances.resize(count);
  if (built_in == BuiltInClipDistance) {
    const Value enabled = routine.specialization(offsetof(Specialization, clip_distances));
    for (uint32_t i = 0; i < count; ++i) {
      const Value bit = routine.binary(OpBitwiseAnd, enabled, module.uint_constant(1U << i));
      distances[i] = routine.choose(bit, distances[i], routine.number(1));
    }
  }
  routine.write_built_in(built_in, routine.construct(module.array_type(routine.floats(1), count), distances));
}

}  // namespace

void write_vertex_built_ins(Routine& routine, const Shader& shader, const Shader* next) {
  write_position(routine, shader);
  write_point_size(routine, shader);
  write_distances(routine, shader, BuiltInClipDistance, shader.clip_distances);
  write_distances(routine, shader, BuiltInCullDistance, shader.cull_distances);

  const Id integer = routine.module().int_type();
  for (const BuiltIn built_in : {BuiltInLayer, BuiltInViewportIndex, BuiltInPrimitiveId}) {
    if (const Variable* variable = used_built_in(shader.outputs, built_in)) {
      routine.write_built_in(built_in, routine.bitcast(routine.read(*variable), integer));
    } else if (shader.stage == Stage::geometry && next && used_built_in(next->inputs, built_in)) {
      routine.write_built_in(built_in, {routine.module().null_constant(integer), integer});
    }
  }
}

// See DriverUniforms::feedback_first.
void capture_by_stores(Routine& entry, const Program& program) {
  Module& module = entry.module();
  const Id uint = module.uint_type();
  const Value vertex = read_vertex_built_in(entry, program, BuiltInVertexId);
  const Value instance = read_vertex_built_in(entry, program, BuiltInInstanceId);
  const Value first = entry.driver_uniform(offsetof(DriverUniforms, feedback_first), uint);
  const Value count = entry.driver_uniform(offsetof(DriverUniforms, feedback_count), uint);
  const Value records = entry.driver_uniform(offsetof(DriverUniforms, feedback_records), uint);
  const Value skipped = entry.driver_uniform(offsetof(DriverUniforms, feedback_skipped), uint);
  const Value index = entry.emit(OpISub, uint, {vertex.id, first.id});
  const Value record = entry.binary(
      OpISub, entry.binary(OpIAdd, entry.binary(OpIMul, count, instance.id), index.id), skipped.id);
  const Value is_whole = entry.emit(OpULessThan, module.bool_type(), {index.id, count.id});
  const Value has_room = entry.emit(OpULessThan, module.bool_type(), {record.id, records.id});
  const Value wanted = entry.binary(OpLogicalAnd, is_whole, has_room.id);
  const Id then = module.new_id();
  const Id end = module.new_id();
  entry.emit_void(OpSelectionMerge, {end, SelectionControlMaskNone});
  entry.emit_void(OpBranchConditional, {wanted.id, then, end});

  entry.label(then);
  const auto slots = static_cast<uint32_t>(program.request.shader(Stage::vertex)->slots.size());
  for (uint32_t i = 0; i < program.feedback_strides.size(); ++i) {
    const Id buffer = add_word_buffer(module, kFirstSlotBinding + slots + i);
    const Value offset =
        entry.driver_uniform(offsetof(DriverUniforms, feedback_word_offsets) + size_t{i} * 4, uint);
    const Value start{entry.advance(offset.id, record.id, program.feedback_strides[i] / 4), uint};
    for (const Capture& part : program.captures) {
      if (part.buffer != i) continue;
      const std::vector<Value> words = entry.read_words(*part.output);
      for (uint32_t k = 0; k < part.words; ++k) {
        const Value place = entry.binary(OpIAdd, start, module.uint_constant(part.offset / 4 + k));
        const Value word = entry.bitcast(words.at(part.first_word + k), uint);
        entry.store(entry.access(buffer, {module.uint_constant(0), place.id}), word);
      }
    }
  }
  entry.emit_void(OpBranch, {end});
  entry.label(end);
}

}  // namespace paneless::shader
