// Seeded random passes give the same colours, depths and stencil values in compute shaders as on the
// hardware's pipeline.
#include <cmath>
#include <fstream>
#include <random>

#include "support/child.h"
#include "support/scratch_folder.h"
#include "support/test.h"

namespace paneless::test {
namespace {

constexpr int kWidth = 75;
constexpr int kHeight = 52;
constexpr int kSeeds = 24;
constexpr char kRenderCase[] = "render the random passes";
// Two colours, a depth and a stencil value.
constexpr size_t kValuesPerPixel = 10;
constexpr GLbitfield kAllBuffers = GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT;
constexpr size_t kPixels = size_t{kWidth} * kHeight;

constexpr char kVertexShader[] = R"(#version 330
    layout(location = 0) in vec4 position;
    layout(location = 1) in vec4 paint;
    layout(location = 2) in vec2 shift;
    uniform vec4 lift;
    out vec4 smooth_paint;
    flat out vec4 flat_paint;
    noperspective out vec2 on_screen;
    void main() {
      gl_Position = position + vec4(shift * 0.2, 0, 0) + lift * 0.1;
      gl_ClipDistance[0] = position.x + position.y + 0.4;
      smooth_paint = flat_paint = paint;
      on_screen = paint.zw + float(gl_InstanceID) * 0.1;
    })";
constexpr char kFragmentStart[] = R"(#version 330
    in vec4 smooth_paint;
    flat in vec4 flat_paint;
    noperspective in vec2 on_screen;
    uniform vec4 tint;
    uniform sampler2D picture;
    layout(std140) uniform Block { vec4 from_block; };
    layout(location = 0) out vec4 first;
    layout(location = 1) out vec4 second;
    void main() {
      second = vec4(gl_FragCoord.xy / 80.0, gl_FragCoord.z, gl_FrontFacing);)";
constexpr const char* kFragmentBodies[] = {
    "first = smooth_paint * tint;",
    "first = mix(flat_paint, from_block, 0.5);",
    "first = texture(picture, smooth_paint.xy) + vec4(fwidth(on_screen), 0, 0);",
    "first = vec4(on_screen, tint.xy); if (smooth_paint.x > 0.6) discard;",
    "first = tint; gl_FragDepth = smooth_paint.y;",
};

class Scene {
 public:
  explicit Scene(unsigned seed) : random_(seed) {
    for (int i = 0; i < 2; ++i) {
      const std::string body = pick(kFragmentBodies);
      programs_.push_back(use_program(kVertexShader, kFragmentStart + body + "}"));
      reads_screen_space_ |= body.find("on_screen") != std::string::npos;
      textures_.push_back(
          make_texture(2, 2, {random_color(), random_color(), random_color(), random_color()}));
      glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
      glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
      glGenerateMipmap(GL_TEXTURE_2D);
      blocks_.push_back(make_buffer(GL_UNIFORM_BUFFER, numbers(4, 0, 1)));
    }
    const GLenum color = pick({GL_RGBA8, GL_RGB8, GL_SRGB8_ALPHA8, GL_RGBA16F, GL_RGB10_A2, GL_RG8});
    const GLenum depth = pick({GL_DEPTH_COMPONENT16, GL_DEPTH24_STENCIL8, GL_DEPTH32F_STENCIL8});
    has_stencil_ = depth != GL_DEPTH_COMPONENT16;
    resolved_ = make_target(color, depth, 0);
    drawn_ = make_target(color, depth, pick({0, 4}));
    glEnable(GL_FRAMEBUFFER_SRGB);
  }

  std::vector<float> draw() {
    glClearColor(number(0, 1), number(0, 1), number(0, 1), 1);
    glClearDepth(number(0.7F, 1));
    glClearStencil(pick({0, 3, 255}));
    glClear(kAllBuffers);
    for (int run = 0; run < 3; ++run) {
      choose_state();
      const GLenum paint_type = pick({GL_FLOAT, GL_UNSIGNED_BYTE, GL_SHORT, GL_UNSIGNED_INT_2_10_10_10_REV});
      for (int i = 0; i < 4; ++i) draw_mesh(paint_type);
      if (one_in(3)) glFlush();
    }
    return read();
  }

