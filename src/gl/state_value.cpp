#include "gl/state_value.h"
#include "gl/fixed_point.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace paneless::gl {

template <class Number>
void StateValue::write_to(Number* out) const {
  if (!out) return;
  for (Exact number : numbers_) {
    if constexpr (std::is_same_v<Number, GLboolean>) {
      *out++ = number != 0;
    } else if constexpr (std::is_floating_point_v<Number>) {
      *out++ = static_cast<Number>(number);
    } else {
      using Range = std::numeric_limits<Number>;
      if (normalized_) number = std::clamp<Exact>(number, -1, 1) * INT32_MAX;
      *out++ = std::isnan(number)
                   ? 0
                   : static_cast<Number>(std::clamp<Exact>(std::round(number), Range::min(), Range::max()));
    }
  }
}

void StateValue::write_fixed_to(GLfixed* out) const {
  StateValue scaled(numbers_);
  for (Exact& number : scaled.numbers_) number *= is_symbolic_ ? 1 : kFixedOne;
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
