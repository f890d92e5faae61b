// The generation of texture coordinates: GL 2.1 §2.11.4, and OES_texture_cube_map.
#include "gl/api/api_table.h"
#include "gl/api/parameter.h"
#include "gl/fixed/state.h"

namespace paneless::gl {
namespace {

// What a call names: `count` coordinates from `first` on, which can have the modes up to `last_mode`.
struct Coordinates {
  size_t first;
  size_t count;
  TexGenMode last_mode;
};

using enum TexGenMode;

constexpr EnumRow<Coordinates> kCoordinates[] = {
    {GL_S, {0, 1, sphere_map}, compat},
    {GL_T, {1, 1, sphere_map}, compat},
    {GL_R, {2, 1, reflection_map}, compat},
    {GL_Q, {3, 1, eye_linear}, compat},
    {GL_TEXTURE_GEN_STR_OES, {0, 3, reflection_map}, OES_texture_cube_map},
};

constexpr EnumRow<TexGenMode> kModes[] = {
    {GL_OBJECT_LINEAR, object_linear, compat},
    {GL_EYE_LINEAR, eye_linear, compat},
    {GL_NORMAL_MAP, normal_map},
    {GL_REFLECTION_MAP, reflection_map},
    {GL_SPHERE_MAP, sphere_map, compat},
};

bool set_eye_plane(Context& gl, TexGen& generator, const Argument& argument) {
  if (!assign(gl, argument, generator.eye_plane)) return false;
  generator.eye_plane = transform_plane(gl.fixed->modelview.top(), generator.eye_plane);
  return true;
}

constexpr Parameter<TexGen> kParameters[] = {
    {GL_TEXTURE_GEN_MODE, fixed_function, ONE_OF(kModes, mode)},
    {GL_OBJECT_PLANE, compat, FIELD(object_plane)},
    {GL_EYE_PLANE, compat, GETTER(state.eye_plane), set_eye_plane},
};

const Coordinates* find_coordinates(Context& gl, GLenum name) {
  const auto* row = check_active_unit(gl) ? gl.look_up(kCoordinates, name, "texture coordinate") : nullptr;
  return row ? &row->value : nullptr;
}

void set(Context& gl, GLenum which, GLenum name, const Argument& argument) {
  const Coordinates* coordinates = find_coordinates(gl, which);
  if (!coordinates) return;
  const auto generators =
      std::span(active_unit(gl).generators).subspan(coordinates->first, coordinates->count);
  TexGen changed = generators[0];
  if (!set_parameter(gl, kParameters, changed, name, argument)) return;
  if (changed.mode > coordinates->last_mode)
    return gl.error(GL_INVALID_ENUM, "0x%04X is not a mode of this coordinate", argument.symbol());
  std::ranges::fill(generators, changed);
  gl.touch(name == GL_TEXTURE_GEN_MODE ? Dirty::fixed_key : Dirty::fixed_values);
}

std::optional<StateValue> get(Context& gl, GLenum which, GLenum name) {
  const Coordinates* coordinates = find_coordinates(gl, which);
  if (!coordinates) return std::nullopt;
  return get_parameter(gl, kParameters, active_unit(gl).generators[coordinates->first], name);
}

#define CALLS(letter, vendor, numbers, features)                                        \
  GL_DRAW_ENTRY_AS(TexGen##letter##vendor, (SetScalar<set, numbers>), features),        \
      GL_DRAW_ENTRY_AS(TexGen##letter##v##vendor, (SetVector<set, numbers>), features), \
      GL_DRAW_ENTRY_AS(GetTexGen##letter##v##vendor, (GetVector<get, numbers>), features)
constexpr EntryPoint kEntryPoints[] = {
    CALLS(f, , Numbers::floats, compat),
    CALLS(i, , Numbers::integers, compat),
    CALLS(d, , Numbers::doubles, compat),
    CALLS(f, OES, Numbers::floats, OES_texture_cube_map),
    CALLS(i, OES, Numbers::integers, OES_texture_cube_map),
    CALLS(x, OES, Numbers::fixed_point, OES_texture_cube_map),
};
#undef CALLS

}  // namespace

constinit const ApiTable kTexGenApi{kEntryPoints};

}  // namespace paneless::gl
