// While a list is compiled or immediate mode has vertices, Door sends calls here first.
#pragma once

namespace paneless::gl {

class Context;

// After either has begun or ended.
void update_diversion(Context& gl);

}  // namespace paneless::gl
