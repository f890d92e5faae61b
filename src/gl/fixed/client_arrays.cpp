// The conventional attributes and their arrays: ES 1.1 §2.7 and §2.8, and GL 4.6 compatibility §10.3.
#include "gl/fixed/client_arrays.h"

#include "gl/api/api_table.h"
#include "gl/buffer/buffer.h"
#include "gl/fixed/state.h"
#include "gl/legacy/hooks.h"
#include "gl/vertex/vertex_array.h"

namespace paneless::gl {
namespace {

// The sizes and the types that an API takes for an array.
struct Formats {
  GLint least_size = 0;
  GLint most_size = 0;
  std::array<GLenum, 12> types{};
};

// ES 1.1 table 2.4, and GL 4.6 compatibility table 10.3.
struct ClientArray {
  GLenum name;
  Features needs;
  GLenum pointer_name;
  uint32_t first_attribute;
  bool normalized;
  Formats es;
  Formats desktop;

  uint32_t attribute(const Context& gl) const {
    return kFirstConventionalArray + first_attribute +
           (name == GL_TEXTURE_COORD_ARRAY ? gl.fixed->client_active_unit : 0);
  }
};

#define ES_COORDINATES GL_FLOAT, GL_FIXED, GL_SHORT, GL_BYTE
#define REALS GL_FLOAT, GL_DOUBLE, GL_HALF_FLOAT
#define COORDINATES REALS, GL_SHORT, GL_INT, GL_INT_2_10_10_10_REV, GL_UNSIGNED_INT_2_10_10_10_REV
#define COLORS COORDINATES, GL_BYTE, GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT, GL_UNSIGNED_INT
#define ARRAY(NAME, needs, attribute) \
  GL_##NAME##_ARRAY, needs, GL_##NAME##_ARRAY_POINTER, k##attribute##Attribute
// clang-format off
constexpr ClientArray kArrays[] = {
    {ARRAY(VERTEX, fixed_function, Position), false, {2, 4, {ES_COORDINATES}}, {2, 4, {COORDINATES}}},
    {ARRAY(NORMAL, fixed_function, Normal), true, {3, 3, {ES_COORDINATES}}, {3, 3, {COORDINATES, GL_BYTE}}},
    {ARRAY(COLOR, fixed_function, Color), true, {4, 4, {GL_FLOAT, GL_FIXED, GL_UNSIGNED_BYTE}}, {3, 4, {COLORS}}},
    {GL_POINT_SIZE_ARRAY_OES, es11, GL_POINT_SIZE_ARRAY_POINTER_OES, kPointSizeAttribute, false,
     {1, 1, {GL_FLOAT, GL_FIXED}}, {}},
    {ARRAY(TEXTURE_COORD, fixed_function, FirstTexCoord), false, {2, 4, {ES_COORDINATES}}, {1, 4, {COORDINATES}}},
    {ARRAY(SECONDARY_COLOR, compat, SecondaryColor), true, {}, {3, 4, {COLORS}}},
    {ARRAY(FOG_COORD, compat, FogCoord), false, {}, {1, 1, {REALS}}},
    {ARRAY(INDEX, compat, ColorIndex), false, {}, {1, 1, {GL_FLOAT, GL_DOUBLE, GL_SHORT, GL_INT, GL_UNSIGNED_BYTE}}},
    {ARRAY(EDGE_FLAG, compat, EdgeFlag), false, {}, {1, 1, {GL_UNSIGNED_BYTE}}},
};
// clang-format on
#undef ARRAY
#undef COLORS
#undef COORDINATES
#undef REALS
#undef ES_COORDINATES
enum Row : uint8_t {
  positions,
  normals,
  colors,
  point_sizes,
  tex_coords,
  secondary_colors,
  fog_coords,
  indices,
  edge_flags
};

const ClientArray* find_array(const Context& gl, GLenum ClientArray::*column, GLenum name) {
  const auto* found = std::ranges::find(kArrays, name, column);
  return found != std::end(kArrays) && gl.has(found->needs) ? found : nullptr;
}

template <Row row>
void SizedPointer(Context& gl, GLint size, GLenum type, GLsizei stride, const void* pointer) {
  const ClientArray& array = kArrays[row];
  const Formats& formats = gl.has(compat) ? array.desktop : array.es;
  if (type == GL_NONE || std::ranges::find(formats.types, type) == formats.types.end())
    return gl.error(GL_INVALID_ENUM, "0x%04X is not a type of this array", type);
  const bool is_bgra = size == GL_BGRA && gl.has(compat) && (row == colors || row == secondary_colors);
  if (!is_bgra && (size < formats.least_size || size > formats.most_size))
    return gl.error(GL_INVALID_VALUE, "the size %d is not %d to %d", size, formats.least_size,
                    formats.most_size);
  const bool is_packed = type == GL_INT_2_10_10_10_REV || type == GL_UNSIGNED_INT_2_10_10_10_REV;
  set_attribute_pointer(gl, array.attribute(gl), row == normals && is_packed ? 4 : size, type,
                        array.normalized, stride, pointer);
}

template <Row row>
void Pointer(Context& gl, GLenum type, GLsizei stride, const void* pointer) {
  SizedPointer<row>(gl, row == normals ? 3 : 1, type, stride, pointer);
}

void EdgeFlagPointer(Context& gl, GLsizei stride, const void* pointer) {
  Pointer<edge_flags>(gl, GL_UNSIGNED_BYTE, stride, pointer);
}

// GL 4.6 compatibility table 10.6. The parts come in this order, and all but a colour of bytes are floats.
struct Interleaving {
  GLint tex_coords;
  GLint colors;
  GLint normals;
  GLint positions;
  GLenum color_type = GL_FLOAT;
};

constexpr EnumRow<Interleaving> kInterleavings[] = {
    {GL_V2F, {0, 0, 0, 2}},
    {GL_V3F, {0, 0, 0, 3}},
    {GL_C4UB_V2F, {0, 4, 0, 2, GL_UNSIGNED_BYTE}},
    {GL_C4UB_V3F, {0, 4, 0, 3, GL_UNSIGNED_BYTE}},
    {GL_C3F_V3F, {0, 3, 0, 3}},
    {GL_N3F_V3F, {0, 0, 3, 3}},
    {GL_C4F_N3F_V3F, {0, 4, 3, 3}},
    {GL_T2F_V3F, {2, 0, 0, 3}},
    {GL_T4F_V4F, {4, 0, 0, 4}},
    {GL_T2F_C4UB_V3F, {2, 4, 0, 3, GL_UNSIGNED_BYTE}},
    {GL_T2F_C3F_V3F, {2, 3, 0, 3}},
    {GL_T2F_N3F_V3F, {2, 0, 3, 3}},
    {GL_T2F_C4F_N3F_V3F, {2, 4, 3, 3}},
    {GL_T4F_C4F_N3F_V4F, {4, 4, 3, 4}},
};

void InterleavedArrays(Context& gl, GLenum format, GLsizei stride, const void* pointer) {
  if (stride < 0) return gl.error(GL_INVALID_VALUE, "the stride is negative");
  const auto* row = gl.look_up(kInterleavings, format, "interleaved format");
  if (!row) return;
  const Interleaving& sizes = row->value;
  const GLint color_words = sizes.color_type == GL_FLOAT ? sizes.colors : 1;
  if (stride == 0) stride = 4 * (sizes.tex_coords + color_words + sizes.normals + sizes.positions);
  auto address = reinterpret_cast<uintptr_t>(pointer);
  const auto set = [&](Row part, GLint size, GLenum type = GL_FLOAT) {
    const ClientArray& array = kArrays[part];
    enable_attribute(gl, array.attribute(gl), size != 0);
    if (size == 0) return;
    set_attribute_pointer(gl, array.attribute(gl), size, type, array.normalized, stride,
                          reinterpret_cast<const void*>(address));
    address += type == GL_FLOAT ? 4 * size : size;
  };
  for (const Row unused : {edge_flags, indices, secondary_colors, fog_coords}) set(unused, 0);
  set(tex_coords, sizes.tex_coords);
  set(colors, sizes.colors, sizes.color_type);
  set(normals, sizes.normals);
  set(positions, sizes.positions);
}

template <bool on>
void SetClientState(Context& gl, GLenum name) {
  if (const ClientArray* array = gl.look_up(kArrays, name, "array"))
    enable_attribute(gl, array->attribute(gl), on);
}

void ClientActiveTexture(Context& gl, GLenum name) {
  if (const auto unit = coordinate_set(gl, name)) gl.fixed->client_active_unit = *unit;
}

void set_current(Context& gl, uint32_t attribute, const Vec4& value) {
  if (gl.legacy) return give_attribute(gl, array_of(attribute), value);
  gl.fixed->current[attribute] = value;
  gl.touch(Dirty::fixed_current);
}

void Color4f(Context& gl, GLfloat red, GLfloat green, GLfloat blue, GLfloat alpha) {
  set_current(gl, kColorAttribute, {red, green, blue, alpha});
}

void Color4ub(Context& gl, GLubyte red, GLubyte green, GLubyte blue, GLubyte alpha) {
  const auto real = [](GLubyte channel) { return static_cast<GLfloat>(channel) / 255; };
  Color4f(gl, real(red), real(green), real(blue), real(alpha));
}

void Normal3f(Context& gl, GLfloat x, GLfloat y, GLfloat z) {
  set_current(gl, kNormalAttribute, {x, y, z, 1});
}

void MultiTexCoord4f(Context& gl, GLenum name, GLfloat s, GLfloat t, GLfloat r, GLfloat q) {
  if (const auto unit = coordinate_set(gl, name))
    set_current(gl, kFirstTexCoordAttribute + *unit, {s, t, r, q});
}

Vec3 current_normal(const Context& gl) {
  const Vec4& normal = gl.fixed->current[kNormalAttribute];
  return {normal[0], normal[1], normal[2]};
}

StateValue current_tex_coords(Context& gl) {
  if (gl.textures.active_unit < kMaxFixedUnits)
    return gl.fixed->current[kFirstTexCoordAttribute + gl.textures.active_unit];
  gl.error(GL_INVALID_OPERATION, "the active texture unit has no coordinates");
  return Vec4{};
}

const VertexAttribute& attribute_of(const Context& gl, const ClientArray& array) {
  return gl.vertices.array->attributes[array.attribute(gl)];
}

GLint size_of(const Context& gl, Row row) {
  const gpu::VertexFormat& format = attribute_of(gl, kArrays[row]).format;
  return format.bgra ? GL_BGRA : row == secondary_colors ? 3 : format.components;
}

constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY_AS(VertexPointer, SizedPointer<positions>, fixed_function),
    GL_DRAW_ENTRY_AS(NormalPointer, Pointer<normals>, fixed_function),
    GL_DRAW_ENTRY_AS(ColorPointer, SizedPointer<colors>, fixed_function),
    GL_DRAW_ENTRY_AS(PointSizePointerOES, Pointer<point_sizes>, OES_point_size_array),
    GL_DRAW_ENTRY_AS(TexCoordPointer, SizedPointer<tex_coords>, fixed_function),
    GL_DRAW_ENTRY_AS(SecondaryColorPointer, SizedPointer<secondary_colors>, compat),
    GL_DRAW_ENTRY_AS(FogCoordPointer, Pointer<fog_coords>, compat),
    GL_DRAW_ENTRY_AS(IndexPointer, Pointer<indices>, compat),
    GL_DRAW_ENTRY(EdgeFlagPointer, compat),
    GL_DRAW_ENTRY(InterleavedArrays, compat),
    GL_DRAW_ENTRY_AS(EnableClientState, SetClientState<true>, fixed_function),
    GL_DRAW_ENTRY_AS(DisableClientState, SetClientState<false>, fixed_function),
    GL_DRAW_ENTRY(ClientActiveTexture, fixed_function),
    GL_VERTEX_ENTRY_AS(Color4f, Color4f, fixed_function),
    GL_VERTEX_ENTRY_AS(Color4ub, Color4ub, fixed_function),
    GL_FIXED_ENTRIES_OF(Color4x, Color4f),
    GL_VERTEX_ENTRY_AS(Normal3f, Normal3f, fixed_function),
    GL_FIXED_ENTRIES_OF(Normal3x, Normal3f),
    GL_VERTEX_ENTRY_AS(MultiTexCoord4f, MultiTexCoord4f, fixed_function),
    GL_FIXED_ENTRIES_OF(MultiTexCoord4x, MultiTexCoord4f),
};

#define PLACE_STATE(row, NAME, suffix)                                                                   \
  GL_STATE(GL_##NAME##_ARRAY_STRIDE##suffix, kArrays[row].needs, attribute_of(gl, kArrays[row]).stride), \
      GL_STATE(GL_##NAME##_ARRAY_BUFFER_BINDING##suffix, kArrays[row].needs,                             \
               name_of(gl.vertices.array->binding_of(kArrays[row].attribute(gl)).buffer))
#define ARRAY_STATE(row, NAME, suffix)                                                         \
  PLACE_STATE(row, NAME, suffix), GL_STATE(GL_##NAME##_ARRAY_TYPE##suffix, kArrays[row].needs, \
                                           Symbol{attribute_of(gl, kArrays[row]).type})
#define SIZED_ARRAY_STATE(row, NAME) \
  ARRAY_STATE(row, NAME, ), GL_STATE(GL_##NAME##_ARRAY_SIZE, kArrays[row].needs, size_of(gl, row))
constexpr StateQuery kQueries[] = {
    SIZED_ARRAY_STATE(positions, VERTEX),
    ARRAY_STATE(normals, NORMAL, ),
    SIZED_ARRAY_STATE(colors, COLOR),
    ARRAY_STATE(point_sizes, POINT_SIZE, _OES),
    SIZED_ARRAY_STATE(tex_coords, TEXTURE_COORD),
    SIZED_ARRAY_STATE(secondary_colors, SECONDARY_COLOR),
    ARRAY_STATE(fog_coords, FOG_COORD, ),
    ARRAY_STATE(indices, INDEX, ),
    PLACE_STATE(edge_flags, EDGE_FLAG, ),
    GL_STATE(GL_CLIENT_ACTIVE_TEXTURE, fixed_function, Symbol{GL_TEXTURE0 + gl.fixed->client_active_unit}),
    GL_STATE(GL_CURRENT_COLOR, fixed_function, StateValue::normalized(gl.fixed->current[kColorAttribute])),
    GL_STATE(GL_CURRENT_NORMAL, fixed_function, StateValue::normalized(current_normal(gl))),
    GL_STATE(GL_CURRENT_TEXTURE_COORDS, fixed_function, current_tex_coords(gl)),
};

}  // namespace

constinit const ApiTable kClientArrayApi{kEntryPoints, kQueries};

std::optional<uint32_t> coordinate_set(Context& gl, GLenum name) {
  if (name - GL_TEXTURE0 < static_cast<GLenum>(gl.limits.fixed_texture_units)) return name - GL_TEXTURE0;
  return gl.fail(GL_INVALID_ENUM, "0x%04X is not a texture unit with coordinates", name);
}

std::optional<bool> is_client_array_enabled(const Context& gl, GLenum name) {
  const ClientArray* array = find_array(gl, &ClientArray::name, name);
  if (!array) return std::nullopt;
  return gl.vertices.array->is_enabled(array->attribute(gl));
}

bool switch_client_array(Context& gl, GLenum name, bool on) {
  const ClientArray* array = gl.has(EXT_vertex_array) ? find_array(gl, &ClientArray::name, name) : nullptr;
  if (array) enable_attribute(gl, array->attribute(gl), on);
  return array != nullptr;
}

std::optional<const void*> client_array_pointer(const Context& gl, GLenum pointer_name) {
  const ClientArray* array = find_array(gl, &ClientArray::pointer_name, pointer_name);
  if (!array) return std::nullopt;
  return attribute_of(gl, *array).pointer;
}

}  // namespace paneless::gl
