// Vertex arrays and their objects: GL 4.6 §10.3.
#include "gl/api/api_table.h"
#include "gl/api/direct.h"
#include "gl/buffer/buffer.h"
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
    {GL_DOUBLE, Type::f64, desktop},
    {GL_UNSIGNED_INT_10F_11F_11F_REV, Type::f11_11_10, ARB_vertex_type_10f_11f_11f_rev},
};

// No process has memory below it, so a lower pointer is an offset that lacks its buffer.
constexpr uintptr_t kLowestAddress = 4096;

// The arguments that describe a format.
struct Layout {
  GLint size;
  GLenum type;
  Reading reading;
  bool is_long = false;
};

Reading reading_of(GLboolean normalized) {
  return normalized ? Reading::normalized : Reading::scaled;
}

std::optional<gpu::VertexFormat> check_layout(Context& gl, const Layout& layout) {
  const auto* row = gl.look_up(kTypes, layout.type, "vertex type");
  if (!row) return std::nullopt;
  const bool is_integer = row->value <= Type::u32;
  const bool is_packed = row->value == Type::i10_10_10_2 || row->value == Type::u10_10_10_2;
  const bool is_bgra =
      layout.size == GL_BGRA && gl.has(desktop) && layout.reading != Reading::integer && !layout.is_long;
  const GLint size = is_bgra ? 4 : layout.size;
  if (layout.reading == Reading::integer && !is_integer)
    return gl.fail(GL_INVALID_ENUM, "0x%04X is not an integer type", layout.type);
  if (layout.is_long && row->value != Type::f64)
    return gl.fail(GL_INVALID_ENUM, "0x%04X is not GL_DOUBLE", layout.type);
  if (size < 1 || size > 4) return gl.fail(GL_INVALID_VALUE, "the size %d is not 1 to 4", size);
  if (is_packed && size != 4) return gl.fail(GL_INVALID_OPERATION, "a packed type needs a size of 4");
  if (row->value == Type::f11_11_10 && size != 3)
    return gl.fail(GL_INVALID_OPERATION, "packed floats need a size of 3");
  if (is_bgra && (layout.reading != Reading::normalized || (!is_packed && row->value != Type::u8)))
    return gl.fail(GL_INVALID_OPERATION,
                   "GL_BGRA needs normalized unsigned bytes or a normalized packed type");
  return gpu::VertexFormat{row->value, is_integer || is_packed ? layout.reading : Reading::scaled,
                           static_cast<uint8_t>(size), is_bgra};
}

bool check_stride(Context& gl, GLsizei stride) {
  if (stride < 0) return gl.fail(GL_INVALID_VALUE, "the stride is negative");
  return !gl.has(es31) || stride <= gl.limits.vertex_attrib_stride ||
         gl.fail(GL_INVALID_VALUE, "the stride is above %d", gl.limits.vertex_attrib_stride);
}

// Marks the array as changed.
VertexArray& edit(Context& gl, VertexArray& array) {
  gl.touch(Dirty::vertex_sources);
  return array;
}

// The two forms of a call.
template <auto body, class... Arguments>
void OnBound(Context& gl, Arguments... arguments) {
  body(gl, gl.vertices.array.get(), arguments...);
}

template <auto body, class... Arguments>
void OnNamed(Context& gl, GLuint name, Arguments... arguments) {
  if (VertexArray* array = named_array(gl, name)) body(gl, array, arguments...);
}

bool check_object(Context& gl, const VertexArray* array) {
  return array->name != 0 || gl.has(compat) ||
         gl.fail(GL_INVALID_OPERATION, "no vertex array object is bound");
}

void set_format(Context& gl, VertexAttribute& attribute, const Layout& layout, gpu::VertexFormat format,
                GLuint offset) {
  if (format != attribute.format) attribute.fetchable = gpu::can_fetch(gl.device().adapter(), format);
  attribute.format = format;
  attribute.is_long = layout.is_long;
  attribute.type = layout.type;
  attribute.normalized = layout.reading == Reading::normalized;
  attribute.relative_offset = offset;
}

void set_pointer(Context& gl, GLuint index, const Layout& layout, GLsizei stride, const void* pointer) {
  if (!check_stride(gl, stride)) return;
  const auto format = check_layout(gl, layout);
  if (!format) return;
  const bool is_client_pointer = pointer && !gl.buffers.array;
  if (is_client_pointer && (gl.vertices.array->name != 0 || gl.has(core))) {
    return gl.error(GL_INVALID_OPERATION, "a vertex array object cannot use client memory");
  }
  VertexArray& array = edit(gl, *gl.vertices.array);
  VertexAttribute& attribute = array.attributes[index];
  set_format(gl, attribute, layout, *format, 0);
  attribute.binding = index;
  attribute.stride = stride;
  attribute.pointer = pointer;
  VertexBinding& binding = array.bindings[index];
  binding.buffer = gl.buffers.array;
  binding.offset = reinterpret_cast<GLintptr>(pointer);
  binding.is_client_pointer = is_client_pointer && reinterpret_cast<uintptr_t>(pointer) >= kLowestAddress;
  binding.stride = stride ? stride : static_cast<GLsizei>(format->size());
}

