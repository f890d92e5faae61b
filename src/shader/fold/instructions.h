// What SPIR-V's instructions give for constants. Where that is undefined, any value will do, but no trap.
#pragma once

#include "shader/tree/tree.h"

namespace paneless::shader::glsl {

// The components of a scalar, a vector or a matrix.
class Components {
 public:
  void push_back(Component component) { storage_.at(count_++) = component; }
  std::span<const Component> all() const { return {storage_.data(), count_}; }

 private:
  std::array<Component, 16> storage_;
  size_t count_ = 0;
};

Component convert(Component value, Scalar from, Scalar to);
// One component of a componentwise operation. `scalar` is that of the first operand.
Component fold_componentwise(const Operation& operation, Scalar scalar,
                             const std::array<Component, 3>& operands);
Components fold_whole(const Expression& expression);

}  // namespace paneless::shader::glsl
