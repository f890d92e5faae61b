// The conventional attributes of a vertex: GL 4.6 compatibility §10.2.2 and §10.7.2. Those that OpenGL ES 1.1
// has too are in fixed/client_arrays.cpp.

#include "gl/api/api_table.h"
#include "gl/fixed/client_arrays.h"
#include "gl/legacy/attribute.h"
#include "gl/legacy/hooks.h"
#include "gl/vertex/current.h"

namespace paneless::gl {
namespace {

constexpr bool is_normalized(uint32_t attribute) {
  return attribute == kNormalAttribute || attribute == kColorAttribute ||
         attribute == kSecondaryColorAttribute;
}

template <uint32_t attribute, class Number>
GLfloat to_float(Number number) {
  if constexpr (attribute == kEdgeFlagAttribute) return number != 0;
  if constexpr (std::is_integral_v<Number> && is_normalized(attribute)) return normalize(number);
  return static_cast<GLfloat>(number);
}

// `unit` counts from the attribute.
template <uint32_t attribute, size_t count, class Number>
void give(Context& gl, uint32_t unit, const Number* numbers) {
  Vec4 value{0, 0, 0, 1};
  if (!numbers) return;
  for (size_t i = 0; i < count; ++i) value[i] = to_float<attribute>(numbers[i]);
  give_attribute(gl, array_of(attribute) + unit, value);
}

template <uint32_t attribute, size_t count, class Number>
void Vector(Context& gl, const Number* numbers) {
  give<attribute, count>(gl, 0, numbers);
}

template <uint32_t attribute, class... Numbers>
void Scalars(Context& gl, Numbers... numbers) {
  give<attribute, sizeof...(Numbers)>(gl, 0, std::array{numbers...}.data());
}

template <uint32_t attribute, size_t count, class Number>
void MultiVector(Context& gl, GLenum texture, const Number* numbers) {
  if (const auto unit = coordinate_set(gl, texture)) give<attribute, count>(gl, *unit, numbers);
}

template <uint32_t attribute, class... Numbers>
void MultiScalars(Context& gl, GLenum texture, Numbers... numbers) {
  MultiVector<attribute, sizeof...(Numbers)>(gl, texture, std::array{numbers...}.data());
}

template <uint32_t attribute, size_t count>
void MultiPacked(Context& gl, GLenum texture, GLenum type, GLuint bits) {
  const auto unit = coordinate_set(gl, texture);
  const auto value =
      unit ? unpack_attribute(gl, type, is_normalized(attribute), count, bits, no_feature) : std::nullopt;
  if (value) give_attribute(gl, array_of(attribute) + *unit, *value);
}

template <uint32_t attribute, size_t count>
void MultiPackedVector(Context& gl, GLenum texture, GLenum type, const GLuint* bits) {
  if (bits) MultiPacked<attribute, count>(gl, texture, type, *bits);
}

template <uint32_t attribute, size_t count>
void Packed(Context& gl, GLenum type, GLuint bits) {
  MultiPacked<attribute, count>(gl, GL_TEXTURE0, type, bits);
}

template <uint32_t attribute, size_t count>
void PackedVector(Context& gl, GLenum type, const GLuint* bits) {
  MultiPackedVector<attribute, count>(gl, GL_TEXTURE0, type, bits);
}

// `Form` is Multi for the calls that name a texture unit.
#define VECTOR(Form, Name, attribute, count) \
  GL_VERTEX_ENTRY_AS(Form##Name##v, (Form##Vector<k##attribute##Attribute, count>), compat)
#define ONE_TYPE(Form, Name, attribute, count)                                    \
  GL_VERTEX_ENTRY_AS(Form##Name, Form##Scalars<k##attribute##Attribute>, compat), \
      VECTOR(Form, Name, attribute, count)
#define PACKED(Form, Name, attribute, count)                                                              \
  GL_VERTEX_ENTRY_AS(Form##Name##P##count##ui, (Form##Packed<k##attribute##Attribute, count>), compat),   \
      GL_VERTEX_ENTRY_AS(Form##Name##P##count##uiv, (Form##PackedVector<k##attribute##Attribute, count>), \
                         compat)
// The calls that every size has. That of floats has a row of its own, as OpenGL ES has some of them.
#define FAMILY(Form, Name, attribute, count)                                                          \
  ONE_TYPE(Form, Name##count##d, attribute, count), ONE_TYPE(Form, Name##count##i, attribute, count), \
      ONE_TYPE(Form, Name##count##s, attribute, count), PACKED(Form, Name, attribute, count)
#define COORDINATES(Form, Name, attribute, count) \
  FAMILY(Form, Name, attribute, count), ONE_TYPE(Form, Name##count##f, attribute, count)
#define COLORS(Name, count)                                             \
  FAMILY(, Name, Name, count), ONE_TYPE(, Name##count##b, Name, count), \
      ONE_TYPE(, Name##count##ui, Name, count), ONE_TYPE(, Name##count##us, Name, count)
constexpr EntryPoint kEntryPoints[] = {
    COORDINATES(, Vertex, Position, 2),
    COORDINATES(, Vertex, Position, 3),
    COORDINATES(, Vertex, Position, 4),
    COORDINATES(, TexCoord, FirstTexCoord, 1),
    COORDINATES(, TexCoord, FirstTexCoord, 2),
    COORDINATES(, TexCoord, FirstTexCoord, 3),
    COORDINATES(, TexCoord, FirstTexCoord, 4),
    COORDINATES(Multi, TexCoord, FirstTexCoord, 1),
    COORDINATES(Multi, TexCoord, FirstTexCoord, 2),
    COORDINATES(Multi, TexCoord, FirstTexCoord, 3),
    FAMILY(Multi, TexCoord, FirstTexCoord, 4),
    VECTOR(Multi, TexCoord4f, FirstTexCoord, 4),
    FAMILY(, Normal, Normal, 3),
    ONE_TYPE(, Normal3b, Normal, 3),
    VECTOR(, Normal3f, Normal, 3),
    COLORS(Color, 3),
    ONE_TYPE(, Color3f, Color, 3),
    ONE_TYPE(, Color3ub, Color, 3),
    COLORS(Color, 4),
    VECTOR(, Color4f, Color, 4),
    VECTOR(, Color4ub, Color, 4),
    COLORS(SecondaryColor, 3),
    ONE_TYPE(, SecondaryColor3f, SecondaryColor, 3),
    ONE_TYPE(, SecondaryColor3ub, SecondaryColor, 3),
    ONE_TYPE(, FogCoordd, FogCoord, 1),
    ONE_TYPE(, FogCoordf, FogCoord, 1),
    ONE_TYPE(, Indexd, ColorIndex, 1),
    ONE_TYPE(, Indexf, ColorIndex, 1),
    ONE_TYPE(, Indexi, ColorIndex, 1),
    ONE_TYPE(, Indexs, ColorIndex, 1),
    ONE_TYPE(, Indexub, ColorIndex, 1),
    ONE_TYPE(, EdgeFlag, EdgeFlag, 1),
};
#undef COLORS
#undef COORDINATES
#undef FAMILY
#undef PACKED
#undef ONE_TYPE
#undef VECTOR

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_CURRENT_FOG_COORD, compat, gl.fixed->current[kFogCoordAttribute][0]),
    GL_STATE(GL_CURRENT_INDEX, compat, gl.fixed->current[kColorIndexAttribute][0]),
    GL_STATE(GL_CURRENT_SECONDARY_COLOR, compat,
             StateValue::normalized(gl.fixed->current[kSecondaryColorAttribute])),
    GL_STATE(GL_EDGE_FLAG, compat, gl.fixed->current[kEdgeFlagAttribute][0] != 0),
};

}  // namespace

constinit const ApiTable kConventionalAttributeApi{kEntryPoints, kQueries};

}  // namespace paneless::gl
