// Vertex arrays and their objects: ES 3.1 §10.3 to §10.6.
#include "gl/buffer/buffer.h"
#include "gl/chapter.h"
#include "gl/vertex/vertex_array.h"

namespace paneless::gl {
namespace {

using Type = gpu::VertexFormat::Type;
using Reading = gpu::VertexFormat::Reading;

constexpr EnumRow<Type> kTypes[] = {
    {GL_FLOAT, Type::f32},
    {GL_BYTE, Type::i8},
    {GL_UNSIGNED_BYTE, Type::u8},
    {GL_SHORT, Type::i16},
    {GL_UNSIGNED_SHORT, Type::u16},
    {GL_FIXED, Type::fixed16_16},
    {GL_INT, Type::i32, es30},
    {GL_UNSIGNED_INT, Type::u32, es30},
    {GL_HALF_FLOAT, Type::f16, es30},
    {GL_HALF_FLOAT_OES, Type::f16, OES_vertex_half_float},
    {GL_INT_2_10_10_10_REV, Type::i10_10_10_2, es30},
    {GL_UNSIGNED_INT_2_10_10_10_REV, Type::u10_10_10_2, es30},
};

// The arguments that describe a format.
struct Layout {
  GLint size;
  GLenum type;
  Reading reading;
};

Reading reading_of(GLboolean normalized) {
  return normalized ? Reading::normalized : Reading::scaled;
}

std::optional<gpu::VertexFormat> check_layout(Context& gl, const Layout& layout) {
  const auto* row = gl.look_up(kTypes, layout.type, "vertex type");
  if (!row) return std::nullopt;
  const bool is_integer = row->value <= Type::u32;
  const bool is_packed = row->value >= Type::i10_10_10_2;
  if (layout.reading == Reading::integer && !is_integer)
    return gl.fail(GL_INVALID_ENUM, "0x%04X is not an integer type", layout.type);
  if (layout.size < 1 || layout.size > 4)
    return gl.fail(GL_INVALID_VALUE, "the size %d is not 1 to 4", layout.size);
  if (is_packed && layout.size != 4) return gl.fail(GL_INVALID_OPERATION, "a packed type needs a size of 4");
  return gpu::VertexFormat{row->value, is_integer || is_packed ? layout.reading : Reading::scaled,
                           static_cast<uint8_t>(layout.size)};
}

bool check_stride(Context& gl, GLsizei stride) {
  if (stride < 0) return gl.fail(GL_INVALID_VALUE, "the stride is negative");
  return !gl.has(es31) || stride <= gl.limits.vertex_attrib_stride ||
         gl.fail(GL_INVALID_VALUE, "the stride is above %d", gl.limits.vertex_attrib_stride);
}

// The bound array, marked as changed.
VertexArray& edit_array(Context& gl) {
  gl.touch(Dirty::vertex_sources);
  return *gl.vertices.array;
}

bool check_array_object(Context& gl) {
  return gl.vertices.array->name != 0 || gl.fail(GL_INVALID_OPERATION, "no vertex array object is bound");
}

void set_format(Context& gl, VertexAttribute& attribute, const Layout& layout, gpu::VertexFormat format,
                GLuint offset) {
  if (format != attribute.format) attribute.fetchable = gpu::can_fetch(gl.device().adapter(), format);
  attribute.format = format;
  attribute.type = layout.type;
  attribute.normalized = layout.reading == Reading::normalized;
  attribute.relative_offset = offset;
}

void set_pointer(Context& gl, GLuint index, const Layout& layout, GLsizei stride, const void* pointer) {
  if (!check_attribute_index(gl, index) || !check_stride(gl, stride)) return;
  const auto format = check_layout(gl, layout);
  if (!format) return;
  const bool is_client_pointer = pointer && !gl.buffers.array;
  if (is_client_pointer && gl.vertices.array->name != 0) {
    return gl.error(GL_INVALID_OPERATION, "a vertex array object cannot use client memory");
  }
  VertexArray& array = edit_array(gl);
  VertexAttribute& attribute = array.attributes[index];
  set_format(gl, attribute, layout, *format, 0);
  attribute.binding = index;
  attribute.stride = stride;
  attribute.pointer = pointer;
  VertexBinding& binding = array.bindings[index];
  binding.buffer = gl.buffers.array;
  binding.offset = reinterpret_cast<GLintptr>(pointer);
  binding.is_client_pointer = is_client_pointer;
  binding.stride = stride ? stride : static_cast<GLsizei>(format->size());
}

void VertexAttribIPointer(Context& gl, GLuint index, GLint size, GLenum type, GLsizei stride,
                          const void* pointer) {
  set_pointer(gl, index, {size, type, Reading::integer}, stride, pointer);
}

void set_separate_format(Context& gl, GLuint index, const Layout& layout, GLuint offset) {
  if (!check_attribute_index(gl, index)) return;
  const auto format = check_layout(gl, layout);
  if (!format) return;
  if (offset > static_cast<GLuint>(gl.limits.vertex_attrib_relative_offset)) {
    return gl.error(GL_INVALID_VALUE, "the relative offset is above %d",
                    gl.limits.vertex_attrib_relative_offset);
  }
  if (check_array_object(gl)) set_format(gl, edit_array(gl).attributes[index], layout, *format, offset);
}

void VertexAttribFormat(Context& gl, GLuint index, GLint size, GLenum type, GLboolean normalized,
                        GLuint offset) {
  set_separate_format(gl, index, {size, type, reading_of(normalized)}, offset);
}

void VertexAttribIFormat(Context& gl, GLuint index, GLint size, GLenum type, GLuint offset) {
  set_separate_format(gl, index, {size, type, Reading::integer}, offset);
}

void BindVertexBuffer(Context& gl, GLuint index, GLuint name, GLintptr offset, GLsizei stride) {
  if (!check_attribute_index(gl, index) || !check_stride(gl, stride)) return;
  if (offset < 0) return gl.error(GL_INVALID_VALUE, "the offset is negative");
  if (!check_array_object(gl)) return;
  if (name != 0 && !gl.shared().buffers.is_reserved(name))
    return gl.error(GL_INVALID_OPERATION, "%u is not a buffer name", name);
  VertexBinding& binding = edit_array(gl).bindings[index];
  binding.buffer = object_to_bind(gl, gl.shared().buffers, name);
  binding.offset = offset;
  binding.stride = stride;
}

void VertexAttribBinding(Context& gl, GLuint index, GLuint binding) {
  if (check_attribute_index(gl, index) && check_attribute_index(gl, binding) && check_array_object(gl)) {
    edit_array(gl).attributes[index].binding = binding;
  }
}

void VertexBindingDivisor(Context& gl, GLuint binding, GLuint divisor) {
  if (check_attribute_index(gl, binding) && check_array_object(gl))
    edit_array(gl).bindings[binding].divisor = divisor;
}

void VertexAttribDivisor(Context& gl, GLuint index, GLuint divisor) {
  if (!check_attribute_index(gl, index)) return;
  VertexArray& array = edit_array(gl);
  array.attributes[index].binding = index;
  array.bindings[index].divisor = divisor;
}

template <bool on>
void SetAttribArray(Context& gl, GLuint index) {
  enable_attribute(gl, index, on);
}

void GenVertexArrays(Context& gl, GLsizei count, GLuint* names) {
  generate_names(gl, gl.vertices.arrays, count, names);
}

GLboolean IsVertexArray(Context& gl, GLuint name) {
  return gl.vertices.arrays.find(name) != nullptr;
}

void BindVertexArray(Context& gl, GLuint name) {
  VertexBindings& vertices = gl.vertices;
  if (name != 0 && !vertices.arrays.is_reserved(name))
    return gl.error(GL_INVALID_OPERATION, "%u is not a vertex array name", name);
  vertices.array = name ? object_to_bind(gl, vertices.arrays, name) : vertices.default_array;
  gl.touch(Dirty::vertex_sources);
}

void DeleteVertexArrays(Context& gl, GLsizei count, const GLuint* names) {
  delete_names(gl, gl.vertices.arrays, count, names, [&](const VertexArray& array) {
    if (gl.vertices.array.get() == &array) BindVertexArray(gl, 0);
  });
}

#define WITH_OES_NAME(function) \
  GL_DRAW_ENTRY(function, es30), GL_DRAW_ENTRY_AS(function##OES, function, OES_vertex_array_object)
constexpr EntryPoint kEntryPoints[] = {
    WITH_OES_NAME(BindVertexArray),
    WITH_OES_NAME(DeleteVertexArrays),
    WITH_OES_NAME(GenVertexArrays),
    WITH_OES_NAME(IsVertexArray),
    GL_DRAW_ENTRY(BindVertexBuffer, es31),
    GL_DRAW_ENTRY_AS(DisableVertexAttribArray, SetAttribArray<false>, es20),
    GL_DRAW_ENTRY_AS(EnableVertexAttribArray, SetAttribArray<true>, es20),
    GL_DRAW_ENTRY(VertexAttribBinding, es31),
    GL_DRAW_ENTRY(VertexAttribDivisor, es30),
    GL_DRAW_ENTRY(VertexAttribFormat, es31),
    GL_DRAW_ENTRY(VertexAttribIFormat, es31),
    GL_DRAW_ENTRY(VertexAttribIPointer, es30),
    GL_DRAW_ENTRY_AS(VertexAttribPointer, set_attribute_pointer, es20),
    GL_DRAW_ENTRY(VertexBindingDivisor, es31),
};
#undef WITH_OES_NAME

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_VERTEX_ARRAY_BINDING, es30 | OES_vertex_array_object, gl.vertices.array->name),
};

#define BINDING_STATE(name, value) GL_INDEXED_STATE(name, es31, kMaxVertexAttributes, value)
constexpr IndexedQuery kIndexedQueries[] = {
    BINDING_STATE(GL_VERTEX_BINDING_BUFFER, name_of(gl.vertices.array->bindings[index].buffer)),
    BINDING_STATE(GL_VERTEX_BINDING_DIVISOR, gl.vertices.array->bindings[index].divisor),
    BINDING_STATE(GL_VERTEX_BINDING_OFFSET, gl.vertices.array->bindings[index].offset),
    BINDING_STATE(GL_VERTEX_BINDING_STRIDE, gl.vertices.array->bindings[index].stride),
};
#undef BINDING_STATE

}  // namespace

VertexBindings::VertexBindings() : default_array(std::make_shared<VertexArray>(0)), array(default_array) {}

void set_attribute_pointer(Context& gl, GLuint index, GLint size, GLenum type, GLboolean normalized,
                           GLsizei stride, const void* pointer) {
  set_pointer(gl, index, {size, type, reading_of(normalized)}, stride, pointer);
}

void enable_attribute(Context& gl, GLuint index, bool on) {
  if (!check_attribute_index(gl, index)) return;
  uint32_t& enabled = edit_array(gl).enabled;
  enabled = on ? enabled | 1U << index : enabled & ~(1U << index);
}

bool check_attribute_index(Context& gl, GLuint index) {
  return index < kMaxVertexAttributes ||
         gl.fail(GL_INVALID_VALUE, "index %u is not below %u", index, kMaxVertexAttributes);
}

const Chapter kVertexArrayChapter{kEntryPoints, kQueries, kIndexedQueries};

}  // namespace paneless::gl
