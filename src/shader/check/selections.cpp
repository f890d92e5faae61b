// Selecting a part of a value: an element, a member or components (GLSL ES 3.10 §5.5 to §5.7).
#include "shader/check/expressions.h"

namespace paneless::shader::glsl {
namespace {

using Kind = Expression::Kind;

Expression part_of(Node base, Kind kind, const Type& type) {
  return {.kind = kind,
          .type = type,
          .precision = base->precision,
          .variable = base->variable,
          .qualifiers = base->qualifiers,
          .has_computed_index = base->has_computed_index};
}

void check_computed_index(Context& context, const Token& at, Node base) {
  const Type& type = base->type;
  if (!type.array) return;
  const Variable* variable = base->variable;
  const bool of_own_vertex = base->kind == Kind::variable && variable->storage == Storage::output &&
                             is_per_vertex(context.language.stage, *variable);
  if (type.length() == ArraySize::kOpen && !type.array->ends_buffer && !of_own_vertex)
    fail_at(at, "an array with no size can only be indexed with constants");
  if (type.is_block() && variable->storage == Storage::uniform)
    context.require(feature::computed_block_index, at);
  if (type.is_block() && variable->storage == Storage::buffer)
    context.require(feature::computed_buffer_index, at);
  if (type.base == Base::image) context.require(feature::computed_image_index, at);
  if (type.base == Base::sampler && !context.has(feature::early_sampler_index))
    context.require(feature::computed_sampler_index, at);
  if (variable && variable->storage == Storage::output && !variable->built_in &&
      context.language.stage == Stage::fragment)
    context.require(feature::computed_output_index, at);
}

Swizzle read_swizzle(const Token& name, const Type& type) {
  for (const std::string_view letters : {"xyzw", "rgba", "stpq"}) {
    if (name.text.find_first_not_of(letters) != std::string_view::npos) continue;
    Swizzle swizzle;
    if (name.text.size() > swizzle.components.size())
      fail_at(name, "'{}' selects more than four components", name.text);
    for (const char& letter : name.text) {
      const size_t component = letters.find(letter);
      if (component >= type.rows)
        fail_at(name, "'{}' has no component '{}'", type, std::string_view(&letter, 1));
      swizzle.components[swizzle.count++] = static_cast<uint8_t>(component);
    }
    return swizzle;
  }
  fail_at(name, "'{}' is not a swizzle: its letters must all be of xyzw, of rgba or of stpq", name.text);
}

}  // namespace

Node check_index(Context& context, const Token& at, Node base, Node index) {
  const Type& type = base->type;
  if (!type.array && !type.is_vector() && !type.is_matrix())
    fail_at(at, "a value of type '{}' cannot be indexed", type);
  check_readable(at, index);
  if (!index->type.is_scalar() || !index->type.is_integer())
    fail_at(at, "the index has type '{}', but must be an integer", index->type);

  Expression element = part_of(base, Kind::index, type.element());
  if (!index->constant) {
    check_computed_index(context, at, base);
    element.has_computed_index = element.has_computed_index || !type.is_vector();
  } else if (index->integer() < 0 ||
             (type.length() != ArraySize::kOpen && index->integer() >= type.length())) {
    fail_at(at, "index {} is outside of '{}'", index->integer(), type);
  } else if (type.length() == ArraySize::kOpen) {
    type.array->reached = std::max(
        type.array->reached, static_cast<uint32_t>(std::min<int64_t>(index->integer(), INT32_MAX - 1)) + 1);
  }
  return make_node(context, at, element, {base, index});
}

Node check_member(Context& context, const Token& at, Node base, uint32_t position) {
  const Member& member = base->type.structure->members[position];
  Expression part = part_of(base, Kind::member, member.type);
  part.precision = member.precision;
  part.member = position;
  part.qualifiers |= member.qualifiers;
  return make_node(context, at, part, {base});
}

Node check_field(Context& context, const Token& name, Node base) {
  const Type& type = base->type;
  if (type.is_structure()) {
    if (const auto position = type.structure->find(name.text))
      return check_member(context, name, base, *position);
  }
  if (!type.is_scalar() && !type.is_vector()) fail_at(name, "'{}' has no member '{}'", type, name.text);
  if (type.is_scalar()) context.require(feature::scalar_swizzles, name);

  const Swizzle swizzle = read_swizzle(name, type);
  if (type.is_scalar() && swizzle.count == 1) return base;
  if (type.is_scalar()) return check_constructor(context, name, basic(type.scalar, swizzle.count), {base});
  Expression part = part_of(base, Kind::swizzle, basic(type.scalar, swizzle.count));
  part.swizzle = swizzle;
  return make_node(context, name, part, {base});
}

Node check_length(Context& context, const Token& at, Node base) {
  const Type& type = base->type;
  if (!type.array && !type.is_vector() && !type.is_matrix())
    fail_at(at, "a value of type '{}' has no length()", type);
  context.require(type.array ? feature::array_length : feature::vector_length, at);
  if (type.length() == ArraySize::kOpen) {
    if (!type.array->ends_buffer &&
        (!context.has(feature::link_time_length) ||
         (base->kind == Kind::variable && is_per_vertex(context.language.stage, *base->variable))))
      fail_at(at, "the array has no size yet");
    return make_node(context, at, {Kind::open_length, kInt, Precision::high}, {base});
  }
  const Node length = make_scalar(context, Scalar::int32, type.length());
  if (!base->has_effects) return length;
  return make_node(context, at, {Kind::sequence, kInt}, {base, length});
}

}  // namespace paneless::shader::glsl
