// Programs that the driver writes for itself.
#pragma once

#include "gl/program/linked_program.h"

namespace paneless::gl {

// Its samplers that are named by this and a number read that unit.
constexpr std::string_view kSamplerPrefix = "unit";

// From GLSL of the compatibility profile, up to 4.40 whatever the context has. An empty text leaves its stage
// out. Throws if the texts are wrong.
std::shared_ptr<LinkedProgram> make_internal_program(Context& gl, std::string_view vertex,
                                                     std::string_view fragment = {},
                                                     std::string_view geometry = {});

}  // namespace paneless::gl
