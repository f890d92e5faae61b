// For direct state access: GL 4.6 §2.6.1.2.
#pragma once

#include "gl/context/context.h"

namespace paneless::gl {

// glCreate*: names that have their objects at once.
template <class T, class... Arguments>
void create_objects(Context& gl, Names<T>& table, GLsizei count, GLuint* names, Arguments... arguments) {
  generate_names(gl, table, count, names);
  for (GLsizei i = 0; names && i < count; ++i) table.create(names[i], arguments...);
}

// The object with this name; else null, with the error. A name that is only reserved has none.
template <class T>
T* existing_object(Context& gl, const Names<T>& table, GLuint name, const char* what) {
  if (T* object = table.find(name)) return object;
  return gl.fail(GL_INVALID_OPERATION, "%u is not the name of a %s", name, what);
}

// The entry point of `body`, which takes an object first: the one that `find` gives for the call's first
// argument, a target or a name. So the bound and the direct form of a call share one body.
template <auto find, auto body, class Result, class... Arguments>
Result OnObject(Context& gl, GLuint key, Arguments... arguments) {
  auto* object = find(gl, key);
  return object ? body(gl, *object, arguments...) : Result();
}

// ARB_multi_bind: false, with the error, unless the bindings are among the `limit` that there are.
inline bool check_bindings(Context& gl, GLuint first, GLsizei count, size_t limit) {
  if (count < 0) return gl.fail(GL_INVALID_VALUE, "the count is negative");
  return uint64_t{first} + count <= limit ||
         gl.fail(GL_INVALID_OPERATION, "%d bindings from %u on are not among the %zu", count, first, limit);
}

}  // namespace paneless::gl
