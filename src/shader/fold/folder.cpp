#include "shader/fold/folder.h"

#include "shader/fold/instructions.h"

namespace paneless::shader::glsl {
namespace {

using Kind = Expression::Kind;

Component component_of(const Expression& operand, size_t position = 0) {
  return operand.constant->components[operand.type.is_scalar() ? 0 : position];
}

// GLSL ES 3.10 §5.4.2
Component constructed_component(const Type& type, const Expression& only, uint32_t column, uint32_t row) {
  const Type& from = only.type;
  if (from.is_scalar() && (!type.is_matrix() || column == row))
    return convert(component_of(only), from.scalar, type.scalar);
  if (from.is_matrix() && column < from.columns && row < from.rows)
    return convert(component_of(only, column * from.rows + row), from.scalar, type.scalar);
  return convert(column == row, Scalar::boolean, type.scalar);
}

}  // namespace

const Constant* Folder::constant(std::span<const Component> components) {
  return pool_.make(Constant{pool_.copy(components)});
}

const Constant* Folder::fold(const Expression& expression) {
  const auto truth = [&](bool value) { return constant(std::array{Component(value)}); };
  const Expression& first = expression.operand(0);
  switch (expression.kind) {
    case Kind::index: return select_part(first, expression.operand(1).integer());
    case Kind::member: return select_part(first, expression.member);
    case Kind::swizzle: {
      Components selected;
      for (size_t i = 0; i < expression.swizzle.count; ++i)
        selected.push_back(component_of(first, expression.swizzle.components[i]));
      return constant(selected.all());
    }
    case Kind::construct: return construct(expression);
    case Kind::operation: return operate(expression);
    case Kind::equal: return truth(equal(first.type, *first.constant, *expression.operand(1).constant));
    case Kind::not_equal: return truth(!equal(first.type, *first.constant, *expression.operand(1).constant));
    case Kind::logical_and: return expression.operand(component_of(first).is_true() ? 1 : 0).constant;
    case Kind::logical_or: return expression.operand(component_of(first).is_true() ? 0 : 1).constant;
    case Kind::select: return expression.operand(component_of(first).is_true() ? 1 : 2).constant;
    default: return nullptr;
  }
}

const Constant* Folder::select_part(const Expression& whole, size_t position) {
  if (!whole.type.is_basic()) return whole.constant->parts[position];
  const size_t size = whole.type.element().rows;
  return pool_.make(Constant{whole.constant->components.subspan(position * size, size)});
}

const Constant* Folder::construct(const Expression& expression) {
  const Type& type = expression.type;
  if (!type.is_basic()) {
    std::vector<const Constant*> parts;
    for (const Expression* operand : expression.operands) parts.push_back(operand->constant);
    return pool_.make(Constant{.parts = pool_.copy(parts)});
  }

  Components result;
  const Expression& first = expression.operand(0);
  if (expression.operands.size() == 1 &&
      (first.type.is_scalar() || (first.type.is_matrix() && type.is_matrix()))) {
    for (uint32_t column = 0; column < type.columns; ++column) {
      for (uint32_t row = 0; row < type.rows; ++row)
        result.push_back(constructed_component(type, first, column, row));
    }
    return constant(result.all());
  }
  for (const Expression* operand : expression.operands) {
    for (const Component component : operand->constant->components) {
      if (result.all().size() < type.components())
        result.push_back(convert(component, operand->type.scalar, type.scalar));
    }
  }
  return constant(result.all());
}

const Constant* Folder::operate(const Expression& expression) {
  if (expression.operation.form == Operation::Form::whole) return constant(fold_whole(expression).all());
  if (expression.operation.form > Operation::Form::trinary) return nullptr;
  Components result;
  for (size_t position = 0; position < expression.type.components(); ++position) {
    std::array<Component, 3> operands;
    for (size_t i = 0; i < expression.operands.size(); ++i)
      operands.at(i) = component_of(expression.operand(i), position);
    result.push_back(fold_componentwise(expression.operation, expression.operand(0).type.scalar, operands));
  }
  return constant(result.all());
}

bool Folder::equal(const Type& type, const Constant& a, const Constant& b) {
  if (type.is_basic()) {
    const Operation test{.op = is_real(type.scalar) ? spv::OpFOrdEqual : spv::OpIEqual};
    return std::equal(a.components.begin(), a.components.end(), b.components.begin(),
                      [&](Component x, Component y) {
                        return fold_componentwise(test, type.scalar, {x, y}).is_true();
                      });
  }
  if (const auto found = compared_.find({&a, &b}); found != compared_.end()) return found->second;
  bool same = true;
  for (size_t i = 0; same && i < a.parts.size(); ++i)
    same = equal(type.array ? type.element() : type.structure->members[i].type, *a.parts[i], *b.parts[i]);
  return compared_[{&a, &b}] = same;
}

}  // namespace paneless::shader::glsl
