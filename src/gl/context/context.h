#pragma once

#include <cstdarg>
#include <functional>
#include <memory>
#include <optional>

#include "base/flags.h"
#include "base/fork_gate.h"
#include "base/stats.h"
#include "gl/api/enum_table.h"
#include "gl/buffer/bindings.h"
#include "gl/context/limits.h"
#include "gl/context/share_group.h"
#include "gl/debug/debug_output.h"
#include "gl/draw/bindings.h"
#include "gl/framebuffer/bindings.h"
#include "gl/program/bindings.h"
#include "gl/state/render_state.h"
#include "gl/texture/bindings.h"
#include "gl/vertex/bindings.h"
#include "gpu/record/stream.h"

namespace paneless::gpu {
class ExportedTimeline;
class SemaphoreWaiter;
}  // namespace paneless::gpu

namespace paneless::gl {

struct Call;
struct FixedState;
struct LegacyState;

// What a call holds of its share group's lock.
enum class Hold : bool { read, write };

struct ContextOptions {
  FeatureSet features;
  bool debug = false;
  bool robust_access = false;
  bool lose_on_reset = false;
  bool forward_compatible = false;
  bool flushes_on_release =
      true;               // KHR_context_flush_control. A flush is always allowed, so this is only reported.
  bool no_error = false;  // KHR_no_error. Calls are checked all the same, as that keeps the host safe.
  // Finds an EGLImage of the context's display; the result has no image if the handle is not one. Called
  // with the share group's lock held.
  std::function<gpu::Subresource(void* handle)> find_egl_image;
};

// What a function that records an error returns: false, null or nothing.
struct Failure {
  template <class T>
  requires std::is_same_v<T, bool> || std::is_pointer_v<T> || std::is_assignable_v<T&, std::nullopt_t> ||
      requires {
    typename T::element_type;
  }
  operator T() const { return T{}; }
};

// The state of one GL context. Entry points are free functions that take it as `gl`.
class Context {
 public:
  Context(gpu::Device& device, ContextOptions options, Context* share);
  ~Context();

  static Context* current() { return current_; }
  static void set_current(Context* context);
  // For the child of a fork, which must leave the parent's locks alone.
  static void abandon_current();
  // Sets the default framebuffer; both are null for none. The first call sizes the viewport and the scissor.
  void set_drawables(std::shared_ptr<const Drawable> draw, std::shared_ptr<const Drawable> read);

  bool has(Feature feature) const { return features_.any(feature); }
  bool has(Features any) const { return features_.any(any); }
  const FeatureSet& features() const { return features_; }
  const ContextOptions& options() const { return options_; }
  ShareGroup& shared() const { return *shared_; }
  gpu::Stream& stream() { return stream_; }
  gpu::Device& device() const { return stream_.device(); }

  // Records an error. The sentence names the cause, and goes to the debug output and the log.
  [[gnu::cold, gnu::format(printf, 3, 4)]] void error(GLenum code, const char* format, ...);
  [[gnu::cold, gnu::format(printf, 3, 4)]] Failure fail(GLenum code, const char* format, ...);
  // For what GL leaves undefined, with no error. The log gets only the first of a context.
  [[gnu::cold, gnu::format(printf, 2, 3)]] void warn(const char* format, ...);
  GLenum take_error();
  // False, with the error, if the context is lost or has none of the features.
  bool require(auto any) { return has(any) || refuse_call(); }
  bool is_lost() const { return !has(any_api); }
  // True once, if the context is lost and asked to be told. A status that repeats would mean "not yet".
  bool take_reset() { return is_lost() && options_.lose_on_reset && !std::exchange(has_told_reset_, true); }

  // The row of `table` with this name whose `needs` are met; else null, with GL_INVALID_ENUM.
  template <class Row, size_t count>
  const Row* look_up(const Row (&table)[count], GLenum name, const char* what) {
    for (const Row& row : table) {
      if (row.name == name && has(row.needs)) return &row;
    }
    return fail(GL_INVALID_ENUM, "0x%04X is not a valid %s", name, what);
  }

  // For the rest of the call. Other contexts may change or delete any shared object first.
  void take_write_lock();
  // The same, unless no other context is current. For a call with the read lock that is about to change an
  // object.
  void claim_objects() {
    if (!holds_objects()) take_write_lock();
  }
  // For the middle of a draw, where the lock cannot be let go. If it is false, the caller leaves the object
  // as it is and makes do with a stand-in. Then prepare() takes the write lock.
  [[nodiscard]] bool may_change_objects() {
    wants_write_lock_ |= !holds_objects();
    return holds_objects();
  }
  // Runs `translate`, which works out what a command needs and does not emit it. A result that may hold
  // stand-ins is dropped, and worked out again with the write lock.
  template <class Translate>
  auto prepare(Translate translate) {
    while (true) {
      auto result = translate();
      if (!std::exchange(wants_write_lock_, false)) return result;
      take_write_lock();
      touch(Flags<Dirty>::all());
    }
  }
  // After a change to this context's own state.
  void touch(Flags<Dirty> state) { dirty_ |= state; }
  // After a change to a shared object, which other contexts may have bound too.
  void touch_shared(Flags<Dirty> state) {
    dirty_ |= state;
    if (seen_revision_ == shared_->changes.revision()) ++seen_revision_;
    shared_->changes.add(state);
  }
  // Lets go of what the last draw used, so that deleting an object or a surface frees its memory.
  void forget_draw_state();
  // The same, of only those resources that follow from this state.
  void forget_draw_state(Flags<Dirty> of);
  // For draws, which remove what they have dealt with.
  Flags<Dirty>& dirty() {
    if (seen_revision_ != shared_->changes.revision()) {
      dirty_ |= shared_->changes.since(seen_revision_);
      seen_revision_ = shared_->changes.revision();
    }
    return dirty_;
  }

