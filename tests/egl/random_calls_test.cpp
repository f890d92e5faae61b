// Seeded random EGL calls, in any order and with any attributes, checked against a model of what is alive.
#include <random>
#include <set>

#include "helpers.h"

namespace paneless::test {
namespace {

constexpr EGLint kNames[] = {EGL_WIDTH,
                             EGL_HEIGHT,
                             EGL_RED_SIZE,
                             EGL_DEPTH_SIZE,
                             EGL_SAMPLES,
                             EGL_CONFIG_ID,
                             EGL_SURFACE_TYPE,
                             EGL_RENDERABLE_TYPE,
                             EGL_LARGEST_PBUFFER,
                             EGL_TEXTURE_FORMAT,
                             EGL_TEXTURE_TARGET,
                             EGL_GL_COLORSPACE,
                             EGL_CONTEXT_MAJOR_VERSION,
                             EGL_CONTEXT_MINOR_VERSION,
                             EGL_CONTEXT_FLAGS_KHR,
                             0,
                             -1};
constexpr EGLint kValues[] = {0,
                              1,
                              2,
                              3,
                              4,
                              8,
                              24,
                              EGL_DONT_CARE,
                              EGL_NONE,
                              INT32_MIN,
                              EGL_TEXTURE_RGBA,
                              EGL_TEXTURE_2D,
                              EGL_GL_COLORSPACE_SRGB};

class Model {
 public:
  explicit Model(unsigned seed) : random_(seed) {}

  void step() {
    void* const handle = any_handle();
    switch (random_() % 12) {
      case 0: return initialize();
      case 1: return random_() % 8 ? initialize() : terminate();
      case 2:
        return add(contexts_, eglCreateContext(display_, config(), random_() % 2 ? handle : nullptr,
                                               attributes({EGL_CONTEXT_MAJOR_VERSION, 2}).data()));
      case 3:
        return add(surfaces_, eglCreatePbufferSurface(display_, config(),
                                                      attributes({EGL_WIDTH, 2, EGL_HEIGHT, 2}).data()));
      case 4: return remove(contexts_, handle, eglDestroyContext(display_, handle));
      case 5: return remove(surfaces_, handle, eglDestroySurface(display_, handle));
      case 6: return check(eglSwapBuffers(display_, handle));
      case 7: return check(eglReleaseThread());
      case 8: return choose();
      default: return make_current();
    }
  }

 private:
  template <class List>
  auto pick(const List& list) {
    return list[random_() % std::size(list)];
  }
  // Mostly a recent one.
  void* any_handle() {
    return handles_[handles_.size() - 1 -
                    random_() % std::min<size_t>(handles_.size(), random_() % 4 ? 6 : 1000)];
  }
  EGLConfig config() { return random_() % 8 ? usual_config_ : any_handle(); }
  List attributes(List list) {
    while (random_() % 3 == 0) list.insert(list.end(), {pick(kNames), pick(kValues)});
    return ended(list);
  }

  static void check(bool succeeded) { REQUIRE(succeeded == (eglGetError() == EGL_SUCCESS)); }

  void initialize() {
    initialized_ = eglInitialize(display_, nullptr, nullptr);
    REQUIRE(initialized_);
    usual_config_ = display_.config();
  }

  void terminate() {
    REQUIRE(eglTerminate(display_));
    initialized_ = false;
    contexts_.clear();
    surfaces_.clear();
  }

  void add(std::set<void*>& alive, void* made) {
    check(made != nullptr);
    if (!made) return;
    REQUIRE(initialized_);
    REQUIRE(alive.insert(made).second);
    handles_.push_back(made);
  }

  static void remove(std::set<void*>& alive, void* handle, bool succeeded) {
    check(succeeded);
    REQUIRE(succeeded == (alive.erase(handle) == 1));
  }

  void choose() {
    EGLConfig configs[2];
    EGLint count = -1;
    const bool succeeded =
        eglChooseConfig(display_, attributes({EGL_SURFACE_TYPE, EGL_PBUFFER_BIT}).data(), configs, 2, &count);
    check(succeeded);
    REQUIRE((succeeded ? count >= 0 && count <= 2 : count == -1));
  }

  void make_current() {
    void* const context = any_handle();
    void* const surface = random_() % 2 ? any_handle() : nullptr;
    const auto binding = [] { return std::pair(eglGetCurrentContext(), eglGetCurrentSurface(EGL_DRAW)); };
    const auto before = binding();
    const bool succeeded = eglMakeCurrent(display_, surface, surface, context);
    check(succeeded);
    REQUIRE(binding() == (succeeded ? std::pair(context, surface) : before));
    if (!succeeded || !context || binding() == before) return;
    REQUIRE(contexts_.contains(context));
    REQUIRE((!surface || surfaces_.contains(surface)));
    REQUIRE(glCheckFramebufferStatus(GL_FRAMEBUFFER) ==
            (surface ? GL_FRAMEBUFFER_COMPLETE : GL_FRAMEBUFFER_UNDEFINED_OES));
    if (surface) clear_to(kGreen);
  }

  const Display display_;
  std::mt19937 random_;
  bool initialized_ = true;
  EGLConfig usual_config_ = display_.config();
  std::vector<void*> handles_{nullptr, kGarbage};  // All that there have ever been.
  std::set<void*> contexts_, surfaces_;
};

TEST_CASE("EGL calls in any order, with any attributes, keep to the model") {
  const unsigned seed = GENERATE(range(0U, 4U));
  INFO("seed " << seed);
  Model model(seed);
  for (int i = 0; i < 1500; ++i) model.step();
}

}  // namespace
}  // namespace paneless::test