void VertexAttribPointer(Context& gl, GLuint index, GLint size, GLenum type, GLboolean normalized,
                         GLsizei stride, const void* pointer) {
  if (check_attribute_index(gl, index))
    set_pointer(gl, index, {size, type, reading_of(normalized)}, stride, pointer);
}

void VertexAttribIPointer(Context& gl, GLuint index, GLint size, GLenum type, GLsizei stride,
                          const void* pointer) {
  if (check_attribute_index(gl, index))
    set_pointer(gl, index, {size, type, Reading::integer}, stride, pointer);
}

void VertexAttribLPointer(Context& gl, GLuint index, GLint size, GLenum type, GLsizei stride,
                          const void* pointer) {
  if (check_attribute_index(gl, index))
    set_pointer(gl, index, {size, type, Reading::scaled, true}, stride, pointer);
}

void set_layout(Context& gl, VertexArray* array, GLuint index, const Layout& layout, GLuint offset) {
  if (!check_attribute_index(gl, index)) return;
  const auto format = check_layout(gl, layout);
  if (!format) return;
  if (offset > static_cast<GLuint>(gl.limits.vertex_attrib_relative_offset)) {
    return gl.error(GL_INVALID_VALUE, "the relative offset is above %d",
                    gl.limits.vertex_attrib_relative_offset);
  }
  if (check_object(gl, array)) set_format(gl, edit(gl, *array).attributes[index], layout, *format, offset);
}

void set_floats(Context& gl, VertexArray* array, GLuint index, GLint size, GLenum type, GLboolean normalized,
                GLuint offset) {
  set_layout(gl, array, index, {size, type, reading_of(normalized)}, offset);
}

void set_integers(Context& gl, VertexArray* array, GLuint index, GLint size, GLenum type, GLuint offset) {
  set_layout(gl, array, index, {size, type, Reading::integer}, offset);
}

void set_doubles(Context& gl, VertexArray* array, GLuint index, GLint size, GLenum type, GLuint offset) {
  set_layout(gl, array, index, {size, type, Reading::scaled, true}, offset);
}

void set_buffer(Context& gl, VertexArray* array, GLuint index, GLuint name, GLintptr offset, GLsizei stride) {
  if (!check_attribute_index(gl, index) || !check_stride(gl, stride)) return;
  if (offset < 0) return gl.error(GL_INVALID_VALUE, "the offset is negative");
  if (!check_object(gl, array)) return;
  if (name != 0 && !gl.shared().buffers.is_reserved(name))
    return gl.error(GL_INVALID_OPERATION, "%u is not a buffer name", name);
  VertexBinding& binding = edit(gl, *array).bindings[index];
  binding.buffer = object_to_bind(gl, gl.shared().buffers, name);
  binding.offset = offset;
  binding.is_client_pointer = false;
  binding.stride = stride;
}

// A binding in error is left out, and the others are made.
void set_buffers(Context& gl, VertexArray* array, GLuint first, GLsizei count, const GLuint* names,
                 const GLintptr* offsets, const GLsizei* strides) {
  if (!check_object(gl, array) || !check_bindings(gl, first, count, kMaxVertexAttributes)) return;
  if (names && (!offsets || !strides))
    return gl.error(GL_INVALID_VALUE, "the offsets or the strides are null");
  for (GLsizei i = 0; i < count; ++i) {
    if (!names) {
      set_buffer(gl, array, first + i, 0, 0, VertexBinding().stride);
    } else if (names[i] == 0 || named_buffer(gl, names[i])) {
      set_buffer(gl, array, first + i, names[i], offsets[i], strides[i]);
    }
  }
}

void set_elements(Context& gl, VertexArray* array, GLuint name) {
  if (name == 0 || named_buffer(gl, name)) array->elements = gl.shared().buffers.share(name);
}

void set_binding(Context& gl, VertexArray* array, GLuint index, GLuint binding) {
  if (check_attribute_index(gl, index) && check_attribute_index(gl, binding) && check_object(gl, array))
    edit(gl, *array).attributes[index].binding = binding;
}

