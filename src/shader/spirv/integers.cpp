#include "shader/spirv/integers.h"

#include <bit>

namespace paneless::shader {
namespace {

uint32_t reverse_bits(uint32_t bits) {
  uint32_t reversed = 0;
  for (int i = 0; i < 32; ++i) reversed = reversed << 1 | (bits >> i & 1);
  return reversed;
}

}  // namespace

std::optional<uint64_t> evaluate_integers(spv::Op op, uint64_t first, uint64_t second, uint32_t width) {
  using namespace spv;
  constexpr uint64_t kDividedByZero = ~uint64_t{0};
  // Without and with their signs.
  const uint64_t a = width == 64 ? first : static_cast<uint32_t>(first);
  const uint64_t b = width == 64 ? second : static_cast<uint32_t>(second);
  const int64_t x = width == 64 ? static_cast<int64_t>(first) : static_cast<int32_t>(first);
  const int64_t y = width == 64 ? static_cast<int64_t>(second) : static_cast<int32_t>(second);
  const auto rest = [&] { return y == -1 ? 0 : x % y; };
  switch (op) {
    case OpUConvert: return a;
    case OpSConvert: return x;
    case OpSNegate: return -a;
    case OpNot: return ~a;
    case OpIAdd: return a + b;
    case OpISub: return a - b;
    case OpIMul: return a * b;
    case OpUDiv: return b == 0 ? kDividedByZero : a / b;
    case OpSDiv: return b == 0 ? kDividedByZero : y == -1 ? -a : x / y;
    case OpUMod: return b == 0 ? kDividedByZero : a % b;
    case OpSRem: return b == 0 ? kDividedByZero : rest();
    case OpSMod:
      return b == 0 ? kDividedByZero : rest() != 0 && (rest() < 0) != (y < 0) ? rest() + y : rest();
    case OpShiftRightLogical: return a >> (b % width);
    case OpShiftRightArithmetic: return x >> (b % width);
    case OpShiftLeftLogical: return a << (b % width);
    case OpLogicalOr:
    case OpBitwiseOr: return a | b;
    case OpLogicalAnd:
    case OpBitwiseAnd: return a & b;
    case OpBitwiseXor: return a ^ b;
    case OpBitReverse: return reverse_bits(static_cast<uint32_t>(a));
    case OpBitCount: return std::popcount(a);
    case OpLogicalNot: return a == 0;
    case OpLogicalEqual:
    case OpIEqual: return a == b;
    case OpLogicalNotEqual:
    case OpINotEqual: return a != b;
    case OpULessThan: return a < b;
    case OpSLessThan: return x < y;
    case OpUGreaterThan: return a > b;
    case OpSGreaterThan: return x > y;
    case OpULessThanEqual: return a <= b;
    case OpSLessThanEqual: return x <= y;
    case OpUGreaterThanEqual: return a >= b;
    case OpSGreaterThanEqual: return x >= y;
    default: return std::nullopt;
  }
}

}  // namespace paneless::shader
