#pragma once

#include "shader/spirv/module.h"
#include "shader/tree/tree.h"

namespace paneless::shader::glsl {

// SPIR-V as OpenGL has it, with notes, for spirv/passes.h to lower. It has all of the interface, and
// whatever else main() reaches.
Module write_module(const Unit& unit);

}  // namespace paneless::shader::glsl
