#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/shader_abi.h"

namespace paneless::shader {

// The variant of a linked vertex and fragment shader with which a run of draws becomes the instances of one.
// Each stage that has a stride reads its loose uniforms from an array of `capacity`, indexed by instance.
// Nothing if there is no varying left to carry the index, or if such a stage has an array of descriptors.
std::optional<std::array<std::vector<uint32_t>, 2>> index_uniforms_by_instance(
    std::array<std::span<const uint32_t>, 2> spirv, std::array<uint32_t, 2> strides, uint32_t capacity);

}  // namespace paneless::shader
