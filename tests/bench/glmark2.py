"""glmark2's scenes. Each is recorded once, on llvmpipe under a headless Weston, and replayed with apitrace."""

import re
import subprocess
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

from bench.pictures import Picture
from bench.workload import Sample, Setting, Workload
from support import stacks

FRAMES = 200
SCENES = {
    "buffer-map": "buffer:update-method=map",
    "buffer-subdata": "buffer:update-method=subdata",
    "build": "build:use-vbo=false",
    "desktop": "desktop:effect=shadow",
    "ideas": "ideas:speed=duration",
    "pulsar": "pulsar",
    "shading": "shading",
}
REPLAY = {"WAFFLE_PLATFORM": "surfaceless_egl"}


def record(scene: str, trace: Path, setting: Setting) -> None:
    socket = setting.scratch / "bench-wayland"
    mesa = stacks.environment("llvmpipe", "lavapipe", setting.build) | {"XDG_RUNTIME_DIR": str(setting.scratch)}
    del mesa["EGL_PLATFORM"]
    compositor = ["weston", "--backend=headless-backend.so", "--no-config", f"--socket={socket.name}"]
    with subprocess.Popen(compositor, env=mesa, stderr=subprocess.DEVNULL) as weston:
        try:
            while not socket.exists() and weston.poll() is None:
                time.sleep(0.05)
            program = ["glmark2-es2-wayland", "--size", "320x240", "--benchmark", f"{scene}:nframes={FRAMES}"]
            replace(setting, name="llvmpipe", environment=mesa).run(
                ["apitrace", "trace", "--api=egl", f"--output={trace}", *program], {"WAYLAND_DISPLAY": socket.name}
            )
        finally:
            weston.terminate()


def run(name: str, setting: Setting) -> Sample:
    """The pixels are those of an early frame, from a run of its own."""
    from PIL import Image  # No other workload needs it.

    trace = setting.scratch / f"{name}.trace"
    if not trace.exists():
        record(SCENES[name], trace, setting)
    prefix = f"{name}-{setting.name}."
    if not any(setting.scratch.glob(prefix + "*")):
        calls = setting.run(["apitrace", "dump", "--grep=eglSwapBuffers", "--color=never", trace])
        swap = re.findall(r"^(\d+) eglSwapBuffers", calls, re.MULTILINE)[FRAMES // 10]
        snapshot = [f"--snapshot={swap}", f"--snapshot-prefix={setting.scratch / prefix}"]
        setting.run(["eglretrace", "--headless", *snapshot, trace], REPLAY)
    output = setting.run(["eglretrace", "--benchmark", "--headless", trace], REPLAY)
    seconds = float(re.findall(r"Rendered \d+ frames in (\S+) secs", output)[0])
    image = Image.open(sorted(setting.scratch.glob(prefix + "*"))[0]).convert("RGB")
    picture = Picture(image.tobytes("raw", "RGB", 0, -1), image.width, image.height, 3)
    return Sample({"wall_ms": seconds * 1000}, picture)


WORKLOADS = [Workload(f"glmark2-{name}", partial(run, name), inexact_share=0.01) for name in SCENES]
