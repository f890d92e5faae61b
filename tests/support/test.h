// The one header that a test includes. Tag a test [es3] or [es31] if it needs more than OpenGL ES 2.0.
//
//   TEST_CASE("a scissored clear leaves the rest") {
//     const Context gl({.width = 2, .height = 1});
//     glEnable(GL_SCISSOR_TEST);
//     glScissor(0, 0, 1, 1);
//     clear_to(kRed);
//     CHECK(picture_is({"R."}));
//     CHECK_GL_ERROR(glScissor(0, 0, -1, 1), GL_INVALID_VALUE);
//   }
#pragma once

#include "support/api.h"
#include "support/catch.h"
#include "support/context.h"
#include "support/harness.h"
#include "support/objects.h"
#include "support/pixels.h"

// Checks that `call` raises exactly `expected`, which may be GL_NO_ERROR, and that none was pending.
#define CHECK_GL_ERROR(call, expected)                                            \
  do {                                                                            \
    INFO(#call);                                                                  \
    const std::string earlier_error = ::paneless::test::error_name(glGetError()); \
    CHECK(earlier_error == "GL_NO_ERROR");                                        \
    static_cast<void>(call);                                                      \
    const std::string raised = ::paneless::test::error_name(glGetError());        \
    CHECK(raised == ::paneless::test::error_name(expected));                      \
  } while (false)

// Checks that `call` returns its failure value (false, or no handle) and sets `expected`.
#define CHECK_EGL_ERROR(call, expected)                                     \
  do {                                                                      \
    INFO(#call);                                                            \
    const bool succeeded = static_cast<bool>(call);                         \
    const std::string raised = ::paneless::test::error_name(eglGetError()); \
    CHECK_FALSE(succeeded);                                                 \
    CHECK(raised == ::paneless::test::error_name(expected));                \
  } while (false)

// Leaves the test, counting it as skipped. For what a device may rightly lack.
#define SKIP_UNLESS(condition, reason)                               \
  do {                                                               \
    if (!(condition)) return ::paneless::test::mark_skipped(reason); \
  } while (false)

// An extension's function: GL_PROC(glMapBufferOES)(GL_ARRAY_BUFFER, GL_WRITE_ONLY_OES). Also for EGL's.
#define GL_PROC(name) reinterpret_cast<decltype(&(name))>(eglGetProcAddress(#name))
