// The operators (GLSL ES 3.10 §5.1), and the conversions that their operands and arguments undergo.
#pragma once

#include "shader/language/operation.h"
#include "shader/language/type.h"

namespace paneless::shader::glsl {

struct Operator {
  // Which rule gives the type of the result.
  enum class Rule : uint8_t { arithmetic, product, shift, relation, equality, logic };

  std::string_view name;
  int precedence;
  Rule rule;
  std::array<spv::Op, 4> ops;  // For bool, int, uint and reals. OpNop where it is not defined.

  spv::Op op_for(Scalar scalar) const { return ops[static_cast<size_t>(narrowed(scalar))]; }
  bool is_for_integers() const {
    return op_for(Scalar::int32) != spv::OpNop && op_for(Scalar::float32) == spv::OpNop;
  }
};

const Operator* find_binary_operator(std::string_view text);
const Operator* find_unary_operator(std::string_view text);
// Of `+=`, the operator `+`.
const Operator* find_compound_assignment(std::string_view text);

bool converts_implicitly(const Language& language, Scalar from, Scalar to);
// Also true if they are the same.
bool converts_implicitly(const Language& language, const Type& from, const Type& to);

}  // namespace paneless::shader::glsl
