// The built-in colours of the compatibility profile: a vertex has two of each, and a fragment one.
#pragma once

#include "shader/shader.h"

namespace paneless::shader {

struct ColorNames {
  std::string_view input;
  std::array<std::string_view, 2> outputs;  // The front and the back.
};

inline constexpr ColorNames kColorNames[] = {
    {"gl_Color", {"gl_FrontColor", "gl_BackColor"}},
    {"gl_SecondaryColor", {"gl_FrontSecondaryColor", "gl_BackSecondaryColor"}},
};

// Null unless the code uses it.
const Variable* used_variable(const std::vector<Variable>& variables, std::string_view name);
// Whether a colour has no interpolation qualifier.
bool follows_shade_model(const Variable& color);
// Throws Error unless the two stages interpolate the colours alike (GLSL 4.60 §4.5.1).
void check_colors(const Shader& producer, const Shader& consumer);

}  // namespace paneless::shader
