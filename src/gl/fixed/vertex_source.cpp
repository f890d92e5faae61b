// The fixed-function vertex stage: ES 1.1 §2.10 to §2.12 and §3.3, and GL 2.1 §2.11.4.
#include "base/log.h"
#include "gl/fixed/source.h"

namespace paneless::gl {
namespace {

using Outline = VaryingKey::Outline;
using FogInput = VaryingKey::FogInput;

class VertexWriter {
 public:
  VertexWriter(const VaryingKey& varyings, const VertexKey& key) : varyings_(varyings), key_(key) {}

  std::string write() && {
    source_.declare_varyings(varyings_, "out");
    varyings_.figure == Figure::rectangles ? write_rectangle() : write_vertex();
    return source_.text();
  }

 private:
  // Its array, or its current value.
  std::string attribute(uint32_t index) const {
    return format_text((key_.arrays >> index) & 1 ? "array%u" : "$current%u", index);
  }

  bool has_material_array(uint32_t part) const { return (key_.material_arrays >> part) & 1; }
  static std::string material_array(uint32_t part) {
    return std::string(kMaterialPrefix) + std::to_string(part);
  }

  // OES_draw_texture: a strip of four vertices.
  void write_rectangle() {
    source_.add("vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1);");
    source_.add("gl_Position = vec4($rectangle.xy + corner * $rectangle.zw, $rectangle_depth.x, 1);");
    source_.add("gl_FrontColor = " + attribute(kColorAttribute) + ";");
    for (const uint32_t unit : SetBits(varyings_.tex_coords))
      source_.add("gl_TexCoord[#] = vec4($crop#.xy + corner * $crop#.zw, 0, 1);", unit);
  }

  void write_vertex() {
    for (const uint32_t index : SetBits(key_.arrays))
      source_.declare("layout(location = #) in vec4 array#;", index);
    for (const uint32_t part : SetBits(key_.material_arrays))
      source_.declare("in vec4 " + material_array(part) + ";");
    // Passes with other state must give the same depths (appendix A).
    source_.declare("invariant gl_Position;");
    source_.add("vec4 position = " + attribute(kPositionAttribute) + ";");
    source_.add("gl_Position = $modelview_projection * position;");
    if (needs_eye()) source_.add("vec4 eye = $modelview * position;\nvec3 eye_point = eye.xyz / eye.w;");
    if (key_.lighting.enabled || generates(TexGenMode::normal_map)) write_normal();

    if (key_.lighting.enabled) {
      write_lighting();
    } else {
      source_.add("gl_FrontColor = " + attribute(kColorAttribute) + ";");
      if (varyings_.secondary_color)
        source_.add("gl_FrontSecondaryColor = " + attribute(kSecondaryColorAttribute) + ";");
    }
    for (const uint32_t unit : SetBits(varyings_.tex_coords)) write_tex_coord(unit);
    for (const uint32_t plane : SetBits(varyings_.clip_planes))
      source_.add("clip_distance# = dot($clip_plane#, eye);", plane);
    if (key_.clips) source_.add("gl_ClipVertex = eye;");
    if (varyings_.fog != FogInput::none) write_fog();
    if (key_.sizes_points) write_point_size();
    if (varyings_.figure == Figure::lines && varyings_.outline == Outline::smooth)
      source_.add("line_point = gl_Position.xyw;");
  }

  // Whether any coordinate has this mode or a later one.
  bool generates(TexGenMode least) const {
    return std::ranges::any_of(key_.generators,
                               [&](const auto& modes) { return std::ranges::max(modes) >= least; });
  }

  bool needs_eye() const {
    return key_.lighting.positional || key_.lighting.local_viewer || key_.clips ||
           varyings_.fog != FogInput::none || key_.sizes_points || generates(TexGenMode::eye_linear);
  }

  void write_fog() {
    const std::string by_input[] = {"", "eye.z", "abs(eye.z)", attribute(kFogCoordAttribute) + ".x"};
    source_.add("gl_FogFragCoord = " + by_input[static_cast<size_t>(varyings_.fog)] + ";");
  }

  void write_normal() {
    source_.declare("vec3 unit(vec3 v) { return v * inversesqrt(max(dot(v, v), 1e-30)); }");
    source_.add("vec3 normal = $normal_matrix * " + attribute(kNormalAttribute) + ".xyz;");
    if (key_.normalize) source_.add("normal = unit(normal);");
  }

  SetBits faces() const { return SetBits(key_.lighting.two_sided ? 0b11 : 0b01); }

  // §2.12.1. The lights are summed first, so that each colour of a material is one factor.
  void write_lighting() {
    source_.declare("float power(float x, float y) { return y == 0.0 ? 1.0 : pow(max(x, 0.0), y); }");
    source_.add(key_.lighting.local_viewer ? "vec3 to_viewer = -unit(eye_point);"
                                           : "vec3 to_viewer = vec3(0, 0, 1);");
    source_.add("vec3 ambient = $scene_ambient.rgb;");
    source_.add("vec3 normal0 = normal, normal1 = -normal;");
    for (const uint32_t face : faces()) {
      source_.add("vec3 diffuse# = vec3(0), specular# = vec3(0);", face);
      const std::string exponent =
          has_material_array(kShininessPart) ? material_array(kShininessPart) + "[#]" : "$shininess#.x";
      if (key_.lighting.lights) source_.add("float exponent# = " + exponent + ";", face);
    }
    for (const uint32_t light : SetBits(key_.lighting.lights)) write_light(light);
    for (const uint32_t face : faces()) write_colors(face);
  }

