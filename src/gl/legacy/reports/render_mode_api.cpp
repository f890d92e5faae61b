// glRenderMode, the name stack, and the buffers of selection and feedback.
#include <cmath>

#include "gl/api/api_table.h"
#include "gl/legacy/hooks.h"
#include "gl/legacy/state.h"

namespace paneless::gl {
namespace {

constexpr size_t kMaxNameDepth = 64;

template <class Number>
bool set_buffer(Context& gl, GLenum mode, ReportBuffer<Number>& buffer, GLsizei size, Number* values) {
  if (gl.legacy->reports.mode == mode) return gl.fail(GL_INVALID_OPERATION, "the buffer is in use");
  if (size < 0 || (size > 0 && !values))
    return gl.fail(GL_INVALID_VALUE, "the size is negative, or the buffer is null");
  buffer = {std::span(values, size)};
  return true;
}

void SelectBuffer(Context& gl, GLsizei size, GLuint* values) {
  set_buffer(gl, GL_SELECT, gl.legacy->reports.hits, size, values);
}

void FeedbackBuffer(Context& gl, GLsizei size, GLenum type, GLfloat* values) {
  if (type < GL_2D || type > GL_4D_COLOR_TEXTURE)
    return gl.error(GL_INVALID_ENUM, "0x%04X is not a type of feedback", type);
  if (set_buffer(gl, GL_FEEDBACK, gl.legacy->reports.feedback, size, values))
    gl.legacy->reports.feedback_type = type;
}

void PassThrough(Context& gl, GLfloat token) {
  Reports& reports = gl.legacy->reports;
  if (reports.mode != GL_FEEDBACK) return;
  reports.feedback.add(GL_PASS_THROUGH_TOKEN);
  reports.feedback.add(token);
}

// Before the names change.
void record_hit(Reports& reports) {
  const auto depths = std::exchange(reports.hit_depths, std::nullopt);
  if (!depths) return;
  reports.hits.add(reports.names.size());
  for (const GLfloat depth : {depths->first, depths->second})
    reports.hits.add(std::llrint(double{clamp_to_unit(depth)} * UINT32_MAX));
  for (const GLuint name : reports.names) reports.hits.add(name);
  ++reports.hit_count;
}

// How much was reported, or -1 if it did not fit.
GLint end_mode(Reports& reports) {
  GLint result = 0;
  record_hit(reports);
  if (reports.mode == GL_SELECT) result = reports.hits.has_overflowed() ? -1 : reports.hit_count;
  if (reports.mode == GL_FEEDBACK)
    result = reports.feedback.has_overflowed() ? -1 : static_cast<GLint>(reports.feedback.count);
  reports.hits.count = reports.feedback.count = reports.hit_count = 0;
  reports.names.clear();
  return result;
}

GLint RenderMode(Context& gl, GLenum mode) {
  Reports& reports = gl.legacy->reports;
  if (mode < GL_RENDER || mode > GL_SELECT) {
    gl.error(GL_INVALID_ENUM, "0x%04X is not a render mode", mode);
  } else if ((mode == GL_SELECT && !reports.hits.values) ||
             (mode == GL_FEEDBACK && !reports.feedback.values)) {
    gl.error(GL_INVALID_OPERATION, "the mode has no buffer");
  } else {
    const GLint result = end_mode(reports);
    reports.mode = mode;
    return result;
  }
  return 0;
}

// The name stack's calls do nothing in other modes.
template <auto change, class... Name>
void OnNames(Context& gl, Name... name) {
  if (gl.legacy->reports.mode == GL_SELECT) change(gl, gl.legacy->reports, name...);
}

void init_names(Context& /*gl*/, Reports& reports) {
  record_hit(reports);
  reports.names.clear();
}

void push_name(Context& gl, Reports& reports, GLuint name) {
  if (reports.names.size() == kMaxNameDepth)
    return gl.error(GL_STACK_OVERFLOW, "the stack holds only %zu names", kMaxNameDepth);
  record_hit(reports);
  reports.names.push_back(name);
}

void pop_name(Context& gl, Reports& reports) {
  if (reports.names.empty()) return gl.error(GL_STACK_UNDERFLOW, "the name stack is empty");
  record_hit(reports);
  reports.names.pop_back();
}

void load_name(Context& gl, Reports& reports, GLuint name) {
  if (reports.names.empty()) return gl.error(GL_INVALID_OPERATION, "the name stack is empty");
  record_hit(reports);
  reports.names.back() = name;
}

template <class Number>
std::span<Number> values_of(const ReportBuffer<Number>& buffer) {
  return buffer.values.value_or(std::span<Number>());
}

constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY(RenderMode, compat),
    GL_DRAW_ENTRY(SelectBuffer, compat),
    GL_DRAW_ENTRY(FeedbackBuffer, compat),
    GL_DRAW_ENTRY(PassThrough, compat),
    GL_DRAW_ENTRY_AS(InitNames, OnNames<init_names>, compat),
    GL_DRAW_ENTRY_AS(PushName, OnNames<push_name>, compat),
    GL_DRAW_ENTRY_AS(PopName, OnNames<pop_name>, compat),
    GL_DRAW_ENTRY_AS(LoadName, OnNames<load_name>, compat),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_RENDER_MODE, compat, gl.legacy->reports.mode),
    GL_STATE(GL_SELECTION_BUFFER_SIZE, compat, values_of(gl.legacy->reports.hits).size()),
    GL_STATE(GL_FEEDBACK_BUFFER_SIZE, compat, values_of(gl.legacy->reports.feedback).size()),
    GL_STATE(GL_FEEDBACK_BUFFER_TYPE, compat, gl.legacy->reports.feedback_type),
    GL_STATE(GL_NAME_STACK_DEPTH, compat, gl.legacy->reports.names.size()),
    GL_STATE(GL_MAX_NAME_STACK_DEPTH, compat, kMaxNameDepth),
};

}  // namespace

constinit const ApiTable kRenderModeApi{kEntryPoints, kQueries};

bool is_reporting(const Context& gl) {
  return gl.legacy->reports.mode != GL_RENDER;
}

std::optional<const void*> report_buffer(const Context& gl, GLenum pointer_name) {
  if (pointer_name == GL_SELECTION_BUFFER_POINTER) return values_of(gl.legacy->reports.hits).data();
  if (pointer_name == GL_FEEDBACK_BUFFER_POINTER) return values_of(gl.legacy->reports.feedback).data();
  return {};
}

}  // namespace paneless::gl