 private:
  float number(float least, float most) {
    return least + (most - least) * static_cast<float>(random_() % 4096) / 4096;
  }
  bool one_in(unsigned count) { return random_() % count == 0; }
  template <class Value, size_t count>
  Value pick(const Value (&values)[count]) {
    return values[random_() % count];
  }
  std::vector<float> numbers(size_t count, float least, float most) {
    std::vector<float> all(count);
    for (float& each : all) each = number(least, most);
    return all;
  }
  Rgba random_color() { return std::bit_cast<Rgba>(static_cast<uint32_t>(random_())); }
  void toggle(GLenum name, unsigned rarity) { one_in(rarity) ? glEnable(name) : glDisable(name); }

  GLuint make_target(GLenum color, GLenum depth, int samples) const {
    GLuint framebuffer = 0;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    const GLenum points[] = {GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1,
                             has_stencil_ ? GLenum{GL_DEPTH_STENCIL_ATTACHMENT} : GL_DEPTH_ATTACHMENT};
    for (const GLenum point : points) {
      GLuint renderbuffer = 0;
      glGenRenderbuffers(1, &renderbuffer);
      glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
      glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, point == points[2] ? depth : color, kWidth,
                                       kHeight);
      glFramebufferRenderbuffer(GL_FRAMEBUFFER, point, GL_RENDERBUFFER, renderbuffer);
    }
    glDrawBuffers(2, points);
    return framebuffer;
  }

  void choose_state() {
    glUseProgram(programs_[random_() % 2]);
    one_in(3) ? glViewport(-9, 5, 70, 60) : glViewport(0, 0, kWidth, kHeight);
    one_in(4) ? glDepthRange(0.9, 0.2) : glDepthRange(0, 1);
    glScissor(7, 3, 50, 41);
    one_in(5) ? glDisable(GL_DEPTH_TEST) : glEnable(GL_DEPTH_TEST);
    for (const GLenum name :
         {GL_SCISSOR_TEST, GL_CULL_FACE, GL_POLYGON_OFFSET_FILL, GL_CLIP_DISTANCE0, GL_DEPTH_CLAMP})
      toggle(name, 4);
    if (reads_screen_space_) glDisable(GL_CLIP_DISTANCE0);
    toggle(GL_BLEND, 2);
    toggle(GL_STENCIL_TEST, 2);
    for (const GLenum face : {GL_FRONT, GL_BACK}) {
      const GLenum ops[] = {GL_KEEP, GL_ZERO,   GL_REPLACE,   GL_INCR,
                            GL_DECR, GL_INVERT, GL_INCR_WRAP, GL_DECR_WRAP};
      const GLenum chosen[] = {pick(ops), pick(ops), pick(ops)};
      glStencilOpSeparate(face, chosen[0], chosen[1], chosen[2]);
      glStencilFuncSeparate(face, pick({GL_ALWAYS, GL_ALWAYS, GL_GEQUAL, GL_NOTEQUAL}), 2, 0x0f);
      glStencilMaskSeparate(face, pick({0xff, 0x3d}));
    }
    glDepthFunc(pick({GL_LESS, GL_LESS, GL_LEQUAL, GL_GREATER, GL_ALWAYS}));
    glDepthMask(!one_in(5));
    glFrontFace(pick({GL_CW, GL_CCW}));
    glPolygonOffset(number(-1, 1), 2);
    glColorMask(true, !one_in(6), true, !one_in(6));
    const GLenum factors[] = {GL_ONE,       GL_ZERO,           GL_SRC_ALPHA,          GL_ONE_MINUS_SRC_ALPHA,
                              GL_DST_COLOR, GL_CONSTANT_COLOR, GL_ONE_MINUS_SRC_COLOR};
    const GLenum source = pick(factors);
    glBlendFuncSeparate(source, source == GL_ONE ? GL_ONE_MINUS_SRC_ALPHA : GL_CONSTANT_ALPHA, GL_ONE,
                        GL_ZERO);
    glBlendEquation(pick({GL_FUNC_ADD, GL_FUNC_ADD, GL_FUNC_REVERSE_SUBTRACT, GL_MIN, GL_MAX}));
    glBlendColor(0.2F, 0.4F, 0.6F, 0.5F);
  }

