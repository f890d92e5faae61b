#pragma once

#include "shader/spirv/module.h"

namespace paneless::shader {

// Copies all of `from` but its entry point's declaration into `into`. Its inputs and outputs become private
// variables, with no decorations. Returns the new ids, by the old.
std::vector<Id> merge_module(const Module& from, Module& into);

}  // namespace paneless::shader
