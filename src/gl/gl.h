// Khronos's headers. The prototypes are only used to check the types of the entry points.
#pragma once

#define GL_GLEXT_PROTOTYPES
#include <GLES3/gl32.h>
// After the core header, which it builds on.
#include <GLES2/gl2ext.h>
// These two repeat much of the others, with the same values.
#include <GLES/gl.h>
#include <GLES/glext.h>
// Desktop GL comes last, as it has extensions of the same names with fewer functions.
#include <GL/gl.h>

// The headers of libglvnd 1.4 lack it.
extern "C" void glGetInteger64vEXT(GLenum pname, GLint64* data);  // NOLINT
