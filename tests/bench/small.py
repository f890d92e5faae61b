"""The workloads of our own, which the C++ files of this folder hold."""

import json
import subprocess
from functools import partial
from pathlib import Path

from bench.workload import Sample, Setting, Workload

PROGRAM = "tests/bench/workload"
DESKTOP = ["first-pixel-core", "live-contexts-core", "live-contexts-compat", "immediate-mode", "display-lists"]
# Those that wait for the device's compiler.
BUILDING = ["new-shaders", "load-programs"]
UNCACHED = ["first-pixel-es", "first-pixel-core", *BUILDING, "first-compile", "compile-corpus", "compile-long"]
NO_CACHES = {"MESA_SHADER_CACHE_DISABLE": "true", "PANELESS_CACHE": "off"}
# Those that BENCH_SCALE gives more draws, objects, contexts or lines.
SCALED = ["uniform-draws", "texture-draws", "query-draws", "display-lists", "meshes", "live-contexts", "compile-long"]
# Those that need nothing back from the device.
ONE_WAY = ["uniform-draws", "texture-draws", "program-draws", "static-updates", "small-updates", "query-draws"]


def run(name: str, setting: Setting) -> Sample:
    pixels = setting.scratch / "pixels"
    output = setting.run([setting.build / PROGRAM, name, pixels], NO_CACHES if name in UNCACHED else {})
    figures = json.loads(output.splitlines()[-1])
    return Sample(figures, pixels.read_bytes(), figures.pop("renderer"))


def workloads(build: Path) -> list[Workload]:
    # In the meshes, shading is rounded and edges cross pixel centres, so even the peers differ a little.
    return [
        Workload(name, partial(run, name), ["angle"] if name in DESKTOP else [], 0.005 if name == "meshes" else 0)
        for name in subprocess.check_output([build / PROGRAM], text=True).split()
    ]
