// Ways for a process to fork, end and unload. Each scene is a process of its own, which must exit with 0.
// It opens libEGL itself, so that it can close it.
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES2/gl2.h>
#include <dlfcn.h>
#include <pthread.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <mutex>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

namespace {

constexpr unsigned kSecondsAllowed = 120;

void* library = nullptr;
thread_local GLuint last_program = 0;

#define EGL(name) reinterpret_cast<decltype(&(name))>(dlsym(library, #name))
#define GL(name) reinterpret_cast<decltype(&(name))>(EGL(eglGetProcAddress)(#name))

void require(bool condition, const char* what) {
  if (condition) return;
  std::fprintf(stderr, "failed: %s\n", what);
  _exit(EXIT_FAILURE);
}

void make_current(EGLDisplay display) {
  const EGLint wanted[] = {
      EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT, EGL_ALPHA_SIZE, 8,
      EGL_NONE};
  const EGLint size[] = {EGL_WIDTH, 256, EGL_HEIGHT, 256, EGL_NONE};
  const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 2, EGL_NONE};
  EGLConfig config = nullptr;
  EGLint count = 0;
  EGL(eglChooseConfig)(display, wanted, &config, 1, &count);
  EGLSurface surface = EGL(eglCreatePbufferSurface)(display, config, size);
  EGLContext context = EGL(eglCreateContext)(display, config, EGL_NO_CONTEXT, version);
  require(EGL(eglMakeCurrent)(display, surface, surface, context), "make a context current");
}

void start(EGLDisplay display = EGL(eglGetDisplay)(EGL_DEFAULT_DISPLAY)) {
  require(EGL(eglInitialize)(display, nullptr, nullptr), "initialize");
  make_current(display);
}

void use_program(const std::string& vertex, const std::string& fragment) {
  const GLuint program = GL(glCreateProgram)();
  for (const auto& [type, source] :
       {std::pair{GL_VERTEX_SHADER, vertex.c_str()}, std::pair{GL_FRAGMENT_SHADER, fragment.c_str()}}) {
    const GLuint shader = GL(glCreateShader)(type);
    GL(glShaderSource)(shader, 1, &source, nullptr);
    GL(glCompileShader)(shader);
    GL(glAttachShader)(program, shader);
  }
  GL(glLinkProgram)(program);
  GL(glUseProgram)(last_program = program);
  static constexpr float kTriangle[] = {-1, -1, 3, -1, -1, 3};
  GL(glVertexAttribPointer)(0, 2, GL_FLOAT, GL_FALSE, 0, kTriangle);
  GL(glEnableVertexAttribArray)(0);
}

// With a program that no earlier call or process has used, so that the device has to compile.
void draw() {
  static std::atomic<int> serial = 0;
  const std::string unique = std::to_string(++serial) + ", " + std::to_string(getpid());
  const std::string vertex =
      "attribute vec4 p; uniform float value; varying vec2 v; "
      "void main() { gl_Position = p + value; v = vec2(" +
      unique + "); }";
  const std::string fragment =
      "varying mediump vec2 v; void main() { gl_FragColor = vec4(0, v + vec2(" + unique + "), 1); }";
  use_program(vertex, fragment);
  GL(glDrawArrays)(GL_TRIANGLES, 0, 3);
  GL(glFlush)();
}

