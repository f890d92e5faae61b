// glPixelTransfer, glPixelZoom and glPixelMap: GL 4.6 compatibility §8.4.3.
#include <bit>

#include "gl/api/api_table.h"
#include "gl/api/parameter.h"
#include "gl/legacy/state.h"
#include "gl/texture/pixel_formats.h"
#include "gl/texture/pixel_store.h"

namespace paneless::gl {
namespace {

#define INTEGER(field)                                                              \
  GETTER(state.field), [](Context& /*gl*/, auto& state, const Argument& argument) { \
    return state.field = argument.integer(), true;                                  \
  }
#define SCALE_AND_BIAS(NAME, scale, bias)      \
  {GL_##NAME##_SCALE, compat, FIELD(scale)}, { \
    GL_##NAME##_BIAS, compat, FIELD(bias)      \
  }

constexpr Parameter<PixelTransfer> kParameters[] = {
    {GL_MAP_COLOR, compat, FIELD(maps_color)},           {GL_MAP_STENCIL, compat, FIELD(maps_stencil)},
    {GL_INDEX_SHIFT, compat, INTEGER(index_shift)},      {GL_INDEX_OFFSET, compat, INTEGER(index_offset)},
    SCALE_AND_BIAS(RED, color_scale[0], color_bias[0]),  SCALE_AND_BIAS(GREEN, color_scale[1], color_bias[1]),
    SCALE_AND_BIAS(BLUE, color_scale[2], color_bias[2]), SCALE_AND_BIAS(ALPHA, color_scale[3], color_bias[3]),
    SCALE_AND_BIAS(DEPTH, depth_scale, depth_bias),
};

#undef SCALE_AND_BIAS
#undef INTEGER

void set_transfer(Context& gl, GLenum name, const Argument& argument) {
  set_parameter(gl, kParameters, gl.legacy->pixels.transfer, name, argument);
}

void PixelZoom(Context& gl, GLfloat x, GLfloat y) {
  gl.legacy->pixels.transfer.zoom = {x, y};
}

bool check_map(Context& gl, GLenum name) {
  return (name >= GL_PIXEL_MAP_I_TO_I && name <= GL_PIXEL_MAP_A_TO_A) ||
         gl.fail(GL_INVALID_ENUM, "0x%04X is not a pixel map", name);
}

bool holds_indices(GLenum map) {
  return map <= GL_PIXEL_MAP_S_TO_S;
}

// A map's values, as a row of pixels. Those that are colours are normalized.
std::optional<ClientPixels> values_of(Context& gl, GLenum map, GLenum type, const Transfer& transfer) {
  const gpu::FormatInfo layout = client_layout(holds_indices(map) ? GL_COLOR_INDEX : GL_RED, type);
  auto values = ClientPixels::laid_out(gl, transfer, {}, layout, type_size(type));
  return values && !values->is_null() ? values : std::nullopt;
}

template <GLenum type, class Number>
void PixelMap(Context& gl, GLenum name, GLsizei size, const Number* numbers) {
  if (!check_map(gl, name)) return;
  if (size < 1 || size > kMaxPixelMapSize)
    return gl.error(GL_INVALID_VALUE, "a map cannot have %d values", size);
  if (name <= GL_PIXEL_MAP_I_TO_A && !std::has_single_bit<GLuint>(size))
    return gl.error(GL_INVALID_VALUE, "the size %d of a map from indices is not a power of two", size);
  const auto values = values_of(gl, name, type, Transfer::unpack(numbers, {size}, false));
  if (!values) return;
  std::vector<GLfloat> map(size);
  gpu::Pixels to{reinterpret_cast<std::byte*>(map.data()), {gpu::Format::r32f, 0}};
  if (!holds_indices(name)) to.layout.map = gpu::clamped_to_unit;
  gpu::convert_pixels({values->read(gl).get(), values->layout()}, to, {static_cast<uint32_t>(size), 1});
  gl.legacy->pixels.map(name) = std::move(map);
}

void get_map(Context& gl, GLenum name, GLenum type, std::optional<GLsizei> capacity, void* out) {
  if (!check_map(gl, name)) return;
  const std::vector<GLfloat>& map = gl.legacy->pixels.map(name);
  const auto values =
      values_of(gl, name, type, Transfer::pack(out, {static_cast<GLsizei>(map.size())}, false, capacity));
  if (!values) return;
  values->edit(gl, [&](std::byte* to) {
    gpu::convert_pixels({reinterpret_cast<const std::byte*>(map.data()), {gpu::Format::r32f, 0}},
                        {to, values->layout()}, {static_cast<uint32_t>(map.size()), 1});
  });
}

template <GLenum type, class Number>
void GetPixelMap(Context& gl, GLenum name, Number* out) {
  get_map(gl, name, type, {}, out);
}

template <GLenum type, class Number>
void GetnPixelMap(Context& gl, GLenum name, GLsizei capacity, Number* out) {
  get_map(gl, name, type, capacity, out);
}

#define MAP_CALLS(suffix, type)                                           \
  GL_ENTRY_AS(PixelMap##suffix, PixelMap<type>, compat),                  \
      GL_ENTRY_AS(GetPixelMap##suffix, GetPixelMap<type>, compat),        \
      GL_ENTRY_AS(GetnPixelMap##suffix##ARB, GetnPixelMap<type>, compat), \
      GL_ENTRY_AS(GetnPixelMap##suffix, GetnPixelMap<type>, compat)

constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY_AS(PixelTransferf, (SetScalar<set_transfer, Numbers::floats>), compat),
    GL_DRAW_ENTRY_AS(PixelTransferi, (SetScalar<set_transfer, Numbers::integers>), compat),
    GL_DRAW_ENTRY(PixelZoom, compat),
    MAP_CALLS(fv, GL_FLOAT),
    MAP_CALLS(uiv, GL_UNSIGNED_INT),
    MAP_CALLS(usv, GL_UNSIGNED_SHORT),
};

#undef MAP_CALLS

template <size_t... row, GLenum... map>
constexpr auto queries(std::index_sequence<row...> /*rows*/, std::integer_sequence<GLenum, map...> /*maps*/) {
  return std::array{
      GL_STATE(GL_ZOOM_X, compat, gl.legacy->pixels.transfer.zoom[0]),
      GL_STATE(GL_ZOOM_Y, compat, gl.legacy->pixels.transfer.zoom[1]),
      GL_STATE(GL_MAX_PIXEL_MAP_TABLE, compat, kMaxPixelMapSize),
      GL_STATE(kParameters[row].name, compat, kParameters[row].get(gl.legacy->pixels.transfer))...,
      GL_STATE(GL_PIXEL_MAP_I_TO_I_SIZE + map, compat, gl.legacy->pixels.maps[map].values.size())...};
}

constexpr auto kQueries =
    queries(std::make_index_sequence<std::size(kParameters)>(),
            std::make_integer_sequence<GLenum, std::tuple_size_v<decltype(PixelState::maps)>>());

}  // namespace

constinit const ApiTable kPixelTransferApi{kEntryPoints, kQueries};

}  // namespace paneless::gl
