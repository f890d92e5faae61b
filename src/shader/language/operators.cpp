#include "shader/language/operators.h"

#include "shader/language/name_index.h"

namespace paneless::shader::glsl {
namespace {

using namespace spv;
using enum Operator::Rule;

constexpr Operator kBinaryOperators[] = {
    {"||", 1, logic, {OpLogicalOr}},
    {"^^", 2, logic, {OpLogicalNotEqual}},
    {"&&", 3, logic, {OpLogicalAnd}},
    {"|", 4, arithmetic, {OpNop, OpBitwiseOr, OpBitwiseOr}},
    {"^", 5, arithmetic, {OpNop, OpBitwiseXor, OpBitwiseXor}},
    {"&", 6, arithmetic, {OpNop, OpBitwiseAnd, OpBitwiseAnd}},
    {"==", 7, equality, {OpLogicalEqual, OpIEqual, OpIEqual, OpFOrdEqual}},
    {"!=", 7, equality, {OpLogicalNotEqual, OpINotEqual, OpINotEqual, OpFUnordNotEqual}},
    {"<", 8, relation, {OpNop, OpSLessThan, OpULessThan, OpFOrdLessThan}},
    {">", 8, relation, {OpNop, OpSGreaterThan, OpUGreaterThan, OpFOrdGreaterThan}},
    {"<=", 8, relation, {OpNop, OpSLessThanEqual, OpULessThanEqual, OpFOrdLessThanEqual}},
    {">=", 8, relation, {OpNop, OpSGreaterThanEqual, OpUGreaterThanEqual, OpFOrdGreaterThanEqual}},
    {"<<", 9, shift, {OpNop, OpShiftLeftLogical, OpShiftLeftLogical}},
    {">>", 9, shift, {OpNop, OpShiftRightArithmetic, OpShiftRightLogical}},
    {"+", 10, arithmetic, {OpNop, OpIAdd, OpIAdd, OpFAdd}},
    {"-", 10, arithmetic, {OpNop, OpISub, OpISub, OpFSub}},
    {"*", 11, product, {OpNop, OpIMul, OpIMul, OpFMul}},
    {"/", 11, arithmetic, {OpNop, OpSDiv, OpUDiv, OpFDiv}},
    {"%", 11, arithmetic, {OpNop, OpSMod, OpUMod}},
};
constexpr NameIndex kBinaryIndex(kBinaryOperators);

constexpr Operator kUnaryOperators[] = {
    {"+", 12, arithmetic, {OpNop, OpCopyObject, OpCopyObject, OpCopyObject}},
    {"-", 12, arithmetic, {OpNop, OpSNegate, OpSNegate, OpFNegate}},
    {"~", 12, arithmetic, {OpNop, OpNot, OpNot}},
    {"!", 12, logic, {OpLogicalNot}},
};
constexpr NameIndex kUnaryIndex(kUnaryOperators);

struct Conversion {
  Scalar from;
  Scalar to;
  Availability availability;
};

// GLSL 4.60 §4.1.10. GLSL 1.10 has none: see feature::integers_as_floats.
constexpr Conversion kConversions[] = {
    {Scalar::int32, Scalar::uint32, part::integer_functions.or_with(Extension::implicit_conversions)},
    {Scalar::int32, Scalar::float32, kOnDesktop.or_with(Extension::implicit_conversions)},
    {Scalar::uint32, Scalar::float32, kOnDesktop.or_with(Extension::implicit_conversions)},
    {Scalar::int32, Scalar::float64, part::doubles},
    {Scalar::uint32, Scalar::float64, part::doubles},
    {Scalar::float32, Scalar::float64, part::doubles},
    {Scalar::int32, Scalar::int64, part::long_integers},
    {Scalar::int32, Scalar::uint64, part::long_integers},
    {Scalar::uint32, Scalar::uint64, part::long_integers},
    {Scalar::int64, Scalar::uint64, part::long_integers},
    {Scalar::int64, Scalar::float64, part::long_integers},
    {Scalar::uint64, Scalar::float64, part::long_integers},
};

const Operator* only(std::span<const Operator> rows) {
  return rows.empty() ? nullptr : rows.data();
}

}  // namespace

const Operator* find_binary_operator(std::string_view text) {
  return only(kBinaryIndex.find(text));
}

const Operator* find_unary_operator(std::string_view text) {
  return only(kUnaryIndex.find(text));
}

const Operator* find_compound_assignment(std::string_view text) {
  if (!text.ends_with('=')) return nullptr;
  const Operator* found = find_binary_operator(text.substr(0, text.size() - 1));
  return found && found->rule <= shift ? found : nullptr;
}

bool converts_implicitly(const Language& language, Scalar from, Scalar to) {
  for (const Conversion& conversion : kConversions) {
    if (conversion.from == from && conversion.to == to) return language.has(conversion.availability);
  }
  return false;
}

bool converts_implicitly(const Language& language, const Type& from, const Type& to) {
  return from == to || (from.is_basic() && from.with(to.scalar) == to &&
                        converts_implicitly(language, from.scalar, to.scalar));
}

}  // namespace paneless::shader::glsl
