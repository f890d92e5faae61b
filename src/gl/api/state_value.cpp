#include "gl/api/state_value.h"
#include "gl/api/fixed_point.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace paneless::gl {
namespace {

template <class Number, class Real>
Number converted(Real number, bool is_normalized) {
  if constexpr (std::is_same_v<Number, GLboolean>) {
    return number != 0;
  } else if constexpr (std::is_floating_point_v<Number>) {
    return static_cast<Number>(number);
  } else {
    using Range = std::numeric_limits<Number>;
    if (is_normalized) number = std::clamp<Real>(number, -1, 1) * INT32_MAX;
    if (std::isnan(number)) return 0;
    if (number >= static_cast<Real>(Range::max())) return Range::max();
    if (number <= static_cast<Real>(Range::min())) return Range::min();
    const auto whole = static_cast<Number>(number);
    return static_cast<Real>(whole) == number ? whole : static_cast<Number>(std::round(number));
  }
}

}  // namespace

template <class Number>
void StateValue::write_to(Number* out) const {
  if (!out) return;
  for (const double number : std::span(short_).first(short_count_))
    *out++ = std::is_same_v<Number, GLint> && fits_integers_ ? static_cast<Number>(number)
                                                             : converted<Number>(number, normalized_);
  for (const Exact number : long_) *out++ = converted<Number>(number, normalized_);
}

void StateValue::write_fixed_to(GLfixed* out) const {
  StateValue scaled = *this;
  scaled.normalized_ = scaled.fits_integers_ = false;
  for (double& number : scaled.short_) number *= is_symbolic_ ? 1 : kFixedOne;
  for (Exact& number : scaled.long_) number *= is_symbolic_ ? 1 : kFixedOne;
  scaled.write_to(out);
}

template void StateValue::write_to(GLboolean*) const;
template void StateValue::write_to(GLint*) const;
template void StateValue::write_to(GLuint*) const;
template void StateValue::write_to(GLint64*) const;
template void StateValue::write_to(GLuint64*) const;
template void StateValue::write_to(GLfloat*) const;
template void StateValue::write_to(GLdouble*) const;

}  // namespace paneless::gl
