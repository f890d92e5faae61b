"""GStreamer's GL elements on 1080p NV12 video."""

import os
import time

from bench.pictures import Picture
from bench.workload import Sample, Setting, Workload

FRAMES = 30
VARIABLES = {"GST_GL_API": "gles2", "GST_GL_PLATFORM": "egl", "GST_GL_WINDOW": "egl-device"}
CONVERT = """! rawvideoparse format=nv12 width=1920 height=1080
    ! glupload ! glcolorconvert ! gleffects effect=mirror ! gldownload ! video/x-raw,format=RGBA !""".split()


def run(setting: Setting) -> Sample:
    """Times the whole process. The pixels are the first frame, from a run of its own."""

    def launch(*pipeline: str) -> None:
        setting.run(["gst-launch-1.0", "-q", *pipeline], VARIABLES)

    video, frame = setting.scratch / "video.nv12", setting.scratch / f"{setting.name}.rgba"
    if not video.exists():
        source = f"videotestsrc num-buffers={FRAMES} ! video/x-raw,format=NV12,width=1920,height=1080 ! filesink"
        launch(*source.split(), f"location={video}")
    read = ["filesrc", f"location={video}", f"blocksize={1920 * 1080 * 3 // 2}"]
    if not frame.exists():
        launch(*read, "num-buffers=1", *CONVERT, "filesink", f"location={frame}")
    start = time.monotonic()
    # Unlike fakesink, filesink maps each frame, and so waits for it.
    launch(*read, *CONVERT, "filesink", f"location={os.devnull}")
    return Sample({"wall_ms": (time.monotonic() - start) * 1000}, Picture(frame.read_bytes(), 1920, 1080))


WORKLOADS = [Workload("gstreamer", run, inexact_share=0.005)]
