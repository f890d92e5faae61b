"""MuJoCo with its default quality: shadows, reflections, and 4 samples."""

from functools import partial

from bench.pictures import Picture
from bench.workload import Sample, Setting, Workload

BODIES = 200
SMALL, LARGE = (84, 84), (640, 480)
FRAMES_ON_GPU = {1: 100, 8: 20, 32: 6}  # For each worker, by their number.
SHAPES = ['"box" size=".04 .03 .05"', '"sphere" size=".045"', '"capsule" size=".025 .04"', '"cylinder" size=".04 .03"']


def model() -> str:
    bodies = "".join(
        f"""<body pos="{i % 10 * 0.16 - 0.72:.2f} {i // 10 % 5 * 0.16 - 0.32:.2f} {i // 50 * 0.2 + 0.1:.2f}">
              <joint axis="1 {i % 3} 1"/>
              <geom type={SHAPES[i % 4]} rgba="{i % 7 / 7:.2f} {i % 5 / 5:.2f} .6 1" contype="0" conaffinity="0"/>
            </body>"""
        for i in range(BODIES)
    )
    return f"""<mujoco>
        <statistic extent="2" center="0 0 .4"/>
        <asset>
          <texture type="skybox" builtin="gradient" rgb1=".3 .5 .7" rgb2="0 0 0" width="256" height="256"/>
          <texture name="tiles" type="2d" builtin="checker" rgb1=".1 .2 .3" rgb2=".2 .3 .4" width="256" height="256"/>
          <material name="floor" texture="tiles" texuniform="true" reflectance=".2"/>
        </asset>
        <worldbody>
          <light directional="true" pos="0 0 3" dir=".3 .2 -1"/>
          <geom type="plane" size="3 3 .5" material="floor"/>
          {bodies}
        </worldbody>
      </mujoco>"""


def run(size: tuple[int, int], workers: int, frames_on_cpu: int, setting: Setting) -> Sample:
    scene, frame = setting.scratch / "scene.xml", setting.scratch / "frame"
    scene.write_text(model())
    frames = setting.sized(frames_on_cpu, FRAMES_ON_GPU[workers])
    numbers = map(str, (*size, frames, workers))
    *renderers, time = setting.run([setting.build / "tests/bench/mujoco-frames", scene, *numbers, frame]).splitlines()
    picture = Picture(frame.with_suffix(".rgb").read_bytes(), *size, 3)
    return Sample({"wall_ms": float(time), "rounds": frames * workers}, picture, "; ".join(dict.fromkeys(renderers)))


def workload(name: str, size: tuple[int, int], workers: int, frames_on_cpu: int) -> Workload:
    # Mesa cuts the quads of a display list along the other diagonal, which moves the highlights of small spheres.
    return Workload(name, partial(run, size, workers, frames_on_cpu), inexact_share=0.05 if size == SMALL else 0.015)


WORKLOADS = [
    workload("mujoco-84", SMALL, 1, 8),
    workload("mujoco-640", LARGE, 1, 5),
    workload("mujoco-workers", SMALL, 8, 2),
]
GPU_WORKLOADS = [
    workload(f"mujoco-{size[0]}-x{workers}", size, workers, 1) for workers in FRAMES_ON_GPU for size in (SMALL, LARGE)
]
