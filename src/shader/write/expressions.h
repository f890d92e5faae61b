// Walks expressions in the order of their evaluation, which is from left to right (GLSL ES 3.10 §5.11).
#pragma once

#include "shader/write/code.h"

namespace paneless::shader::glsl {

// Whether a variable needs no memory: it is just the value that it was declared with.
inline bool is_value(const Variable& variable) {
  return variable.fixed && variable.type.is_basic();
}

// Other parameters are pointers: to a copy, or to the uniform for those that hold a sampler.
inline bool is_passed_by_value(const Parameter& parameter) {
  return parameter.passing == Passing::in && parameter.type.is_basic();
}

class ExpressionWriter {
 public:
  explicit ExpressionWriter(Code& code) : code_(code), definitions_(code.definitions) {}

  Value value(const Expression& node);
  // For its effects only.
  void run(const Expression& node);

 private:
  // Where its value is. If it is in no variable, it is put in one.
  Place place(const Expression& node);
  Place place_of(const Variable& variable);
  Place copy_of(const Expression& node);
  void store(const Place& to, const Expression& node);
  Value read(const Place& from, const Expression& node);
  void store_converted(const Place& to, const Type& to_type, Value value, const Type& from_type);

  Value part(const Expression& node);
  Value compute(const Expression& node);
  Value pair(const Expression& node);
  Value interpolate(const Expression& node, const Expression& input);
  Value compare(const Expression& node);
  Value logical(const Expression& node);
  Value select(const Expression& node);
  // `result` is null if the value is not wanted.
  void select_into(const Place* result, const Expression& node);
  Value open_length(const Expression& node);
  Place assign_long(const Expression& node);
  Value assign(const Expression& node);
  Value update(const Expression& node);
  Value call(const Expression& node);

  Code& code_;
  Definitions& definitions_;
};

}  // namespace paneless::shader::glsl
