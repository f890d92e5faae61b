#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace paneless::shader {

// The variant of a linked fragment shader whose inputs are interpolated at each sample.
std::vector<uint32_t> interpolate_at_samples(std::span<const uint32_t> spirv);

}  // namespace paneless::shader