void set_divisor(Context& gl, VertexArray* array, GLuint binding, GLuint divisor) {
  if (check_attribute_index(gl, binding) && check_object(gl, array))
    edit(gl, *array).bindings[binding].divisor = divisor;
}

void VertexAttribDivisor(Context& gl, GLuint index, GLuint divisor) {
  if (!check_attribute_index(gl, index)) return;
  VertexArray& array = edit(gl, *gl.vertices.array);
  array.attributes[index].binding = index;
  array.bindings[index].divisor = divisor;
}

// Even the core profile takes it for array 0, as programs that were written on Mesa expect.
template <bool on>
void set_enabled(Context& gl, VertexArray* array, GLuint index) {
  if (check_attribute_index(gl, index)) edit(gl, *array).enable(index, on);
}

void CreateVertexArrays(Context& gl, GLsizei count, GLuint* names) {
  create_objects(gl, gl.vertices.arrays, count, names);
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
  delete_names(gl, gl.vertices.arrays, count, names, Dirty::vertex_sources, [&](const VertexArray& array) {
    if (gl.vertices.array.get() == &array) BindVertexArray(gl, 0);
  });
}

constexpr Features kArrayObjects = es30 | OES_vertex_array_object;

#define BOTH_FORMS(Bound, Named, body, features)    \
  GL_DRAW_ENTRY_AS(Bound, OnBound<body>, features), \
      GL_DRAW_ENTRY_AS(Named, OnNamed<body>, ARB_direct_state_access)
constexpr EntryPoint kEntryPoints[] = {
    BOTH_FORMS(BindVertexBuffer, VertexArrayVertexBuffer, set_buffer, es31),
    BOTH_FORMS(BindVertexBuffers, VertexArrayVertexBuffers, set_buffers, ARB_multi_bind),
    BOTH_FORMS(DisableVertexAttribArray, DisableVertexArrayAttrib, set_enabled<false>, es20),
    BOTH_FORMS(EnableVertexAttribArray, EnableVertexArrayAttrib, set_enabled<true>, es20),
    BOTH_FORMS(VertexAttribBinding, VertexArrayAttribBinding, set_binding, es31),
    BOTH_FORMS(VertexAttribFormat, VertexArrayAttribFormat, set_floats, es31),
    BOTH_FORMS(VertexAttribIFormat, VertexArrayAttribIFormat, set_integers, es31),
    BOTH_FORMS(VertexAttribLFormat, VertexArrayAttribLFormat, set_doubles, ARB_vertex_attrib_binding),
    BOTH_FORMS(VertexBindingDivisor, VertexArrayBindingDivisor, set_divisor, es31),
    GL_DRAW_ENTRY(BindVertexArray, kArrayObjects),
    GL_DRAW_ENTRY(CreateVertexArrays, ARB_direct_state_access),
    GL_DRAW_ENTRY(DeleteVertexArrays, kArrayObjects),
    GL_DRAW_ENTRY(GenVertexArrays, kArrayObjects),
    GL_DRAW_ENTRY(IsVertexArray, kArrayObjects),
    GL_DRAW_ENTRY_AS(VertexArrayElementBuffer, OnNamed<set_elements>, ARB_direct_state_access),
    GL_DRAW_ENTRY(VertexAttribDivisor, es20),
    GL_DRAW_ENTRY(VertexAttribIPointer, es30),
    GL_DRAW_ENTRY(VertexAttribLPointer, ARB_vertex_attrib_64bit),
    GL_DRAW_ENTRY(VertexAttribPointer, es20),
};
#undef BOTH_FORMS

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_VERTEX_ARRAY_BINDING, kArrayObjects, gl.vertices.array->name),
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
  edit(gl, *gl.vertices.array).enable(index, on);
}

bool check_arrays_not_mapped(Context& gl) {
  const VertexArray& array = *gl.vertices.array;
  for (uint32_t i : SetBits(array.enabled)) {
    const Buffer* buffer = array.binding_of(i).buffer.get();
    if (buffer && buffer->is_locked())
      return gl.fail(GL_INVALID_OPERATION, "buffer %u of an enabled array is mapped", buffer->name);
  }
  return true;
}

VertexArray* named_array(Context& gl, GLuint name) {
  if (name == 0 && gl.has(compat)) return gl.vertices.default_array.get();
  return existing_object(gl, gl.vertices.arrays, name, "vertex array");
}

bool check_attribute_index(Context& gl, GLuint index) {
  return index < kMaxVertexAttributes ||
         gl.fail(GL_INVALID_VALUE, "index %u is not below %u", index, kMaxVertexAttributes);
}

const ApiTable kVertexArrayApi{kEntryPoints, kQueries, kIndexedQueries};

}  // namespace paneless::gl