  // Of triangles that are tiny, or large enough to leave the view or to pass behind the eye.
  void draw_mesh(GLenum paint_type) {
    const float size = pick({0.03F, 0.2F, 0.9F, 0.9F});
    const int count = size < 0.1F ? 240 : 9;
    std::vector<float> positions;
    std::vector<float> centre = numbers(3, -0.8F, 0.8F);
    for (int i = 0; i < count; ++i) {
      const float w = size > 0.5F && !reads_screen_space_ && one_in(8) ? -0.3F : number(0.8F, 1.6F);
      for (float& middle : centre)
        positions.push_back(((middle += number(-0.01F, 0.01F)) + number(-size, size)) * std::abs(w) *
                            (reads_screen_space_ ? 0.3F : 1));
      positions.push_back(w);
    }
    make_buffer(GL_ARRAY_BUFFER, positions);
    glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, 0, nullptr);
    // Near each other, as a sample may take its value from far outside a small triangle.
    std::vector<float> paints = numbers(size_t{4} * count, 0.5F - size / 2, 0.5F + size / 2);
    for (size_t i = 0; paint_type != GL_FLOAT && i < paints.size(); ++i)
      paints[i] = std::bit_cast<float>(
          0x50505050U ^ (static_cast<uint32_t>(random_()) & (size < 0.1F ? 0x00000003U : 0x3f3f3f3fU)));
    make_buffer(GL_ARRAY_BUFFER, paints);
    glVertexAttribPointer(1, 4, paint_type, GL_TRUE, 16, nullptr);
    make_buffer(GL_ARRAY_BUFFER, numbers(8, -1, 1));
    glVertexAttribPointer(2, 2, GL_FLOAT, GL_FALSE, 0, nullptr);
    glVertexAttribDivisor(2, 2);
    for (const GLuint index : {0, 1, 2}) glEnableVertexAttribArray(index);

