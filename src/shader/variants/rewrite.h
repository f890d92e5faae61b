#pragma once

#include "base/shader_abi.h"

namespace paneless::shader {

// Turns the stages of a linked program into those of a variant. False if they leave no room for it.
bool rewrite(StageCodes& codes, const RewriteRequest& request);

}  // namespace paneless::shader
