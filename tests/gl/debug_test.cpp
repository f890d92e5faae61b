#include "support/test.h"

namespace paneless::test {
namespace {

struct Message {
  GLenum source, type;
  std::string text;
};

// A debug context, and the messages that reached its callback.
struct DebugLog {
  DebugLog() {
    glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS_KHR);
    GL_PROC(glDebugMessageCallbackKHR)(receive, &messages);
  }

  static void receive(GLenum source, GLenum type, GLuint /*id*/, GLenum /*severity*/, GLsizei length,
                      const GLchar* text, const void* list) {
    static_cast<std::vector<Message>*>(const_cast<void*>(list))
        ->push_back({source, type, std::string(text, length)});
  }

  std::vector<std::string> texts() const {
    std::vector<std::string> result(messages.size());
    std::transform(messages.begin(), messages.end(), result.begin(), [](const Message& m) { return m.text; });
    return result;
  }

  std::vector<Message> messages;
  const Context gl{{.target = Target::none, .debug = true}};
};

void insert(GLuint id, const char* text, GLenum severity = GL_DEBUG_SEVERITY_HIGH_KHR) {
  GL_PROC(glDebugMessageInsertKHR)
  (GL_DEBUG_SOURCE_APPLICATION_KHR, GL_DEBUG_TYPE_OTHER_KHR, id, severity, -1, text);
}

void silence(GLuint id) {
  GL_PROC(glDebugMessageControlKHR)
  (GL_DEBUG_SOURCE_APPLICATION_KHR, GL_DEBUG_TYPE_OTHER_KHR, GL_DONT_CARE, 1, &id, GL_FALSE);
}

TEST_CASE_METHOD(DebugLog, "an error reaches the callback, naming the call") {
  CHECK_GL_ERROR(glLineWidth(-1), GL_INVALID_VALUE);
  REQUIRE(messages.size() == 1);
  CHECK(messages[0].source == GL_DEBUG_SOURCE_API_KHR);
  CHECK(messages[0].type == GL_DEBUG_TYPE_ERROR_KHR);
  CAPTURE(messages[0].text);
  CHECK(messages[0].text.find("glLineWidth") != std::string::npos);

  glDisable(GL_DEBUG_OUTPUT_KHR);
  CHECK_GL_ERROR(glLineWidth(-1), GL_INVALID_VALUE);
  CHECK(messages.size() == 1);
}

TEST_CASE_METHOD(DebugLog, "messages are filtered by severity and by number") {
  insert(1, "low, and so off at first", GL_DEBUG_SEVERITY_LOW_KHR);
  silence(2);
  insert(2, "silenced");
  insert(3, "heard");
  GL_PROC(glDebugMessageControlKHR)(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, nullptr, GL_TRUE);
  insert(2, "heard again", GL_DEBUG_SEVERITY_LOW_KHR);
  CHECK(texts() == std::vector<std::string>{"heard", "heard again"});
}

TEST_CASE_METHOD(DebugLog, "a slow path reaches a callback that asks for low severities") {
  make_framebuffer(1, 1);
  use_color(kGreen);
  const float corners[] = {-1, -1, 1, -1, 1, 1};
  const GLushort indices[] = {0, 1, 2};
  glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, corners);
  glEnableVertexAttribArray(0);
  glDrawElements(GL_LINE_LOOP, 3, GL_UNSIGNED_SHORT, indices);
  CHECK(messages.empty());
  GL_PROC(glDebugMessageControlKHR)(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, nullptr, GL_TRUE);
  glDrawElements(GL_LINE_LOOP, 3, GL_UNSIGNED_SHORT, indices);
  REQUIRE(!messages.empty());
  CHECK(messages[0].type == GL_DEBUG_TYPE_PERFORMANCE_KHR);
  CHECK(messages[0].text ==
        "glDrawElements: fallback: the host rewrites indices that the device cannot take");
}

TEST_CASE_METHOD(DebugLog, "a group announces itself, and its filters end with it") {
  silence(1);
  GL_PROC(glPushDebugGroupKHR)(GL_DEBUG_SOURCE_APPLICATION_KHR, 9, 5, "group, cut short");
  CHECK(get_integer(GL_DEBUG_GROUP_STACK_DEPTH_KHR) == 2);
  silence(2);
  insert(1, "inherited");
  insert(2, "inside");
  GL_PROC(glPopDebugGroupKHR)();
  insert(2, "outside");
  REQUIRE(texts() == std::vector<std::string>{"group", "group", "outside"});
  CHECK(messages[1].type == GL_DEBUG_TYPE_POP_GROUP_KHR);
  CHECK_GL_ERROR(GL_PROC(glPopDebugGroupKHR)(), GL_STACK_UNDERFLOW_KHR);
}

TEST_CASE("with no callback, messages wait in the log until they fit") {
  const Context gl({.debug = true});
  insert(1, "one");
  insert(2, "second");
  CHECK(get_integer(GL_DEBUG_LOGGED_MESSAGES_KHR) == 2);
  std::array<GLuint, 2> ids{};
  char text[8] = {};
  for (const std::string expected : {"one", "second"}) {
    CHECK(get_integer(GL_DEBUG_NEXT_LOGGED_MESSAGE_LENGTH_KHR) == static_cast<GLint>(expected.size() + 1));
    CHECK(GL_PROC(glGetDebugMessageLogKHR)(2, sizeof text, nullptr, nullptr, ids.data(), nullptr, nullptr,
                                           text) == 1);
    CHECK(text == expected);
  }
  CHECK(ids[0] == 2);
}

TEST_CASE("an object keeps its label") {
  const Context gl;
  const std::pair<GLenum, GLuint> objects[] = {{GL_BUFFER_KHR, make_buffer(GL_ARRAY_BUFFER, 4, nullptr)},
                                               {GL_TEXTURE, make_texture(1, 1)},
                                               {GL_PROGRAM_KHR, glCreateProgram()},
                                               {GL_SHADER_KHR, glCreateShader(GL_VERTEX_SHADER)},
                                               {GL_FRAMEBUFFER, gl.framebuffer()}};
  for (const auto& [kind, name] : objects) {
    CAPTURE(kind);
    GL_PROC(glObjectLabelKHR)(kind, name, -1, "label");
    char label[4] = {};
    GLsizei length = 0;
    GL_PROC(glGetObjectLabelKHR)(kind, name, sizeof label, &length, label);
    CHECK(std::string(label) == "lab");
    CHECK(length == 3);
    CHECK_GL_ERROR(GL_PROC(glObjectLabelKHR)(kind, name + 100, -1, "none"), GL_INVALID_VALUE);
  }
}

}  // namespace
}  // namespace paneless::test
