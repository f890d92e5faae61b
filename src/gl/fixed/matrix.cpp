#include "gl/fixed/matrix.h"

#include <cmath>
#include <numbers>

namespace paneless::gl {
namespace {

using Exact = std::array<double, 3>;

// A column without one of its rows.
Exact without_row(const Vec4& column, size_t row) {
  return {column[row > 0 ? 0 : 1], column[row > 1 ? 1 : 2], column[row > 2 ? 2 : 3]};
}

Exact cross(const Exact& a, const Exact& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

double dot(const Exact& a, const Exact& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

double cofactor(const Matrix& matrix, size_t column, size_t row) {
  const auto other = [&](size_t i) { return without_row(matrix.columns[i + (i >= column)], row); };
  return ((column + row) % 2 ? -1 : 1) * dot(other(0), cross(other(1), other(2)));
}

double determinant_of(const Matrix& matrix) {
  double sum = 0;
  for (size_t row = 0; row < 4; ++row) sum += matrix.columns[0][row] * cofactor(matrix, 0, row);
  return sum;
}

double reciprocal(double determinant) {
  return determinant != 0 ? 1 / determinant : 1;
}

}  // namespace

Matrix Matrix::translation(Vec3 offset) {
  Matrix matrix;
  matrix.columns[3] = {offset[0], offset[1], offset[2], 1};
  return matrix;
}

Matrix Matrix::scaling(Vec3 factors) {
  Matrix matrix;
  for (size_t i = 0; i < 3; ++i) matrix.columns[i][i] = factors[i];
  return matrix;
}

// R = u uᵀ + cos θ (I - u uᵀ) + sin θ S
Matrix Matrix::rotation(float degrees, Vec3 axis) {
  const Vec4 u = normalized({axis[0], axis[1], axis[2]});
  if (u == Vec4{}) return {};
  const double angle = degrees * std::numbers::pi / 180;
  const double cosine = std::cos(angle);
  const double sine = std::sin(angle);
  const Vec3 skew[] = {{0, u[2], -u[1]}, {-u[2], 0, u[0]}, {u[1], -u[0], 0}};
  Matrix matrix;
  for (size_t column = 0; column < 3; ++column) {
    for (size_t row = 0; row < 3; ++row) {
      const double along = double{u[column]} * u[row];
      matrix.columns[column][row] =
          static_cast<float>(along + cosine * ((row == column) - along) + sine * skew[column][row]);
    }
  }
  return matrix;
}

Matrix Matrix::orthographic(Vec3 least, Vec3 greatest) {
  Matrix matrix;
  for (size_t i = 0; i < 3; ++i) {
    const float size = greatest[i] - least[i];
    matrix.columns[i][i] = (i == 2 ? -2.0F : 2.0F) / size;
    matrix.columns[3][i] = -(greatest[i] + least[i]) / size;
  }
  return matrix;
}

Matrix Matrix::frustum(Vec3 least, Vec3 greatest) {
  const auto [left, bottom, near] = least;
  const auto [right, top, far] = greatest;
  return {
      {{{2 * near / (right - left), 0, 0, 0},
        {0, 2 * near / (top - bottom), 0, 0},
        {(right + left) / (right - left), (top + bottom) / (top - bottom), -(far + near) / (far - near), -1},
        {0, 0, -2 * far * near / (far - near), 0}}}};
}

Vec4 operator*(const Matrix& matrix, const Vec4& vector) {
  Vec4 product{};
  for (size_t column = 0; column < 4; ++column) {
    for (size_t row = 0; row < 4; ++row) product[row] += matrix.columns[column][row] * vector[column];
  }
  return product;
}

Matrix operator*(const Matrix& left, const Matrix& right) {
  const auto& [a, b, c, d] = right.columns;
  return {{left * a, left * b, left * c, left * d}};
}

Matrix transposed(const Matrix& matrix) {
  Matrix result;
  for (size_t column = 0; column < 4; ++column) {
    for (size_t row = 0; row < 4; ++row) result.columns[column][row] = matrix.columns[row][column];
  }
  return result;
}

Matrix inverse(const Matrix& matrix) {
  const double scale = reciprocal(determinant_of(matrix));
  Matrix result;
  for (size_t i = 0; i < 4; ++i) {
    for (size_t k = 0; k < 4; ++k) result.columns[i][k] = static_cast<float>(cofactor(matrix, k, i) * scale);
  }
  return result;
}

Vec4 transform_plane(const Matrix& matrix, const Vec4& plane) {
  const double determinant = determinant_of(matrix);
  Vec4 result{};
  for (size_t row = 0; row < 4; ++row) {
    double sum = 0;
    for (size_t column = 0; column < 4; ++column) sum += plane[column] * cofactor(matrix, column, row);
    result[row] = static_cast<float>(sum * reciprocal(determinant));
  }
  return result;
}

Matrix normal_matrix(const Matrix& matrix) {
  const auto column = [&](size_t i) { return without_row(matrix.columns[i % 3], 3); };
  const double scale = reciprocal(dot(column(0), cross(column(1), column(2))));
  Matrix result;
  for (size_t i = 0; i < 3; ++i) {
    const Exact cofactors = cross(column(i + 1), column(i + 2));
    for (size_t row = 0; row < 3; ++row) result.columns[i][row] = static_cast<float>(cofactors[row] * scale);
  }
  return result;
}

float normal_scale(const Matrix& normal_matrix) {
  const float size = length(transposed(normal_matrix).columns[2]);
  return size > 0 ? 1 / size : 1;
}

float length(const Vec4& direction) {
  return std::hypot(direction[0], direction[1], direction[2]);
}

Vec4 normalized(const Vec4& direction) {
  const float size = length(direction);
  return size > 0 ? Vec4{direction[0] / size, direction[1] / size, direction[2] / size} : Vec4{};
}

}  // namespace paneless::gl
