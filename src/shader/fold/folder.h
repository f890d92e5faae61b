// The constant evaluator (GLSL ES 3.10 §4.3.3). It computes in the types of run time, and rounds as often.
#pragma once

#include <map>

#include "shader/tree/pool.h"
#include "shader/tree/tree.h"

namespace paneless::shader::glsl {

class Folder {
 public:
  explicit Folder(Pool& pool) : pool_(pool) {}

  // The value of an expression whose operands are constants, or null if its kind is never constant.
  const Constant* fold(const Expression& expression);
  const Constant* constant(std::span<const Component> components);
  bool equal(const Type& type, const Constant& a, const Constant& b);

 private:
  const Constant* select_part(const Expression& whole, size_t position);
  const Constant* construct(const Expression& expression);
  const Constant* operate(const Expression& expression);

  Pool& pool_;
  // Shared parts would otherwise be compared over and over.
  std::map<std::pair<const Constant*, const Constant*>, bool> compared_;
};

}  // namespace paneless::shader::glsl
