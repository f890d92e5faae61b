// Specialization: GL gives the values before the link, which needs them for the sizes of arrays.
#include <algorithm>
#include <bit>
#include <cmath>

#include "shader/error.h"
#include "shader/spirv/import.h"
#include "shader/spirv/integers.h"

namespace paneless::shader {
namespace {

using namespace spv;

uint32_t quantize_to_half(uint32_t bits) {
  const float size = std::fabs(std::bit_cast<float>(bits));
  if (std::isnan(size)) return bits;
  const uint32_t sign = bits & 0x80000000;
  if (size < 0x1p-14F) return sign;
  return size >= 0x1p16F ? sign | 0x7F800000 : bits & ~0x1FFFU;
}

// `width` is that of the first operand.
uint64_t evaluate(Op op, uint64_t a, uint64_t b, uint64_t c, uint32_t width) {
  if (op == OpSelect) return a != 0 ? b : c;
  if (op == OpQuantizeToF16) return quantize_to_half(static_cast<uint32_t>(a));
  const std::optional<uint64_t> result = evaluate_integers(op, a, b, width);
  if (!result) fail("instruction %u cannot make a specialization constant", op);
  return *result;
}

class Freezer {
 public:
  Freezer(Listing& listing, const std::map<uint32_t, uint32_t>& values)
      : listing_(listing), values_(values) {}

  void run() {
    for (const Instruction& each : std::exchange(listing_.instructions, {})) {
      if (each.op == OpDecorate && each[1] == DecorationSpecId && values_.contains(each[2]))
        given_[each[0]] = values_.at(each[2]);
      if (each.op == OpDecorate && each[1] == DecorationBuiltIn && each[2] == BuiltInWorkgroupSize) {
        group_size_ = each[0];
      } else {
        add(freeze(each));
      }
    }
    for (Instruction& each : listing_.instructions) {
      if (group_size_ == 0 || each.op != OpExecutionMode || each[1] != ExecutionModeLocalSize) continue;
      const Instruction& size = defined(group_size_);
      each.operands = {each[0], each[1], word_of(size[0]), word_of(size[1]), word_of(size[2])};
    }
  }

 private:
  Id add(Instruction instruction) {
    if (instruction.result != 0 && instruction.op <= OpConstantNull)
      defined_.emplace(instruction.result, instruction);
    return listing_.instructions.emplace_back(std::move(instruction)).result;
  }
  Id add_new(Instruction instruction) {
    if (listing_.bound > kMaxInstructions) fail_malformed();
    instruction.result = listing_.bound++;
    return add(std::move(instruction));
  }

  const Instruction& defined(Id id) const {
    const auto found = defined_.find(id);
    if (found == defined_.end()) fail_malformed();
    return found->second;
  }
  uint32_t word_of(Id constant) const {
    const Instruction& value = defined(constant);
    return value.op == OpConstant ? value[0] : value.op == OpConstantTrue;
  }
  uint32_t width_of(Id type) const {
    return defined(type).op != OpTypeBool && defined(type)[0] == 64 ? 64 : 32;
  }

  uint64_t bits_of(Id constant) const {
    const Instruction& value = defined(constant);
    return word_of(constant) |
           (value.op == OpConstant && value.operands.size() > 1 ? uint64_t{value[1]} << 32 : 0);
  }

  Instruction scalar(Id type, uint64_t bits) const {
    const auto word = static_cast<uint32_t>(bits);
    if (defined(type).op == OpTypeBool) return {word != 0 ? OpConstantTrue : OpConstantFalse, type};
    if (width_of(type) == 64) return {OpConstant, type, 0, {word, static_cast<uint32_t>(bits >> 32)}};
    return {OpConstant, type, 0, {word}};
  }

