// Constructors (GLSL ES 3.10 §5.4).
#include "shader/check/expressions.h"
#include "shader/check/types.h"

namespace paneless::shader::glsl {
namespace {

void check_components(Context& context, const Token& at, const Type& type, Nodes arguments) {
  uint64_t given = 0;
  for (const Node argument : arguments) {
    check_readable(at, argument);
    if (!argument->type.is_basic()) fail_at(at, "'{}' cannot be constructed from '{}'", type, argument->type);
    if (given >= type.components())
      fail_at(at, "the constructor of '{}' has more arguments than it uses", type);
    if (type.is_matrix() && argument->type.is_matrix()) {
      if (arguments.size() == 1) return context.require(feature::matrix_from_matrix, at);
      fail_at(at, "a matrix that constructs a matrix must be the only argument");
    }
    given += argument->type.components();
  }
  if (given != 1 && given < type.components())
    fail_at(at, "'{}' needs {} components, and is given {}", type, type.components(), given);
}

void check_parts(Context& context, const Token& at, const Type& type, std::vector<Node>& arguments) {
  const size_t count = type.array ? type.length() : type.structure->members.size();
  if (arguments.size() != count)
    fail_at(at, "the constructor of '{}' takes {} arguments, not {}", type, count, arguments.size());
  for (size_t i = 0; i < count; ++i) {
    const Type part = type.array ? type.element() : type.structure->members[i].type;
    check_readable(at, arguments[i]);
    if (arguments[i]->type != part)
      arguments[i] = convert_to(context, at, arguments[i], part, sentence("argument {}", i + 1));
  }
}

}  // namespace

Node check_constructor(Context& context, const Token& at, Type type, std::vector<Node> arguments) {
  if (type.is_void() || type.has_opaque()) fail_at(at, "a value of type '{}' cannot be constructed", type);
  if (arguments.empty()) fail_at(at, "the constructor of '{}' has no arguments", type);
  if (type.array) {
    context.require(feature::arrays_as_values, at);
    const ArraySize given{static_cast<uint32_t>(arguments.size()), arguments[0]->type.array};
    type = with_sizes_from(context, type, &given);
    check_size(at, type);
  }

  Expression result{Expression::Kind::construct, type};
  if (type.is_basic()) {
    check_components(context, at, type, arguments);
  } else {
    check_parts(context, at, type, arguments);
  }
  if (!type.structure) result.precision = highest_precision(arguments);
  return make_node(context, at, result, arguments);
}

// GLSL 4.60 §4.1.11
Type initialized_part(const Token& at, const Type& type, size_t position) {
  if (!type.array && !type.structure && !type.is_vector() && !type.is_matrix())
    fail_at(at, "'{}' cannot be initialized by a list", type);
  const size_t count = type.is_structure() ? type.structure->members.size() : type.length();
  if (count != ArraySize::kOpen && position >= count)
    fail_at(at, "'{}' takes {} initializers, and is given more", type, count);
  return type.is_structure() ? type.structure->members[position].type : type.element();
}

Node check_initializer_list(Context& context, const Token& at, Type type, std::vector<Node> parts) {
  if (type.is_basic()) {
    if (parts.size() != type.length())
      fail_at(at, "'{}' takes {} initializers, not {}", type, type.length(), parts.size());
    for (Node& part : parts) part = convert_to(context, at, part, type.element(), "an initializer");
  }
  return check_constructor(context, at, type, std::move(parts));
}

}  // namespace paneless::shader::glsl
