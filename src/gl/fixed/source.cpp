#include "gl/fixed/source.h"

namespace paneless::gl {

void StageSource::expand(std::string_view text, uint32_t index, std::string& out) {
  std::string line;
  for (const char c : text) line += c == '#' ? std::to_string(index) : std::string(1, c);
  for (size_t at = line.find('$'); at != std::string::npos; at = line.find('$', at)) {
    line.erase(at, 1);
    const size_t name_end = line.find_first_not_of("abcdefghijklmnopqrstuvwxyz_", at);
    const size_t end = line.find_first_not_of("0123456789", name_end);
    const auto number = static_cast<uint32_t>(end == name_end ? 0 : std::stoul(line.substr(name_end)));
    uniforms_[line.substr(at, end - at)] = {&fixed_value(line.substr(at, name_end - at)), number};
  }
  out.append(line).append("\n");
}

void StageSource::declare_varyings(const VaryingKey& key, std::string_view direction) {
  const auto varying = [&](bool flat, std::string_view variable, uint32_t index = 0) {
    declare(std::string(flat ? "flat " : "").append(direction).append(" ").append(variable).append(";"),
            index);
  };
  for (uint32_t face = 0; face < (key.back_colors ? 2 : 1); ++face) {
    varying(key.flat, "vec4 primary#", face);
    if (key.secondary_color) varying(key.flat, "vec3 secondary#", face);
  }
  for (const uint32_t unit : SetBits(key.tex_coords)) varying(false, "vec4 tex_coord#", unit);
  for (const uint32_t plane : SetBits(key.clip_planes)) varying(false, "float clip_distance#", plane);
  if (key.fog_distance) varying(false, "float eye_depth");
  if (key.outline >= VaryingKey::Outline::round)
    varying(false, key.figure == Figure::points ? "vec2 point_sizes" : "vec3 line_point");
}

std::string StageSource::text() const {
  constexpr const char* kTypes[] = {"", "vec4 ", "", "mat3 ", "mat4 "};
  std::string text =
      "#version 300 es\n"
      "#extension GL_OES_EGL_image_external_essl3 : enable\n"
      "precision highp float;\n"
      "precision highp int;\n";
  for (const auto& [name, use] : uniforms_)
    text.append("uniform ").append(kTypes[static_cast<size_t>(use.value->type)]).append(name).append(";\n");
  return text + declarations_ + "void main() {\n" + body_ + "}\n";
}

}  // namespace paneless::gl
