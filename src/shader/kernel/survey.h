#pragma once

#include <string_view>

#include "base/kernel_abi.h"

namespace paneless::shader {

// Of a finished vertex or fragment shader.
StageSurvey survey_stage(std::span<const uint32_t> spirv);

// The kernel's variable that stands for a built-in one. Empty if no kernel has any.
std::string_view kernel_variable_for(uint32_t built_in);

}  // namespace paneless::shader
