#pragma once

#include <list>
#include <string>
#include <vector>

#include "gl/gl.h"

namespace paneless::gl {

struct DebugMessage {
  GLenum source;
  GLenum type;
  GLuint id;
  GLenum severity;
  std::string text;
};

// The state of KHR_debug.
struct DebugOutput {
  static constexpr GLint kMaxMessageLength = 4096;
  static constexpr GLint kMaxLoggedMessages = 64;
  static constexpr GLint kMaxGroupDepth = 64;
  static constexpr GLint kMaxLabelLength = 256;

  // One call of glDebugMessageControl. The last rule that matches a message decides.
  struct Rule {
    GLenum source;
    GLenum type;
    GLenum severity;
    std::vector<GLuint> ids;
    bool enabled;
  };

  struct Group {
    DebugMessage message{};
    std::vector<Rule> rules;
  };

  // Keeps the message for the callback or the log, unless it is filtered out.
  void emit(DebugMessage message);
  bool has_undelivered() const { return !undelivered.empty(); }
  // Calls the callback. No lock may be held, as it can do anything.
  void deliver();

  bool enabled = false;
  bool synchronous = false;
  GLDEBUGPROC callback = nullptr;
  const void* user_parameter = nullptr;
  std::vector<Group> groups{1};
  std::list<DebugMessage> log;
  std::list<DebugMessage> undelivered;
};

}  // namespace paneless::gl
