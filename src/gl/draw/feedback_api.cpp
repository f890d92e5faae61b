// Transform feedback objects: GL 4.6 §13.3.
#include "gl/api/api_table.h"
#include "gl/api/direct.h"
#include "gl/buffer/buffer.h"
#include "gl/draw/feedback.h"

namespace paneless::gl {
namespace {

constexpr EnumRow<PrimitiveKind> kModes[] = {{GL_POINTS, PrimitiveKind::points},
                                             {GL_LINES, PrimitiveKind::lines},
                                             {GL_TRIANGLES, PrimitiveKind::triangles}};

void GenTransformFeedbacks(Context& gl, GLsizei count, GLuint* names) {
  generate_names(gl, gl.draws.feedbacks, count, names);
}

void CreateTransformFeedbacks(Context& gl, GLsizei count, GLuint* names) {
  create_objects(gl, gl.draws.feedbacks, count, names);
}

GLboolean IsTransformFeedback(Context& gl, GLuint name) {
  return gl.draws.feedbacks.find(name) != nullptr;
}

void DeleteTransformFeedbacks(Context& gl, GLsizei count, const GLuint* names) {
  for (GLsizei i = 0; names && i < count; ++i) {
    const Feedback* feedback = gl.draws.feedbacks.find(names[i]);
    if (feedback && feedback->active)
      return gl.error(GL_INVALID_OPERATION, "transform feedback %u is active", names[i]);
  }
  delete_names(gl, gl.draws.feedbacks, count, names, Dirty::program, [&](const Feedback& feedback) {
    if (gl.draws.feedback.get() == &feedback) gl.draws.feedback = gl.draws.default_feedback;
  });
}

void BindTransformFeedback(Context& gl, GLenum target, GLuint name) {
  DrawBindings& draws = gl.draws;
  if (target != GL_TRANSFORM_FEEDBACK)
    return gl.error(GL_INVALID_ENUM, "0x%04X is not GL_TRANSFORM_FEEDBACK", target);
  if (draws.is_capturing())
    return gl.error(GL_INVALID_OPERATION, "transform feedback is active and not paused");
  if (name != 0 && !draws.feedbacks.is_reserved(name))
    return gl.error(GL_INVALID_OPERATION, "%u is not a transform feedback name", name);
  draws.feedback = name ? object_to_bind(gl, draws.feedbacks, name) : draws.default_feedback;
}

// Capture is done by a variant of the program.
void set_phase(Context& gl, bool active, bool paused) {
  gl.draws.feedback->active = active;
  gl.draws.feedback->paused = paused;
  gl.touch(Dirty::program);
}

void BeginTransformFeedback(Context& gl, GLenum mode) {
  const auto* primitive = gl.look_up(kModes, mode, "mode to capture");
  if (!primitive) return;
  Feedback& feedback = *gl.draws.feedback;
  if (feedback.active) return gl.error(GL_INVALID_OPERATION, "transform feedback is already active");
  FeedbackLayout layout = current_feedback_layout(gl);
  if (layout.strides.empty())
    return gl.error(GL_INVALID_OPERATION, "no program with varyings to capture is in use");
  for (size_t i = 0; i < layout.strides.size(); ++i) {
    const Buffer* buffer = feedback.buffers[i].buffer.get();
    if (layout.strides[i] != 0 && (!buffer || buffer->is_locked()))
      return gl.error(GL_INVALID_OPERATION, "capture buffer %zu is missing or mapped", i);
  }
  feedback.running = {.streams = layout.streams};
  std::ranges::copy(layout.strides, feedback.running.strides.begin());
  if (gl.device().has(gpu::Capability::transform_feedback)) {
    feedback.running.counters =
        std::make_shared<gpu::Buffer>(gl.stream(), kMaxFeedbackBuffers * sizeof(uint32_t), nullptr,
                                      gpu::Placement::device, gpu::Buffer::Role::written);
  }
  feedback.mode = primitive->value;
  feedback.layout = std::move(layout);
  feedback.captured_vertices = feedback.window = 0;
  set_phase(gl, true, false);
}

void EndTransformFeedback(Context& gl) {
  if (!gl.draws.feedback->active) return gl.error(GL_INVALID_OPERATION, "transform feedback is not active");
  gl.draws.feedback->layout = {};
  gl.draws.feedback->ended = std::exchange(gl.draws.feedback->running, {});
  set_phase(gl, false, false);
}

void PauseTransformFeedback(Context& gl) {
  if (!gl.draws.is_capturing())
    return gl.error(GL_INVALID_OPERATION, "transform feedback is not active, or is paused");
  set_phase(gl, true, true);
}

void ResumeTransformFeedback(Context& gl) {
  const Feedback& feedback = *gl.draws.feedback;
  if (!feedback.paused) return gl.error(GL_INVALID_OPERATION, "transform feedback is not paused");
  if (current_feedback_layout(gl).program != feedback.layout.program) {
    return gl.error(GL_INVALID_OPERATION, "the program that began transform feedback is not in use");
  }
  set_phase(gl, true, false);
}

void get_phase(Context& gl, const Feedback& feedback, GLenum name, GLint* value) {
  const EnumRow<bool> rows[] = {{GL_TRANSFORM_FEEDBACK_ACTIVE, feedback.active},
                                {GL_TRANSFORM_FEEDBACK_PAUSED, feedback.paused}};
  if (const auto* row = gl.look_up(rows, name, "state of transform feedback"))
    StateValue(row->value).write_to(value);
}

// The name comes as 32 bits, and the range as 64.
template <class Number>
void get_binding(Context& gl, const Feedback& feedback, GLenum name, GLuint index, Number* value) {
  if (index >= kMaxFeedbackBuffers)
    return gl.error(GL_INVALID_VALUE, "index %u is not below %u", index, kMaxFeedbackBuffers);
  const IndexedBinding& binding = feedback.buffers[index];
  constexpr bool is_wide = sizeof(Number) == 8;
  const EnumRow<GLint64> rows[] = {
      {GL_TRANSFORM_FEEDBACK_BUFFER_BINDING, name_of(binding.buffer), is_wide ? no_feature : any_api},
      {GL_TRANSFORM_FEEDBACK_BUFFER_START, binding.offset, is_wide ? any_api : no_feature},
      {GL_TRANSFORM_FEEDBACK_BUFFER_SIZE, binding.size, is_wide ? any_api : no_feature}};
  if (const auto* row = gl.look_up(rows, name, "state for this call")) StateValue(row->value).write_to(value);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY(CreateTransformFeedbacks, ARB_direct_state_access),
    GL_ENTRY_AS(GetTransformFeedbacki64_v, (OnObject<named_feedback, get_binding<GLint64>>),
                ARB_direct_state_access),
    GL_ENTRY_AS(GetTransformFeedbacki_v, (OnObject<named_feedback, get_binding<GLint>>),
                ARB_direct_state_access),
    GL_ENTRY_AS(GetTransformFeedbackiv, (OnObject<named_feedback, get_phase>), ARB_direct_state_access),
    GL_ENTRY(BeginTransformFeedback, es30),
    GL_ENTRY(BindTransformFeedback, es30),
    GL_ENTRY(DeleteTransformFeedbacks, es30),
    GL_ENTRY(EndTransformFeedback, es30),
    GL_ENTRY(GenTransformFeedbacks, es30),
    GL_ENTRY(IsTransformFeedback, es30),
    GL_ENTRY(PauseTransformFeedback, es30),
    GL_ENTRY(ResumeTransformFeedback, es30),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_TRANSFORM_FEEDBACK_ACTIVE, es30, gl.draws.feedback->active),
    GL_STATE(GL_TRANSFORM_FEEDBACK_BINDING, es30, gl.draws.feedback->name),
    GL_STATE(GL_TRANSFORM_FEEDBACK_PAUSED, es30, gl.draws.feedback->paused),
};

}  // namespace

uint64_t Feedback::room() const {
  uint64_t vertices = UINT64_MAX;
  for (size_t i = 0; i < layout.strides.size(); ++i)
    vertices = std::min(vertices, buffers[i].usable_size() / layout.strides[i]);
  return vertices - std::min(vertices, captured_vertices);
}

Feedback* named_feedback(Context& gl, GLuint name) {
  return name ? existing_object(gl, gl.draws.feedbacks, name, "transform feedback object")
              : gl.draws.default_feedback.get();
}

DrawBindings::DrawBindings() : default_feedback(std::make_shared<Feedback>(0)), feedback(default_feedback) {}

bool DrawBindings::is_capturing() const {
  return feedback->active && !feedback->paused;
}

const ApiTable kFeedbackApi{kEntryPoints, kQueries};

}  // namespace paneless::gl
