// The conventional attributes and their arrays: ES 1.1 §2.7 and §2.8.
#include "gl/fixed/client_arrays.h"

#include "gl/buffer/buffer.h"
#include "gl/chapter.h"
#include "gl/fixed/state.h"
#include "gl/vertex/vertex_array.h"

namespace paneless::gl {
namespace {

// ES 1.1 table 2.4
struct ClientArray {
  GLenum name;
  Features needs;
  GLenum pointer_name;
  uint32_t first_attribute;
  GLint least_size;
  bool normalized;
  std::array<GLenum, 4> types;

  uint32_t attribute(const Context& gl) const {
    return kFirstConventionalArray + first_attribute +
           (name == GL_TEXTURE_COORD_ARRAY ? gl.fixed->client_active_unit : 0);
  }
};

constexpr std::array<GLenum, 4> kSigned = {GL_FLOAT, GL_FIXED, GL_SHORT, GL_BYTE};
constexpr ClientArray kArrays[] = {
    {GL_VERTEX_ARRAY, fixed_function, GL_VERTEX_ARRAY_POINTER, kPositionAttribute, 2, false, kSigned},
    {GL_NORMAL_ARRAY, fixed_function, GL_NORMAL_ARRAY_POINTER, kNormalAttribute, 3, true, kSigned},
    {GL_COLOR_ARRAY,
     fixed_function,
     GL_COLOR_ARRAY_POINTER,
     kColorAttribute,
     4,
     true,
     {GL_FLOAT, GL_FIXED, GL_UNSIGNED_BYTE}},
    {GL_POINT_SIZE_ARRAY_OES,
     fixed_function,
     GL_POINT_SIZE_ARRAY_POINTER_OES,
     kPointSizeAttribute,
     1,
     false,
     {GL_FLOAT, GL_FIXED}},
    {GL_TEXTURE_COORD_ARRAY, fixed_function, GL_TEXTURE_COORD_ARRAY_POINTER, kFirstTexCoordAttribute, 2,
     false, kSigned},
};
enum Row : uint8_t { positions, normals, colors, point_sizes, tex_coords };

const ClientArray* find_array(const Context& gl, GLenum ClientArray::*column, GLenum name) {
  const auto* found = std::ranges::find(kArrays, name, column);
  return found != std::end(kArrays) && gl.has(found->needs) ? found : nullptr;
}

template <Row row>
void SizedPointer(Context& gl, GLint size, GLenum type, GLsizei stride, const void* pointer) {
  const ClientArray& array = kArrays[row];
  if (type == GL_NONE || std::ranges::find(array.types, type) == array.types.end())
    return gl.error(GL_INVALID_ENUM, "0x%04X is not a type of this array", type);
  if (size < array.least_size || size > 4)
    return gl.error(GL_INVALID_VALUE, "the size %d is not %d to 4", size, array.least_size);
  set_attribute_pointer(gl, array.attribute(gl), size, type, array.normalized, stride, pointer);
}

template <Row row>
void Pointer(Context& gl, GLenum type, GLsizei stride, const void* pointer) {
  SizedPointer<row>(gl, kArrays[row].least_size, type, stride, pointer);
}

template <bool on>
void SetClientState(Context& gl, GLenum name) {
  if (const ClientArray* array = gl.look_up(kArrays, name, "array"))
    enable_attribute(gl, array->attribute(gl), on);
}

std::optional<uint32_t> unit_of(Context& gl, GLenum name) {
  if (name - GL_TEXTURE0 < static_cast<GLenum>(gl.limits.fixed_texture_units)) return name - GL_TEXTURE0;
  return gl.fail(GL_INVALID_ENUM, "0x%04X is not a texture unit", name);
}

void ClientActiveTexture(Context& gl, GLenum name) {
  if (const auto unit = unit_of(gl, name)) gl.fixed->client_active_unit = *unit;
}

void set_current(Context& gl, uint32_t attribute, const Vec4& value) {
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
  if (const auto unit = unit_of(gl, name)) set_current(gl, kFirstTexCoordAttribute + *unit, {s, t, r, q});
}

Vec3 current_normal(const Context& gl) {
  const Vec4& normal = gl.fixed->current[kNormalAttribute];
  return {normal[0], normal[1], normal[2]};
}

const VertexAttribute& attribute_of(const Context& gl, const ClientArray& array) {
  return gl.vertices.array->attributes[array.attribute(gl)];
}

constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY_AS(VertexPointer, SizedPointer<positions>, fixed_function),
    GL_DRAW_ENTRY_AS(NormalPointer, Pointer<normals>, fixed_function),
    GL_DRAW_ENTRY_AS(ColorPointer, SizedPointer<colors>, fixed_function),
    GL_DRAW_ENTRY_AS(PointSizePointerOES, Pointer<point_sizes>, OES_point_size_array),
    GL_DRAW_ENTRY_AS(TexCoordPointer, SizedPointer<tex_coords>, fixed_function),
    GL_DRAW_ENTRY_AS(EnableClientState, SetClientState<true>, fixed_function),
    GL_DRAW_ENTRY_AS(DisableClientState, SetClientState<false>, fixed_function),
    GL_DRAW_ENTRY(ClientActiveTexture, fixed_function),
    GL_DRAW_ENTRY(Color4f, fixed_function),
    GL_DRAW_ENTRY(Color4ub, fixed_function),
    GL_FIXED_ENTRIES_OF(Color4x, Color4f),
    GL_DRAW_ENTRY(Normal3f, fixed_function),
    GL_FIXED_ENTRIES_OF(Normal3x, Normal3f),
    GL_DRAW_ENTRY(MultiTexCoord4f, fixed_function),
    GL_FIXED_ENTRIES_OF(MultiTexCoord4x, MultiTexCoord4f),
};

#define ARRAY_STATE(row, NAME, suffix)                                                                   \
  GL_STATE(GL_##NAME##_ARRAY_TYPE##suffix, fixed_function, Symbol{attribute_of(gl, kArrays[row]).type}), \
      GL_STATE(GL_##NAME##_ARRAY_STRIDE##suffix, fixed_function, attribute_of(gl, kArrays[row]).stride), \
      GL_STATE(GL_##NAME##_ARRAY_BUFFER_BINDING##suffix, fixed_function,                                 \
               name_of(gl.vertices.array->binding_of(kArrays[row].attribute(gl)).buffer))
#define SIZED_ARRAY_STATE(row, NAME) \
  ARRAY_STATE(row, NAME, ),          \
      GL_STATE(GL_##NAME##_ARRAY_SIZE, fixed_function, attribute_of(gl, kArrays[row]).format.components)

constexpr StateQuery kQueries[] = {
    SIZED_ARRAY_STATE(positions, VERTEX),
    ARRAY_STATE(normals, NORMAL, ),
    SIZED_ARRAY_STATE(colors, COLOR),
    ARRAY_STATE(point_sizes, POINT_SIZE, _OES),
    SIZED_ARRAY_STATE(tex_coords, TEXTURE_COORD),
    GL_STATE(GL_CLIENT_ACTIVE_TEXTURE, fixed_function, Symbol{GL_TEXTURE0 + gl.fixed->client_active_unit}),
    GL_STATE(GL_CURRENT_COLOR, fixed_function, StateValue::normalized(gl.fixed->current[kColorAttribute])),
    GL_STATE(GL_CURRENT_NORMAL, fixed_function, StateValue::normalized(current_normal(gl))),
    GL_STATE(GL_CURRENT_TEXTURE_COORDS, fixed_function,
             gl.fixed->current[kFirstTexCoordAttribute + gl.textures.active_unit]),
};

}  // namespace

constinit const Chapter kClientArrayChapter{kEntryPoints, kQueries};

std::optional<bool> is_client_array_enabled(const Context& gl, GLenum name) {
  const ClientArray* array = find_array(gl, &ClientArray::name, name);
  if (!array) return std::nullopt;
  return gl.vertices.array->is_enabled(array->attribute(gl));
}

std::optional<const void*> client_array_pointer(const Context& gl, GLenum pointer_name) {
  const ClientArray* array = find_array(gl, &ClientArray::pointer_name, pointer_name);
  if (!array) return std::nullopt;
  return attribute_of(gl, *array).pointer;
}

}  // namespace paneless::gl
