#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace paneless::shader {

// Rewrites a linked vertex shader so that x and y are halved, and four more clip distances stand where the
// sides of the view were. Empty if there is no room for those.
std::vector<uint32_t> halve_position(std::span<const uint32_t> spirv);

}  // namespace paneless::shader
