// KHR_debug
#include <cstring>

#include "gl/api/api_table.h"
#include "gl/fixed/client_arrays.h"
#include "gl/legacy/hooks.h"
#include "gl/program/objects.h"
#include "gl/sync/sync.h"

namespace paneless::gl {
namespace {

constexpr GLenum kSources[] = {
    GL_DEBUG_SOURCE_API,         GL_DEBUG_SOURCE_WINDOW_SYSTEM, GL_DEBUG_SOURCE_SHADER_COMPILER,
    GL_DEBUG_SOURCE_THIRD_PARTY, GL_DEBUG_SOURCE_APPLICATION,   GL_DEBUG_SOURCE_OTHER};
constexpr GLenum kTypes[] = {
    GL_DEBUG_TYPE_ERROR,       GL_DEBUG_TYPE_DEPRECATED_BEHAVIOR, GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR,
    GL_DEBUG_TYPE_PORTABILITY, GL_DEBUG_TYPE_PERFORMANCE,         GL_DEBUG_TYPE_OTHER,
    GL_DEBUG_TYPE_MARKER,      GL_DEBUG_TYPE_PUSH_GROUP,          GL_DEBUG_TYPE_POP_GROUP};
constexpr GLenum kSeverities[] = {GL_DEBUG_SEVERITY_HIGH, GL_DEBUG_SEVERITY_MEDIUM, GL_DEBUG_SEVERITY_LOW,
                                  GL_DEBUG_SEVERITY_NOTIFICATION};
constexpr GLenum kProgramSources[] = {GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_SOURCE_THIRD_PARTY};

bool check_enum(Context& gl, std::span<const GLenum> valid, GLenum value, const char* what) {
  return std::find(valid.begin(), valid.end(), value) != valid.end() ||
         gl.fail(GL_INVALID_ENUM, "0x%04X is not a valid %s", value, what);
}

bool check_filter(Context& gl, std::span<const GLenum> valid, GLenum value, const char* what) {
  return value == GL_DONT_CARE || check_enum(gl, valid, value, what);
}

// A negative length means that the text is terminated.
std::optional<std::string> read_text(Context& gl, GLsizei length, const GLchar* text, GLint limit) {
  if (!text) return std::string();
  const size_t size = length < 0 ? std::strlen(text) : length;
  if (size >= static_cast<size_t>(limit))
    return gl.fail(GL_INVALID_VALUE, "the text is not shorter than %d", limit);
  return std::string(text, size);
}

void DebugMessageControl(Context& gl, GLenum source, GLenum type, GLenum severity, GLsizei count,
                         const GLuint* ids, GLboolean enabled) {
  if (!check_filter(gl, kSources, source, "source") || !check_filter(gl, kTypes, type, "type") ||
      !check_filter(gl, kSeverities, severity, "severity")) {
    return;
  }
  if (count < 0) return gl.error(GL_INVALID_VALUE, "the count is negative");
  if (count > 0 && (source == GL_DONT_CARE || type == GL_DONT_CARE || severity != GL_DONT_CARE)) {
    return gl.error(GL_INVALID_OPERATION, "ids need a source and a type, and no severity");
  }
  if (count > 0 && !ids) return;
  DebugOutput::Rule rule{source, type, severity, {ids, ids + count}, enabled != GL_FALSE};
  std::vector<DebugOutput::Rule>& rules = gl.debug.groups.back().rules;
  // A program that toggles a filter every frame must not grow the list.
  std::erase_if(rules, [&](const DebugOutput::Rule& old) {
    return old.source == source && old.type == type && old.severity == severity && old.ids == rule.ids;
  });
  rules.push_back(std::move(rule));
}

void DebugMessageInsert(Context& gl, GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                        const GLchar* message) {
  if (!check_enum(gl, kProgramSources, source, "source for a program") ||
      !check_enum(gl, kTypes, type, "type") || !check_enum(gl, kSeverities, severity, "severity")) {
    return;
  }
  if (auto text = read_text(gl, length, message, DebugOutput::kMaxMessageLength)) {
    gl.debug.emit({source, type, id, severity, std::move(*text)});
  }
}

void DebugMessageCallback(Context& gl, GLDEBUGPROC callback, const void* user_parameter) {
  gl.debug.callback = callback;
  gl.debug.user_parameter = user_parameter;
}

GLuint GetDebugMessageLog(Context& gl, GLuint count, GLsizei capacity, GLenum* sources, GLenum* types,
                          GLuint* ids, GLenum* severities, GLsizei* lengths, GLchar* texts) {
  if (texts && capacity < 0) {
    gl.error(GL_INVALID_VALUE, "the buffer's size is negative");
    return 0;
  }
  GLuint taken = 0;
  for (; taken < count && !gl.debug.log.empty(); ++taken, gl.debug.log.pop_front()) {
    const DebugMessage& message = gl.debug.log.front();
    const auto length = static_cast<GLsizei>(message.text.size() + 1);
    if (texts) {
      if (length > capacity) break;
      texts = std::copy_n(message.text.c_str(), length, texts);
      capacity -= length;
    }
    if (sources) sources[taken] = message.source;
    if (types) types[taken] = message.type;
    if (ids) ids[taken] = message.id;
    if (severities) severities[taken] = message.severity;
    if (lengths) lengths[taken] = length;
  }
  return taken;
}

void PushDebugGroup(Context& gl, GLenum source, GLuint id, GLsizei length, const GLchar* message) {
  if (!check_enum(gl, kProgramSources, source, "source for a program")) return;
  const auto text = read_text(gl, length, message, DebugOutput::kMaxMessageLength);
  if (!text) return;
  std::vector<DebugOutput::Group>& groups = gl.debug.groups;
  if (groups.size() == DebugOutput::kMaxGroupDepth)
    return gl.error(GL_STACK_OVERFLOW, "too many groups are open");
  const DebugMessage opening{source, GL_DEBUG_TYPE_PUSH_GROUP, id, GL_DEBUG_SEVERITY_NOTIFICATION, *text};
  groups.push_back({opening, groups.back().rules});
  gl.debug.emit(opening);
}

void PopDebugGroup(Context& gl) {
  if (gl.debug.groups.size() == 1) return gl.error(GL_STACK_UNDERFLOW, "no group is open");
  DebugMessage closing = std::move(gl.debug.groups.back().message);
  closing.type = GL_DEBUG_TYPE_POP_GROUP;
  gl.debug.groups.pop_back();
  gl.debug.emit(std::move(closing));
}

void GetPointerv(Context& gl, GLenum name, void** value) {
  auto pointer = client_array_pointer(gl, name);
  if (!pointer && gl.legacy) pointer = report_buffer(gl, name);
  if (pointer) {
    if (value) *value = const_cast<void*>(*pointer);
    return;
  }
  constexpr GLenum kPointers[] = {GL_DEBUG_CALLBACK_FUNCTION, GL_DEBUG_CALLBACK_USER_PARAM};
  if (!check_enum(gl, kPointers, name, "pointer") || !value) return;
  *value = name == GL_DEBUG_CALLBACK_FUNCTION ? reinterpret_cast<void*>(gl.debug.callback)
                                              : const_cast<void*>(gl.debug.user_parameter);
}

template <bool is_program>
Object* find_shader_or_program(Context& gl, GLuint name) {
  ShaderOrProgram* object = gl.shared().programs.find(name);
  return object && object->is_program == is_program ? object : nullptr;
}

using Finder = Object* (*)(Context&, GLuint);
#define IN(table) [](Context& gl, GLuint name) { return gl.table.find_object(name); }
constexpr EnumRow<Finder> kLabelledObjects[] = {
    {GL_BUFFER, IN(shared().buffers)},
    {GL_DISPLAY_LIST, find_display_list, compat},
    {GL_FRAMEBUFFER, [](Context& gl, GLuint name) { return framebuffer_names(gl, name).find_object(name); }},
    {GL_PROGRAM, find_shader_or_program<true>},
    {GL_PROGRAM_PIPELINE, IN(programs.pipelines), es31 | desktop},
    {GL_QUERY, IN(draws.queries), es30 | EXT_disjoint_timer_query},
    {GL_RENDERBUFFER, IN(shared().renderbuffers)},
    {GL_SAMPLER, IN(shared().samplers), es30},
    {GL_SHADER, find_shader_or_program<false>},
    {GL_TEXTURE, IN(shared().textures)},
    {GL_TRANSFORM_FEEDBACK, IN(draws.feedbacks), es30},
    {GL_VERTEX_ARRAY, IN(vertices.arrays)},
};
#undef IN

Object* labelled_object(Context& gl, GLenum kind, GLuint name) {
  const auto* row = gl.look_up(kLabelledObjects, kind, "kind of object");
  if (!row) return nullptr;
  if (Object* object = row->value(gl, name)) return object;
  return gl.fail(GL_INVALID_VALUE, "%u names no object of that kind", name);
}

void set_label(Context& gl, Object* object, GLsizei length, const GLchar* label) {
  if (!object) return;
  if (auto text = read_text(gl, length, label, DebugOutput::kMaxLabelLength))
    object->label = std::move(*text);
}

void get_label(Context& gl, const Object* object, GLsizei capacity, GLsizei* length, GLchar* label) {
  if (!object) return;
  if (capacity < 0) return gl.error(GL_INVALID_VALUE, "the buffer's size is negative");
  copy_text(object->label, capacity, length, label);
  if (length && (!label || capacity == 0)) *length = static_cast<GLsizei>(object->label.size());
}

void ObjectLabel(Context& gl, GLenum kind, GLuint name, GLsizei length, const GLchar* label) {
  set_label(gl, labelled_object(gl, kind, name), length, label);
}

void GetObjectLabel(Context& gl, GLenum kind, GLuint name, GLsizei capacity, GLsizei* length, GLchar* label) {
  get_label(gl, labelled_object(gl, kind, name), capacity, length, label);
}

void ObjectPtrLabel(Context& gl, const void* sync, GLsizei length, const GLchar* label) {
  set_label(gl, named_sync(gl, sync), length, label);
}

void GetObjectPtrLabel(Context& gl, const void* sync, GLsizei capacity, GLsizei* length, GLchar* label) {
  get_label(gl, named_sync(gl, sync), capacity, length, label);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY(DebugMessageCallback, KHR_debug), GL_ENTRY(DebugMessageControl, KHR_debug),
    GL_ENTRY(DebugMessageInsert, KHR_debug),   GL_ENTRY(GetDebugMessageLog, KHR_debug),
    GL_ENTRY(GetObjectLabel, KHR_debug),       GL_ENTRY(GetObjectPtrLabel, KHR_debug),
    GL_ENTRY(GetPointerv, KHR_debug),          GL_ENTRY(ObjectLabel, KHR_debug),
    GL_ENTRY(ObjectPtrLabel, KHR_debug),       GL_ENTRY(PopDebugGroup, KHR_debug),
    GL_ENTRY(PushDebugGroup, KHR_debug),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_DEBUG_GROUP_STACK_DEPTH, KHR_debug, gl.debug.groups.size()),
    GL_STATE(GL_DEBUG_LOGGED_MESSAGES, KHR_debug, gl.debug.log.size()),
    GL_STATE(GL_DEBUG_NEXT_LOGGED_MESSAGE_LENGTH, KHR_debug,
             gl.debug.log.empty() ? 0 : gl.debug.log.front().text.size() + 1),
    GL_STATE(GL_MAX_DEBUG_GROUP_STACK_DEPTH, KHR_debug, DebugOutput::kMaxGroupDepth),
    GL_STATE(GL_MAX_DEBUG_LOGGED_MESSAGES, KHR_debug, DebugOutput::kMaxLoggedMessages),
    GL_STATE(GL_MAX_DEBUG_MESSAGE_LENGTH, KHR_debug, DebugOutput::kMaxMessageLength),
    GL_STATE(GL_MAX_LABEL_LENGTH, KHR_debug, DebugOutput::kMaxLabelLength),
};

}  // namespace

const ApiTable kDebugApi{kEntryPoints, kQueries};

}  // namespace paneless::gl
