// The matrices of ES 1.1 §2.10.
#pragma once

#include <array>

namespace paneless::gl {

using Vec3 = std::array<float, 3>;
using Vec4 = std::array<float, 4>;

// The identity, unless its columns are given.
struct Matrix {
  static Matrix translation(Vec3 offset);
  static Matrix scaling(Vec3 factors);
  static Matrix rotation(float degrees, Vec3 axis);
  // From the corner at the left, the bottom and the near plane, and the opposite one.
  static Matrix orthographic(Vec3 least, Vec3 greatest);
  static Matrix frustum(Vec3 least, Vec3 greatest);

  std::array<Vec4, 4> columns{{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};
};

Vec4 operator*(const Matrix& matrix, const Vec4& vector);
Matrix operator*(const Matrix& left, const Matrix& right);

Matrix transposed(const Matrix& matrix);
// These three leave the result of a singular matrix finite, which is all that GL asks.
Matrix inverse(const Matrix& matrix);
// The plane that the transformed points of `plane` lie in.
Vec4 transform_plane(const Matrix& matrix, const Vec4& plane);
// The inverse transpose of the upper 3 x 3 part.
Matrix normal_matrix(const Matrix& matrix);
// What GL_RESCALE_NORMAL multiplies the results of such a matrix by.
float normal_scale(const Matrix& normal_matrix);

float length(const Vec4& direction);
// Leaves out w. Zero stays zero.
Vec4 normalized(const Vec4& direction);

}  // namespace paneless::gl
