#include "shader/write/aggregates.h"

#include "shader/language/operators.h"

namespace paneless::shader::glsl {
namespace {

constexpr uint64_t kMaxUnrolledComponents = 256;

Type part_type(const Type& type, uint32_t position) {
  return type.is_structure() ? type.structure->members[position].type : type.element();
}

uint32_t part_count(const Type& type) {
  return type.is_structure() ? static_cast<uint32_t>(type.structure->members.size()) : type.length();
}

// Calls `body` with the type and the index of each member, or once inside a loop over the elements.
template <class Body>
void for_each_part(Code& code, const Type& type, Body body) {
  Definitions& definitions = code.definitions;
  if (type.is_structure()) {
    for (uint32_t i = 0; i < part_count(type); ++i) body(part_type(type, i), definitions.index(i));
    return;
  }
  const Place counter = code.add_variable(kInt, Precision::high);
  const Id header = code.new_label();
  const Id inside = code.new_label();
  const Id next = code.new_label();
  const Id merge = code.new_label();
  code.write(counter, definitions.scalar(Scalar::int32, 0));
  code.jump(header);

  code.start_block(header);
  const Value index = code.read(counter);
  const Value more =
      code.emit(spv::OpSLessThan, code.type(kBool), {index.id, definitions.index(type.length())});
  code.emit_void(spv::OpLoopMerge, {merge, next, spv::LoopControlMaskNone});
  code.end_block(spv::OpBranchConditional, {more.id, inside, merge});

  code.start_block(inside);
  body(type.element(), index.id);
  code.jump(next);

  code.start_block(next);
  code.write(counter, code.binary(spv::OpIAdd, index, definitions.index(1)));
  code.jump(header);
  code.start_block(merge);
}

}  // namespace

bool is_long(const Type& type) {
  return type.has_array() && type.components() > kMaxUnrolledComponents;
}

bool starts_as_zero(const Type& type) {
  return type.components() <= kMaxUnrolledComponents;
}

void copy(Code& code, const Type& type, const Place& to, const Place& from) {
  if (!is_long(type)) return code.write(to, code.read(from));
  for_each_part(code, type, [&](const Type& part, Id index) {
    copy(code, part, code.element(to, index), code.element(from, index));
  });
}

Value are_equal(Code& code, const Type& type, Value a, Value b) {
  if (type.is_scalar() || type.is_vector()) {
    const Value each = code.emit(find_binary_operator("==")->op_for(type.scalar),
                                 code.type(type.with(Scalar::boolean)), {a.id, b.id});
    return type.is_scalar() ? each : code.emit(spv::OpAll, code.type(kBool), {each.id});
  }
  Value all;
  for (uint32_t i = 0; i < part_count(type); ++i) {
    const Value left = code.extract(a, i);
    const Value same = are_equal(code, part_type(type, i), left, code.extract(b, i));
    all = i == 0 ? same : code.binary(spv::OpLogicalAnd, all, same.id);
  }
  return all;
}

Value are_equal(Code& code, const Type& type, const Place& a, const Place& b) {
  if (!is_long(type)) {
    const Value left = code.read(a);
    return are_equal(code, type, left, code.read(b));
  }
  const Place all = code.add_variable(kBool, {});
  code.write(all, code.definitions.scalar(Scalar::boolean, true));
  for_each_part(code, type, [&](const Type& part, Id index) {
    const Value same = are_equal(code, part, code.element(a, index), code.element(b, index));
    code.write(all, code.binary(spv::OpLogicalAnd, code.read(all), same.id));
  });
  return code.read(all);
}

}  // namespace paneless::shader::glsl
