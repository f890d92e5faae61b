#include "egl/error.h"

#include <atomic>
#include <stdexcept>
#include <utility>

#include "base/log.h"
#include "egl/api_table.h"
#include "egl/attributes.h"
#include "gbm/error.h"
#include "gpu/adapter/error.h"

namespace paneless::egl {
namespace {

class Refusal : public std::runtime_error {
 public:
  Refusal(EGLint code, const std::string& sentence) : std::runtime_error(sentence), code_(code) {}
  EGLint code() const { return code_; }

 private:
  EGLint code_;
};

// In the order of their values, from EGL_SUCCESS.
constexpr const char* kErrorNames[] = {
    "EGL_SUCCESS",       "EGL_NOT_INITIALIZED", "EGL_BAD_ACCESS",        "EGL_BAD_ALLOC",
    "EGL_BAD_ATTRIBUTE", "EGL_BAD_CONFIG",      "EGL_BAD_CONTEXT",       "EGL_BAD_CURRENT_SURFACE",
    "EGL_BAD_DISPLAY",   "EGL_BAD_MATCH",       "EGL_BAD_NATIVE_PIXMAP", "EGL_BAD_NATIVE_WINDOW",
    "EGL_BAD_PARAMETER", "EGL_BAD_SURFACE",     "EGL_CONTEXT_LOST",
};

constinit thread_local EGLint thread_error = EGL_SUCCESS;
constinit thread_local EGLLabelKHR thread_label = nullptr;
constinit thread_local EGLLabelKHR subject_label = nullptr;

constinit std::atomic<EGLDEBUGPROCKHR> debug_callback = nullptr;
constinit std::atomic<bool> reports_critical = true;
constinit std::atomic<bool> reports_errors = true;

void report(const char* call, EGLint code, const char* sentence) {
  const char* name = code == EGL_BAD_DEVICE_EXT ? "EGL_BAD_DEVICE_EXT" : kErrorNames[code - EGL_SUCCESS];
  log(LogLevel::info, "%s: %s: %s", call, name, sentence);
  const bool critical = code == EGL_BAD_ALLOC || code == EGL_CONTEXT_LOST;
  const EGLDEBUGPROCKHR callback = debug_callback;
  if (callback && (critical ? reports_critical : reports_errors)) {
    const EGLint type = critical ? EGL_DEBUG_MSG_CRITICAL_KHR : EGL_DEBUG_MSG_ERROR_KHR;
    callback(code, call, type, thread_label, subject_label, sentence);
  }
  thread_error = code;  // Last, because the callback may have called EGL.
}

// EGL 1.5 §3.1
EGLint GetError() {
  return std::exchange(thread_error, EGL_SUCCESS);
}

// EGL_KHR_debug. libglvnd checks the list, and answers eglQueryDebugKHR from its own copy.
EGLint DebugMessageControlKHR(EGLDEBUGPROCKHR callback, const EGLAttrib* attributes) {
  for (const auto [name, value] : Attributes(attributes)) {
    if (name == EGL_DEBUG_MSG_CRITICAL_KHR) reports_critical = value != 0;
    if (name == EGL_DEBUG_MSG_ERROR_KHR) reports_errors = value != 0;
  }
  if (!callback) reports_critical = reports_errors = true;
  debug_callback = callback;
  return EGL_SUCCESS;
}

}  // namespace

void fail(EGLint code, const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const std::string sentence = format_text_list(format, arguments);
  va_end(arguments);
  throw Refusal(code, sentence);
}

void begin_call() {
  thread_error = EGL_SUCCESS;
  subject_label = thread_label;
}

void set_subject(EGLLabelKHR label) {
  subject_label = label;
}

void report_current_exception(const char* call) noexcept {
  try {
    throw;
  } catch (const Refusal& refusal) {
    report(call, refusal.code(), refusal.what());
  } catch (const gpu::Error& error) {
    const bool lost = error.kind() == gpu::Error::Kind::device_lost;
    report(call, lost ? EGL_CONTEXT_LOST : EGL_BAD_ALLOC, error.what());
  } catch (const gbm::Error& error) {
    constexpr EGLint kByKind[] = {EGL_BAD_PARAMETER, EGL_BAD_ACCESS, EGL_BAD_ALLOC};
    report(call, kByKind[static_cast<size_t>(error.kind())], error.what());
  } catch (const std::exception& error) {
    report(call, EGL_BAD_ALLOC, error.what());
  } catch (...) {
    report(call, EGL_BAD_ALLOC, "a library threw an unknown exception");
  }
}

EGLint last_error() {
  return thread_error;
}

void set_thread_label(EGLLabelKHR label) {
  thread_label = label;
}

ApiTable error_api() {
  static const EntryPoint entry_points[] = {
      {"eglGetError",
       reinterpret_cast<void*>(GetError)},  // Not through EntryWrapper, which clears the error.
      PANELESS_EGL(DebugMessageControlKHR),
  };
  return entry_points;
}

}  // namespace paneless::egl
