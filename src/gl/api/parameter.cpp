#include "gl/api/parameter.h"

#include <cmath>

#include "gl/api/fixed_point.h"

namespace paneless::gl {
namespace {

template <class Number>
Number element(const void* values, size_t index) {
  return load_unaligned<Number>(static_cast<const std::byte*>(values) + index * sizeof(Number));
}

template <class Number, class Read>
bool assign_each(Context& gl, const Argument& argument, std::span<Number> field, Read read) {
  if (!argument.is_vector()) return gl.fail(GL_INVALID_ENUM, "the parameter takes %zu values", field.size());
  for (size_t i = 0; i < field.size(); ++i) field[i] = (argument.*read)(i);
  return true;
}

}  // namespace

GLfloat Argument::real(size_t index) const {
  if (numbers_ == Numbers::floats) return element<GLfloat>(values_, index);
  if (numbers_ == Numbers::doubles) return static_cast<GLfloat>(element<GLdouble>(values_, index));
  const auto value = element<GLint>(values_, index);
  return numbers_ == Numbers::fixed_point ? from_fixed(value) : static_cast<GLfloat>(value);
}

GLint Argument::integer(size_t index) const {
  if (numbers_ == Numbers::integers || numbers_ == Numbers::pure_integers)
    return element<GLint>(values_, index);
  const double rounded = std::round(double{real(index)});
  return std::isnan(rounded) ? 0 : static_cast<GLint>(std::clamp<double>(rounded, INT32_MIN, INT32_MAX));
}

GLenum Argument::symbol() const {
  return numbers_ <= Numbers::doubles ? integer() : element<GLenum>(values_, 0);
}

GLfloat Argument::channel(size_t index) const {
  if (numbers_ == Numbers::pure_integers) return element<GLfloat>(values_, index);
  if (numbers_ != Numbers::integers) return real(index);
  return static_cast<GLfloat>(std::max(integer(index) / double{INT32_MAX}, -1.0));
}

bool assign(Context& /*gl*/, const Argument& argument, bool& field) {
  field = argument.real() != 0;
  return true;
}

bool assign(Context& gl, const Argument& argument, GLfloat& field, Range range) {
  const GLfloat value = argument.real();
  if (value < range.least) return gl.fail(GL_INVALID_VALUE, "%g is below %g", value, range.least);
  if (value > range.greatest) return gl.fail(GL_INVALID_VALUE, "%g is above %g", value, range.greatest);
  field = value;
  return true;
}

bool assign(Context& gl, const Argument& argument, std::span<GLfloat> field) {
  return assign_each(gl, argument, field, &Argument::real);
}

bool assign(Context& gl, const Argument& argument, std::span<GLint> field) {
  return assign_each(gl, argument, field, &Argument::integer);
}

bool assign_color(Context& gl, const Argument& argument, std::array<GLfloat, 4>& field) {
  return assign_each<GLfloat>(gl, argument, field, &Argument::channel);
}

bool check_values(Context& gl, const void* values) {
  return values || gl.fail(GL_INVALID_VALUE, "the values are null");
}

}  // namespace paneless::gl
