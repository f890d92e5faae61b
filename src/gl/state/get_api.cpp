// ES 3.1 §19.1 and §19.2
#include <set>
#include <unordered_map>

#include "base/log.h"
#include "gl/chapter.h"
#include "gl/state/switches.h"

namespace paneless::gl {
namespace {

template <class Row, std::span<const Row> Chapter::*table>
const Row* find_query(Context& gl, GLenum name) {
  static const auto* const index = [] {
    auto* rows = new std::unordered_map<GLenum, const Row*>;
    for (const Chapter* chapter : chapters()) {
      for (const Row& row : chapter->*table) rows->emplace(row.name, &row);
    }
    return rows;
  }();
  const auto found = index->find(name);
  return found != index->end() && gl.has(found->second->needs) ? found->second : nullptr;
}

std::optional<StateValue> get_state(Context& gl, GLenum name) {
  if (const auto* query = find_query<StateQuery, &Chapter::queries>(gl, name)) return query->get(gl);
  return switch_state(gl, name, "state");
}

template <class Number>
void Get(Context& gl, GLenum name, Number* values) {
  if (const auto value = get_state(gl, name)) value->write_to(values);
}

void GetFixedv(Context& gl, GLenum name, GLfixed* values) {
  if (const auto value = get_state(gl, name)) value->write_fixed_to(values);
}

template <class Number>
void GetIndexed(Context& gl, GLenum name, GLuint index, Number* values) {
  const auto* query = find_query<IndexedQuery, &Chapter::indexed_queries>(gl, name);
  if (!query) return gl.error(GL_INVALID_ENUM, "0x%04X is not a valid indexed state", name);
  const GLuint count = query->count(gl);
  if (index >= count) return gl.error(GL_INVALID_VALUE, "index %u is not below %u", index, count);
  query->get(gl, index).write_to(values);
}

GLenum GetError(Context& gl) {
  return gl.take_error();
}

// Programs keep these strings beyond the life of the context.
const GLubyte* lasting(std::string text) {
  static std::mutex mutex;
  static auto* const strings = new std::set<std::string>;
  const std::lock_guard lock(mutex);
  return reinterpret_cast<const GLubyte*>(strings->insert(std::move(text)).first->c_str());
}

const GLubyte* GetString(Context& gl, GLenum name) {
  const Version version = version_of(gl.features());
  switch (name) {
    case GL_VENDOR: return lasting("Paneless");
    case GL_RENDERER: return lasting(format_text("Paneless on %s", gl.device().adapter().name()));
    case GL_VERSION:
      if (gl.has(desktop))
        return lasting(
            format_text("%d.%d (Core Profile) Paneless " PANELESS_VERSION, version.major, version.minor));
      return lasting(format_text("OpenGL ES%s %d.%d Paneless " PANELESS_VERSION, gl.has(es11) ? "-CM" : "",
                                 version.major, version.minor));
    case GL_SHADING_LANGUAGE_VERSION:
      if (!gl.has(es20)) return gl.fail(GL_INVALID_ENUM, "this API has no shading language");
      if (gl.has(desktop))
        return lasting(gl.has(gl33) ? format_text("%d.%d0", version.major, version.minor) : "1.50");
      return lasting(
          format_text("OpenGL ES GLSL ES %d.%d0", gl.has(es30) ? version.major : 1, version.minor));
    case GL_EXTENSIONS: {
      if (gl.has(core))
        return gl.fail(GL_INVALID_ENUM, "the core profile lists its extensions with glGetStringi");
      std::string list;
      for (const char* extension : extension_names(gl.features()))
        list.append(list.empty() ? "" : " ").append(extension);
      return lasting(std::move(list));
    }
    default: return gl.fail(GL_INVALID_ENUM, "0x%04X is not a valid string", name);
  }
}

const GLubyte* GetStringi(Context& gl, GLenum name, GLuint index) {
  if (name != GL_EXTENSIONS) return gl.fail(GL_INVALID_ENUM, "0x%04X is not a valid indexed string", name);
  const std::vector<const char*> names = extension_names(gl.features());
  if (index >= names.size()) return gl.fail(GL_INVALID_VALUE, "there are only %zu extensions", names.size());
  return reinterpret_cast<const GLubyte*>(names[index]);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY_AS(GetBooleani_v, GetIndexed<GLboolean>, es31),
    GL_DRAW_ENTRY_AS(GetBooleanv, Get<GLboolean>, any_api),
    GL_DRAW_ENTRY(GetError, always),
    GL_FIXED_ENTRIES(GetFixedv, GetFixedv),
    GL_DRAW_ENTRY_AS(GetFloatv, Get<GLfloat>, any_api),
    GL_DRAW_ENTRY_AS(GetInteger64i_v, GetIndexed<GLint64>, es30),
    GL_DRAW_ENTRY_AS(GetInteger64v, Get<GLint64>, es30),
    GL_DRAW_ENTRY_AS(GetInteger64vEXT, Get<GLint64>, EXT_disjoint_timer_query),
    GL_DRAW_ENTRY_AS(GetIntegeri_v, GetIndexed<GLint>, es30),
    GL_DRAW_ENTRY_AS(GetIntegerv, Get<GLint>, any_api),
    GL_ENTRY(GetString, any_api),
    GL_ENTRY(GetStringi, es30),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_CONTEXT_FLAGS, KHR_debug,
             (gl.options().debug ? GL_CONTEXT_FLAG_DEBUG_BIT : 0) |
                 (gl.options().robust_access ? GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT : 0)),
    GL_STATE(GL_CONTEXT_PROFILE_MASK, desktop, GL_CONTEXT_CORE_PROFILE_BIT),
    GL_STATE(GL_MAJOR_VERSION, es30, version_of(gl.features()).major),
    GL_STATE(GL_MINOR_VERSION, es30, version_of(gl.features()).minor),
    GL_STATE(GL_NUM_EXTENSIONS, es30, extension_names(gl.features()).size()),
};

}  // namespace

const Chapter kGetChapter{kEntryPoints, kQueries};

}  // namespace paneless::gl
