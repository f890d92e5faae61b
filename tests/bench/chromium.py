"""A three.js page in headless Chromium. For ANGLE, Chromium's own draws straight on Vulkan."""

import json
import os
import re
import tempfile
from pathlib import Path

from bench.pictures import Picture
from bench.workload import Failure, Sample, Setting, Workload

PAGE = Path(__file__).with_name("three.html")
FLAGS = """--headless --dump-dom --use-gl=angle --ignore-gpu-blocklist --enable-gpu --no-first-run --disable-quic
    --disable-background-networking --disable-component-update --disable-sync""".split()


def run(setting: Setting) -> Sample:
    back_end = "vulkan" if setting.implementation == "angle" else "gles-egl"
    with tempfile.TemporaryDirectory(dir=setting.scratch) as profile:
        flags = [*FLAGS, f"--use-angle={back_end}", f"--user-data-dir={profile}"]
        if os.geteuid() == 0:
            flags.append("--no-sandbox")  # It does not start otherwise.
        page = setting.run(["chromium", *flags, PAGE.as_uri()], {"EGL_PLATFORM": "surfaceless"})
    if not (body := re.search(r'\{"name".*\}', page)):
        raise Failure("Chromium has no WebGL")
    result = json.loads(body[0])
    picture = Picture(bytes.fromhex(result["hex"]))
    # Chromium writes "ANGLE (vendor, renderer, version)".
    return Sample({"wall_ms": result["milliseconds"]}, picture, result["name"].replace(",", ":"))


# On Zink 22.3, the GPU process crashes.
WORKLOADS = [Workload("three.js", run, left_out=["zink"], inexact_share=0.01)]
