#pragma once

#include "gl/draw/draw_cache.h"

namespace paneless::gl {

// Translates what is `dirty` of the state of gl/state and of the queries, for the cache's program and target.
// False, with the error, if they cannot blend as the state asks.
bool update_render_state(Context& gl, DrawCache& cache, Flags<Dirty> dirty);
// Only what a pipeline is made for, and with no check.
void update_pipeline_state(const Context& gl, DrawCache& cache);
// Whether blending is of a kind that some draws cannot have.
bool has_restricted_blending(const Context& gl);

}  // namespace paneless::gl
