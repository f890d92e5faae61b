// The instructions that take vectors and matrices as a whole: geometry, linear algebra, packing, bit fields.
#include <algorithm>
#include <cmath>

#include "shader/error.h"
#include "shader/fold/instructions.h"

namespace paneless::shader::glsl {
namespace {

using namespace spv;

// A vector is a matrix of one column.
template <class Real>
struct Matrix {
  size_t rows = 1;
  size_t columns = 1;
  std::array<Real, 16> values{};

  static Matrix of(const Expression& operand) {
    return generate(operand.type.rows, operand.type.columns, [&](size_t row, size_t column) {
      return operand.constant->components[column * operand.type.rows + row].template as<Real>();
    });
  }
  template <class Rule>
  static Matrix generate(size_t rows, size_t columns, Rule rule) {
    Matrix result{rows, columns};
    for (size_t i = 0; i < rows * columns; ++i) result.values[i] = rule(i % rows, i / rows);
    return result;
  }
  static Matrix scalar(Real value) { return {1, 1, {value}}; }

  Real at(size_t row, size_t column = 0) const { return values[column * rows + row]; }
  Matrix operator*(Real factor) const {
    return generate(rows, columns, [&](size_t row, size_t column) { return at(row, column) * factor; });
  }
  Matrix operator/(Real divisor) const {
    return generate(rows, columns, [&](size_t row, size_t column) { return at(row, column) / divisor; });
  }
  Matrix operator-(const Matrix& other) const {
    return generate(rows, 1, [&](size_t row, size_t) { return at(row) - other.at(row); });
  }
  Matrix operator*(const Matrix& other) const {
    return generate(rows, other.columns, [&](size_t row, size_t column) {
      Real sum = at(row, 0) * other.at(0, column);
      for (size_t i = 1; i < columns; ++i) sum += at(row, i) * other.at(i, column);
      return sum;
    });
  }
  Matrix transposed() const {
    return generate(columns, rows, [&](size_t row, size_t column) { return at(column, row); });
  }
  Real dot(const Matrix& other) const { return (transposed() * other).at(0); }
  Real length() const { return rows == 1 ? std::abs(at(0)) : std::sqrt(dot(*this)); }

  Real cofactor(size_t struck_row, size_t struck_column) const {
    const Real rest =
        generate(rows - 1, columns - 1, [&](size_t row, size_t column) {
          return at(row < struck_row ? row : row + 1, column < struck_column ? column : column + 1);
        }).determinant();
    return (struck_row + struck_column) % 2 == 0 ? rest : -rest;
  }
  Real determinant() const {
    if (rows == 1) return at(0);
    Real sum = 0;
    for (size_t row = 0; row < rows; ++row) sum += at(row) * cofactor(row, 0);
    return sum;
  }
};

// GLSL ES 3.10 §8.5, §8.6
template <class Real>
Matrix<Real> algebra(const Expression& expression) {
  using M = Matrix<Real>;
  std::array<M, 3> operands;
  for (size_t i = 0; i < expression.operands.size(); ++i) operands.at(i) = M::of(expression.operand(i));
  const M& a = operands[0];
  const M& b = operands[1];
  const M& c = operands[2];
  switch (expression.operation.op) {
    case OpDot: return M::scalar(a.dot(b));
    case OpMatrixTimesVector:
    case OpMatrixTimesMatrix: return a * b;
    case OpVectorTimesMatrix: return a.transposed() * b;
    case OpOuterProduct: return a * b.transposed();
    case OpTranspose: return a.transposed();
    default: break;
  }
  switch (expression.operation.detail) {
    case GLSLstd450Length: return M::scalar(a.length());
    case GLSLstd450Distance: return M::scalar((a - b).length());
    case GLSLstd450Normalize: return a / a.length();
    case GLSLstd450Cross:
      return M::generate(3, 1, [&](size_t i, size_t) {
        return a.at((i + 1) % 3) * b.at((i + 2) % 3) - b.at((i + 1) % 3) * a.at((i + 2) % 3);
      });
    case GLSLstd450FaceForward: return c.dot(b) < 0 ? a : a * Real(-1);
    case GLSLstd450Reflect: return a - b * (2 * b.dot(a));
    case GLSLstd450Refract: {
      const Real eta = c.at(0);
      const Real k = 1 - eta * eta * (1 - b.dot(a) * b.dot(a));
      return k < 0 ? M{a.rows} : a * eta - b * (eta * b.dot(a) + std::sqrt(k));
    }
    case GLSLstd450Determinant: return M::scalar(a.determinant());
    case GLSLstd450MatrixInverse:
      return M::generate(a.rows, a.rows, [&](size_t row, size_t column) { return a.cofactor(column, row); }) /
             a.determinant();
    default: fail_unknown_instruction(expression.operation.detail);
  }
}

template <class Real>
Components fold_algebra(const Expression& expression) {
  const Matrix<Real> value = algebra<Real>(expression);
  Components result;
  for (size_t i = 0; i < expression.type.components(); ++i) result.push_back(value.values[i]);
  return result;
}

// IEEE 754's binary16, rounded to the nearest and to even.
uint32_t to_half(float value) {
  const uint32_t sign = std::signbit(value) ? 0x8000 : 0;
  if (std::isnan(value)) return sign | 0x7E00;
  if (std::abs(value) >= 65520) return sign | 0x7C00;
  const int exponent = std::max(std::ilogb(value), -14);
  const auto significand = static_cast<uint32_t>(std::nearbyint(std::ldexp(std::abs(value), 10 - exponent)));
  return sign | ((static_cast<uint32_t>(exponent + 14) << 10) + significand);
}

float from_half(uint32_t bits) {
  const auto exponent = static_cast<int>(bits >> 10 & 31);
  const uint32_t fraction = bits & 0x3FF;
  float magnitude =
      std::ldexp(static_cast<float>(exponent == 0 ? fraction : fraction | 0x400), std::max(exponent, 1) - 25);
  if (exponent == 31) magnitude = fraction == 0 ? INFINITY : NAN;
  return bits & 0x8000 ? -magnitude : magnitude;
}

// GLSL ES 3.10 §8.4
struct PackedFormat {
  GLSLstd450 pack;
  GLSLstd450 unpack;
  uint32_t bits;
  float least;
  float scale;  // Zero for halves.