  // The ids of a composite's parts, or the scalar itself.
  Words parts_of(Id constant) {
    const Instruction& value = defined(constant);
    const Instruction& type = defined(value.type);
    if (value.op == OpConstantComposite) return value.operands;
    if (type.op == OpTypeBool || type.op == OpTypeInt || type.op == OpTypeFloat) return {constant};
    const bool is_structure = type.op == OpTypeStruct;
    const size_t count = is_structure             ? type.operands.size()
                         : type.op == OpTypeArray ? word_of(type[1])
                                                  : type[1];
    Words zeros;
    for (size_t i = 0; i < count; ++i) zeros.push_back(add_new({OpConstantNull, type[is_structure ? i : 0]}));
    return zeros;
  }

  Instruction inserted(Id part, Id composite, std::span<const uint32_t> indices) {
    if (indices.empty()) return defined(part);
    Instruction result{OpConstantComposite, defined(composite).type, 0, parts_of(composite)};
    if (indices.size() > kMaxTypeNesting) fail_malformed();
    const Id inner = add_new(inserted(part, result[indices[0]], indices.subspan(1)));
    result.operands[indices[0]] = inner;
    return result;
  }

  Instruction compute(const Instruction& formula) {
    const auto op = static_cast<Op>(formula[0]);
    const auto at = [](const Words& parts, size_t i) {
      return parts.empty() ? 0 : parts[std::min(i, parts.size() - 1)];
    };
    if (op == OpCompositeInsert) {
      const Id composite = formula[2];
      return inserted(formula[1], composite, formula.operands.from(3));
    }
    if (op == OpCompositeExtract) {
      Id part = formula[1];
      for (const uint32_t index : formula.operands.from(2)) part = at(parts_of(part), index);
      return defined(part);
    }
    Instruction result{OpConstantComposite, formula.type};
    if (op == OpVectorShuffle) {
      Words both = parts_of(formula[1]);
      both.append(parts_of(formula[2]));
      for (const uint32_t index : formula.operands.from(3)) result.operands.push_back(at(both, index));
      return result;
    }
    const Instruction& type = defined(formula.type);
    const auto component = [&](Id scalar_type, size_t i) {
      std::array<uint64_t, 3> values{};
      for (size_t k = 1; k < formula.operands.size() && k <= values.size(); ++k)
        values[k - 1] = bits_of(at(parts_of(formula[k]), i));
      const uint32_t width = width_of(defined(at(parts_of(formula[1]), i)).type);
      return scalar(scalar_type, evaluate(op, values[0], values[1], values[2], width));
    };
    if (type.op != OpTypeVector) return component(formula.type, 0);
    for (size_t i = 0; i < type[1]; ++i) result.operands.push_back(add_new(component(type[0], i)));
    return result;
  }

  Instruction freeze(const Instruction& each) {
    const auto given = given_.find(each.result);
    Instruction plain = each;
    switch (each.op) {
      case OpSpecConstantTrue:
      case OpSpecConstantFalse:
        plain = scalar(each.type, given != given_.end() ? given->second : each.op == OpSpecConstantTrue);
        break;
      case OpSpecConstant:
        plain.op = OpConstant;
        for (size_t i = 0; given != given_.end() && i < plain.operands.size(); ++i)
          plain.operands[i] = i == 0 ? given->second : 0;
        break;
      case OpSpecConstantComposite: plain.op = OpConstantComposite; break;
      case OpSpecConstantOp: plain = compute(each); break;
      default: break;
    }
    if (plain.op == OpConstantComposite && plain.operands.empty()) fail_malformed();
    plain.result = each.result;
    return plain;
  }

  Listing& listing_;
  const std::map<uint32_t, uint32_t>& values_;
  std::map<Id, uint32_t> given_;
  std::map<Id, Instruction> defined_;  // Types and constants.
  Id group_size_ = 0;
};

}  // namespace

void freeze_constants(Listing& listing, const std::map<uint32_t, uint32_t>& values) {
  Freezer(listing, values).run();
}

}  // namespace paneless::shader
