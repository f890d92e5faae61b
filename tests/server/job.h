#pragma once

#include "support/test.h"

namespace paneless::test {

// A surfaceless context, not yet current; or none, with the EGL error pending. Makes no assertion, so any
// thread may call it.
EGLContext create_context(EGLDisplay display, EGLContext share = EGL_NO_CONTEXT, bool robust = false);
void destroy_current_context(EGLDisplay display);

// What a server does for one request, in the current context: makes a target, a texture, a buffer and a
// program, draws, reads a pixel, and deletes them. The pixel is `color` unless GL raised an error. Jobs with
// different `variety` have different programs. Makes no assertion.
Rgba run_job(Rgba color, int variety = 0);

}  // namespace paneless::test
