// Seeded random calls, most of them wrong. None may crash, upset the validation layer, or change state as it
// fails.
#include <climits>
#include <cmath>
#include <functional>
#include <random>

#include "support/test.h"

namespace paneless::test {
namespace {

constexpr int kCallsPerSeed = 4000;
// Room for the largest transfer that can be valid with these arguments: 17 x 17 x 17 pixels of 16 bytes.
constexpr size_t kClientBytes = 1 << 17;

using Choices = std::initializer_list<GLenum>;
constexpr Choices kBufferTargets = {GL_ARRAY_BUFFER, GL_ELEMENT_ARRAY_BUFFER, GL_COPY_READ_BUFFER,
                                    GL_UNIFORM_BUFFER};
constexpr Choices kTextureTargets = {GL_TEXTURE_2D, GL_TEXTURE_2D, GL_TEXTURE_CUBE_MAP, GL_TEXTURE_3D,
                                     GL_TEXTURE_2D_ARRAY};
constexpr Choices kImageTargets = {GL_TEXTURE_2D, GL_TEXTURE_2D, GL_TEXTURE_CUBE_MAP_NEGATIVE_Y};
constexpr Choices kVolumeTargets = {GL_TEXTURE_3D, GL_TEXTURE_2D_ARRAY};
constexpr Choices kFormats = {GL_RGBA, GL_RGBA, GL_RGB, GL_LUMINANCE, GL_DEPTH_COMPONENT, GL_RGBA_INTEGER};
constexpr Choices kInternalFormats = {GL_RGBA,
                                      GL_RGBA8,
                                      GL_RGBA8,
                                      GL_RGB565,
                                      GL_RGBA16F,
                                      GL_RGBA8UI,
                                      GL_SRGB8_ALPHA8,
                                      GL_DEPTH_COMPONENT16,
                                      GL_DEPTH24_STENCIL8,
                                      GL_STENCIL_INDEX8,
                                      GL_COMPRESSED_RGB8_ETC2};
constexpr Choices kTypes = {GL_UNSIGNED_BYTE, GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT,
                            GL_UNSIGNED_INT,  GL_FLOAT,         GL_FIXED};
constexpr Choices kAttachments = {GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1,
                                  GL_DEPTH_ATTACHMENT, GL_DEPTH_STENCIL_ATTACHMENT};
constexpr Choices kFramebuffers = {GL_FRAMEBUFFER, GL_READ_FRAMEBUFFER, GL_DRAW_FRAMEBUFFER};
constexpr Choices kModes = {GL_POINTS, GL_LINES, GL_LINE_LOOP, GL_TRIANGLES, GL_TRIANGLE_FAN};
constexpr Choices kMasks = {GL_COLOR_BUFFER_BIT, GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT};
constexpr Choices kSwitches = {GL_BLEND,        GL_DEPTH_TEST,          GL_STENCIL_TEST,
                               GL_SCISSOR_TEST, GL_POLYGON_OFFSET_FILL, GL_PRIMITIVE_RESTART_FIXED_INDEX};
constexpr Choices kLevelParameters = {GL_TEXTURE_BASE_LEVEL, GL_TEXTURE_MAX_LEVEL, GL_TEXTURE_MIN_LOD,
                                      GL_TEXTURE_MAX_LOD};

class Caller {
 public:
  explicit Caller(unsigned seed) : random_(seed) {}

