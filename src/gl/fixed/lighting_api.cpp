// Lights, materials and shading: ES 1.1 §2.12.
#include "gl/api/api_table.h"
#include "gl/api/parameter.h"
#include "gl/fixed/state.h"

namespace paneless::gl {
namespace {

using enum MaterialColor;

constexpr Range kExponents{0, 128};
constexpr EnumRow<bool> kShadeModels[] = {{GL_FLAT, true}, {GL_SMOOTH, false}};
constexpr EnumRow<bool> kColorControls[] = {{GL_SINGLE_COLOR, false}, {GL_SEPARATE_SPECULAR_COLOR, true}};
// A bit for each MaterialColor.
constexpr EnumRow<uint8_t> kTrackedColors[] = {{GL_AMBIENT, 0b0001},
                                               {GL_DIFFUSE, 0b0010},
                                               {GL_AMBIENT_AND_DIFFUSE, 0b0011},
                                               {GL_SPECULAR, 0b0100},
                                               {GL_EMISSION, 0b1000}};

bool set_position(Context& gl, Light& light, const Argument& argument) {
  if (!assign(gl, argument, light.position)) return false;
  light.position = gl.fixed->modelview.top() * light.position;
  return true;
}

bool set_spot_direction(Context& gl, Light& light, const Argument& argument) {
  Vec4 direction{};
  if (!assign(gl, argument, std::span(direction).first(3))) return false;
  direction = gl.fixed->modelview.top() * direction;
  light.spot_direction = {direction[0], direction[1], direction[2]};
  return true;
}

bool set_spot_cutoff(Context& gl, Light& light, const Argument& argument) {
  return assign(gl, argument, light.spot_cutoff,
                argument.real() == Light::kNoCutoff ? Range() : Range{0, 90});
}

constexpr Parameter<Light> kLightParameters[] = {
    {GL_POSITION, fixed_function, GETTER(state.position), set_position},
    {GL_AMBIENT, fixed_function, COLOR(ambient, assign_color)},
    {GL_DIFFUSE, fixed_function, COLOR(diffuse, assign_color)},
    {GL_SPECULAR, fixed_function, COLOR(specular, assign_color)},
    {GL_SPOT_DIRECTION, fixed_function, GETTER(state.spot_direction), set_spot_direction},
    {GL_SPOT_EXPONENT, fixed_function, FIELD(spot_exponent, kExponents)},
    {GL_SPOT_CUTOFF, fixed_function, GETTER(state.spot_cutoff), set_spot_cutoff},
    {GL_CONSTANT_ATTENUATION, fixed_function, FIELD(attenuation[0], kNotNegative)},
    {GL_LINEAR_ATTENUATION, fixed_function, FIELD(attenuation[1], kNotNegative)},
    {GL_QUADRATIC_ATTENUATION, fixed_function, FIELD(attenuation[2], kNotNegative)},
};

#define MATERIAL_COLOR(which) \
  GETTER(StateValue::normalized(state[which])), SETTER(assign_color(gl, argument, state[which]))
constexpr Parameter<Material> kMaterialParameters[] = {
    {GL_AMBIENT, fixed_function, MATERIAL_COLOR(ambient)},
    {GL_DIFFUSE, fixed_function, MATERIAL_COLOR(diffuse)},
    {GL_SPECULAR, fixed_function, MATERIAL_COLOR(specular)},
    {GL_EMISSION, fixed_function, MATERIAL_COLOR(emission)},
    {GL_AMBIENT_AND_DIFFUSE, fixed_function, nullptr,
     SETTER(assign_color(gl, argument, state[ambient]) && assign_color(gl, argument, state[diffuse]))},
    {GL_SHININESS, fixed_function, FIELD(shininess, kExponents)},
    {GL_COLOR_INDEXES, compat, FIELD(color_indices)},
};
#undef MATERIAL_COLOR

constexpr Parameter<Lighting> kModelParameters[] = {
    {GL_LIGHT_MODEL_AMBIENT, fixed_function, COLOR(ambient, assign_color)},
    {GL_LIGHT_MODEL_TWO_SIDE, fixed_function, FIELD(two_sided)},
    {GL_LIGHT_MODEL_LOCAL_VIEWER, compat, FIELD(local_viewer)},
    {GL_LIGHT_MODEL_COLOR_CONTROL, compat, ONE_OF(kColorControls, separate_specular)},
};

Light* find_light(Context& gl, GLenum name) {
  if (name - GL_LIGHT0 < kMaxLights) return &gl.fixed->lighting.lights[name - GL_LIGHT0];
  return gl.fail(GL_INVALID_ENUM, "0x%04X is not a light", name);
}

void set_light(Context& gl, GLenum light_name, GLenum name, const Argument& argument) {
  Light* light = find_light(gl, light_name);
  if (light && set_parameter(gl, kLightParameters, *light, name, argument))
    gl.touch({Dirty::fixed_key, Dirty::fixed_lights});
}

std::optional<StateValue> get_light(Context& gl, GLenum light_name, GLenum name) {
  const Light* light = find_light(gl, light_name);
  return light ? get_parameter(gl, kLightParameters, *light, name) : std::nullopt;
}

void set_material(Context& gl, GLenum face, GLenum name, const Argument& argument) {
  if (face != GL_FRONT_AND_BACK && gl.has(es))
    return gl.error(GL_INVALID_ENUM, "0x%04X is not GL_FRONT_AND_BACK", face);
  const auto* faces = gl.look_up(kFaces, face, "face");
  if (!faces) return;
  for (const uint32_t i : SetBits(static_cast<uint32_t>(faces->value))) {
    if (!set_parameter(gl, kMaterialParameters, gl.fixed->lighting.materials[i], name, argument)) return;
  }
  gl.touch(Dirty::fixed_current);
}

std::optional<StateValue> get_material(Context& gl, GLenum face, GLenum name) {
  if (face != GL_FRONT && face != GL_BACK) return gl.fail(GL_INVALID_ENUM, "0x%04X is not one face", face);
  return get_parameter(gl, kMaterialParameters, gl.fixed->material(face == GL_BACK), name);
}

void set_light_model(Context& gl, GLenum name, const Argument& argument) {
  if (set_parameter(gl, kModelParameters, gl.fixed->lighting, name, argument))
    gl.touch({Dirty::fixed_key, Dirty::fixed_lights});
}

void ColorMaterial(Context& gl, GLenum face, GLenum mode) {
  const auto* faces = gl.look_up(kFaces, face, "face");
  const auto* colors = faces ? gl.look_up(kTrackedColors, mode, "colour of a material") : nullptr;
  if (!colors) return;
  Lighting& lighting = gl.fixed->lighting;
  if (lighting.color_material) gl.fixed->keep_tracked_colors();
  lighting.tracked_faces = faces->value;
  lighting.tracked_colors = colors->value;
  gl.touch({Dirty::fixed_key, Dirty::fixed_current});
}

void ShadeModel(Context& gl, GLenum model) {
  const auto* row = gl.look_up(kShadeModels, model, "shade model");
  if (row && std::exchange(gl.fixed->lighting.flat_shading, row->value) != row->value)
    gl.touch(Dirty::fixed_key);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ES1_SETTERS(Light, set_light),
    GL_ES1_GETTERS(Light, get_light),
    GL_ES1_SETTERS(Material, set_material),
    GL_ES1_GETTERS(Material, get_material),
    GL_ES1_SETTERS(LightModel, set_light_model),
    GL_INTEGER_SETTERS(Light, set_light, compat),
    GL_INTEGER_GETTER(Light, get_light, compat),
    GL_INTEGER_SETTERS(Material, set_material, compat),
    GL_INTEGER_GETTER(Material, get_material, compat),
    GL_INTEGER_SETTERS(LightModel, set_light_model, compat),
    GL_DRAW_ENTRY(ColorMaterial, compat),
    GL_DRAW_ENTRY(ShadeModel, fixed_function),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_LIGHT_MODEL_AMBIENT, fixed_function, StateValue::normalized(gl.fixed->lighting.ambient)),
    GL_STATE(GL_LIGHT_MODEL_TWO_SIDE, fixed_function, gl.fixed->lighting.two_sided),
    GL_STATE(GL_LIGHT_MODEL_LOCAL_VIEWER, compat, gl.fixed->lighting.local_viewer),
    GL_STATE(GL_LIGHT_MODEL_COLOR_CONTROL, compat,
             enum_of(kColorControls, gl.fixed->lighting.separate_specular)),
    GL_STATE(GL_COLOR_MATERIAL_FACE, compat, enum_of(kFaces, gl.fixed->lighting.tracked_faces)),
    GL_STATE(GL_COLOR_MATERIAL_PARAMETER, compat, enum_of(kTrackedColors, gl.fixed->lighting.tracked_colors)),
    GL_STATE(GL_CLAMP_VERTEX_COLOR, compat, Symbol{gl.fixed->lighting.clamp_vertex_color}),
    GL_STATE(GL_MAX_LIGHTS, fixed_function, kMaxLights),
    GL_STATE(GL_SHADE_MODEL, fixed_function, enum_of(kShadeModels, gl.fixed->lighting.flat_shading)),
};

}  // namespace

constinit const ApiTable kLightingApi{kEntryPoints, kQueries};

}  // namespace paneless::gl
