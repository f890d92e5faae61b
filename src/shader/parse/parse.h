#pragma once

#include "shader/source/preprocessor.h"
#include "shader/tree/pool.h"
#include "shader/tree/tree.h"

namespace paneless::shader::glsl {

// Parses and checks a shader, or throws SourceError. The tree points into `source` and `pool`.
Unit parse(const Environment& environment, const Preprocessor& source, Pool& pool, Log& log);

}  // namespace paneless::shader::glsl
