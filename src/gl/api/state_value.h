#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <type_traits>
#include <vector>

#include "gl/api/enum_table.h"

namespace paneless::gl {

// The answer to a query, before it is converted to the type that the caller asked for (ES 3.1 §2.2.2).
class StateValue {
 public:
  using Exact = long double;  // Holds both a double and a 64-bit integer.

  template <class Number>
  requires std::is_arithmetic_v<Number> StateValue(Number number) : StateValue(std::array{number}) {}
  template <class Number, size_t count>
  StateValue(const std::array<Number, count>& numbers) {
    if constexpr (count <= kMostShort && sizeof(Number) <= 4) {
      for (const auto number : numbers) short_[short_count_++] = number;
      fits_integers_ = std::is_integral_v<Number> && std::ranges::all_of(numbers, [](auto number) {
                         return static_cast<double>(number) <= INT32_MAX;
                       });
    } else {
      long_.assign(numbers.begin(), numbers.end());
    }
  }
  template <class Number>
  StateValue(const std::vector<Number>& numbers) : long_(numbers.begin(), numbers.end()) {}

  StateValue(Symbol symbol) : StateValue(symbol.name) { is_symbolic_ = true; }
  StateValue(const std::vector<Symbol>& symbols)
      : long_(symbols.begin(), symbols.end()), is_symbolic_(true) {}

  // A colour or a depth: as an integer, 1.0 is the largest one.
  static StateValue normalized(StateValue value) {
    value.normalized_ = true;
    value.fits_integers_ = false;
    return value;
  }

  size_t size() const { return short_count_ + long_.size(); }
  // For GLboolean, GLint, GLuint, GLint64, GLuint64, GLfloat and GLdouble. Does nothing if `out` is null.
  template <class Number>
  void write_to(Number* out) const;
  // ES 1.1 §6.1.2
  void write_fixed_to(GLfixed* out) const;

 private:
  static constexpr size_t kMostShort = 4;

  // One of the two is empty. Most answers are short, and need neither the heap nor more than a double.
  std::array<double, kMostShort> short_{};
  std::vector<Exact> long_;
  uint8_t short_count_ = 0;
  bool fits_integers_ = false;  // As GLint has them, with no rounding.
  bool normalized_ = false;
  bool is_symbolic_ = false;
};

}  // namespace paneless::gl
