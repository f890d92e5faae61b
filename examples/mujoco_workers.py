"""MuJoCo workers that each render a batch of worlds into one tensor, and run a policy on it where it lies.

    python examples/mujoco_workers.py          # under multiprocessing
    python examples/mujoco_workers.py --ray    # as Ray's actors, with a share of a GPU each if there is one
"""

import argparse
import multiprocessing

import paneless

SIDE = 84
WORLDS = 8
STEPS = 20
SCENE = """
<mujoco>
  <worldbody>
    <light pos="0 0 3"/>
    <camera pos="0 -2 1" xyaxes="1 0 0 0 0.4 1"/>
    <geom type="plane" size="2 2 0.1"/>
    <body pos="0 0 0.8"><freejoint/><geom type="sphere" size="0.2" rgba="1 0 0 1"/></body>
  </worldbody>
</mujoco>
"""


class Worker:
    def __init__(self, seed: int) -> None:
        paneless.activate()  # In the worker, and before MuJoCo is imported.
        import mujoco
        import torch

        torch.set_num_threads(1)
        self.model = mujoco.MjModel.from_xml_string(SCENE)
        self.worlds = [mujoco.MjData(self.model) for _ in range(WORLDS)]
        for index, world in enumerate(self.worlds):
            world.qpos[0] = 0.1 * (index - seed)
        self.gl = mujoco.GLContext(SIDE, SIDE)
        self.gl.make_current()
        self.context = mujoco.MjrContext(self.model, mujoco.mjtFontScale.mjFONTSCALE_100)
        mujoco.mjr_setBuffer(mujoco.mjtFramebuffer.mjFB_OFFSCREEN, self.context)
        self.scene = mujoco.MjvScene(self.model, maxgeom=100)
        self.camera = mujoco.MjvCamera()
        self.camera.type, self.camera.fixedcamid = mujoco.mjtCamera.mjCAMERA_FIXED, 0
        self.batch = paneless.Batch(WORLDS)

    def roll_out(self) -> str:
        import mujoco
        import torch

        self.gl.make_current()
        options, everything = mujoco.MjvOption(), mujoco.mjtCatBit.mjCAT_ALL
        for _ in range(STEPS):
            for slot, world in enumerate(self.worlds):
                mujoco.mj_step(self.model, world, nstep=5)
                mujoco.mjv_updateScene(self.model, world, options, None, self.camera, everything, self.scene)
                mujoco.mjr_render(mujoco.MjrRect(0, 0, SIDE, SIDE), self.scene, self.context)
                paneless.read_pixels(0, 0, SIDE, SIDE, out=self.batch, slot=slot)
            frames = torch.from_dlpack(self.batch)
            # In place of a policy: the size of the ball in each frame.
            red = (frames[..., 0].int() - frames[..., 1] > 50).sum(dim=(1, 2))
        return f"{tuple(frames.shape)} on {frames.device}; red pixels: {red.tolist()}"


def work(seed: int) -> str:
    return Worker(seed).roll_out()


def run_actors(count: int) -> list[str]:
    import ray

    ray.init()
    # Ray then sets CUDA_VISIBLE_DEVICES, which Paneless follows.
    actor = ray.remote(num_cpus=0, num_gpus=min(ray.cluster_resources().get("GPU", 0) / count, 1))(Worker)
    actors = [actor.remote(seed) for seed in range(count)]
    return list(ray.get([each.roll_out.remote() for each in actors]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--ray", action="store_true")
    arguments = parser.parse_args()
    if arguments.ray:
        results = run_actors(arguments.workers)
    else:
        with multiprocessing.get_context("spawn").Pool(arguments.workers) as pool:
            results = pool.map(work, range(arguments.workers))
    print(*results, sep="\n")


if __name__ == "__main__":
    main()
