// What an operator or a built-in function does, as a SPIR-V instruction. The constant evaluator and the
// writer both go by this, so a value is the same whether it is folded or computed.
#pragma once

#include <cstdint>

#include "shader/spirv/enums.h"

namespace paneless::shader::glsl {

struct Operation {
  enum class Form : uint8_t {
    componentwise,  // A scalar operand goes with every component.
    whole,          // The instruction takes the operands as they are.
    trinary,        // See of_three().
    pair,           // It gives two values, for the result and the `out` parameters.
    atomic,         // On the memory that the first operand names.
    texture,        // `detail` is a set of Lookup bits.
    image,
    interpolation,  // Of the input that the first operand names.
    vote,
    subgroup,          // `detail` is a SubgroupDetail.
    subgroup_barrier,  // `detail` is as for a barrier.
    noise,             // It gives zeros, but is no constant.
    primitive,         // It ends a vertex or a primitive.
    barrier,           // `detail` is the memory's semantics.
    group_barrier,
  };

  Form form{};
  spv::Op op = spv::OpNop;
  uint32_t detail = 0;  // Of OpExtInst, the instruction of GLSL.std.450.

  bool is_query() const { return op >= spv::OpImageQuerySizeLod && op <= spv::OpImageQuerySamples; }
  bool has_effects() const { return form >= Form::pair && form != Form::texture; }
};

// The least or the greatest of three values or, for a Clamp, their median. `apply` runs a Min or a Max.
template <class Value, class Apply>
Value of_three(uint32_t instruction, Value x, Value y, Value z, Apply apply) {
  if (instruction < GLSLstd450FClamp) return apply(instruction, apply(instruction, x, y), z);
  const uint32_t min = instruction - GLSLstd450FClamp + GLSLstd450FMin;
  const uint32_t max = instruction - GLSLstd450FClamp + GLSLstd450FMax;
  const Value lower = apply(min, x, y);
  return apply(max, lower, apply(min, apply(max, x, y), z));
}

// What a subgroup instruction takes beside the function's arguments. The first four are SPIR-V's group
// operations.
enum SubgroupDetail : uint8_t {
  group_reduce,
  group_inclusive,
  group_exclusive,
  group_clustered,
  group_swap_horizontal,
  group_swap_vertical,
  group_swap_diagonal,
  group_plain,
};

// What a texture function takes after the sampler and the coordinates, in the order of its parameters.
enum Lookup : uint32_t {
  lookup_projective = 1 << 0,
  lookup_level = 1 << 1,  // Or the sample.
  lookup_gradients = 1 << 2,
  lookup_offset = 1 << 3,
  lookup_bias = 1 << 4,       // Optional.
  lookup_component = 1 << 5,  // Optional.
  lookup_offsets = 1 << 6,    // The offset is an array of four.
  lookup_vector = 1 << 7,     // The result of a comparison is a vec4.
};

}  // namespace paneless::shader::glsl
