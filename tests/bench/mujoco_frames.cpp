// Times MuJoCo's frames, with their colours and depths read back.
//
//   mujoco-frames MODEL WIDTH HEIGHT FRAMES WORKERS PATH
//
// prints the milliseconds from when all workers are warm until all are done. The first writes PATH.rgb.
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>

#include "../clients/mujoco_renderer.h"

namespace {

// Those who wait go on once every process has arrived.
struct Gate {
  Gate() { require(pipe(ends) == 0, "make a pipe"); }
  void arrive() const { close(ends[1]); }
  void wait() const {
    char none = 0;
    require(read(ends[0], &none, 1) == 0, "wait for the others");
  }

  int ends[2]{};
};

void draw_frames(Renderer& renderer, int count) {
  for (int frame = 0; frame < count; ++frame) {
    for (int joint = 0; joint < renderer.model->nq; ++joint) renderer.data->qpos[joint] += 0.05;
    mj_kinematics(renderer.model, renderer.data);
    renderer.render();
    renderer.read();
  }
}

}  // namespace

int main(int count, char** words) {
  require(count == 7, "usage: mujoco-frames MODEL WIDTH HEIGHT FRAMES WORKERS PATH");
  const mjrRect viewport{0, 0, std::atoi(words[2]), std::atoi(words[3])};
  const mjModel* model = load_model(words[1], viewport);
  const int workers = std::atoi(words[5]);
  const Gate warm;
  const Gate done;
  for (int worker = 0; worker < workers; ++worker) {
    if (fork() != 0) continue;
    make_context(open_display());
    Renderer renderer(model, viewport);
    draw_frames(renderer, 2);
    warm.arrive();
    warm.wait();
    draw_frames(renderer, std::atoi(words[4]));
    done.arrive();
    if (worker == 0) renderer.save(words[6]);
    std::_Exit(0);
  }
  warm.arrive();
  done.arrive();
  warm.wait();
  const auto start = std::chrono::steady_clock::now();
  done.wait();
  const std::chrono::duration<double, std::milli> time = std::chrono::steady_clock::now() - start;
  for (int i = 0, status = 0; i < workers; ++i) require(wait(&status) > 0 && status == 0, "run a worker");
  std::printf("%f\n", time.count());
}
