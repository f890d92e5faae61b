#include "gl/legacy/diversion.h"

#include <string_view>

#include "gl/api/call.h"
#include "gl/legacy/hooks.h"
#include "gl/legacy/lists/recording.h"
#include "gl/legacy/pixels/window_draw.h"
#include "gl/legacy/state.h"

namespace paneless::gl {
namespace {

// In the order of their names.
constexpr Rule kRules[] = {
#include "gl/legacy/rules.inc"
};
constexpr Rule kUnlisted;

bool names_proxy(const Call& call) {
  constexpr GLenum kProxies[] = {GL_PROXY_TEXTURE_1D,       GL_PROXY_TEXTURE_2D,
                                 GL_PROXY_TEXTURE_3D,       GL_PROXY_TEXTURE_1D_ARRAY,
                                 GL_PROXY_TEXTURE_2D_ARRAY, GL_PROXY_TEXTURE_RECTANGLE,
                                 GL_PROXY_TEXTURE_CUBE_MAP, GL_PROXY_TEXTURE_CUBE_MAP_ARRAY};
  return std::ranges::count(kProxies, from_word<GLenum>(call.arguments[0])) != 0;
}

}  // namespace

const Rule& rule_of(Context& gl, const char* name) {
  const Rule*& known = gl.legacy->rules[name];
  if (known) return *known;
  const Rule* found = std::partition_point(std::begin(kRules), std::end(kRules), [&](const Rule& rule) {
    return std::string_view(rule.name) < name;
  });
  known = found != std::end(kRules) && std::string_view(found->name) == name ? found : &kUnlisted;
  return *known;
}

bool make_way(Context& gl, Place place) {
  if (place == Place::outside) draw_held_bitmaps(gl);
  if (place == Place::own || gl.legacy->immediate.is_idle()) return true;
  if (place != Place::material && !check_outside_block(gl)) return false;
  place == Place::material ? make_way_for_material(gl) : draw_held_vertices(gl);
  return true;
}

void update_diversion(Context& gl) {
  gl.divert_calls(gl.legacy->lists.compilation || !gl.legacy->immediate.is_idle() ||
                  !gl.legacy->pixels.held_bitmaps.empty());
}

void draw_what_is_held(Context& gl) {
  draw_held_bitmaps(gl);
  draw_held_vertices(gl);
}

bool admit_call(Context& gl, const Call& call) {
  const Rule& rule = rule_of(gl, call.name);
  if (!gl.legacy->lists.compilation || rule.listing == Listing::unlisted ||
      (rule.takes_proxy && names_proxy(call)))
    return make_way(gl, rule.place);
  record_call(gl, rule, call);
  return false;
}

}  // namespace paneless::gl
