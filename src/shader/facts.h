#pragma once

#include <span>

#include "base/shader_abi.h"

namespace paneless::shader {

// Of a linked module, which declares only what it uses.
ShaderFacts facts_of(std::span<const uint32_t> spirv);

}  // namespace paneless::shader
