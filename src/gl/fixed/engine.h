// Turns the fixed-function state into an ordinary program, whose uniforms are the state's values.
#pragma once

#include "gl/fixed/key.h"
#include "gl/fixed/values.h"

namespace paneless::gl {

// Brings ProgramBindings::fixed up to date with what is dirty, and marks Dirty::program if it is another.
void update_fixed_program(Context& gl, Figure figure, const DrawInputs& draw);

}  // namespace paneless::gl
