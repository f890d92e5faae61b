// The instructions that work on each component by itself.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "shader/error.h"
#include "shader/fold/instructions.h"

namespace paneless::shader::glsl {
namespace {

using namespace spv;
using Operands = std::array<Component, 3>;

template <class Real>
Real clamp(Real x, Real least, Real greatest) {
  return std::fmin(std::fmax(x, least), greatest);
}

template <class Real>
Component real_function(uint32_t instruction, const Operands& operands) {
  const Real x = operands[0].as<Real>();
  const Real y = operands[1].as<Real>();
  const Real z = operands[2].as<Real>();
  switch (instruction) {
    case GLSLstd450Radians: return x * Real(std::numbers::pi / 180);
    case GLSLstd450Degrees: return x * Real(180 / std::numbers::pi);
    case GLSLstd450Sin: return std::sin(x);
    case GLSLstd450Cos: return std::cos(x);
    case GLSLstd450Tan: return std::tan(x);
    case GLSLstd450Asin: return std::asin(x);
    case GLSLstd450Acos: return std::acos(x);
    case GLSLstd450Atan: return std::atan(x);
    case GLSLstd450Atan2: return std::atan2(x, y);
    case GLSLstd450Sinh: return std::sinh(x);
    case GLSLstd450Cosh: return std::cosh(x);
    case GLSLstd450Tanh: return std::tanh(x);
    case GLSLstd450Asinh: return std::asinh(x);
    case GLSLstd450Acosh: return std::acosh(x);
    case GLSLstd450Atanh: return std::atanh(x);
    case GLSLstd450Pow: return std::pow(x, y);
    case GLSLstd450Exp: return std::exp(x);
    case GLSLstd450Log: return std::log(x);
    case GLSLstd450Exp2: return std::exp2(x);
    case GLSLstd450Log2: return std::log2(x);
    case GLSLstd450Sqrt: return std::sqrt(x);
    case GLSLstd450InverseSqrt: return 1 / std::sqrt(x);
    case GLSLstd450FAbs: return std::abs(x);
    case GLSLstd450FSign: return Real(x > 0 ? 1 : x < 0 ? -1 : 0);
    case GLSLstd450Floor: return std::floor(x);
    case GLSLstd450Trunc: return std::trunc(x);
    case GLSLstd450Round:
    case GLSLstd450RoundEven: return std::nearbyint(x);
    case GLSLstd450Ceil: return std::ceil(x);
    case GLSLstd450Fract: return x - std::floor(x);
    case GLSLstd450FMin: return std::fmin(x, y);
    case GLSLstd450FMax: return std::fmax(x, y);
    case GLSLstd450FClamp: return clamp(x, y, z);
    case GLSLstd450FMix: return x * (1 - z) + y * z;
    case GLSLstd450Step: return Real(y < x ? 0 : 1);
    case GLSLstd450SmoothStep: {
      const Real t = clamp<Real>((z - x) / (y - x), 0, 1);
      return t * t * (3 - 2 * t);
    }
    case GLSLstd450Fma: return x * y + z;
    case GLSLstd450Ldexp: return std::ldexp(x, operands[1].as<int32_t>());
    default: fail_unknown_instruction(instruction);
  }
}

template <class Real>
Component real_operation(Op op, const Operands& operands) {
  const Real x = operands[0].as<Real>();
  const Real y = operands[1].as<Real>();
  switch (op) {
    case OpFNegate: return -x;
    case OpFAdd: return x + y;
    case OpFSub: return x - y;
    case OpFMul: return x * y;
    case OpFDiv: return x / y;
    case OpFMod: return x - y * std::floor(x / y);
    case OpFOrdEqual: return x == y;
    case OpFUnordNotEqual: return x != y;
    case OpFOrdLessThan: return x < y;
    case OpFOrdGreaterThan: return x > y;
    case OpFOrdLessThanEqual: return x <= y;
    case OpFOrdGreaterThanEqual: return x >= y;
    case OpIsNan: return std::isnan(x);
    case OpIsInf: return std::isinf(x);
    case OpDPdx:
    case OpDPdy:
    case OpFwidth:
    case OpDPdxFine:
    case OpDPdyFine:
    case OpFwidthFine:
    case OpDPdxCoarse:
    case OpDPdyCoarse:
    case OpFwidthCoarse: return Real(0);
    default: fail_unknown_instruction(op);
  }
}

// Integers and booleans are widened with their own sign, so one case serves the signed and the unsigned
// instruction, and nothing overflows.
int64_t widen(Component value, Scalar scalar) {
  return scalar == Scalar::int32 ? int64_t{value.as<int32_t>()} : int64_t{value.as<uint32_t>()};
}

int64_t integer_function(uint32_t instruction, int64_t x, int64_t y, int64_t z) {
  switch (instruction) {
    case GLSLstd450SAbs: return std::abs(x);
    case GLSLstd450SSign: return std::clamp<int64_t>(x, -1, 1);
    case GLSLstd450SMin:
    case GLSLstd450UMin: return std::min(x, y);
    case GLSLstd450SMax:
    case GLSLstd450UMax: return std::max(x, y);
    case GLSLstd450SClamp:
    case GLSLstd450UClamp: return std::min(std::max(x, y), z);
    case GLSLstd450FindILsb: return x == 0 ? -1 : std::countr_zero(static_cast<uint32_t>(x));
    case GLSLstd450FindSMsb:
    case GLSLstd450FindUMsb: return 31 - std::countl_zero(static_cast<uint32_t>(x < 0 ? ~x : x));
    default: fail_unknown_instruction(instruction);
  }
}

uint32_t reverse_bits(uint32_t bits) {
  uint32_t reversed = 0;
  for (int i = 0; i < 32; ++i) reversed = reversed << 1 | (bits >> i & 1);
  return reversed;
}

int64_t integer_operation(Op op, int64_t x, int64_t y) {
  switch (op) {
    case OpSNegate: return -x;
    case OpNot: return ~x;
    case OpIAdd: return x + y;
    case OpISub: return x - y;
    case OpIMul: return static_cast<uint32_t>(static_cast<uint64_t>(x) * static_cast<uint64_t>(y));
    case OpSDiv:
    case OpUDiv: return y == 0 ? -1 : x / y;
    case OpSMod:
    case OpUMod: return y == 0 ? -1 : (x % y + y) % y;
    case OpShiftLeftLogical: return static_cast<uint32_t>(x) << (y & 31);
    case OpShiftRightArithmetic:
    case OpShiftRightLogical: return x >> (y & 31);
    case OpBitwiseAnd: return x & y;
    case OpBitwiseOr: return x | y;
    case OpBitwiseXor: return x ^ y;
    case OpBitReverse: return reverse_bits(static_cast<uint32_t>(x));
    case OpBitCount: return std::popcount(static_cast<uint32_t>(x));
    case OpLogicalNot: return x == 0;
    case OpLogicalEqual:
    case OpIEqual: return x == y;
    case OpLogicalNotEqual:
    case OpINotEqual: return x != y;
    case OpSLessThan:
    case OpULessThan: return x < y;
    case OpSGreaterThan:
    case OpUGreaterThan: return x > y;
    case OpSLessThanEqual:
    case OpULessThanEqual: return x <= y;
    case OpSGreaterThanEqual:
    case OpUGreaterThanEqual: return x >= y;
    default: fail_unknown_instruction(op);
  }
}

}  // namespace

// GLSL ES 3.10 §5.4.1
Component convert(Component value, Scalar from, Scalar to) {
  if (from == to) return value;
  const double number = from == Scalar::float64   ? value.as<double>()
                        : from == Scalar::float32 ? value.as<float>()
                                                  : static_cast<double>(widen(value, from));
  if (to == Scalar::boolean) return number != 0;
  if (to == Scalar::float64) return number;
  if (to == Scalar::float32) return static_cast<float>(number);
  if (!is_real(from)) return value;
  const double greatest = to == Scalar::int32 ? double{INT32_MAX} : double{UINT32_MAX};
  return static_cast<uint32_t>(
      static_cast<int64_t>(std::isnan(number) ? 0 : clamp<double>(number, INT32_MIN, greatest)));
}

Component fold_componentwise(const Operation& operation, Scalar scalar, const Operands& operands) {
  if (operation.op == OpBitcast || operation.op == OpCopyObject) return operands[0];
  if (operation.op == OpSelect) return operands[operands[2].is_true() ? 1 : 0];
  const bool extended = operation.op == OpExtInst;
  if (scalar == Scalar::float32)
    return extended ? real_function<float>(operation.detail, operands)
                    : real_operation<float>(operation.op, operands);
  if (scalar == Scalar::float64)
    return extended ? real_function<double>(operation.detail, operands)
                    : real_operation<double>(operation.op, operands);
  const int64_t x = widen(operands[0], scalar);
  const int64_t y = widen(operands[1], scalar);
  return static_cast<uint32_t>(extended ? integer_function(operation.detail, x, y, widen(operands[2], scalar))
                                        : integer_operation(operation.op, x, y));
}

}  // namespace paneless::shader::glsl