  void write_light(uint32_t light) {
    source_.add("{\nvec3 to_light = $light_place#.xyz;\nfloat strength = 1.0;", light);
    if ((key_.lighting.positional >> light) & 1) {
      source_.add(R"(to_light -= eye_point;
        float reach = length(to_light);
        to_light = unit(to_light);
        strength /= max(dot($light_falloff#.xyz, vec3(1, reach, reach * reach)), 1e-30);)",
                  light);
    }
    if ((key_.lighting.spots >> light) & 1) {
      source_.add(R"(float aim = max(dot(-to_light, $light_cone#.xyz), 0.0);
        strength *= aim >= $light_cone#.w ? power(aim, $light_falloff#.w) : 0.0;)",
                  light);
    }
    source_.add(R"(ambient += strength * $light_ambient#.rgb;
      vec3 diffuse = strength * $light_diffuse#.rgb, specular = strength * $light_specular#.rgb;
      vec3 halfway = unit(to_light + to_viewer);)",
                light);
    for (const uint32_t face : faces()) {
      source_.add(R"(float facing# = max(dot(normal#, to_light), 0.0);
        diffuse# += facing# * diffuse;
        specular# += (facing# > 0.0 ? power(dot(normal#, halfway), exponent#) : 0.0) * specular;)",
                  face);
    }
    source_.add("}");
  }

  void write_colors(uint32_t face) {
    constexpr const char* kColors[] = {"ambient", "diffuse", "specular", "emission"};
    source_.add("{");
    for (uint32_t i = 0; i < std::size(kColors); ++i) {
      const bool is_tracked = (key_.lighting.tracked[face] >> i) & 1;
      const std::string value = is_tracked                         ? attribute(kColorAttribute)
                                : has_material_array(4 * face + i) ? material_array(4 * face + i)
                                                                   : format_text("$material_%s#", kColors[i]);
      source_.add(format_text("vec4 own_%s = %s;", kColors[i], value.c_str()), face);
    }
    source_.add(R"(vec3 matte = own_emission.rgb + own_ambient.rgb * ambient + own_diffuse.rgb * diffuse#;
      vec3 gloss = own_specular.rgb * specular#;)",
                face);
    const char* side = face == 0 ? "Front" : "Back";
    if (!key_.lighting.separate_specular) source_.add("matte += gloss;\ngloss = vec3(0);");
    if (varyings_.secondary_color) source_.add(format_text("gl_%sSecondaryColor = vec4(gloss, 1);", side));
    source_.add(format_text("gl_%sColor = vec4(matte, own_diffuse.a);\n}", side));
  }

  void write_tex_coord(uint32_t unit) {
    // By TexGenMode. `#` counts the coordinates of all units.
    constexpr const char* kGenerated[] = {"",
                                          "vec4(dot($object_plane#, position))",
                                          "vec4(dot($eye_plane#, eye))",
                                          "normal",
                                          "mirrored",
                                          "(mirrored / (2.0 * length(mirrored + vec3(0, 0, 1))) + 0.5)"};
    const auto& modes = key_.generators[unit];
    source_.add("{\nvec4 coord = " + attribute(kFirstTexCoordAttribute + unit) + ";");
    if (std::ranges::max(modes) >= TexGenMode::normal_map)
      source_.add("vec3 mirrored = reflect(unit(eye.xyz), normal);");
    for (uint32_t i = 0; i < modes.size(); ++i) {
      if (modes[i] == TexGenMode::none) continue;
      source_.add(format_text("coord[%u] = %s[%u];", i, kGenerated[static_cast<size_t>(modes[i])], i),
                  unit * 4 + i);
    }
    source_.add("gl_TexCoord[#] = $texture_matrix# * coord;\n}", unit);
  }

  void write_point_size() {
    source_.add("float size = " + attribute(kPointSizeAttribute) + ".x;");
    source_.add(R"(float away = length(eye_point);
      size *= inversesqrt(max(dot($point_attenuation.xyz, vec3(1, away, away * away)), 1e-30));
      size = clamp(min(max(size, $point_bounds.x), $point_bounds.y), $point_bounds.z, $point_bounds.w);)");
    // By Outline. A smooth point gets a rim of pixels that it covers in part.
    constexpr const char* kDrawn[] = {"floor(size + 0.5)", "size", "size", "size + 1.0"};
    source_.add(format_text("float drawn = min(%s, $point_bounds.w);",
                            kDrawn[static_cast<size_t>(varyings_.outline)]));
    source_.add("gl_PointSize = drawn;");
    if (varyings_.figure != Figure::points) return;
    // §2.11 clips a point by its centre, and some devices do not.
    source_.add("if (any(greaterThan(abs(gl_Position.xy), gl_Position.ww))) gl_Position = vec4(0, 0, 2, 1);");
    if (varyings_.outline >= Outline::round) source_.add("point_sizes = vec2(size, drawn);");
  }

  const VaryingKey& varyings_;
  const VertexKey& key_;
  StageSource source_;
};

}  // namespace

std::string vertex_source(const VaryingKey& varyings, const VertexKey& key) {
  return VertexWriter(varyings, key).write();
}

}  // namespace paneless::gl
