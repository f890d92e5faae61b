#include "shader/fixed_steps.h"

#include <algorithm>

#include "shader/link/colors.h"

namespace paneless::shader {

void FixedSteps::fit(const Shader& last, const Shader* fragment) {
  if (*this == FixedSteps()) return;
  const auto any_color = [&](auto holds) { return std::ranges::any_of(kColorNames, holds); };
  const auto writes = [&](std::string_view name) { return used_variable(last.outputs, name) != nullptr; };
  const auto input = [&](std::string_view name) {
    return fragment ? used_variable(fragment->inputs, name) : nullptr;
  };

  keeps_vertex_colors &=
      any_color([&](const ColorNames& names) { return std::ranges::any_of(names.outputs, writes); });
  two_sided &=
      any_color([&](const ColorNames& names) { return input(names.input) && writes(names.outputs[1]); });
  const bool reads_colors = any_color([&](const ColorNames& names) { return input(names.input) != nullptr; });
  flat_colors &= reads_colors;
  centroid_colors &= reads_colors;
  if (last.clip_distances + last.cull_distances != 0) clip_planes = 0;
  const Variable* coords = input("gl_TexCoord");
  sprite_coords &= coords ? (1U << coords->elements()) - 1 : 0;
  if (!fragment) *this = {keeps_vertex_colors, clip_planes, reports_vertices, wrappings};
}

}  // namespace paneless::shader
