#include "gl/fixed/source.h"

namespace paneless::gl {

void StageSource::expand(std::string_view text, uint32_t index, std::string& out) {
  std::string line;
  for (const char c : text) line += c == '#' ? std::to_string(index) : std::string(1, c);
  for (size_t at = line.find('$'); at != std::string::npos; at = line.find('$', at)) {
    line.erase(at, 1);
    uniforms_.insert(
        line.substr(at, line.find_first_not_of("abcdefghijklmnopqrstuvwxyz_0123456789", at) - at));
  }
  out.append(line).append("\n");
}

void StageSource::declare_varyings(const VaryingKey& key, std::string_view direction) {
  const auto varying = [&](std::string_view variable, uint32_t index = 0) {
    declare(std::string(direction).append(" ").append(variable).append(";"), index);
  };
  for (const uint32_t plane : SetBits(key.clip_planes)) varying("float clip_distance#", plane);
  if (key.outline >= VaryingKey::Outline::round)
    varying(key.figure == Figure::points ? "vec2 point_sizes" : "vec3 line_point");
}

std::string StageSource::text() const {
  constexpr const char* kTypes[] = {"", "vec4 ", "", "mat3 ", "mat4 "};  // By their vectors.
  std::string text =
      "#version 330 compatibility\n"
      "#extension GL_OES_EGL_image_external : enable\n";
  for (const std::string& name : uniforms_)
    text.append("uniform ")
        .append(kTypes[numbered_value(name).first->size / sizeof(Vec4)])
        .append(name)
        .append(";\n");
  return text + declarations_ + "void main() {\n" + body_ + "}\n";
}

}  // namespace paneless::gl
