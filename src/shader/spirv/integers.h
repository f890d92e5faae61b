#pragma once

#include <cstdint>
#include <optional>

#include "shader/spirv/enums.h"

namespace paneless::shader {

// What an instruction gives for integers of 32 or 64 bits, or for Booleans, which are 0 and 1. Bits beyond
// the width count for nothing, in the operands and in the result. Where the result is undefined it is what
// GPUs give, and there is no trap. Nothing for an instruction of another kind.
std::optional<uint64_t> evaluate_integers(spv::Op op, uint64_t first, uint64_t second, uint32_t width);

}  // namespace paneless::shader