  // Returns the text of the call.
  const char* call() {
#define CALL(...) std::pair<const char*, std::function<void()>>(#__VA_ARGS__, [this] { __VA_ARGS__; })
    const std::vector calls = {
      CALL(glBindBuffer(one_of(kBufferTargets), name())),
      CALL(glBufferData(one_of(kBufferTargets), small(), data(), one_of({GL_STATIC_DRAW, GL_STREAM_READ}))),
      CALL(glBufferSubData(one_of(kBufferTargets), number(), number(), data())),
      CALL(glCopyBufferSubData(one_of(kBufferTargets), one_of(kBufferTargets), number(), number(), number())),
      CALL(glMapBufferRange(one_of(kBufferTargets), number(), number(), number())),
      CALL(glUnmapBuffer(one_of(kBufferTargets))),
      CALL(glBindBufferRange(one_of(kBufferTargets), number(), name(), number(), number())),
      CALL(if (get_integer(GL_ARRAY_BUFFER_BINDING))
               glVertexAttribPointer(0, number(), one_of(kTypes), number(), number(), offset())),
      CALL(glVertexAttribDivisor(0, number())),
      CALL(glBindTexture(one_of(kTextureTargets), name())),
      CALL(glTexImage2D(one_of(kImageTargets), number(), one_of(kInternalFormats), number(), number(), 0,
                        one_of(kFormats), one_of(kTypes), data())),
      CALL(glTexImage2D(one_of(kImageTargets), number(), GL_RGBA, number(), number(), 0, GL_RGBA,
                        GL_UNSIGNED_BYTE, data())),
      CALL(glTexImage3D(one_of(kVolumeTargets), number(), GL_RGBA8, number(), number(), number(), 0, GL_RGBA,
                        GL_UNSIGNED_BYTE, data())),
      CALL(glTexSubImage2D(one_of(kImageTargets), number(), number(), number(), number(), number(),
                           one_of(kFormats), one_of(kTypes), data())),
      CALL(glTexStorage2D(one_of(kTextureTargets), number(), one_of(kInternalFormats), number(), number())),
      CALL(glCopyTexImage2D(one_of(kImageTargets), number(), one_of(kFormats), number(), number(), number(),
                            number(), 0)),
      CALL(glCopyTexSubImage2D(one_of(kImageTargets), number(), number(), number(), number(), number(),
                               number(), number())),
      CALL(glTexParameterf(one_of(kTextureTargets), one_of(kLevelParameters), real())),
      CALL(glGenerateMipmap(one_of(kTextureTargets))),
      CALL(const GLuint doomed = name(); glDeleteTextures(1, &doomed)),
      CALL(const GLuint doomed = name(); glDeleteBuffers(1, &doomed)),
      CALL(const GLuint doomed = name(); glDeleteFramebuffers(1, &doomed)),
      CALL(glBindRenderbuffer(GL_RENDERBUFFER, name())),
      CALL(glRenderbufferStorageMultisample(GL_RENDERBUFFER, number(), one_of(kInternalFormats), number(),
                                            number())),
      CALL(glBindFramebuffer(one_of(kFramebuffers), name())),
      CALL(glFramebufferTexture2D(one_of(kFramebuffers), one_of(kAttachments), one_of(kImageTargets), name(),
                                  number())),
      CALL(
          glFramebufferTextureLayer(one_of(kFramebuffers), one_of(kAttachments), name(), number(), number())),
      CALL(glFramebufferRenderbuffer(one_of(kFramebuffers), one_of(kAttachments), GL_RENDERBUFFER, name())),
      CALL(glBlitFramebuffer(number(), number(), number(), number(), number(), number(), number(), number(),
                             one_of(kMasks), one_of({GL_NEAREST, GL_LINEAR}))),
      CALL(glReadPixels(number(), number(), small(), small(), one_of(kFormats), one_of(kTypes),
                        memory_.data())),
      CALL(glViewport(number(), number(), number(), number())),
      CALL(glScissor(number(), number(), number(), number())),
      CALL(glDepthRangef(real(), real())),
      CALL(glLineWidth(real())),
      CALL(glClearDepthf(real())),
      CALL(glColorMask(number(), number(), number(), number())),
      CALL(glEnable(one_of(kSwitches))),
      CALL(glDisable(one_of(kSwitches))),
      CALL(glClear(one_of(kMasks))),
      CALL(glUniform1i(number(), number())),
      CALL(glDrawArraysInstanced(one_of(kModes), number(), small(), small())),
      CALL(if (get_integer(GL_ELEMENT_ARRAY_BUFFER_BINDING))
               glDrawElements(one_of(kModes), number(), one_of(kTypes), offset())),
    };
#undef CALL
    const auto& [text, run] = calls[random_() % calls.size()];
    run();
    return text;
  }