  uint32_t mask() const { return (1U << bits) - 1; }
  uint32_t encode(float value) const {
    if (scale == 0) return to_half(value);
    const float scaled = std::fmin(std::fmax(value, least), 1.0F) * scale;
    return static_cast<uint32_t>(static_cast<int32_t>(std::nearbyint(scaled))) & mask();
  }
  float decode(uint32_t field) const {
    if (scale == 0) return from_half(field);
    const bool negative = least < 0 && field >> (bits - 1) != 0;
    return std::max(static_cast<float>(static_cast<int32_t>(negative ? field | ~mask() : field)) / scale,
                    least);
  }
};

constexpr PackedFormat kPackedFormats[] = {
    {GLSLstd450PackSnorm2x16, GLSLstd450UnpackSnorm2x16, 16, -1, 32767},
    {GLSLstd450PackUnorm2x16, GLSLstd450UnpackUnorm2x16, 16, 0, 65535},
    {GLSLstd450PackSnorm4x8, GLSLstd450UnpackSnorm4x8, 8, -1, 127},
    {GLSLstd450PackUnorm4x8, GLSLstd450UnpackUnorm4x8, 8, 0, 255},
    {GLSLstd450PackHalf2x16, GLSLstd450UnpackHalf2x16, 16, 0, 0},
};

Components repack(const PackedFormat& format, std::span<const Component> operand) {
  Components result;
  if (operand.size() == 1) {
    for (uint32_t shift = 0; shift < 32; shift += format.bits)
      result.push_back(format.decode(operand[0].as<uint32_t>() >> shift & format.mask()));
    return result;
  }
  uint32_t word = 0;
  for (uint32_t i = 0; i < operand.size(); ++i)
    word |= format.encode(operand[i].as<float>()) << (i * format.bits);
  result.push_back(word);
  return result;
}

// GLSL ES 3.10 §8.8. The last two operands are the offset and the width.
uint32_t bit_field(const Expression& expression, size_t position) {
  const size_t count = expression.operands.size();
  const int64_t offset = std::clamp<int64_t>(expression.operand(count - 2).integer(), 0, 32);
  const int64_t width = std::clamp<int64_t>(expression.operand(count - 1).integer(), 0, 32 - offset);
  const uint64_t mask = (uint64_t{1} << width) - 1;
  const uint64_t base = expression.operand(0).constant->components[position].as<uint32_t>();
  if (expression.operation.op == OpBitFieldInsert) {
    const uint64_t inserted = expression.operand(1).constant->components[position].as<uint32_t>();
    return static_cast<uint32_t>((base & ~(mask << offset)) | (inserted & mask) << offset);
  }
  const uint64_t field = base >> offset & mask;
  const bool negative = expression.operation.op == OpBitFieldSExtract && field > mask / 2;
  return static_cast<uint32_t>(negative ? field | ~mask : field);
}

}  // namespace

Components fold_whole(const Expression& expression) {
  const Operation& operation = expression.operation;
  const std::span<const Component> first = expression.operand(0).constant->components;
  for (const PackedFormat& format : kPackedFormats) {
    if (operation.detail == format.pack || operation.detail == format.unpack) return repack(format, first);
  }

  Components result;
  if (operation.op == OpAny || operation.op == OpAll) {
    const auto count = static_cast<size_t>(std::ranges::count_if(first, &Component::is_true));
    result.push_back(operation.op == OpAny ? count != 0 : count == first.size());
  } else if (operation.op == OpBitcast && first.size() == 2) {
    result.push_back(first[1].as<uint64_t>() << 32 | first[0].as<uint32_t>());
  } else if (operation.op == OpBitcast) {
    for (const int shift : {0, 32}) result.push_back(static_cast<uint32_t>(first[0].as<uint64_t>() >> shift));
  } else if (expression.type.is_integer()) {
    for (size_t i = 0; i < first.size(); ++i) result.push_back(bit_field(expression, i));
  } else {
    return expression.type.scalar == Scalar::float64 ? fold_algebra<double>(expression)
                                                     : fold_algebra<float>(expression);
  }
  return result;
}

}  // namespace paneless::shader::glsl
