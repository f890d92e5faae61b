// The instructions that work on each component by itself.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "shader/error.h"
#include "shader/fold/instructions.h"
#include "shader/spirv/integers.h"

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
// instruction. `Int` is int64_t for all but uint64_t itself.
template <class Int>
Int widen(Component value, Scalar scalar) {
  return scalar == Scalar::int32 ? value.as<int32_t>() : value.as<Int>();
}

Component narrow(uint64_t bits, Scalar scalar) {
  return is_wide(scalar) ? Component(bits) : Component(static_cast<uint32_t>(bits));
}

template <class Int>
uint64_t integer_function(uint32_t instruction, Int x, Int y, Int z) {
  const bool negative = std::cmp_less(x, 0);
  switch (instruction) {
    case GLSLstd450SAbs: return negative ? -static_cast<uint64_t>(x) : x;
    case GLSLstd450SSign: return negative ? -1 : x != 0;
    case GLSLstd450SMin:
    case GLSLstd450UMin: return std::min(x, y);
    case GLSLstd450SMax:
    case GLSLstd450UMax: return std::max(x, y);
    case GLSLstd450SClamp:
    case GLSLstd450UClamp: return std::min(std::max(x, y), z);
    case GLSLstd450FindILsb: return x == 0 ? -1 : std::countr_zero(static_cast<uint32_t>(x));
    case GLSLstd450FindSMsb:
    case GLSLstd450FindUMsb: return 31 - std::countl_zero(static_cast<uint32_t>(negative ? ~x : x));
    default: fail_unknown_instruction(instruction);
  }
}

template <class Int>
Component fold_integers(const Operation& operation, Scalar scalar, const Operands& operands) {
  const auto x = widen<Int>(operands[0], scalar);
  const auto y = widen<Int>(operands[1], scalar);
  if (operation.op == OpExtInst)
    return narrow(integer_function(operation.detail, x, y, widen<Int>(operands[2], scalar)), scalar);
  const std::optional<uint64_t> result = evaluate_integers(operation.op, x, y, is_wide(scalar) ? 64 : 32);
  if (!result) fail_unknown_instruction(operation.op);
  return narrow(*result, scalar);
}

template <class Number>
Component to_real(Number number, Scalar to) {
  return to == Scalar::float64 ? Component(static_cast<double>(number))
                               : Component(static_cast<float>(number));
}

// A number that does not fit gives the nearest one that does, but a negative one wraps as it would in an int.
uint64_t to_integer(double number, Scalar to) {
  if (std::isnan(number)) return 0;
  const int bits = is_wide(to) ? 64 : 32;
  const int magnitude_bits = narrowed(to) == Scalar::int32 ? bits - 1 : bits;
  if (number >= std::ldexp(1, magnitude_bits)) return ~uint64_t{0} >> (64 - magnitude_bits);
  return number >= 0 ? static_cast<uint64_t>(number)
                     : static_cast<int64_t>(std::fmax(number, -std::ldexp(1, bits - 1)));
}

}  // namespace

// GLSL ES 3.10 §5.4.1
Component convert(Component value, Scalar from, Scalar to) {
  if (from == to) return value;
  if (is_real(from)) {
    const double number = from == Scalar::float64 ? value.as<double>() : value.as<float>();
    if (to == Scalar::boolean) return number != 0;
    return is_real(to) ? to_real(number, to) : narrow(to_integer(number, to), to);
  }
  if (to == Scalar::boolean) return value.is_true();
  if (!is_real(to)) return narrow(widen<uint64_t>(value, from), to);
  return from == Scalar::uint64 ? to_real(value.as<uint64_t>(), to)
                                : to_real(widen<int64_t>(value, from), to);
}

Component fold_componentwise(const Operation& operation, Scalar scalar, const Operands& operands) {
  if (operation.op == OpBitcast || operation.op == OpCopyObject) return operands[0];
  if (operation.op == OpSelect) return operands[operands[2].is_true() ? 1 : 0];
  if (operation.form == Operation::Form::trinary) {
    return of_three(operation.detail, operands[0], operands[1], operands[2],
                    [&](uint32_t instruction, Component x, Component y) {
                      return fold_componentwise({.op = OpExtInst, .detail = instruction}, scalar, {x, y});
                    });
  }
  const bool extended = operation.op == OpExtInst;
  if (scalar == Scalar::float32)
    return extended ? real_function<float>(operation.detail, operands)
                    : real_operation<float>(operation.op, operands);
  if (scalar == Scalar::float64)
    return extended ? real_function<double>(operation.detail, operands)
                    : real_operation<double>(operation.op, operands);
  return scalar == Scalar::uint64 ? fold_integers<uint64_t>(operation, scalar, operands)
                                  : fold_integers<int64_t>(operation, scalar, operands);
}

}  // namespace paneless::shader::glsl
