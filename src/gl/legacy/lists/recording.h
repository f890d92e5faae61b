#pragma once

#include "gl/api/call.h"
#include "gl/legacy/rules.h"

namespace paneless::gl {

// Puts a call into the list that is being compiled, as its rule says.
void record_call(Context& gl, const Rule& rule, const Call& call);

}  // namespace paneless::gl
