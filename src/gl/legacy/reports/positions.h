// Selection needs only positions, and the host knows those that the fixed vertex stage makes. That saves a
// wait for the device at each draw.
#pragma once

#include "gl/legacy/reports/vertices.h"

namespace paneless::gl {

// Like capture_vertices(), with only the positions and the clip distances. Nothing if the device has to run
// the draw.
std::optional<std::vector<ReportedVertex>> transform_positions(Context& gl, const DrawCall& call);

}  // namespace paneless::gl
