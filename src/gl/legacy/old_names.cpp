// The functions of old extensions that the core took over in another form. Most are made of the core's entry
// points, and so need no EntryWrapper of their own.

#include "gl/api/api_table.h"
#include "gl/api/entry_points.h"
#include "gl/legacy/state.h"
#include "gl/program/objects.h"

namespace paneless::gl {
namespace {

#define CORE(name) reinterpret_cast<decltype(&::gl##name)>(find_entry_point("gl" #name))

// ARB_shader_objects has one kind of handle for shaders and programs.
void DeleteObjectARB(GLhandleARB object) {
  CORE(IsShader)(object) ? CORE(DeleteShader)(object) : CORE(DeleteProgram)(object);
}

void GetInfoLogARB(GLhandleARB object, GLsizei capacity, GLsizei* length, GLcharARB* log) {
  (CORE(IsShader)(object) ? CORE(GetShaderInfoLog) : CORE(GetProgramInfoLog))(object, capacity, length, log);
}

void GetObjectParameterivARB(GLhandleARB object, GLenum name, GLint* value) {
  const bool is_shader = CORE(IsShader)(object);
  if (name != GL_OBJECT_TYPE_ARB || (!is_shader && !CORE(IsProgram)(object)))
    return (is_shader ? CORE(GetShaderiv) : CORE(GetProgramiv))(object, name, value);
  if (value) *value = is_shader ? GL_SHADER_OBJECT_ARB : GL_PROGRAM_OBJECT_ARB;
}

void GetObjectParameterfvARB(GLhandleARB object, GLenum name, GLfloat* value) {
  std::array<GLint, 3> integers{-1};  // No parameter is negative, and the longest is a work group's size.
  GetObjectParameterivARB(object, name, integers.data());
  if (value && integers[0] >= 0) *value = static_cast<GLfloat>(integers[0]);
}

void GetAttachedObjectsARB(GLhandleARB program, GLsizei capacity, GLsizei* count, GLhandleARB* shaders) {
  CORE(GetAttachedShaders)(program, capacity, count, shaders);
}

// In the pointer calls of EXT_vertex_array, the count is only a promise.
#define SIZED_POINTER(Name)                                                                                \
  void Name##PointerEXT(GLint size, GLenum type, GLsizei stride, GLsizei /*count*/, const void* pointer) { \
    CORE(Name##Pointer)(size, type, stride, pointer);                                                      \
  }
#define TYPED_POINTER(Name)                                                                    \
  void Name##PointerEXT(GLenum type, GLsizei stride, GLsizei /*count*/, const void* pointer) { \
    CORE(Name##Pointer)(type, stride, pointer);                                                \
  }
SIZED_POINTER(Color)
SIZED_POINTER(TexCoord)
SIZED_POINTER(Vertex)
TYPED_POINTER(Index)
TYPED_POINTER(Normal)
#undef TYPED_POINTER
#undef SIZED_POINTER

void EdgeFlagPointerEXT(GLsizei stride, GLsizei /*count*/, const GLboolean* pointer) {
  CORE(EdgeFlagPointer)(stride, pointer);
}

#undef CORE

GLhandleARB GetHandleARB(Context& gl, GLenum name) {
  if (name == GL_PROGRAM_OBJECT_ARB) return name_of(gl.programs.current);
  gl.error(GL_INVALID_ENUM, "0x%04X is not GL_PROGRAM_OBJECT_ARB", name);
  return 0;
}

// EXT_compiled_vertex_array allows a driver to keep what it read of the range, and does not ask it to.
void LockArraysEXT(Context& gl, GLint first, GLsizei count) {
  if (first < 0 || count <= 0)
    return gl.error(GL_INVALID_VALUE, "the first element is negative, or the count is not positive");
  if (gl.legacy->locked_elements[1] != 0)
    return gl.error(GL_INVALID_OPERATION, "the arrays are locked already");
  gl.legacy->locked_elements = {first, count};
}

void UnlockArraysEXT(Context& gl) {
  if (std::exchange(gl.legacy->locked_elements, {})[1] == 0)
    gl.error(GL_INVALID_OPERATION, "the arrays are not locked");
}

#define WRAPPER(Name)                                                                            \
  EntryPoint {                                                                                   \
    "gl" #Name, [] { return reinterpret_cast<void*>(static_cast<decltype(&::gl##Name)>(Name)); } \
  }
constexpr EntryPoint kEntryPoints[] = {
    WRAPPER(ColorPointerEXT),
    WRAPPER(DeleteObjectARB),
    WRAPPER(EdgeFlagPointerEXT),
    WRAPPER(GetAttachedObjectsARB),
    WRAPPER(GetInfoLogARB),
    WRAPPER(GetObjectParameterfvARB),
    WRAPPER(GetObjectParameterivARB),
    WRAPPER(IndexPointerEXT),
    WRAPPER(NormalPointerEXT),
    WRAPPER(TexCoordPointerEXT),
    WRAPPER(VertexPointerEXT),
    GL_DRAW_ENTRY(GetHandleARB, ARB_shader_objects),
    GL_DRAW_ENTRY(LockArraysEXT, EXT_compiled_vertex_array),
    GL_DRAW_ENTRY(UnlockArraysEXT, EXT_compiled_vertex_array),
};
#undef WRAPPER

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_ARRAY_ELEMENT_LOCK_COUNT_EXT, EXT_compiled_vertex_array, gl.legacy->locked_elements[1]),
    GL_STATE(GL_ARRAY_ELEMENT_LOCK_FIRST_EXT, EXT_compiled_vertex_array, gl.legacy->locked_elements[0]),
};

}  // namespace

constinit const ApiTable kOldNameApi{kEntryPoints, kQueries};

}  // namespace paneless::gl
