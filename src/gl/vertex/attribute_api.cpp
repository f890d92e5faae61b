// Current attribute values, and the queries of an attribute: ES 3.1 §10.2 and §10.6.
#include "gl/buffer/buffer.h"
#include "gl/chapter.h"
#include "gl/vertex/vertex_array.h"

namespace paneless::gl {
namespace {

template <class Number, size_t count>
void VertexAttribv(Context& gl, GLuint index, const Number* values) {
  if (!check_attribute_index(gl, index) || !values) return;
  std::array<Number, 4> full{0, 0, 0, 1};
  std::copy_n(values, count, full.begin());
  gl.vertices.current[index] = {std::bit_cast<std::array<uint32_t, 4>>(full),
                                std::is_floating_point_v<Number> ? NumericType::floating
                                : std::is_signed_v<Number>       ? NumericType::signed_integer
                                                                 : NumericType::unsigned_integer};
  gl.touch(Dirty::vertex_sources);
}

template <class Number, class... Rest>
void VertexAttrib(Context& gl, GLuint index, Number x, Rest... rest) {
  const Number values[] = {x, rest...};
  VertexAttribv<Number, 1 + sizeof...(Rest)>(gl, index, values);
}

StateValue current_value(const CurrentAttribute& current) {
  if (current.type == NumericType::floating) return std::bit_cast<std::array<GLfloat, 4>>(current.bits);
  if (current.type == NumericType::signed_integer) return std::bit_cast<std::array<GLint, 4>>(current.bits);
  return current.bits;
}

#define OF_ARRAY(...) [](const VertexArray& array, GLuint i) -> StateValue { return __VA_ARGS__; }
constexpr EnumRow<StateValue (*)(const VertexArray&, GLuint)> kParameters[] = {
    {GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING, OF_ARRAY(name_of(array.binding_of(i).buffer))},
    {GL_VERTEX_ATTRIB_ARRAY_DIVISOR, OF_ARRAY(array.binding_of(i).divisor), es30},
    {GL_VERTEX_ATTRIB_ARRAY_ENABLED, OF_ARRAY(array.is_enabled(i))},
    {GL_VERTEX_ATTRIB_ARRAY_INTEGER, OF_ARRAY(array.attributes[i].format.numeric() != NumericType::floating),
     es30},
    {GL_VERTEX_ATTRIB_ARRAY_NORMALIZED, OF_ARRAY(array.attributes[i].normalized)},
    {GL_VERTEX_ATTRIB_ARRAY_SIZE, OF_ARRAY(array.attributes[i].format.components)},
    {GL_VERTEX_ATTRIB_ARRAY_STRIDE, OF_ARRAY(array.attributes[i].stride)},
    {GL_VERTEX_ATTRIB_ARRAY_TYPE, OF_ARRAY(array.attributes[i].type)},
    {GL_VERTEX_ATTRIB_BINDING, OF_ARRAY(array.attributes[i].binding), es31},
    {GL_VERTEX_ATTRIB_RELATIVE_OFFSET, OF_ARRAY(array.attributes[i].relative_offset), es31},
};
#undef OF_ARRAY

template <class Number>
void GetVertexAttrib(Context& gl, GLuint index, GLenum name, Number* values) {
  if (!check_attribute_index(gl, index)) return;
  if (name == GL_CURRENT_VERTEX_ATTRIB) return current_value(gl.vertices.current[index]).write_to(values);
  const auto* parameter = gl.look_up(kParameters, name, "attribute parameter");
  if (parameter) parameter->value(*gl.vertices.array, index).write_to(values);
}

void GetVertexAttribPointerv(Context& gl, GLuint index, GLenum name, void** pointer) {
  if (!check_attribute_index(gl, index)) return;
  if (name != GL_VERTEX_ATTRIB_ARRAY_POINTER)
    return gl.error(GL_INVALID_ENUM, "0x%04X is not GL_VERTEX_ATTRIB_ARRAY_POINTER", name);
  if (pointer) *pointer = const_cast<void*>(gl.vertices.array->attributes[index].pointer);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY_AS(GetVertexAttribIiv, GetVertexAttrib<GLint>, es30),
    GL_DRAW_ENTRY_AS(GetVertexAttribIuiv, GetVertexAttrib<GLuint>, es30),
    GL_DRAW_ENTRY(GetVertexAttribPointerv, es20),
    GL_DRAW_ENTRY_AS(GetVertexAttribfv, GetVertexAttrib<GLfloat>, es20),
    GL_DRAW_ENTRY_AS(GetVertexAttribiv, GetVertexAttrib<GLint>, es20),
    GL_DRAW_ENTRY_AS(VertexAttrib1f, VertexAttrib, es20),
    GL_DRAW_ENTRY_AS(VertexAttrib1fv, (VertexAttribv<GLfloat, 1>), es20),
    GL_DRAW_ENTRY_AS(VertexAttrib2f, VertexAttrib, es20),
    GL_DRAW_ENTRY_AS(VertexAttrib2fv, (VertexAttribv<GLfloat, 2>), es20),
    GL_DRAW_ENTRY_AS(VertexAttrib3f, VertexAttrib, es20),
    GL_DRAW_ENTRY_AS(VertexAttrib3fv, (VertexAttribv<GLfloat, 3>), es20),
    GL_DRAW_ENTRY_AS(VertexAttrib4f, VertexAttrib, es20),
    GL_DRAW_ENTRY_AS(VertexAttrib4fv, (VertexAttribv<GLfloat, 4>), es20),
    GL_DRAW_ENTRY_AS(VertexAttribI4i, VertexAttrib, es30),
    GL_DRAW_ENTRY_AS(VertexAttribI4iv, (VertexAttribv<GLint, 4>), es30),
    GL_DRAW_ENTRY_AS(VertexAttribI4ui, VertexAttrib, es30),
    GL_DRAW_ENTRY_AS(VertexAttribI4uiv, (VertexAttribv<GLuint, 4>), es30),
};

}  // namespace

const Chapter kVertexAttribChapter{kEntryPoints};

}  // namespace paneless::gl
