// Conversions and constructors (GLSL ES 3.10 §5.4).
#include "shader/write/operations.h"

namespace paneless::shader::glsl {
namespace {

using namespace spv;

// From the row's Scalar to the column's. A number becomes a boolean by a test against 0.
constexpr Op kConversions[kScalarCount][kScalarCount] = {
    {OpNop, OpSelect, OpSelect, OpSelect, OpSelect, OpSelect, OpSelect},
    {OpINotEqual, OpNop, OpBitcast, OpConvertSToF, OpSConvert, OpSConvert, OpConvertSToF},
    {OpINotEqual, OpBitcast, OpNop, OpConvertUToF, OpUConvert, OpUConvert, OpConvertUToF},
    {OpFUnordNotEqual, OpConvertFToS, OpConvertFToU, OpNop, OpConvertFToS, OpConvertFToU, OpFConvert},
    {OpINotEqual, OpSConvert, OpSConvert, OpConvertSToF, OpNop, OpBitcast, OpConvertSToF},
    {OpINotEqual, OpSConvert, OpSConvert, OpConvertUToF, OpBitcast, OpNop, OpConvertUToF},
    {OpFUnordNotEqual, OpConvertFToS, OpConvertFToU, OpFConvert, OpConvertFToS, OpConvertFToU, OpNop},
};

Value zero_or_one(Code& code, const Type& type, bool one) {
  return code.definitions.number(type, one ? 1 : 0);
}

// The first `count` components of the operands, converted, as scalars and vectors.
std::vector<Value> pieces_of(Code& code, const Expression& node, Values operands, uint32_t count) {
  std::vector<Value> pieces;
  for (size_t i = 0; i < operands.size(); ++i) {
    const Type& type = node.operand(i).type;
    for (uint32_t column = 0; column < type.columns && count > 0; ++column) {
      Value piece = type.is_matrix() ? code.extract(operands[i], column) : operands[i];
      const auto rows = static_cast<uint8_t>(std::min<uint32_t>(type.rows, count));
      if (rows < type.rows) piece = code.shuffle(piece, {{0, 1, 2, 3}, rows});
      pieces.push_back(convert(code, piece, basic(type.scalar, rows), node.type.scalar));
      count -= rows;
    }
  }
  return pieces;
}

// `element` gives the scalar for a column and a row.
template <class Element>
Value build_matrix(Code& code, const Type& type, Element element) {
  std::vector<Value> columns;
  for (uint32_t column = 0; column < type.columns; ++column) {
    std::vector<Value> scalars;
    for (uint32_t row = 0; row < type.rows; ++row) scalars.push_back(element(column, row));
    columns.push_back(code.construct(code.type(type.element()), scalars));
  }
  return code.construct(code.type(type), columns);
}

Value write_matrix(Code& code, const Expression& node, Values operands) {
  const Type& type = node.type;
  const Type& first = node.operand(0).type;
  const Type scalar = basic(type.scalar);
  if (first.is_matrix()) {
    return build_matrix(code, type, [&](uint32_t column, uint32_t row) {
      if (column >= first.columns || row >= first.rows) return zero_or_one(code, scalar, column == row);
      const Value given =
          code.emit(OpCompositeExtract, code.type(basic(first.scalar)), {operands[0].id, column, row});
      return convert(code, given, basic(first.scalar), type.scalar);
    });
  }

  const std::vector<Value> pieces = pieces_of(code, node, operands, type.rows * type.columns);
  const Id column_type = code.type(type.element());
  if (std::ranges::all_of(pieces, [&](const Value& piece) { return piece.type == column_type; }))
    return code.construct(code.type(type), pieces);
  std::vector<Value> scalars;
  for (const Value& piece : pieces) std::ranges::copy(code.scalars(piece), std::back_inserter(scalars));
  return build_matrix(code, type, [&](uint32_t column, uint32_t row) {
    if (scalars.size() > 1) return scalars[column * type.rows + row];
    return column == row ? scalars[0] : zero_or_one(code, scalar, false);
  });
}

}  // namespace

Value convert(Code& code, Value value, const Type& from, Scalar to) {
  const Op op = kConversions[static_cast<size_t>(from.scalar)][static_cast<size_t>(to)];
  if (op == OpNop) return value;
  const Type result = from.with(to);
  if (from.is_matrix()) {
    std::vector<Value> columns;
    for (uint32_t i = 0; i < from.columns; ++i)
      columns.push_back(convert(code, code.extract(value, i), from.element(), to));
    return code.construct(code.type(result), columns);
  }
  // OpUConvert gives only unsigned numbers.
  if (op == OpUConvert && to == Scalar::int64)
    return code.bitcast(convert(code, value, from, Scalar::uint64), code.type(result));
  Words operands{value.id};
  if (op == OpSelect) operands.push_back(zero_or_one(code, result, true).id);
  if (op == OpSelect || to == Scalar::boolean)
    operands.push_back(zero_or_one(code, op == OpSelect ? result : from, false).id);
  return code.emit(op, code.type(result), std::move(operands));
}

Value write_constructor(Code& code, const Expression& node, Values operands) {
  const Type& type = node.type;
  if (!type.is_basic()) return code.construct(code.type(type), operands);
  if (type.is_matrix()) return write_matrix(code, node, operands);
  const std::vector<Value> pieces = pieces_of(code, node, operands, type.rows);
  if (operands.size() == 1 && node.operand(0).type.is_scalar()) return code.splat(pieces[0], type.rows);
  return code.construct(code.type(type), pieces);
}

}  // namespace paneless::shader::glsl
