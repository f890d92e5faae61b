#include "egl/current.h"

#include <pthread.h>

#include <array>

#include "base/log.h"
#include "egl/context.h"
#include "egl/process.h"
#include "egl/surface.h"
#include "gpu/process/exit.h"

namespace paneless::egl {
namespace {

// Not a thread_local with a destructor: that would run before atexit handlers, which may still use GL.
struct Thread {
  Binding binding;
  bool is_ending = false;
};
constinit thread_local Thread* this_thread = nullptr;

void end_thread(void* thread);

pthread_key_t thread_key() {
  static const pthread_key_t key = [] {
    pthread_key_t created{};
    if (pthread_key_create(&created, end_thread) != 0) fail(EGL_BAD_ALLOC, "no thread-specific key is left");
    return created;
  }();
  return key;
}

void end_thread(void* thread) {
  // Waits a round, so that the program's own destructors still find their context.
  if (!std::exchange(this_thread->is_ending, true) && pthread_setspecific(thread_key(), thread) == 0) return;
  const CallScope scope;
  make_current({});
  // The thread that joins this one may exit without having used EGL.
  gpu::outwait_cpu_devices(gpu::Backlog::own_compiles);
  delete std::exchange(this_thread, nullptr);
}

Thread& attach_thread() {
  if (this_thread) return *this_thread;
  watch_thread();
  auto thread = std::make_unique<Thread>();
  if (pthread_setspecific(thread_key(), thread.get()) != 0) throw std::bad_alloc();
  this_thread = thread.release();
  return *this_thread;
}

std::array<Object*, 3> objects_of(const Binding& binding) {
  return {binding.context.get(), binding.draw.get(), binding.read.get()};
}

void claim(const Binding& binding) {
  for (Object* object : objects_of(binding)) {
    const void* owner = nullptr;
    if (object && !object->thread.compare_exchange_strong(owner, this_thread) && owner != this_thread) {
      fail(EGL_BAD_ACCESS, "%s that the call names is current to another thread", object->kind.noun);
    }
  }
}

// Gives up the claims on the objects of `binding` that are not in `kept`.
void disclaim(const Binding& binding, const Binding& kept) {
  const auto keep = objects_of(kept);
  for (Object* object : objects_of(binding)) {
    const void* owner = this_thread;
    if (object && std::find(keep.begin(), keep.end(), object) == keep.end()) {
      object->thread.compare_exchange_strong(owner, nullptr);
    }
  }
}

void attach_surfaces(const Binding& binding) {
  Context& context = *binding.context;
  auto draw = binding.draw ? binding.draw->drawable(context.device()) : nullptr;
  auto read = binding.read ? binding.read->drawable(context.device()) : nullptr;
  const auto lock = context.lock();
  context.gl().set_drawables(std::move(draw), std::move(read));
  context.draw_surface = binding.draw.get();
}

// Cannot fail: a program must be able to let go of a context whose device is lost.
void leave(Context& context, bool stays_current) {
  try {
    const auto lock = context.lock();
    if (!stays_current) {
      context.draw_surface = nullptr;
      context.gl().set_drawables(nullptr, nullptr);
    }
    context.flush();
  } catch (const std::exception& error) {
    log(LogLevel::info, "the last commands of a context were dropped: %s", error.what());
  }
}

}  // namespace

const Binding& current() {
  static const auto* const nothing = new Binding;
  return this_thread ? this_thread->binding : *nothing;
}

void make_current(Binding binding) {
  if (!binding.context && !this_thread) return;
  Binding& bound = attach_thread().binding;
  try {
    claim(binding);
    if (binding.context) attach_surfaces(binding);
  } catch (...) {
    disclaim(binding, bound);
    throw;
  }
  if (bound.context) leave(*bound.context, bound.context == binding.context);
  gl::Context::set_current(binding.context ? &binding.context->gl() : nullptr);
  disclaim(bound, binding);
  std::swap(bound, binding);
}

void abandon_current() {
  if (this_thread) new (this_thread) Thread;
  gl::Context::abandon_current();
}

void refresh_drawables() {
  attach_surfaces(current());
}

}  // namespace paneless::egl
