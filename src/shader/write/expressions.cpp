#include "shader/write/expressions.h"

#include "shader/source/log.h"
#include "shader/write/aggregates.h"
#include "shader/write/operations.h"

namespace paneless::shader::glsl {
namespace {

using Kind = Expression::Kind;

bool is_in_memory(const Expression& node) {
  return node.has_computed_index || (node.variable && !is_value(*node.variable));
}

// A buffer lays a value out in its own way, and the lowering converts a whole one element by element.
bool is_in_buffer(const Place& place) {
  return place.storage == spv::StorageClassUniform || place.storage == spv::StorageClassUniformConstant;
}

bool is_assignment(const Expression& node) {
  return node.kind == Kind::assign || node.kind == Kind::initialize;
}

void clear(Code& code, const Place& place) {
  code.write(place, {code.module().null_constant(place.type), place.type});
}

// Whether to evaluate it in vain rather than to branch around it.
bool is_cheap(const Expression& node) {
  constexpr uint32_t kMaxDepth = 2;
  if (node.has_effects || node.depth > kMaxDepth || node.operation.form == Operation::Form::texture ||
      is_long(node.type))
    return false;
  return std::ranges::all_of(node.operands, [](const Expression* operand) { return is_cheap(*operand); });
}

}  // namespace

Value ExpressionWriter::value(const Expression& node) {
  switch (node.kind) {
    case Kind::constant: return definitions_.constant(node.type, *node.constant);
    case Kind::variable:
    case Kind::index:
    case Kind::member:
    case Kind::swizzle: return is_in_memory(node) ? read(place(node), node) : part(node);
    case Kind::open_length: return open_length(node);
    case Kind::construct:
    case Kind::operation:
      if (node.operation.form == Operation::Form::interpolation) return interpolate(node, node.operand(0));
      return node.operation.form == Operation::Form::pair ? pair(node) : compute(node);
    case Kind::equal: return compare(node);
    case Kind::not_equal: return code_.emit(spv::OpLogicalNot, code_.type(kBool), {compare(node).id});
    case Kind::logical_and:
    case Kind::logical_or: return logical(node);
    case Kind::select: return select(node);
    case Kind::sequence: run(node.operand(0)); return value(node.operand(1));
    case Kind::declare:
      if (starts_as_zero(node.operand(0).type)) clear(code_, place(node.operand(0)));
      break;
    case Kind::initialize:
    case Kind::assign: return is_long(node.type) ? read(assign_long(node), node) : assign(node);
    case Kind::update:
    case Kind::post_update: return update(node);
    case Kind::call: return call(node);
  }
  return {};
}

void ExpressionWriter::run(const Expression& node) {
  if (node.kind == Kind::sequence) {
    for (const Expression* operand : node.operands) run(*operand);
  } else if (node.kind == Kind::select) {
    select_into(nullptr, node);
  } else if (is_in_memory(node) || (is_assignment(node) && is_long(node.type))) {
    place(node);
  } else {
    value(node);
  }
}

Place ExpressionWriter::place(const Expression& node) {
  switch (node.kind) {
    case Kind::constant: return definitions_.table(node.type, *node.constant);
    case Kind::variable: return is_value(*node.variable) ? copy_of(node) : place_of(*node.variable);
    case Kind::index: {
      Place base = place(node.operand(0));
      return code_.element(std::move(base), value(node.operand(1)).id);
    }
    case Kind::member: return code_.element(place(node.operand(0)), definitions_.index(node.member));
    case Kind::swizzle: return code_.components(place(node.operand(0)), node.swizzle);
    default: return is_assignment(node) && is_long(node.type) ? assign_long(node) : copy_of(node);
  }
}

Place ExpressionWriter::place_of(const Variable& variable) {
  Place& place = definitions_.place_of(variable);
  if (place.variable != 0) return place;
  if (variable.type.components() > kMaxVariableComponents)
    fail_at(*variable.declaration, "'{}' has more than {} components, which only a block can", variable.name,
            kMaxVariableComponents);
  if (variable.storage == Storage::global) {
    definitions_.add_global(variable);
  } else {
    place = code_.add_variable(variable.type, variable.precision);
  }
  return place;
}

Place ExpressionWriter::copy_of(const Expression& node) {
  Place copy = code_.add_variable(node.type, node.precision);
  store(copy, node);
  return copy;
}

void ExpressionWriter::store(const Place& to, const Expression& node) {
  if (node.kind == Kind::select && !node.type.is_basic()) return select_into(&to, node);
  const bool between_places = is_in_buffer(to) || is_in_memory(node) || is_assignment(node);
  if (is_long(node.type) && between_places) return copy(code_, node.type, to, place(node));
  code_.write(to, value(node));
}

Value ExpressionWriter::read(const Place& from, const Expression& node) {
  if (!is_in_buffer(from) || !is_long(node.type)) return code_.read(from);
  const Place local = code_.add_variable(node.type, node.precision);
  copy(code_, node.type, local, from);
  return code_.read(local);
}

void ExpressionWriter::store_converted(const Place& to, const Type& to_type, Value value,
                                       const Type& from_type) {
  code_.write(to, convert(code_, value, from_type, to_type.scalar));
}

// Of a value that is in no variable.
Value ExpressionWriter::part(const Expression& node) {
  if (node.kind == Kind::variable) {
    const Place& known = definitions_.place_of(*node.variable);
    return {known.variable, known.type};
  }
  const Value whole = value(node.operand(0));
  if (node.kind == Kind::member) return code_.extract(whole, node.member);
  if (node.kind == Kind::swizzle) return code_.shuffle(whole, node.swizzle);
  const Expression& index = node.operand(1);
  if (index.constant) return code_.extract(whole, static_cast<uint32_t>(index.integer()));
  return code_.emit(spv::OpVectorExtractDynamic, code_.type(node.type),
                    {whole.id, code_.bounded(value(index).id, whole.type)});
}

Value ExpressionWriter::compute(const Expression& node) {
  std::vector<Value> operands;
  operands.reserve(node.operands.size());
  for (const Expression* operand : node.operands)
    operands.push_back(operands.empty() && works_in_place(node.operation) ? code_.pointer(place(*operand))
                                                                          : value(*operand));
  const size_t start = code_.position();
  const Value result = node.kind == Kind::construct ? write_constructor(code_, node, operands)
                                                    : write_operation(code_, node, operands);
  // A sampler's precision is that of the texel, and not of the coordinates.
  code_.set_precision(node.operation.form == Operation::Form::texture ? code_.position() - 1 : start,
                      node.precision);
  return result;
}

// The first `out` argument gets the second value. The result, or the second `out` argument, gets the first.
Value ExpressionWriter::pair(const Expression& node) {
  const size_t inputs = node.operands.size() - (node.type.is_void() ? 2 : 1);
  std::vector<Value> operands;
  std::vector<Place> outputs;
  for (const Expression* operand : node.operands.first(inputs)) operands.push_back(value(*operand));
  for (const Expression* operand : node.operands.subspan(inputs)) outputs.push_back(place(*operand));

  const Value both = write_operation(code_, node, operands);
  const Type& first = node.operand(0).type;
  const Type second = node.operation.detail == GLSLstd450FrexpStruct ? first.with(Scalar::int32) : first;
  for (uint32_t i = 0; i < outputs.size(); ++i)
    store_converted(outputs[i], node.operand(inputs + i).type, code_.extract(both, 1 - i), second);
  return code_.extract(both, 0);
}

// The instruction takes a whole vector, so components are selected from its result.
Value ExpressionWriter::interpolate(const Expression& node, const Expression& input) {
  if (input.kind == Kind::swizzle) return code_.shuffle(interpolate(node, input.operand(0)), input.swizzle);
  if (input.kind == Kind::index && input.operand(0).type.is_vector()) {
    const Value whole = interpolate(node, input.operand(0));
    return code_.emit(spv::OpVectorExtractDynamic, code_.type(input.type),
                      {whole.id, value(input.operand(1)).id});
  }
  code_.module().require(spv::CapabilityInterpolationFunction);
  Words operands{code_.pointer(place(input)).id};
  if (node.operands.size() > 1) operands.push_back(value(node.operand(1)).id);
  return code_.extended(node.operation.detail, code_.type(input.type), std::move(operands));
}

Value ExpressionWriter::compare(const Expression& node) {
  const Expression& left = node.operand(0);
  const Expression& right = node.operand(1);
  if (is_long(left.type)) {
    const Place first = right.has_effects ? copy_of(left) : place(left);
    return are_equal(code_, left.type, first, place(right));
  }
  const Value first = value(left);
  return are_equal(code_, left.type, first, value(right));
}

Value ExpressionWriter::logical(const Expression& node) {
  const Value left = value(node.operand(0));
  if (is_cheap(node.operand(1))) return code_.binary(node.operation.op, left, value(node.operand(1)).id);

  const Id decided = code_.block();
  const Id undecided = code_.new_label();
  const Id merge = code_.new_label();
  const bool is_and = node.kind == Kind::logical_and;
  code_.branch(left, is_and ? undecided : merge, is_and ? merge : undecided, merge);
  code_.start_block(undecided);
  const Value right = value(node.operand(1));
  Words sources{left.id, decided, right.id, code_.block()};
  code_.jump(merge);
  code_.start_block(merge);
  return code_.emit(spv::OpPhi, left.type, std::move(sources));
}

Value ExpressionWriter::select(const Expression& node) {
  if ((node.type.is_scalar() || node.type.is_vector()) && is_cheap(node.operand(1)) &&
      is_cheap(node.operand(2))) {
    const Value condition = code_.splat(value(node.operand(0)), node.type.rows);
    return code_.emit(spv::OpSelect, code_.type(node.type),
                      {condition.id, value(node.operand(1)).id, value(node.operand(2)).id});
  }
  const Place result = code_.add_variable(node.type, node.precision);
  select_into(&result, node);
  return code_.read(result);
}

void ExpressionWriter::select_into(const Place* result, const Expression& node) {
  const Value condition = value(node.operand(0));
  const std::array labels{code_.new_label(), code_.new_label()};
  const Id merge = code_.new_label();
  code_.branch(condition, labels[0], labels[1], merge);
  for (size_t i = 0; i < labels.size(); ++i) {
    code_.start_block(labels[i]);
    if (result) {
      store(*result, node.operand(i + 1));
    } else {
      run(node.operand(i + 1));
    }
    code_.jump(merge);
  }
  code_.start_block(merge);
}

Value ExpressionWriter::open_length(const Expression& node) {
  const Expression& array = node.operand(0);
  if (!array.type.array->ends_buffer) return definitions_.scalar(Scalar::int32, array.type.length());
  const Value block = code_.pointer(place(array.operand(0)));
  return code_.bitcast(code_.emit(spv::OpArrayLength, code_.type(kUint), {block.id, array.member}),
                       code_.type(kInt));
}

Place ExpressionWriter::assign_long(const Expression& node) {
  Place to = place(node.operand(0));
  store(to, node.operand(1));
  return to;
}

Value ExpressionWriter::assign(const Expression& node) {
  const Expression& target = node.operand(0);
  if (is_value(*target.variable)) {
    const Value first = value(node.operand(1));
    definitions_.place_of(*target.variable) = {.variable = first.id, .type = first.type};
    return first;
  }
  const Place to = place(target);
  const Value assigned = value(node.operand(1));
  code_.write(to, assigned);
  return assigned;
}

Value ExpressionWriter::update(const Expression& node) {
  const Place target = place(node.operand(0));
  const Value right = value(node.operand(1));
  const Value before = code_.read(target);
  const size_t start = code_.position();
  const Value after = write_operation(code_, node, std::array{before, right});
  code_.set_precision(start, node.precision);
  code_.write(target, after);
  return node.kind == Kind::post_update ? before : after;
}

// GLSL ES 3.10 §6.1.1
Value ExpressionWriter::call(const Expression& node) {
  struct Output {
    size_t position;
    Place parameter;
    Place argument;
  };
  const Function& function = *node.function;
  std::vector<Output> outputs;
  Words operands{definitions_.function(function)};
  for (size_t i = 0; i < node.operands.size(); ++i) {
    const Parameter& parameter = function.parameters[i];
    const Expression& argument = node.operand(i);
    if (is_passed_by_value(parameter)) {
      operands.push_back(value(argument).id);
    } else if (parameter.passing == Passing::in) {
      operands.push_back(code_.pointer(parameter.type.has_opaque() ? place(argument) : copy_of(argument)).id);
    } else {
      Output output{i, code_.add_variable(parameter.type, function.variables[i]->precision), place(argument)};
      if (parameter.passing == Passing::inout) copy(code_, parameter.type, output.parameter, output.argument);
      if (parameter.passing == Passing::out && starts_as_zero(parameter.type)) clear(code_, output.parameter);
      operands.push_back(output.parameter.variable);
      outputs.push_back(std::move(output));
    }
  }

  const Value result = code_.emit(spv::OpFunctionCall, code_.type(node.type), std::move(operands));
  for (const auto& [position, parameter, argument] : outputs) {
    const Type& type = function.parameters[position].type;
    if (type.is_basic()) {
      store_converted(argument, node.operand(position).type, code_.read(parameter), type);
    } else {
      copy(code_, type, argument, parameter);
    }
  }
  return result;
}

}  // namespace paneless::shader::glsl
