// How a call picks its object, so that the bound and the direct form of it are one function.
#pragma once

#include "gl/api/direct.h"

namespace paneless::gl {

enum class By : bool { target, name };

struct Naming {
  By by;
  GLuint id;  // A target or a name.

  // For an object that is not of a kind that the call takes.
  GLenum wrong_kind() const { return by == By::target ? GL_INVALID_ENUM : GL_INVALID_OPERATION; }
};

// The rows of a function template whose first parameter is a By.
#define GL_BOUND_AND_DIRECT(function, direct_name, features) \
  GL_ENTRY_AS(function, function<By::target>, features),     \
      GL_ENTRY_AS(direct_name, function<By::name>, ARB_direct_state_access)
#define GL_BOUND_AND_DIRECT_DRAW(function, direct_name, features) \
  GL_DRAW_ENTRY_AS(function, function<By::target>, features),     \
      GL_DRAW_ENTRY_AS(direct_name, function<By::name>, ARB_direct_state_access)

// False, with the error, for a name that the core profile wants to come from glGen*.
inline bool check_generated(Context& gl, const NameTable& table, GLuint name) {
  if (name == 0 || !gl.has(core) || table.is_reserved(name)) return true;
  return gl.fail(GL_INVALID_OPERATION, "the name %u was never generated, or has been deleted", name);
}

// ARB_multi_bind: calls `bind` with each unit and its name. A bad name does not keep the rest from being
// bound.
template <class Bind>
void bind_each(Context& gl, GLuint first, GLsizei count, const GLuint* names, GLint units, Bind bind) {
  if (!check_bindings(gl, first, count, units)) return;
  for (GLsizei i = 0; i < count; ++i) bind(first + i, names ? names[i] : 0);
}

}  // namespace paneless::gl
