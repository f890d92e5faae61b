"""The workloads of our own, which the C++ files of this folder hold."""

import json
import os
import subprocess
from functools import partial
from pathlib import Path

from bench.pictures import Picture
from bench.workload import Sample, Setting, Workload

PROGRAM = "tests/bench/workload"
CORPUS = Path(__file__).with_name("shaders")
PATTERN = "pattern-"
# Those that keep a GPU busy.
HEAVY = ["ray-march", "post-process", "lit-scene"]
# What the figure "ceiling" of each is.
CEILINGS = {
    "vertex-arithmetic": "vertex shaders, GFLOP/s",
    "fragment-arithmetic": "fragment shaders, GFLOP/s",
    "compute-arithmetic": "compute shaders, GFLOP/s",
    "triangle-rate": "triangles, G/s",
    "depth-fill": "depth-only pixels, G/s",
    "compute": "a dispatch with a barrier, us",
    "submit-wait": "a submit with a wait, us",
}
DESKTOP = ["first-pixel-core", "live-contexts-core", "live-contexts-compat", "immediate-mode", "display-lists"]
DESKTOP += [*HEAVY, "triangle-rate", "depth-fill"]
# Here shading is rounded, or edges cross pixel centres, so even the peers differ a little.
INEXACT = ["meshes", *HEAVY, "triangle-rate", "depth-fill", *(name for name in CEILINGS if "arithmetic" in name)]
INTEGRAL = ["video", "ping-pong", "compute"]
# Those that wait for the device's compiler.
BUILDING = ["new-shaders", "load-programs"]
UNCACHED = ["first-pixel-es", "first-pixel-core", *BUILDING, "first-compile", "compile-corpus", "compile-long"]
NO_CACHES = {"MESA_SHADER_CACHE_DISABLE": "true", "__GL_SHADER_DISK_CACHE": "0", "PANELESS_CACHE": "off"}
# Those that BENCH_SCALE gives more draws, objects, contexts or lines.
SCALED = ["uniform-draws", "texture-draws", "query-draws", "display-lists", "meshes", "live-contexts", "compile-long"]
# Those that need nothing back from the device.
ONE_WAY = ["uniform-draws", "texture-draws", "program-draws", "static-updates", "small-updates", "query-draws"]


def run(name: str, setting: Setting) -> Sample:
    pixels = setting.scratch / "pixels"
    variables = {
        "BENCH_CORPUS": os.environ.get("BENCH_CORPUS", str(CORPUS)),
        "BENCH_SCALE": str(setting.scale),
        "BENCH_SIZE": setting.size,
    }
    output = setting.run([setting.build / PROGRAM, name, pixels], variables | (NO_CACHES if name in UNCACHED else {}))
    figures = json.loads(output.splitlines()[-1])
    channels = 1 if name == "depth-fill" else 4
    picture = Picture(pixels.read_bytes(), figures.pop("width"), figures.pop("height"), channels)
    return Sample(figures, picture, figures.pop("renderer"))


def workload(name: str) -> Workload:
    is_pattern = name.startswith(PATTERN)
    left_out = ["angle"] if name in DESKTOP or is_pattern else []
    return Workload(name, partial(run, name), left_out, 0.005 if name in INEXACT or is_pattern else 0, name in INTEGRAL)


def workloads(build: Path) -> list[Workload]:
    """Those that have no table of their own."""
    names = subprocess.check_output([build / PROGRAM], text=True).split()
    return [workload(name) for name in names if name == "compute" or name not in [*HEAVY, *CEILINGS]]
