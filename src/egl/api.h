#pragma once

// The prototypes are never called. They give each entry point and dispatch stub its type.
#define EGL_EGLEXT_PROTOTYPES

#include <EGL/egl.h>
#include <EGL/eglext.h>
