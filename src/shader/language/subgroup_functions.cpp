// The functions of KHR_shader_subgroup and ARB_shader_ballot.
#include "shader/language/built_in_functions.h"
#include "shader/language/name_index.h"

namespace paneless::shader::glsl {
namespace {

using namespace spv;
using enum Extension;

// The instruction for each kind of value.
struct Instructions {
  Op real;
  Op signed_integer;
  Op unsigned_integer;
  Op boolean;
};

constexpr Instructions all(Op op) {
  return {op, op, op, op};
}

constexpr Instructions numbers(Op op) {
  return {op, op, op, OpNop};
}

struct Row {
  std::string_view name;
  Extension extension;
  // The result, then the parameters: T is any scalar or vector, b a bool, u a uint, m a uvec4 and l a
  // uint64_t.
  std::string_view signature;
  Instructions instructions;
  SubgroupDetail detail = group_plain;
};

// clang-format off
#define ARITHMETIC(name, ...)                                                             \
  {"subgroup" name, subgroup_arithmetic, "TT", {__VA_ARGS__}, group_reduce},              \
  {"subgroupInclusive" name, subgroup_arithmetic, "TT", {__VA_ARGS__}, group_inclusive},  \
  {"subgroupExclusive" name, subgroup_arithmetic, "TT", {__VA_ARGS__}, group_exclusive},  \
  {"subgroupClustered" name, subgroup_clustered, "TTu", {__VA_ARGS__}, group_clustered}
// clang-format on
constexpr Row kRows[] = {
    {"subgroupElect", subgroup_basic, "b", all(OpGroupNonUniformElect)},
    {"subgroupAll", subgroup_vote, "bb", all(OpGroupNonUniformAll)},
    {"subgroupAny", subgroup_vote, "bb", all(OpGroupNonUniformAny)},
    {"subgroupAllEqual", subgroup_vote, "bT", all(OpGroupNonUniformAllEqual)},
    {"subgroupBroadcast", subgroup_ballot, "TTu", all(OpGroupNonUniformBroadcast)},
    {"subgroupBroadcastFirst", subgroup_ballot, "TT", all(OpGroupNonUniformBroadcastFirst)},
    {"subgroupBallot", subgroup_ballot, "mb", all(OpGroupNonUniformBallot)},
    {"subgroupInverseBallot", subgroup_ballot, "bm", all(OpGroupNonUniformInverseBallot)},
    {"subgroupBallotBitExtract", subgroup_ballot, "bmu", all(OpGroupNonUniformBallotBitExtract)},
    {"subgroupBallotBitCount", subgroup_ballot, "um", all(OpGroupNonUniformBallotBitCount), group_reduce},
    {"subgroupBallotInclusiveBitCount", subgroup_ballot, "um", all(OpGroupNonUniformBallotBitCount),
     group_inclusive},
    {"subgroupBallotExclusiveBitCount", subgroup_ballot, "um", all(OpGroupNonUniformBallotBitCount),
     group_exclusive},
    {"subgroupBallotFindLSB", subgroup_ballot, "um", all(OpGroupNonUniformBallotFindLSB)},
    {"subgroupBallotFindMSB", subgroup_ballot, "um", all(OpGroupNonUniformBallotFindMSB)},
    {"subgroupShuffle", subgroup_shuffle, "TTu", all(OpGroupNonUniformShuffle)},
    {"subgroupShuffleXor", subgroup_shuffle, "TTu", all(OpGroupNonUniformShuffleXor)},
    {"subgroupShuffleUp", subgroup_shuffle_relative, "TTu", all(OpGroupNonUniformShuffleUp)},
    {"subgroupShuffleDown", subgroup_shuffle_relative, "TTu", all(OpGroupNonUniformShuffleDown)},
    {"subgroupQuadBroadcast", subgroup_quad, "TTu", all(OpGroupNonUniformQuadBroadcast)},
    {"subgroupQuadSwapHorizontal", subgroup_quad, "TT", all(OpGroupNonUniformQuadSwap),
     group_swap_horizontal},
    {"subgroupQuadSwapVertical", subgroup_quad, "TT", all(OpGroupNonUniformQuadSwap), group_swap_vertical},
    {"subgroupQuadSwapDiagonal", subgroup_quad, "TT", all(OpGroupNonUniformQuadSwap), group_swap_diagonal},
    ARITHMETIC("Add", OpGroupNonUniformFAdd, OpGroupNonUniformIAdd, OpGroupNonUniformIAdd, OpNop),
    ARITHMETIC("Mul", OpGroupNonUniformFMul, OpGroupNonUniformIMul, OpGroupNonUniformIMul, OpNop),
    ARITHMETIC("Min", OpGroupNonUniformFMin, OpGroupNonUniformSMin, OpGroupNonUniformUMin, OpNop),
    ARITHMETIC("Max", OpGroupNonUniformFMax, OpGroupNonUniformSMax, OpGroupNonUniformUMax, OpNop),
    ARITHMETIC("And", OpNop, OpGroupNonUniformBitwiseAnd, OpGroupNonUniformBitwiseAnd,
               OpGroupNonUniformLogicalAnd),
    ARITHMETIC("Or", OpNop, OpGroupNonUniformBitwiseOr, OpGroupNonUniformBitwiseOr,
               OpGroupNonUniformLogicalOr),
    ARITHMETIC("Xor", OpNop, OpGroupNonUniformBitwiseXor, OpGroupNonUniformBitwiseXor,
               OpGroupNonUniformLogicalXor),
    {"ballotARB", ballot, "lb", all(OpGroupNonUniformBallot)},
    {"readInvocationARB", ballot, "TTu", numbers(OpGroupNonUniformShuffle)},
    {"readFirstInvocationARB", ballot, "TT", numbers(OpGroupNonUniformBroadcastFirst)},
};
#undef ARITHMETIC
constexpr NameIndex kIndex(kRows);

struct Barrier {
  std::string_view name;
  Op op;
  uint32_t memory;
  Flags<Stage> stages = Flags<Stage>::all();
};

constexpr uint32_t kEveryMemory = uint32_t{MemorySemanticsUniformMemoryMask} |
                                  uint32_t{MemorySemanticsImageMemoryMask} |
                                  uint32_t{MemorySemanticsWorkgroupMemoryMask};
constexpr Barrier kBarriers[] = {
    {"subgroupBarrier", OpControlBarrier, kEveryMemory},
    {"subgroupMemoryBarrier", OpMemoryBarrier, kEveryMemory},
    {"subgroupMemoryBarrierBuffer", OpMemoryBarrier, MemorySemanticsUniformMemoryMask},
    {"subgroupMemoryBarrierImage", OpMemoryBarrier, MemorySemanticsImageMemoryMask},
    {"subgroupMemoryBarrierShared", OpMemoryBarrier, MemorySemanticsWorkgroupMemoryMask, Stage::compute},
};
constexpr NameIndex kBarrierIndex(kBarriers);

Op instruction_for(const Row& row, const Type& value) {
  switch (value.scalar) {
    case Scalar::float32:
    case Scalar::float64: return row.instructions.real;
    case Scalar::int32: return row.instructions.signed_integer;
    case Scalar::uint32: return row.instructions.unsigned_integer;
    case Scalar::boolean: return row.instructions.boolean;
    default: return OpNop;
  }
}

Type type_for(char letter, const Type& value) {
  switch (letter) {
    case 'b': return kBool;
    case 'u': return kUint;
    case 'm': return basic(Scalar::uint32, 4);
    case 'l': return basic(Scalar::uint64);
    default: return value;
  }
}

}  // namespace

void add_subgroup_overloads(std::string_view name, std::span<const Type> arguments,
                            std::vector<Overload>& overloads) {
  for (const Barrier& barrier : kBarrierIndex.find(name))
    overloads.push_back({with(subgroup_basic).in(barrier.stages),
                         {Operation::Form::subgroup_barrier, barrier.op, barrier.memory}});

  for (const Row& row : kIndex.find(name)) {
    const bool takes_argument = !arguments.empty() && arguments[0].is_basic() && !arguments[0].is_matrix() &&
                                instruction_for(row, arguments[0]) != OpNop;
    const Type value = takes_argument ? arguments[0] : kUint;
    Overload& overload =
        overloads.emplace_back(Overload{with(row.extension),
                                        {Operation::Form::subgroup, instruction_for(row, value), row.detail},
                                        type_for(row.signature[0], value),
                                        row.signature[0] == 'u' || row.signature[0] == 'm'});
    for (const char letter : row.signature.substr(1)) overload.add(type_for(letter, value));
  }
}

}  // namespace paneless::shader::glsl