  // While this is on, calls go to the compatibility profile's admit_call() before they run.
  void divert_calls(bool on) { admitted_ = on ? FeatureSet() : features_; }
  // For EGL, with the write lock: gives the stream what this thread's GL calls have held back.
  void settle() noexcept;

  // For EntryWrapper.
  bool admits(auto needs) const { return admitted_.any(needs); }
  // Whether a call that is not admitted is to run all the same.
  bool divert(const Call& call);
  void name_call(const char* name) { call_ = name; }
  void begin_call(const char* name, Hold hold) noexcept;
  void end_call() noexcept;
  void report_current_exception() noexcept;

 private:
  struct TrimCaches {
    void operator()(gpu::Device* device) const { device->trim_caches(); }
  };

  static const Caller kCaller;

  // Loses the context if its stream is lost, which another context may have found out. Returns is_lost().
  bool notice_loss();
  bool holds_objects() const { return hold_ == Hold::write || (reader_.is_alone() && !acts_contended_); }
  [[gnu::cold]] bool refuse_call();
  void record_error(GLenum code, const char* format, va_list arguments);

  static constinit inline thread_local Context* current_ = nullptr;

  // First, so that it acts when all else is destroyed.
  const std::unique_ptr<gpu::Device, TrimCaches> trims_;
  ContextOptions options_;
  FeatureSet features_;
  FeatureSet admitted_;  // What EntryWrapper tests: the features, or none while calls are diverted.
  std::shared_ptr<ShareGroup> shared_;
  ShareLock::Reader reader_;
  Visitor* visitor_ = nullptr;  // Of the thread that has it current.
  Hold hold_ = Hold::write;     // As EGL holds it, between GL calls.
  bool wants_write_lock_ = false;
  const bool acts_contended_;
  gpu::Stream stream_;
  Flags<Dirty> dirty_ = Flags<Dirty>::all();
  uint64_t seen_revision_ = 0;
  const char* call_ = "";  // Empty between calls.
  std::vector<const char*> told_slow_paths_;
  GLenum error_ = GL_NO_ERROR;
  bool has_warned_ = false;
  bool has_told_reset_ = false;
  bool has_been_current_ = false;

 public:
  // The state tables of the spec, by the folder that keeps them.
  const Limits limits;
  BufferBindings buffers;
  VertexBindings vertices;
  ProgramBindings programs;
  TextureBindings textures;
  FramebufferBindings framebuffers;
  RenderState render;
  const std::unique_ptr<FixedState> fixed;    // Null if the API has none.
  const std::shared_ptr<LegacyState> legacy;  // Null but in the compatibility profile.
  DrawBindings draws;
  DebugOutput debug;
  std::shared_ptr<gpu::ExportedTimeline> exported_timeline;  // Null until it is asked for.
  std::shared_ptr<gpu::SemaphoreWaiter> semaphore_waiter;    // Likewise.
};

// glGen*: reserves `count` names.
void generate_names(Context& gl, NameTable& table, GLsizei count, GLuint* names);

// glBind*: null for name 0, and a new object for a name that has none.
template <class T, class... Arguments>
std::shared_ptr<T> object_to_bind(Context& gl, Names<T>& table, GLuint name, Arguments... arguments) {
  auto object = table.share(name);
  if (object || name == 0) return object;
  gl.claim_objects();
  object = table.share(name);
  return object ? object : table.create(name, arguments...);
}

// glDelete*: frees the names, after calling `unbind` on each one's object if it has one. `users` is the
// state that such an object can be part of.
template <class T, class Unbind>
void delete_names(Context& gl, Names<T>& table, GLsizei count, const GLuint* names, Flags<Dirty> users,
                  Unbind unbind) {
  if (count < 0) return gl.error(GL_INVALID_VALUE, "the count is negative");
  for (GLsizei i = 0; names && i < count; ++i) {
    if (names[i] == 0) continue;
    if (const auto object = table.share(names[i])) unbind(*object);
    table.erase(names[i]);
  }
  gl.forget_draw_state(users);
}

// Returns text as glGetShaderInfoLog and its like do: cut to fit, terminated, the length without the end.
void copy_text(std::string_view text, GLsizei capacity, GLsizei* length, GLchar* out);

}  // namespace paneless::gl
