// How a file of entry points joins the API: it defines one ApiTable, which is named in api_tables.inc.
#pragma once

#include <algorithm>
#include <span>

#include "gl/api/call.h"
#include "gl/api/fixed_point.h"
#include "gl/api/state_value.h"

namespace paneless::gl {

struct EntryPoint {
  const char* name;
  void* (*address)();  // A function, as a cast cannot be part of a constant table.
};

// A value of glGetIntegerv and its siblings.
struct StateQuery {
  GLenum name;
  Features needs;
  StateValue (*get)(Context& gl);
};

// A value of glGetIntegeri_v and its siblings.
struct IndexedQuery {
  GLenum name;
  Features needs;
  GLint (*count)(Context& gl);
  StateValue (*get)(Context& gl, GLuint index);
};

struct ApiTable {
  std::span<const EntryPoint> entry_points;
  std::span<const StateQuery> queries = {};
  std::span<const IndexedQuery> indexed_queries = {};
};

#define PANELESS_API_TABLE(name) extern const ApiTable name;
#include "gl/api/api_tables.inc"
#undef PANELESS_API_TABLE

std::span<const ApiTable* const> api_tables();

class CallScope {
 public:
  CallScope(Context& gl, const char* name, Hold hold) : gl_(gl) { gl.begin_call(name, hold); }
  CallScope(const CallScope&) = delete;
  CallScope& operator=(const CallScope&) = delete;
  ~CallScope() { gl_.end_call(); }

 private:
  Context& gl_;
};

// The C function behind a GL name. It finds the current context, locks, checks that the context has the call,
// and lets no exception out. `refused` is the result of a call that did not run.
template <class Prototype>
struct EntryWrapper;

template <class Result, class... Arguments>
struct EntryWrapper<Result(Arguments...)> {
  template <class Site, Result (*function)(Context&, Arguments...), Hold hold, int refused>
  static Result enter(Arguments... arguments) noexcept {
    if (Context* gl = Context::current()) {
      const CallScope scope(*gl, Site::name(), hold);
      try {
        if (gl->admits(Site::needs()) ||
            divert(*gl, Site::name(), Site::needs(), hold, function, arguments...))
          return function(*gl, arguments...);
      } catch (...) {
        gl->report_current_exception();
      }
    }
    if constexpr (std::is_integral_v<Result>) {
      return static_cast<Result>(refused);
    } else {
      return Result();
    }
  }

  // For a call that only notes a vertex's attribute: it takes no lock, and is never diverted.
  template <class Site, void (*function)(Context&, Arguments...)>
  static void enter_unlocked(Arguments... arguments) noexcept {
    Context* gl = Context::current();
    if (!gl) return;
    gl->name_call(Site::name());
    try {
      if (gl->require(Site::needs())) function(*gl, arguments...);
    } catch (...) {
      const CallScope scope(*gl, Site::name(), Hold::read);
      gl->report_current_exception();
    }
    if (gl->debug.has_undelivered()) gl->debug.deliver();
  }

  // All the functions of one prototype share it.
  [[gnu::noinline]] static bool divert(Context& gl, const char* name, Features needs, Hold hold,
                                       Result (*function)(Context&, Arguments...), Arguments... arguments) {
    const Word words[] = {to_word(arguments)..., 0};
    return gl.divert({name, needs, hold, AnyFunction(function), {words, sizeof...(Arguments)}});
  }
};

#define GL_WRAPPER(gl_name, features, enter, ...)                                     \
  EntryPoint {                                                                        \
    "gl" #gl_name, [] {                                                               \
      struct Site {                                                                   \
        static constexpr const char* name() { return "gl" #gl_name; }                 \
        static constexpr auto needs() { return features; }                            \
      };                                                                              \
      return reinterpret_cast<void*>(                                                 \
          &EntryWrapper<decltype(::gl##gl_name)>::template enter<Site, __VA_ARGS__>); \
    }                                                                                 \
  }
// The entry point gl<gl_name>, served by `function`, for contexts that have any of `features`.
#define GL_ENTRY_OR(gl_name, function, features, hold, refused) \
  GL_WRAPPER(gl_name, features, enter, function, hold, refused)
#define GL_ENTRY_AS(gl_name, function, features) GL_ENTRY_OR(gl_name, function, features, Hold::write, 0)
#define GL_ENTRY(function, features) GL_ENTRY_AS(function, function, features)
// One of the draw path, which runs beside the calls of other contexts. See Context::prepare().
#define GL_DRAW_ENTRY_AS(gl_name, function, features) GL_ENTRY_OR(gl_name, function, features, Hold::read, 0)
#define GL_DRAW_ENTRY(function, features) GL_DRAW_ENTRY_AS(function, function, features)
// One that gives an attribute of a vertex.
#define GL_VERTEX_ENTRY_AS(gl_name, function, features) \
  GL_WRAPPER(gl_name, features, enter_unlocked, function)

// A row of a StateQuery table. The expression can use `gl`.
#define GL_STATE(name, features, ...)                                                      \
  StateQuery {                                                                             \
    name, features, []([[maybe_unused]] Context& gl) -> StateValue { return __VA_ARGS__; } \
  }
// A row of an IndexedQuery table. The expression can use `gl` and `index`, which is below `count`.
#define GL_INDEXED_STATE(name, features, count, ...)                                         \
  IndexedQuery {                                                                             \
    name, features, []([[maybe_unused]] Context& gl) -> GLint { return count; },             \
        [](Context& gl, [[maybe_unused]] GLuint index) -> StateValue { return __VA_ARGS__; } \
  }

}  // namespace paneless::gl