    const GLint program = get_integer(GL_CURRENT_PROGRAM);
    for (const char* name : {"lift", "tint"})
      glUniform4fv(glGetUniformLocation(program, name), 1, numbers(4, 0, 1).data());
    glBindTexture(GL_TEXTURE_2D, textures_[random_() % 2]);
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, blocks_[random_() % 2]);

    const GLenum mode = pick({GL_TRIANGLES, GL_TRIANGLE_STRIP, GL_TRIANGLE_FAN});
    const int instances = pick({1, 1, 3});
    if (one_in(2)) return glDrawArraysInstanced(mode, 1, count - 1, instances);
    std::vector<uint16_t> indices;
    indices.reserve(count);
    for (int i = 0; i < count - 1; ++i) indices.push_back(count - 2 - i);
    make_buffer(GL_ELEMENT_ARRAY_BUFFER, indices);
    glDrawElementsInstancedBaseVertex(mode, count - 2, GL_UNSIGNED_SHORT, reinterpret_cast<const void*>(2),
                                      instances, 1);
  }

  std::vector<float> read() const {
    glDisable(GL_SCISSOR_TEST);
    glDisable(GL_FRAMEBUFFER_SRGB);
    std::vector<float> values(kValuesPerPixel * kPixels);
    for (const size_t i : {0, 1}) {
      glBindFramebuffer(GL_READ_FRAMEBUFFER, drawn_);
      glBindFramebuffer(GL_DRAW_FRAMEBUFFER, resolved_);
      glReadBuffer(GL_COLOR_ATTACHMENT0 + i);
      glBlitFramebuffer(0, 0, kWidth, kHeight, 0, 0, kWidth, kHeight, kAllBuffers, GL_NEAREST);
      glBindFramebuffer(GL_READ_FRAMEBUFFER, resolved_);
      glReadPixels(0, 0, kWidth, kHeight, GL_RGBA, GL_FLOAT, &values[4 * kPixels * i]);
    }
    glReadPixels(0, 0, kWidth, kHeight, GL_DEPTH_COMPONENT, GL_FLOAT, &values[8 * kPixels]);
    std::vector<GLuint> stencil(kPixels);
    if (has_stencil_) glReadPixels(0, 0, kWidth, kHeight, GL_STENCIL_INDEX, GL_UNSIGNED_INT, stencil.data());
    std::ranges::copy(stencil, &values[9 * kPixels]);
    return values;
  }

  std::mt19937 random_;
  std::vector<GLuint> programs_, textures_, blocks_;
  bool has_stencil_ = false;
  // Then nothing is clipped, as lavapipe's clipper spoils `noperspective` values.
  bool reads_screen_space_ = false;
  GLuint drawn_ = 0;
  GLuint resolved_ = 0;
};

// Hidden: the test below runs it in processes of its own, as the settings are read once.
TEST_CASE(kRenderCase, "[.][es3]") {
  std::ofstream file(std::getenv("PASSES_FILE"), std::ios::binary);
  for (unsigned seed = 0; seed < kSeeds; ++seed) {
    const Context gl({.desktop = true});
    const std::vector<float> values = Scene(seed).draw();
    file.write(reinterpret_cast<const char*>(values.data()), std::ssize(values) * 4);
  }
}

struct Rendering {
  explicit Rendering(const std::string& debug_word) : values(kSeeds * kValuesPerPixel * kPixels) {
    const ScratchFolder folder;
    const std::string path = folder.path() + "/passes";
    log = Child("PASSES_FILE=" + path + " PANELESS_LOG=debug PANELESS_DEBUG=" + debug_word, kRenderCase)
              .finish();
    REQUIRE(std::ifstream(path, std::ios::binary)
                .read(reinterpret_cast<char*>(values.data()), std::ssize(values) * 4));
  }
  bool used_kernels() const { return log.find("compute draws:") != std::string::npos; }

  std::vector<float> values;
  std::string log;
};

TEST_CASE("random passes are the same in compute shaders as on the hardware's pipeline") {
  const char* words = std::getenv("PANELESS_DEBUG");
  SKIP_UNLESS(words && std::string_view(words) == "compute-draws", "PANELESS_DEBUG is not compute-draws");
  const Rendering kernels("compute-draws");
  const Rendering hardware("no-compute-draws");
  REQUIRE(kernels.used_kernels());
  REQUIRE_FALSE(hardware.used_kernels());
  for (size_t seed = 0; seed < kSeeds; ++seed) {
    // Edges may fall a subpixel apart, and each blend may round the other way.
    size_t wrong_colors = 0;
    size_t wrong_depths = 0;
    for (size_t i = 0; i < kValuesPerPixel * kPixels; ++i) {
      const size_t at = seed * kValuesPerPixel * kPixels + i;
      const float difference = std::abs(kernels.values[at] - hardware.values[at]);
      i < 8 * kPixels ? wrong_colors += !(difference < 0.02F) : wrong_depths += !(difference < 1e-3F);
    }
    CAPTURE(seed);
    CHECK(wrong_colors < 8 * kPixels / 100);
    CHECK(wrong_depths < 2 * kPixels / 100);
  }
}

}  // namespace
}  // namespace paneless::test
