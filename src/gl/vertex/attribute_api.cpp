// Current attribute values, and the queries of an attribute: GL 4.6 §10.2 and §10.5.
#include "base/bytes.h"
#include "gl/api/api_table.h"
#include "gl/api/direct.h"
#include "gl/buffer/buffer.h"
#include "gl/legacy/hooks.h"
#include "gl/vertex/current.h"
#include "gl/vertex/vertex_array.h"

namespace paneless::gl {
namespace {

// What becomes of a call's numbers.
enum class As : uint8_t { floats, normalized, integers, doubles };

template <class Number>
void set_current(Context& gl, GLuint index, const std::array<Number, 4>& value) {
  if (gl.legacy) return give_attribute(gl, AttributeValue::of(index, value));
  CurrentAttribute& current = gl.vertices.current[index];
  if constexpr (std::is_same_v<Number, GLdouble>) {
    current.doubles = value;
  } else {
    current.bits = std::bit_cast<std::array<uint32_t, 4>>(value);
    current.type = std::is_floating_point_v<Number> ? NumericType::floating
                   : std::is_signed_v<Number>       ? NumericType::signed_integer
                                                    : NumericType::unsigned_integer;
  }
  gl.touch(Dirty::vertex_sources);
}

template <As as, size_t count, class Number>
void VertexAttribv(Context& gl, GLuint index, const Number* values) {
  using Integer = std::conditional_t<std::is_signed_v<Number>, GLint, GLuint>;
  using Kept = std::conditional_t<as == As::doubles, GLdouble,
                                  std::conditional_t<as == As::integers, Integer, GLfloat>>;
  if (!check_attribute_index(gl, index) || !values) return;
  std::array<Kept, 4> full{0, 0, 0, 1};
  std::transform(values, values + count, full.begin(), [](Number value) {
    if constexpr (as == As::normalized) return normalize(value);
    return static_cast<Kept>(value);
  });
  set_current(gl, index, full);
}

template <As as, class Number, class... Rest>
void VertexAttrib(Context& gl, GLuint index, Number x, Rest... rest) {
  const Number values[] = {x, rest...};
  VertexAttribv<as, 1 + sizeof...(Rest)>(gl, index, values);
}

template <uint8_t count>
void VertexAttribP(Context& gl, GLuint index, GLenum type, GLboolean normalized, GLuint value) {
  const auto full = unpack_attribute(gl, type, normalized, count, value,
                                     count < 4 ? ARB_vertex_type_10f_11f_11f_rev : no_feature);
  if (full && check_attribute_index(gl, index)) set_current(gl, index, *full);
}

template <uint8_t count>
void VertexAttribPv(Context& gl, GLuint index, GLenum type, GLboolean normalized, const GLuint* value) {
  if (value) VertexAttribP<count>(gl, index, type, normalized, *value);
}

StateValue current_value(const CurrentAttribute& current) {
  if (current.type == NumericType::floating) return std::bit_cast<std::array<GLfloat, 4>>(current.bits);
  if (current.type == NumericType::signed_integer) return std::bit_cast<std::array<GLint, 4>>(current.bits);
  return current.bits;
}

#define OF_ARRAY(...) [](const VertexArray& array, GLuint i) -> StateValue { return __VA_ARGS__; }
constexpr EnumRow<StateValue (*)(const VertexArray&, GLuint)> kParameters[] = {
    {GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING, OF_ARRAY(name_of(array.binding_of(i).buffer))},
    {GL_VERTEX_ATTRIB_ARRAY_DIVISOR, OF_ARRAY(array.binding_of(i).divisor), es20},
    {GL_VERTEX_ATTRIB_ARRAY_ENABLED, OF_ARRAY(array.is_enabled(i))},
    {GL_VERTEX_ATTRIB_ARRAY_INTEGER, OF_ARRAY(array.attributes[i].format.numeric() != NumericType::floating),
     es30},
    {GL_VERTEX_ATTRIB_ARRAY_NORMALIZED, OF_ARRAY(array.attributes[i].normalized)},
    {GL_VERTEX_ATTRIB_ARRAY_SIZE,
     OF_ARRAY(array.attributes[i].format.bgra ? GL_BGRA : array.attributes[i].format.components)},
    {GL_VERTEX_ATTRIB_ARRAY_STRIDE, OF_ARRAY(array.attributes[i].stride)},
    {GL_VERTEX_ATTRIB_ARRAY_TYPE, OF_ARRAY(array.attributes[i].type)},
    {GL_VERTEX_ATTRIB_BINDING, OF_ARRAY(array.attributes[i].binding), es31},
    {GL_VERTEX_ATTRIB_RELATIVE_OFFSET, OF_ARRAY(array.attributes[i].relative_offset), es31},
    {GL_VERTEX_ATTRIB_ARRAY_LONG, OF_ARRAY(array.attributes[i].is_long), ARB_vertex_attrib_64bit},
};
#undef OF_ARRAY

template <class Number>
void GetVertexAttrib(Context& gl, GLuint index, GLenum name, Number* values) {
  if (!check_attribute_index(gl, index)) return;
  if (name == GL_CURRENT_VERTEX_ATTRIB && index == 0 && gl.has(compat))
    return gl.error(GL_INVALID_OPERATION, "attribute 0 is the position, which has no current value");
  if (name == GL_CURRENT_VERTEX_ATTRIB) return current_value(gl.vertices.current[index]).write_to(values);
  const auto* parameter = gl.look_up(kParameters, name, "attribute parameter");
  if (parameter) parameter->value(*gl.vertices.array, index).write_to(values);
}

void GetVertexAttribLdv(Context& gl, GLuint index, GLenum name, GLdouble* values) {
  if (name != GL_CURRENT_VERTEX_ATTRIB) return GetVertexAttrib(gl, index, name, values);
  if (check_attribute_index(gl, index)) StateValue(gl.vertices.current[index].doubles).write_to(values);
}

void get_array(Context& gl, const VertexArray& array, GLenum name, GLint* value) {
  if (name != GL_ELEMENT_ARRAY_BUFFER_BINDING)
    return gl.error(GL_INVALID_ENUM, "0x%04X is not GL_ELEMENT_ARRAY_BUFFER_BINDING", name);
  StateValue(name_of(array.elements)).write_to(value);
}

void get_indexed(Context& gl, const VertexArray& array, GLuint index, GLenum name, GLint* value) {
  if (!check_attribute_index(gl, index)) return;
  // GL 4.6 §10.5 leaves out the state of the binding, though table 23.4 has it.
  const VertexBinding& binding = array.bindings[index];
  switch (name) {
    case GL_VERTEX_BINDING_BUFFER: return StateValue(name_of(binding.buffer)).write_to(value);
    case GL_VERTEX_BINDING_DIVISOR: return StateValue(binding.divisor).write_to(value);
    case GL_VERTEX_BINDING_OFFSET: return StateValue(binding.offset).write_to(value);
    case GL_VERTEX_BINDING_STRIDE: return StateValue(binding.stride).write_to(value);
    default:
      if (const auto* parameter = gl.look_up(kParameters, name, "attribute parameter"))
        parameter->value(array, index).write_to(value);
  }
}

void get_offset(Context& gl, const VertexArray& array, GLuint index, GLenum name, GLint64* value) {
  if (name != GL_VERTEX_BINDING_OFFSET)
    return gl.error(GL_INVALID_ENUM, "0x%04X is not GL_VERTEX_BINDING_OFFSET", name);
  if (check_attribute_index(gl, index)) StateValue(array.bindings[index].offset).write_to(value);
}

void GetVertexAttribPointerv(Context& gl, GLuint index, GLenum name, void** pointer) {
  if (!check_attribute_index(gl, index)) return;
  if (name != GL_VERTEX_ATTRIB_ARRAY_POINTER)
    return gl.error(GL_INVALID_ENUM, "0x%04X is not GL_VERTEX_ATTRIB_ARRAY_POINTER", name);
  if (pointer) *pointer = const_cast<void*>(gl.vertices.array->attributes[index].pointer);
}

#define VECTOR(suffix, as, count, features) \
  GL_VERTEX_ENTRY_AS(VertexAttrib##suffix##v, (VertexAttribv<As::as, count>), features)
#define ONE_SIZE(suffix, as, count, features)                               \
  GL_VERTEX_ENTRY_AS(VertexAttrib##suffix, VertexAttrib<As::as>, features), \
      VECTOR(suffix, as, count, features)
#define ALL_SIZES(kind, type, as, features)                                           \
  ONE_SIZE(kind##1##type, as, 1, features), ONE_SIZE(kind##2##type, as, 2, features), \
      ONE_SIZE(kind##3##type, as, 3, features), ONE_SIZE(kind##4##type, as, 4, features)
#define SMALL_VECTORS(kind, as) \
  VECTOR(kind##b, as, 4, desktop), VECTOR(kind##ub, as, 4, desktop), VECTOR(kind##us, as, 4, desktop)
#define PACKED(count)                                                          \
  GL_VERTEX_ENTRY_AS(VertexAttribP##count##ui, VertexAttribP<count>, desktop), \
      GL_VERTEX_ENTRY_AS(VertexAttribP##count##uiv, VertexAttribPv<count>, desktop)
constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY_AS(GetVertexAttribIiv, GetVertexAttrib<GLint>, es30),
    GL_DRAW_ENTRY_AS(GetVertexAttribIuiv, GetVertexAttrib<GLuint>, es30),
    GL_DRAW_ENTRY(GetVertexAttribPointerv, es20),
    GL_DRAW_ENTRY_AS(GetVertexAttribfv, GetVertexAttrib<GLfloat>, es20),
    GL_DRAW_ENTRY_AS(GetVertexAttribiv, GetVertexAttrib<GLint>, es20),
    GL_DRAW_ENTRY_AS(GetVertexAttribdv, GetVertexAttrib<GLdouble>, desktop),
    GL_DRAW_ENTRY(GetVertexAttribLdv, ARB_vertex_attrib_64bit),
    GL_DRAW_ENTRY_AS(GetVertexArrayIndexed64iv, (OnObject<named_array, get_offset>), ARB_direct_state_access),
    GL_DRAW_ENTRY_AS(GetVertexArrayIndexediv, (OnObject<named_array, get_indexed>), ARB_direct_state_access),
    GL_DRAW_ENTRY_AS(GetVertexArrayiv, (OnObject<named_array, get_array>), ARB_direct_state_access),
    ALL_SIZES(, f, floats, es20),
    ALL_SIZES(, d, floats, desktop),
    ALL_SIZES(, s, floats, desktop),
    ALL_SIZES(I, i, integers, es30),
    ALL_SIZES(I, ui, integers, es30),
    ALL_SIZES(L, d, doubles, ARB_vertex_attrib_64bit),
    SMALL_VECTORS(4, floats),
    SMALL_VECTORS(4N, normalized),
    SMALL_VECTORS(I4, integers),
    VECTOR(4i, floats, 4, desktop),
    VECTOR(4ui, floats, 4, desktop),
    VECTOR(4Ni, normalized, 4, desktop),
    VECTOR(4Nui, normalized, 4, desktop),
    VECTOR(4Ns, normalized, 4, desktop),
    VECTOR(I4s, integers, 4, desktop),
    GL_VERTEX_ENTRY_AS(VertexAttrib4Nub, VertexAttrib<As::normalized>, desktop),
    PACKED(1),
    PACKED(2),
    PACKED(3),
    PACKED(4),
};
#undef PACKED
#undef SMALL_VECTORS
#undef ALL_SIZES
#undef ONE_SIZE
#undef VECTOR

}  // namespace

std::optional<std::array<GLfloat, 4>> unpack_attribute(Context& gl, GLenum type, bool normalized,
                                                       uint8_t count, GLuint bits, Feature float_needs) {
  using Format = gpu::VertexFormat;
  const EnumRow<Format::Type> types[] = {
      {GL_INT_2_10_10_10_REV, Format::Type::i10_10_10_2},
      {GL_UNSIGNED_INT_2_10_10_10_REV, Format::Type::u10_10_10_2},
      {GL_UNSIGNED_INT_10F_11F_11F_REV, Format::Type::f11_11_10, float_needs}};
  const auto* row = gl.look_up(types, type, "packed type");
  if (!row) return std::nullopt;
  std::array<GLfloat, 4> full{0, 0, 0, 1};
  gpu::convert_vertices(
      {row->value, normalized ? Format::Reading::normalized : Format::Reading::scaled, count},
      bytes_of(bits).data(), 0, 1, reinterpret_cast<std::byte*>(full.data()));
  return full;
}

const ApiTable kVertexAttribApi{kEntryPoints};

}  // namespace paneless::gl
