// All that the rest of src/gl asks of the compatibility profile. Each needs a context that has it.
#pragma once

namespace paneless::gl {

class Context;
struct Call;

// Sees each call while calls are diverted, and says whether it is to run.
bool admit_call(Context& gl, const Call& call);
// Draws the primitives of immediate mode that wait for more to join them.
void draw_held_vertices(Context& gl);

}  // namespace paneless::gl
