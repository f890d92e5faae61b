// Khronos's names for the numbers of SPIR-V.
#pragma once

// For HasResultAndType.
#define SPV_ENABLE_UTILITY_CODE
#include <spirv/unified1/GLSL.std.450.h>
#include <spirv/unified1/spirv.hpp>
