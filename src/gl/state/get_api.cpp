// ES 3.1 §19.1 and §19.2
#include <set>

#include "base/log.h"
#include "gl/api/api_table.h"
#include "gl/api/enum_index.h"
#include "gl/program/spirv.h"
#include "gl/state/switches.h"

namespace paneless::gl {
namespace {

template <class Row, std::span<const Row> ApiTable::*table>
const Row* find_query(Context& gl, GLenum name) {
  static const auto index = [] {
    EnumIndex<Row, 2048> rows;
    for (const ApiTable* api : api_tables()) {
      for (const Row& row : api->*table) rows.add(row);
    }
    return rows;
  }();
  return index.find(name, gl.features());
}

// Has no numbers after an error.
StateValue get_state(Context& gl, GLenum name) {
  if (const auto* query = find_query<StateQuery, &ApiTable::queries>(gl, name)) return query->get(gl);
  const std::optional<bool> is_on = switch_state(gl, name, "state");
  return is_on ? StateValue(*is_on) : std::vector<GLint>();
}

StateValue get_indexed_state(Context& gl, GLenum name, GLuint index) {
  const auto* query = find_query<IndexedQuery, &ApiTable::indexed_queries>(gl, name);
  if (!query) {
    gl.error(GL_INVALID_ENUM, "0x%04X is not a valid indexed state", name);
  } else if (const GLuint count = query->count(gl); index >= count) {
    gl.error(GL_INVALID_VALUE, "index %u is not below %u", index, count);
  } else {
    return query->get(gl, index);
  }
  return std::vector<GLint>();
}

template <class Number>
void Get(Context& gl, GLenum name, Number* values) {
  get_state(gl, name).write_to(values);
}

void GetFixedv(Context& gl, GLenum name, GLfixed* values) {
  get_state(gl, name).write_fixed_to(values);
}

// A UUID is four integers, whose bytes are wanted.
void write_bytes(GLenum name, const StateValue& value, GLubyte* out) {
  std::vector<GLint> numbers(value.size());
  value.write_to(numbers.data());
  if (!out || numbers.empty()) return;
  if (name == GL_DEVICE_UUID_EXT || name == GL_DRIVER_UUID_EXT) {
    std::memcpy(out, numbers.data(), GL_UUID_SIZE_EXT);
  } else {
    for (const GLint number : numbers) *out++ = std::clamp(number, 0, UINT8_MAX);
  }
}

void GetUnsignedBytevEXT(Context& gl, GLenum name, GLubyte* values) {
  write_bytes(name, get_state(gl, name), values);
}

void GetIndexedBytes(Context& gl, GLenum name, GLuint index, GLubyte* values) {
  write_bytes(name, get_indexed_state(gl, name, index), values);
}

template <class Number>
void GetIndexed(Context& gl, GLenum name, GLuint index, Number* values) {
  get_indexed_state(gl, name, index).write_to(values);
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
        return lasting(format_text("%d.%d (%s Profile) Paneless " PANELESS_VERSION, version.major,
                                   version.minor, gl.has(core) ? "Core" : "Compatibility"));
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

// GL 4.6 §22.2. The empty string stands for shaders with no #version.
std::vector<const char*> language_versions(const Context& gl) {
  static constexpr std::pair<const char*, Feature> kVersions[] = {{"460 core", gl46},
                                                                  {"450 core", gl45},
                                                                  {"440 core", gl44},
                                                                  {"430 core", gl43},
                                                                  {"420 core", gl42},
                                                                  {"410 core", gl41},
                                                                  {"400 core", gl40},
                                                                  {"330 core", gl33},
                                                                  {"150 core", gl32},
                                                                  {"140", gl32},
                                                                  {"130", gl32},
                                                                  {"120", gl32},
                                                                  {"110", gl32},
                                                                  {"", gl32},
                                                                  {"320 es", ARB_ES3_2_compatibility},
                                                                  {"310 es", ARB_ES3_1_compatibility},
                                                                  {"300 es", ARB_ES3_compatibility},
                                                                  {"100", ARB_ES2_compatibility}};
  std::vector<const char*> names;
  for (const auto& [name, needs] : kVersions) {
    if (!gl.has(needs)) continue;
    names.push_back(name);
    if (gl.has(compat) && std::string_view(name).ends_with("core"))
      names.push_back(reinterpret_cast<const char*>(lasting(format_text("%.3s compatibility", name))));
  }
  return names;
}

const GLubyte* GetStringi(Context& gl, GLenum name, GLuint index) {
  static constexpr EnumRow<std::vector<const char*> (*)(const Context&)> kLists[] = {
      {GL_EXTENSIONS, [](const Context& gl) { return extension_names(gl.features()); }},
      {GL_SHADING_LANGUAGE_VERSION, language_versions, gl43},
      {GL_SPIR_V_EXTENSIONS,
       [](const Context& gl) {
         return std::vector(spirv_extension_names(gl).begin(), spirv_extension_names(gl).end());
       },
       ARB_spirv_extensions},
  };
  const auto* list = gl.look_up(kLists, name, "indexed string");
  if (!list) return nullptr;
  const std::vector<const char*> names = list->value(gl);
  if (index >= names.size()) return gl.fail(GL_INVALID_VALUE, "the list has only %zu strings", names.size());
  return reinterpret_cast<const GLubyte*>(names[index]);
}

GLint context_flags(const ContextOptions& options) {
  return (options.debug ? GL_CONTEXT_FLAG_DEBUG_BIT : 0) |
         (options.robust_access ? GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT : 0) |
         (options.forward_compatible ? GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT : 0) |
         (options.no_error ? GL_CONTEXT_FLAG_NO_ERROR_BIT : 0);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY_AS(GetBooleani_v, GetIndexed<GLboolean>, indexed_blending | es31),
    GL_DRAW_ENTRY_AS(GetDoublei_v, GetIndexed<GLdouble>, ARB_viewport_array),
    GL_DRAW_ENTRY_AS(GetDoublev, Get<GLdouble>, desktop),
    GL_DRAW_ENTRY_AS(GetFloati_v, GetIndexed<GLfloat>, ARB_viewport_array),
    GL_DRAW_ENTRY_AS(GetBooleanv, Get<GLboolean>, any_api),
    GL_DRAW_ENTRY(GetError, always),
    GL_FIXED_ENTRIES(GetFixedv, GetFixedv),
    GL_DRAW_ENTRY_AS(GetFloatv, Get<GLfloat>, any_api),
    GL_DRAW_ENTRY_AS(GetInteger64i_v, GetIndexed<GLint64>, es30),
    GL_DRAW_ENTRY_AS(GetInteger64v, Get<GLint64>, es30),
    GL_DRAW_ENTRY_AS(GetInteger64vEXT, Get<GLint64>, EXT_disjoint_timer_query),
    GL_DRAW_ENTRY_AS(GetIntegeri_v, GetIndexed<GLint>, es30),
    GL_DRAW_ENTRY_AS(GetIntegerv, Get<GLint>, any_api),
    GL_DRAW_ENTRY(GetString, any_api),
    GL_DRAW_ENTRY(GetStringi, es30),
    GL_DRAW_ENTRY_AS(GetUnsignedBytei_vEXT, GetIndexedBytes, EXT_memory_object | EXT_semaphore),
    GL_DRAW_ENTRY(GetUnsignedBytevEXT, EXT_memory_object | EXT_semaphore),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_CONTEXT_FLAGS, KHR_debug, context_flags(gl.options())),
    GL_STATE(GL_CONTEXT_RELEASE_BEHAVIOR, KHR_context_flush_control,
             gl.options().flushes_on_release ? GL_CONTEXT_RELEASE_BEHAVIOR_FLUSH : GL_NONE),
    GL_STATE(GL_NUM_SHADING_LANGUAGE_VERSIONS, gl43, language_versions(gl).size()),
    GL_STATE(GL_CONTEXT_PROFILE_MASK, desktop,
             gl.has(core) ? GL_CONTEXT_CORE_PROFILE_BIT : GL_CONTEXT_COMPATIBILITY_PROFILE_BIT),
    GL_STATE(GL_MAJOR_VERSION, es30, version_of(gl.features()).major),
    GL_STATE(GL_MINOR_VERSION, es30, version_of(gl.features()).minor),
    GL_STATE(GL_NUM_EXTENSIONS, es30, extension_names(gl.features()).size()),
};

}  // namespace

const ApiTable kGetApi{kEntryPoints, kQueries};

}  // namespace paneless::gl
