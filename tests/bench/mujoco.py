"""MuJoCo with its default quality: shadows, reflections, and 4 samples."""

from functools import partial

from bench.workload import Sample, Setting, Workload

BODIES = 200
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


def run(width: int, height: int, frames: int, workers: int, setting: Setting) -> Sample:
    scene, frame = setting.scratch / "scene.xml", setting.scratch / "frame"
    scene.write_text(model())
    numbers = map(str, (width, height, frames, workers))
    lines = setting.run([setting.build / "tests/bench/mujoco-frames", scene, *numbers, frame]).splitlines()
    return Sample({"wall_ms": float(lines[-1])}, frame.with_suffix(".rgb").read_bytes(), lines[0])


WORKLOADS = [
    Workload("mujoco-84", partial(run, 84, 84, 8, 1), inexact_share=0.005),
    Workload("mujoco-640", partial(run, 640, 480, 5, 1), inexact_share=0.005),
    Workload("mujoco-workers", partial(run, 84, 84, 2, 8), inexact_share=0.005),
]
