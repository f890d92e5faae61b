// The layout qualifiers of transform feedback (GLSL 4.60 §4.4.2.1). The link sees whether the outputs fit
// their buffers.
#include "shader/check/declarations.h"

namespace paneless::shader::glsl {
namespace {

using enum Setting;

uint64_t alignment_of(const Type& type) {
  return type.has(kWideScalars) ? 8 : 4;
}

uint64_t aligned(uint64_t offset, const Type& type) {
  return (offset + alignment_of(type) - 1) & ~(alignment_of(type) - 1);
}

uint64_t bytes_of(const Type& type) {
  if (!type.structure) return type.components() * alignment_of(type);
  uint64_t end = 0;
  for (const Member& member : type.structure->members)
    end = aligned(end, member.type) + bytes_of(member.type);
  return type.elements() * aligned(end, type);
}

void check_offset(const Token& at, const Type& type, uint64_t offset) {
  if (type.has_open_size()) fail_at(at, "an array with no size cannot be captured");
  if (offset != aligned(offset, type)) fail_at(at, "xfb_offset must be a multiple of {}", alignment_of(type));
}

}  // namespace

uint32_t declare_feedback(Context& context, const Token& at, const Layout& layout) {
  const uint32_t buffer = layout[xfb_buffer].value_or(context.defaults[Storage::output].value(xfb_buffer));
  if (!layout.has(kFeedbackSettings)) return buffer;
  context.unit.has_feedback = true;
  const uint32_t buffers = std::min(context.environment.feedback_buffers, kMaxFeedbackBuffers);
  if (buffer >= buffers) fail_at(at, "xfb_buffer must be below {}", buffers);
  if (const std::optional<uint32_t> stride = layout[xfb_stride]) {
    const uint32_t limit = context.environment.feedback_interleaved_components * 4;
    if (*stride % 4 != 0 || *stride > limit)
      fail_at(at, "xfb_stride must be a multiple of 4, and at most {}", limit);
    std::optional<uint32_t>& known = context.unit.feedback_strides[buffer];
    if (known && known != stride) fail_at(at, "buffer {} was declared with xfb_stride = {}", buffer, *known);
    known = stride;
  }
  return buffer;
}

void place_feedback(Context& context, const Token& at, Variable& output, std::span<Member> members) {
  const uint32_t buffer = declare_feedback(context, at, output.layout);
  if (buffer != 0 || output.layout.has(kFeedbackSettings)) output.layout.set(xfb_buffer, buffer);
  const bool captures_all = output.layout.has(xfb_offset);
  uint64_t next = output.layout.value(xfb_offset);
  if (captures_all && members.empty()) check_offset(at, output.type, next);

  for (Member& member : members) {
    if (captures_all) check_offset(at, member.type.without_arrays(), output.layout.value(xfb_offset));
    if (!captures_all && !member.layout.has(kFeedbackSettings)) continue;
    if (member.layout[xfb_buffer].value_or(buffer) != buffer)
      fail_at(at, "member '{}' must be in the xfb_buffer of its block", member.name);
    member.layout.set(xfb_buffer, buffer);
    declare_feedback(context, at, member.layout);
    if (!captures_all && !member.layout.has(xfb_offset)) continue;
    const uint64_t offset = member.layout[xfb_offset].value_or(aligned(next, member.type));
    check_offset(at, member.type, offset);
    member.layout.set(xfb_offset, static_cast<uint32_t>(std::min<uint64_t>(offset, INT32_MAX)));
    next = offset + bytes_of(member.type);
  }
}

}  // namespace paneless::shader::glsl