void render() {
  GL(glClear)(GL_COLOR_BUFFER_BIT);
  draw();
  GLubyte pixel[4] = {};
  GL(glReadPixels)(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
  require(pixel[0] == 0 && pixel[1] == 255, "render");
}

void start_and_render() {
  start();
  render();
}

void leave_work_in_flight() {
  start();
  for (int i = 0; i < 8; ++i) draw();
}

template <class Work>
void in_child(Work work, int exit_code = EXIT_SUCCESS) {
  const pid_t child = fork();
  if (child == 0) {
    alarm(kSecondsAllowed);
    work();
    std::exit(EXIT_SUCCESS);
  }
  int status = 0;
  require(waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == exit_code,
          "the child");
}

bool is_lavapipe() {
  return std::strstr(reinterpret_cast<const char*>(GL(glGetString)(GL_RENDERER)), "llvmpipe");
}

bool is_refused() {
  return !EGL(eglInitialize)(EGL(eglGetDisplay)(EGL_DEFAULT_DISPLAY), nullptr, nullptr) &&
         EGL(eglGetError)() == EGL_NOT_INITIALIZED;
}

void fork_after_rendering() {
  EGLDeviceEXT device = nullptr;
  EGLint count = 0;
  reinterpret_cast<PFNEGLQUERYDEVICESEXTPROC>(EGL(eglGetProcAddress)("eglQueryDevicesEXT"))(1, &device,
                                                                                            &count);
  start_and_render();
  EGLDisplay display = EGL(eglGetCurrentDisplay)();
  EGLContext context = EGL(eglGetCurrentContext)();
  const bool can_restart = is_lavapipe();
  GL(glFinish)();
  in_child([&] {
    GL(glFinish)();  // The parent's context is gone, and must not be waited for.
    require(!EGL(eglMakeCurrent)(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context),
            "refuse the parent's context");
    if (!can_restart) return require(is_refused(), "refuse to start");
    start_and_render();
    in_child([&] {
      setenv("CUDA_VISIBLE_DEVICES", "0", /*overwrite=*/1);  // Changes no device, and so no handle.
      start(EGL(eglGetPlatformDisplay)(EGL_PLATFORM_DEVICE_EXT, device, nullptr));
      render();
    });
  });
  render();
}

void fork_beside_a_busy_thread() {
  std::atomic<int> frames = 0;
  const std::jthread busy([&](const std::stop_token& stop) {
    for (start(); !stop.stop_requested(); ++frames) render();
  });
  while (frames == 0) std::this_thread::yield();
  for (int i = 0; i < 3; ++i) {
    in_child([] {
      // On a loaded machine the thread may not pause in time, and then a prompt error is right.
      if (!is_refused()) start_and_render();
    });
  }
}

// On one busy processor, Mesa's cache falls behind and starts more threads, which its exit handler waits for.
void fork_and_exit_at_once() {
  static constexpr int kHandlerRan = 7;
  static const pid_t parent = getpid();
  // Registered first, so it runs after the handlers of Vulkan's driver.
  std::atexit([] {
    if (getpid() == parent) return;
    require(is_refused(), "refuse to start in a child that exits");
    _exit(kHandlerRan);
  });
  cpu_set_t one;
  CPU_ZERO(&one);
  CPU_SET(sched_getcpu(), &one);
  sched_setaffinity(0, sizeof one, &one);
  start();
  GL(glViewport)(0, 0, 1, 1);
  for (const auto& thread : std::filesystem::directory_iterator("/proc/self/task")) {
    const sched_param none{};
    const pid_t id = std::stoi(thread.path().filename());
    if (sched_getscheduler(id) == SCHED_BATCH) sched_setscheduler(id, SCHED_IDLE, &none);
  }
  for (int round = 0; round < 8; ++round) {
    for (int i = 0; i < 8; ++i) draw();
    GL(glFinish)();
    in_child([] { alarm(kSecondsAllowed / 4); }, kHandlerRan);
  }
}

void use_threads_in_the_child() {
  start_and_render();
  const bool can_restart = is_lavapipe();
  const auto work_in_threads = [] {
    for (int round = 0; round < 3; ++round) {
      std::vector<std::jthread> pool(16);
      for (std::jthread& thread : pool) thread = std::jthread([] {});
    }
    // Where the stacks of the parent's threads were.
    for (int i = 0; i < 64; ++i)
      require(
          mmap(nullptr, 4 << 20, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) != MAP_FAILED,
          "map");
  };
  in_child([&] {
    const std::filesystem::directory_iterator threads("/proc/self/task");
    require(std::distance(begin(threads), end(threads)) == 1, "start with one thread");
    work_in_threads();
  });
  in_child([&] {
    work_in_threads();
    if (can_restart) std::thread(start_and_render).join();
  });
}

// Its end is the end of the child's last thread, at which glibc calls exit().
void fork_from_a_thread_that_ends() {
  start_and_render();
  std::thread([] { in_child([] { pthread_exit(nullptr); }); }).join();
}

void use_the_inherited_display() {
  EGLDisplay display = EGL(eglGetDisplay)(EGL_DEFAULT_DISPLAY);
  start_and_render();
  const bool can_restart = is_lavapipe();
  in_child([&] {
    require((EGL(eglQueryString)(display, EGL_VENDOR) != nullptr) == can_restart,
            "find the display initialized");
    if (!can_restart) return;
    make_current(display);
    render();
    require(EGL(eglTerminate)(display) && !EGL(eglQueryString)(display, EGL_VENDOR), "terminate");
  });
  render();
}

// The program's handler is the older, so it runs after the driver's.
void fork_with_a_lock_around_gl() {
  static std::mutex lock;
  pthread_atfork([] { lock.lock(); }, [] { lock.unlock(); }, [] { lock.unlock(); });
  std::atomic<int> frames = 0;
  std::atomic<bool> can_restart = false;
  const std::jthread busy([&](const std::stop_token& stop) {
    start();
    can_restart = is_lavapipe();
    for (; !stop.stop_requested(); ++frames) {
      {
        const std::lock_guard held(lock);
        draw();
        draw();
      }
      usleep(1000);  // The lock is not fair.
    }
  });
  for (int i = 0; i < 4; ++i) {
    for (const int before = frames; frames == before;) std::this_thread::yield();
    in_child([&] { can_restart ? start_and_render() : require(is_refused(), "refuse to start"); });
  }
}

// As a crash reporter does. glReadPixels faults on the page that it writes to.
void fork_in_a_signal_handler() {
  static constexpr size_t kBytes = 4096;
  static void* const page = mmap(nullptr, kBytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  start_and_render();
  std::signal(SIGSEGV, [](int) {
    in_child([] { _exit(EXIT_SUCCESS); });           // NOLINT(bugprone-signal-handler)
    mprotect(page, kBytes, PROT_READ | PROT_WRITE);  // NOLINT(bugprone-signal-handler)
  });
  GL(glReadPixels)(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, page);
  require(static_cast<GLubyte*>(page)[1] == 255, "read after the handler");
}

// Keeps the device busy for seconds, with a program that it has run before.
class LongFrame {
 public:
  LongFrame() {
    start();
    use_program("attribute vec4 p; void main() { gl_Position = p; }",
                "uniform int steps; void main() { highp vec2 v = gl_FragCoord.xy;"
                "  for (int i = 0; i < steps; ++i) v = sin(v.yx) + v; gl_FragColor = v.xyxy; }");
    for (const int steps : {1, 30000}) {
      GL(glFinish)();
      GL(glUniform1i)(GL(glGetUniformLocation)(last_program, "steps"), steps);
      GL(glDrawArrays)(GL_TRIANGLES, 0, 3);
    }
    fence_ = EGL(eglCreateSync)(EGL(eglGetCurrentDisplay)(), EGL_SYNC_FENCE, nullptr);
  }

  bool is_done(EGLTime patience = 0) const {
    return EGL(eglClientWaitSync)(EGL(eglGetDisplay)(EGL_DEFAULT_DISPLAY), fence_, 0, patience) ==
           EGL_CONDITION_SATISFIED;
  }

 private:
  EGLSync fence_ = nullptr;
};

void fork_during_a_long_frame() {
  const LongFrame frame;
  if (!is_lavapipe()) _exit(EXIT_SUCCESS);  // Other CPU devices may compile at any draw.
  std::thread([&] { frame.is_done(EGL_FOREVER); }).detach();
  const pid_t child = fork();
  if (child == 0) {
    start_and_render();
    _exit(EXIT_SUCCESS);
  }
  require(!frame.is_done(), "fork before the frame is done");
  int status = -1;
  require(waitpid(child, &status, 0) == child && status == 0, "render in the child");
  _exit(EXIT_SUCCESS);
}

void end_a_thread_during_a_long_frame() {
  std::atomic<int> step = 0;
  std::thread idle([&] {
    start_and_render();
    EGL(eglReleaseThread)();
    for (++step; step < 2;) usleep(1000);
  });
  while (step < 1) usleep(1000);
  const LongFrame frame;
  ++step;
  idle.join();
  require(!frame.is_done(), "end before the frame of another thread is done");
  _exit(EXIT_SUCCESS);
}

void wait_for_a_signal() {
  start_and_render();
  sigset_t wanted;
  sigemptyset(&wanted);
  sigaddset(&wanted, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &wanted, nullptr);
  kill(getpid(), SIGTERM);  // Ends the process if any thread takes it.
  int taken = 0;
  require(sigwait(&wanted, &taken) == 0 && taken == SIGTERM, "take the signal");
}

void choose_a_device_in_the_child() {
  const auto choose_none = [] {
    setenv("PANELESS_DEVICE", "no such device", /*overwrite=*/1);
    require(is_refused(), "follow the child's own setting");
  };
  EGL(eglGetPlatformDisplay)(EGL_NONE + 1, nullptr, nullptr);  // Its error has the settings read.
  in_child(choose_none);
  start_and_render();
  in_child(choose_none);
}

void exit_from_another_thread() {
  std::thread(leave_work_in_flight).join();
}

void exit_during_the_first_compile() {
  static std::atomic<bool> has_drawn = false;
  std::thread([] {
    start();
    draw();
    has_drawn = true;
    pause();
  }).detach();
  while (!has_drawn) usleep(100);
  usleep(getpid() % 32 * 1000);
}

// The thread that exits has never used EGL, so exit handlers are all that the driver hears of it.
void exit_beside_busy_threads() {
  static std::atomic<int> frames = 0;
  for (int i = 0; i < 2; ++i) {
    std::thread([] {
      for (start();; ++frames) {
        draw();
        GL(glFinish)();
      }
    }).detach();
  }
  while (frames < 3) usleep(1000);
  usleep(getpid() % 32 * 1000);
}

void join_a_busy_thread_at_exit() {
  static std::atomic<int> frames = 0;
  // Made first, so it is stopped and joined after the handlers of Vulkan's driver.
  static std::jthread busy;
  busy = std::jthread([](const std::stop_token& stop) {
    for (start(); !stop.stop_requested(); ++frames) {
      draw();
      GL(glFinish)();
    }
  });
  while (frames < 3) usleep(1000);
}

void clean_up_at_exit() {
  // Registered first, so it runs after the handlers of Vulkan's driver.
  std::atexit([] {
    GL(glClear)(GL_COLOR_BUFFER_BIT);
    GLubyte pixel[4] = {1, 1, 1, 1};
    GL(glReadPixels)(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    require(pixel[1] == 0, "read at exit");
    const GLint value = GL(glGetUniformLocation)(last_program, "value");
    for (int i = 0; i < 2000; ++i) {  // Enough to be merged, which would take a new pipeline.
      GL(glUniform1f)(value, static_cast<float>(i));
      GL(glDrawArrays)(GL_TRIANGLES, 0, 3);
    }
    GL(glFinish)();
    require(GL(glGetError)() == (is_lavapipe() ? GL_NO_ERROR : GL_OUT_OF_MEMORY), "draw at exit");
    draw();
    GL(glFinish)();
    require(GL(glGetError)() == GL_OUT_OF_MEMORY, "refuse to compile at exit");
    require(EGL(eglTerminate)(EGL(eglGetCurrentDisplay)()) && EGL(eglReleaseThread)(), "terminate at exit");
  });
  leave_work_in_flight();
}

void draw_at_exit() {
  start();
  // Later than the handlers that Vulkan's driver has at its start, but not than those of its first compile.
  std::atexit([] {
    draw();
    GL(glFinish)();
    require(GL(glGetError)() == GL_OUT_OF_MEMORY, "refuse to compile at exit");
  });
  render();
  std::atexit(render);
}

void render_in_thread_destructors() {
  struct AtThreadEnd {
    ~AtThreadEnd() { render(); }
  };
  std::thread([] {
    static thread_local const AtThreadEnd at_end;
    start();
    pthread_key_t key{};
    pthread_key_create(&key, [](void*) { start_and_render(); });
    pthread_setspecific(key, &key);
  }).join();
  start_and_render();
}

// The device's compiler is at work on threads of the driver's, at the fork and at both exits.
void fork_and_exit_while_building() {
  setenv("PANELESS_DEBUG", "discrete", 1);
  const auto link_many = [] {
    for (int i = 0; i < 40; ++i)
      use_program("attribute vec4 p; void main() { gl_Position = sin(p * " + std::to_string(i) + ".0); }",
                  "void main() { gl_FragColor = vec4(1); }");
  };
  start();
  link_many();
  const bool child_can_render = is_lavapipe();
  in_child([&] {
    if (!child_can_render) return;
    start_and_render();
    link_many();
  });
  render();
  link_many();
}

void reload() {
  for (int round = 0; round < 4; ++round) {
    start_and_render();
    draw();
    if (round % 2 == 0) EGL(eglReleaseThread)();
    dlclose(library);
    library = dlopen("libEGL.so.1", RTLD_NOW);
  }
}

constexpr std::pair<std::string_view, void (*)()> kScenes[] = {
    {"fork", fork_after_rendering},
    {"fork-building", fork_and_exit_while_building},
    {"fork-busy", fork_beside_a_busy_thread},
    {"fork-device", choose_a_device_in_the_child},
    {"fork-ending-thread", fork_from_a_thread_that_ends},
    {"fork-exit", fork_and_exit_at_once},
    {"fork-host-lock", fork_with_a_lock_around_gl},
    {"fork-in-signal", fork_in_a_signal_handler},
    {"fork-inherited", use_the_inherited_display},
    {"fork-long-frame", fork_during_a_long_frame},
    {"signals", wait_for_a_signal},
    {"thread-end", end_a_thread_during_a_long_frame},
    {"fork-threads", use_threads_in_the_child},
    {"exit", leave_work_in_flight},
    {"exit-other-thread", exit_from_another_thread},
    {"exit-busy", exit_beside_busy_threads},
    {"exit-compiling", exit_during_the_first_compile},
    {"exit-join", join_a_busy_thread_at_exit},
    {"atexit-draw", draw_at_exit},
    {"atexit", clean_up_at_exit},
    {"thread-destructors", render_in_thread_destructors},
    {"reload", reload},
};

}  // namespace

int main(int argc, char** argv) {
  alarm(kSecondsAllowed);
  library = dlopen("libEGL.so.1", RTLD_NOW);
  require(library != nullptr, "open libEGL");
  for (const auto& [name, scene] : kScenes) {
    if (argc != 2 || name != argv[1]) continue;
    scene();
    return EXIT_SUCCESS;
  }
  require(false, "name one scene");
}
