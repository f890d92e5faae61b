#pragma once

#include <array>
#include <cstddef>
#include <type_traits>
#include <vector>

#include "gl/enum_table.h"

namespace paneless::gl {

// The answer to a query, before it is converted to the type that the caller asked for (ES 3.1 §2.2.2).
class StateValue {
 public:
  using Exact = long double;  // Holds both a double and a 64-bit integer.

  template <class Number>
  requires std::is_arithmetic_v<Number> StateValue(Number number) : numbers_(1, static_cast<Exact>(number)) {}
  template <class Number, size_t count>
  StateValue(const std::array<Number, count>& numbers) : numbers_(numbers.begin(), numbers.end()) {}
  template <class Number>
  StateValue(const std::vector<Number>& numbers) : numbers_(numbers.begin(), numbers.end()) {}

  StateValue(Symbol symbol) : StateValue(std::vector{symbol}) {}
  StateValue(const std::vector<Symbol>& symbols)
      : numbers_(symbols.begin(), symbols.end()), is_symbolic_(true) {}

  // A colour or a depth: as an integer, 1.0 is the largest one.
  static StateValue normalized(StateValue value) {
    value.normalized_ = true;
    return value;
  }

  size_t size() const { return numbers_.size(); }
  // For GLboolean, GLint, GLuint, GLint64, GLuint64, GLfloat and GLdouble. Does nothing if `out` is null.
  template <class Number>
  void write_to(Number* out) const;
  // ES 1.1 §6.1.2
  void write_fixed_to(GLfixed* out) const;

 private:
  std::vector<Exact> numbers_;
  bool normalized_ = false;
  bool is_symbolic_ = false;
};

}  // namespace paneless::gl
