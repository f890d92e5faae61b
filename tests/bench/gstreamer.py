"""A program that we did not design: GStreamer's GL elements on 1080p NV12 video."""

import os
import subprocess
import sys
import time
from pathlib import Path

FRAMES = 30
VARIABLES = {"GST_GL_API": "gles2", "GST_GL_PLATFORM": "egl", "GST_GL_WINDOW": "egl-device"}


def launch(pipeline: list[str], environment: dict[str, str]) -> dict[str, float]:
    """Returns the figures of the whole process."""
    start = time.monotonic()
    process = subprocess.Popen(["gst-launch-1.0", "-q", *pipeline], env=environment | VARIABLES)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"gst-launch-1.0 {' '.join(pipeline)} fails")
    return {"wall_ms": (time.monotonic() - start) * 1000, "peak_mib": usage.ru_maxrss / 1024}


def run(environment: dict[str, str], scratch: Path) -> tuple[dict[str, float], bytes]:
    """Returns the figures, and the first frame as a run of its own gives it."""
    video, frame = scratch / "video.nv12", scratch / "frame.rgba"
    environment = environment | {"XDG_RUNTIME_DIR": str(scratch)}
    if not video.exists():
        source = f"videotestsrc num-buffers={FRAMES} ! video/x-raw,format=NV12,width=1920,height=1080 ! filesink"
        launch([*source.split(), f"location={video}"], environment)
    read = ["filesrc", f"location={video}", f"blocksize={1920 * 1080 * 3 // 2}"]
    convert = """! rawvideoparse format=nv12 width=1920 height=1080
        ! glupload ! glcolorconvert ! gleffects effect=mirror ! gldownload ! video/x-raw,format=RGBA !""".split()
    launch([*read, "num-buffers=1", *convert, "filesink", f"location={frame}"], environment)
    # Unlike fakesink, filesink maps each frame, and so waits for it.
    return launch([*read, *convert, "filesink", f"location={os.devnull}"], environment), frame.read_bytes()