 private:
  template <class T>
  T pick(std::initializer_list<T> values) {
    return values.begin()[random_() % values.size()];
  }
  bool rarely() {
    return random_() % 10 == 0;
  }
  GLenum one_of(Choices choices) {
    return rarely() ? random_() % 0x9000 : pick(choices);
  }
  GLuint name() {
    return random_() % 4;
  }
  GLint small() {
    return pick({0, 0, 0, 1, 1, 2, 3, 4, 4, 8, 16, 17, -1});
  }
  GLint number() {
    return rarely() ? pick({INT_MIN, INT_MAX, INT_MAX - 1, 1 << 20, -17}) : small();
  }
  GLfloat real() {
    return pick({0.F, 1.F, 2.5F, -1.F, 1e30F, INFINITY, NAN});
  }
  const void* offset() {
    return reinterpret_cast<const void*>(intptr_t{number()});
  }
  const void* data() {
    return rarely() ? nullptr : memory_.data();
  }

  std::mt19937 random_;
  std::vector<uint8_t> memory_ = std::vector<uint8_t>(kClientBytes, 3);
};

std::vector<GLint> snapshot() {
  std::vector<GLint> state;
  const auto room = [&](size_t count) { return &*state.insert(state.end(), count, 0); };
  for (GLenum name : {GL_ARRAY_BUFFER_BINDING, GL_ELEMENT_ARRAY_BUFFER_BINDING, GL_UNIFORM_BUFFER_BINDING,
                      GL_TEXTURE_BINDING_2D, GL_DRAW_FRAMEBUFFER_BINDING, GL_READ_FRAMEBUFFER_BINDING,
                      GL_VIEWPORT, GL_SCISSOR_BOX, GL_LINE_WIDTH}) {
    glGetIntegerv(name, room(4));
  }
  for (GLenum name :
       {GL_VERTEX_ATTRIB_ARRAY_SIZE, GL_VERTEX_ATTRIB_ARRAY_STRIDE, GL_VERTEX_ATTRIB_ARRAY_TYPE})
    glGetVertexAttribiv(0, name, room(1));
  for (GLenum name : {GL_TEXTURE_WIDTH, GL_TEXTURE_INTERNAL_FORMAT})
    glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, name, room(1));
  for (GLenum name : {GL_BUFFER_SIZE, GL_BUFFER_MAPPED})
    glGetBufferParameteriv(GL_ARRAY_BUFFER, name, room(1));
  state.push_back(static_cast<GLint>(glCheckFramebufferStatus(GL_FRAMEBUFFER)));
  glGetError();  // There may be no buffer to ask about.
  return state;
}

TEST_CASE("calls with odd arguments succeed, or fail and change nothing", "[es31]") {
  const unsigned seed = GENERATE(range(0U, 5U));
  const Context gl({.depth_stencil = true, .target = Target::pbuffer});
  use_fragment_shader(
      "uniform sampler2D source; void main() { gl_FragColor = texture2D(source, vec2(0.5)); }");
  glEnableVertexAttribArray(0);
  Caller caller(seed);
  int refused = 0;
  for (int i = 0; i < kCallsPerSeed; ++i) {
    const std::vector<GLint> before = snapshot();
    const char* text = caller.call();
    const std::string error = error_name(glGetError());
    if (error == "GL_NO_ERROR") continue;
    INFO("seed " << seed << ", call " << i << ": " << text << ": " << error);
    REQUIRE(error.starts_with("GL_INVALID_"));
    REQUIRE(snapshot() == before);
    ++refused;
  }
  CHECK(refused > kCallsPerSeed / 10);
  CHECK(refused < kCallsPerSeed * 3 / 4);
  glFinish();
}

}  // namespace
}  // namespace paneless::test
