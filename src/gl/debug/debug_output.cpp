#include "gl/debug/debug_output.h"

#include <algorithm>
#include <utility>

namespace paneless::gl {
namespace {

bool matches(const DebugOutput::Rule& rule, const DebugMessage& message) {
  const auto allows = [](GLenum filter, GLenum value) { return filter == GL_DONT_CARE || filter == value; };
  return allows(rule.source, message.source) && allows(rule.type, message.type) &&
         allows(rule.severity, message.severity) &&
         (rule.ids.empty() || std::find(rule.ids.begin(), rule.ids.end(), message.id) != rule.ids.end());
}

}  // namespace

void DebugOutput::emit(DebugMessage message) {
  if (!enabled) return;
  bool passes = message.severity != GL_DEBUG_SEVERITY_LOW;
  for (const Rule& rule : groups.back().rules) {
    if (matches(rule, message)) passes = rule.enabled;
  }
  if (!passes) return;

  message.text.resize(std::min<size_t>(message.text.size(), kMaxMessageLength - 1));
  if (callback) {
    undelivered.push_back(std::move(message));
  } else if (log.size() < kMaxLoggedMessages) {
    log.push_back(std::move(message));
  }
}

void DebugOutput::deliver() {
  const GLDEBUGPROC receiver = callback;
  const void* parameter = user_parameter;
  for (const DebugMessage& message : std::exchange(undelivered, {})) {
    receiver(message.source, message.type, message.id, message.severity,
             static_cast<GLsizei>(message.text.size()), message.text.c_str(), parameter);
  }
}

}  // namespace paneless::gl
