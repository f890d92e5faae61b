#include "gl/context/context.h"

#include "base/exit_gate.h"
#include "base/log.h"
#include "base/settings.h"
#include "gl/api/call.h"
#include "gl/draw/draw_cache.h"
#include "gl/fixed/state.h"
#include "gl/legacy/hooks.h"

namespace paneless::gl {
namespace {

const char* error_name(GLenum code) {
  switch (code) {
    case GL_INVALID_ENUM: return "GL_INVALID_ENUM";
    case GL_INVALID_VALUE: return "GL_INVALID_VALUE";
    case GL_INVALID_OPERATION: return "GL_INVALID_OPERATION";
    case GL_INVALID_FRAMEBUFFER_OPERATION: return "GL_INVALID_FRAMEBUFFER_OPERATION";
    case GL_STACK_OVERFLOW: return "GL_STACK_OVERFLOW";
    case GL_STACK_UNDERFLOW: return "GL_STACK_UNDERFLOW";
    case GL_CONTEXT_LOST: return "GL_CONTEXT_LOST";
    default: return "GL_OUT_OF_MEMORY";
  }
}

}  // namespace

const Caller Context::kCaller = {
    .name = [] { return current_ && *current_->call_ ? current_->call_ : nullptr; },
    .tell =
        [](const char* kind, const char* reason) {
          Context* gl = current_;
          if (!gl || !(gl->debug.enabled || log_enabled(LogLevel::info))) return;
          std::string text = format_text("%s: %s: %s", *gl->call_ ? gl->call_ : "EGL", kind, reason);
          if (std::ranges::count(gl->told_slow_paths_, reason) == 0) {
            gl->told_slow_paths_.push_back(reason);
            log(LogLevel::info, "%s", text.c_str());
          }
          gl->debug.emit(
              {GL_DEBUG_SOURCE_API, GL_DEBUG_TYPE_PERFORMANCE, 0, GL_DEBUG_SEVERITY_LOW, std::move(text)});
        },
};

Context::Context(gpu::Device& device, ContextOptions options, Context* share)
    : trims_(&device),
      options_(std::move(options)),
      features_(options_.features),
      admitted_(features_),
      shared_(share ? share->shared_ : std::make_shared<ShareGroup>()),
      reader_(shared_->lock),
      acts_contended_(settings().debug.contended),
      stream_(device),
      limits(device.adapter(), features_),
      fixed(has(fixed_function) ? std::make_unique<FixedState>(limits, features_) : nullptr),
      legacy(has(compat) ? make_legacy_state() : nullptr) {
  set_caller(kCaller);
  debug.enabled = options_.debug;
  render.framebuffer_srgb = render.program_point_size = render.seamless_cube_maps = has(es);
}

Context::~Context() {
  const std::lock_guard lock(shared_->lock);
  programs.release(*this);
}

void Context::set_current(Context* context) {
  if (context == current_) return;
  if (context) context->visitor_ = &Visitor::acquire();
  if (current_) current_->reader_.give_up();
  abandon_current();
  current_ = context;
  if (context) context->reader_.take();
}

void Context::abandon_current() {
  if (const Context* context = std::exchange(current_, nullptr)) context->visitor_->release();
}

void Context::set_drawables(std::shared_ptr<const Drawable> draw, std::shared_ptr<const Drawable> read) {
  settle();
  // EGL 1.5 §3.7.3. Without a surface they are set to 0, and that too is the first time.
  if (!std::exchange(has_been_current_, true) && draw) {
    for (ViewportState& viewport : render.viewports) {
      viewport.area = {0, 0, static_cast<GLfloat>(draw->extent.width),
                       static_cast<GLfloat>(draw->extent.height)};
      viewport.scissor = gpu::Rect::of(draw->extent);
    }
  }
  framebuffers.draw_surface = std::move(draw);
  framebuffers.read_surface = std::move(read);
  forget_draw_state();
}

void Context::forget_draw_state() {
  draws.cache.reset();
  touch(Flags<Dirty>::all());
}

void Context::forget_draw_state(Flags<Dirty> of) {
  if (of.any(Dirty::program)) return forget_draw_state();
  touch(draws.cache ? draws.cache->release(of) : of);
}

void Context::error(GLenum code, const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  record_error(code, format, arguments);
  va_end(arguments);
}

Failure Context::fail(GLenum code, const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  record_error(code, format, arguments);
  va_end(arguments);
  return {};
}

void Context::warn(const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  std::string text = format_text("%s: %s", call_, format_text_list(format, arguments).c_str());
  va_end(arguments);
  if (!std::exchange(has_warned_, true)) log(LogLevel::warning, "%s", text.c_str());
  debug.emit(
      {GL_DEBUG_SOURCE_API, GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR, 0, GL_DEBUG_SEVERITY_HIGH, std::move(text)});
}

GLenum Context::take_error() {
  return std::exchange(error_, GL_NO_ERROR);
}

void Context::record_error(GLenum code, const char* format, va_list arguments) {
  if (legacy && keep_error_in_list(*this, call_, code, format, arguments)) return;
  if (error_ == GL_NO_ERROR && (!options_.no_error || code == GL_OUT_OF_MEMORY)) error_ = code;
  if (!debug.enabled && !log_enabled(LogLevel::info)) return;
  std::string text =
      format_text("%s: %s: %s", call_, error_name(code), format_text_list(format, arguments).c_str());
  log(LogLevel::info, "%s", text.c_str());
  debug.emit({GL_DEBUG_SOURCE_API, GL_DEBUG_TYPE_ERROR, code, GL_DEBUG_SEVERITY_HIGH, std::move(text)});
}

bool Context::refuse_call() {
  if (is_lost())
    return fail(GL_CONTEXT_LOST, "the device was lost, or could not take the commands; make a new context");
  return fail(GL_INVALID_OPERATION, "this context's version and extensions do not have the function");
}

bool Context::notice_loss() {
  if (stream_.is_lost()) admitted_ = features_ = {always};
  return is_lost();
}

void Context::take_write_lock() {
  if (hold_ == Hold::write) return;
  reader_.unlock();
  shared_->lock.lock();
  hold_ = Hold::write;
}

void Context::settle() noexcept {
  try {
    if (legacy && current_ == this && !is_lost()) draw_what_is_held(*this);
  } catch (...) {
    report_current_exception();
  }
}

bool Context::divert(const Call& call) {
  return has(call.needs) ? admit_call(*this, call) : refuse_call();
}

void Context::begin_call(const char* name, Hold hold) noexcept {
  if (is_exiting) let_exit_pass();
  visitor_->enter();
  hold == Hold::read ? reader_.lock() : shared_->lock.lock();
  hold_ = hold;
  call_ = name;
  notice_loss();
}

void Context::end_call() noexcept {
  call_ = "";
  std::exchange(hold_, Hold::write) == Hold::read ? reader_.unlock() : shared_->lock.unlock();
  visitor_->leave();
  if (is_exiting) let_exit_pass();
  if (debug.has_undelivered()) debug.deliver();
}

void Context::report_current_exception() noexcept {
  // The call may have stopped between a change and its mark.
  holds_objects() ? touch_shared(Flags<Dirty>::all()) : touch(Flags<Dirty>::all());
  const GLenum code = notice_loss() ? GL_CONTEXT_LOST : GL_OUT_OF_MEMORY;
  try {
    try {
      throw;
    } catch (const std::exception& exception) {
      error(code, "%s", exception.what());
    }
  } catch (...) {
    if (error_ == GL_NO_ERROR) error_ = code;
  }
}

void generate_names(Context& gl, NameTable& table, GLsizei count, GLuint* names) {
  if (count < 0) return gl.error(GL_INVALID_VALUE, "the count is negative");
  for (GLsizei i = 0; names && i < count; ++i) names[i] = table.reserve();
}

void copy_text(std::string_view text, GLsizei capacity, GLsizei* length, GLchar* out) {
  size_t copied = 0;
  if (out && capacity > 0) {
    copied = text.copy(out, capacity - 1);
    out[copied] = '\0';
  }
  if (length) *length = static_cast<GLsizei>(copied);
}

}  // namespace paneless::gl
