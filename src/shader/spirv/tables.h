// Large constant arrays with computed indices go into a buffer. As variables, each invocation would fill its
// own copy, and some drivers' compilers take quadratic time over them.
#pragma once

#include "shader/spirv/module.h"

namespace paneless::shader {

// The variables that are such tables. Each is then global, with its values for an initializer, and is only
// read.
std::vector<Id> gather_tables(Module& module);

// Writes a constant to `words`, as `twin` lays it out.
void write_table(const Module& module, Id constant, Id twin, std::span<uint32_t> words,
                 uint32_t matrix_stride = 0);

}  // namespace paneless::shader
