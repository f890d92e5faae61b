#pragma once

// Extension functions are declared only for their types: call them through GL_PROC.
#define EGL_EGLEXT_PROTOTYPES
#define GL_GLEXT_PROTOTYPES

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES3/gl32.h>
// After the core header, whose types it uses.
#include <GLES2/gl2ext.h>
// These two repeat much of the others, with the same values.
#include <GLES/gl.h>
#include <GLES/glext.h>
// Desktop GL comes last, as it has extensions of the same names with fewer functions.
#include <GL/gl.h>
