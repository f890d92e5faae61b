"""NV12 video through GStreamer's GL elements, against the vendor's frames."""

from collections.abc import Iterator
from pathlib import Path

from PIL import Image

from clients.check import Outcome, Stack, compare_images

WIDTH, HEIGHT, FRAMES = 320, 240, 5
# Each effect's tolerance. The conversion from NV12 may round a value the other way, and sepia's steep colour curve
# turns that 1 into a 4. On SwiftShader a few of twirl's values are 4 off too.
EFFECTS = {"identity": 3, "mirror": 3, "glow": 3, "blur": 3, "sepia": 4, "twirl": 4}
VARIABLES = {
    "GST_GL_PLATFORM": "egl",
    "GST_GL_WINDOW": "egl-device",
    "GST_DEBUG": "glcontext:4",
}
ES = {"GST_GL_API": "gles2"}
# Not with "es2": glcolorconvert offers no NV12 unless it has glDrawBuffers.
WAYS = [ES, ES | {"PANELESS_DEBUG": "discrete,minimal"}]


def command(effect: str, frames: Path) -> list[str]:
    pipeline = f"""videotestsrc num-buffers={FRAMES} horizontal-speed=7
        ! video/x-raw,format=NV12,width={WIDTH},height={HEIGHT}
        ! glupload ! glcolorconvert ! gleffects effect={effect} ! gldownload
        ! video/x-raw,format=RGBA ! filesink"""
    return ["gst-launch-1.0", *pipeline.split(), f"location={frames}"]


def render(stack: Stack, implementation: str, effect: str, variables: dict[str, str]) -> Image.Image:
    """Returns the frames, one below the other."""
    frames = stack.scratch / "frames.rgba"
    stack.draw(command(effect, frames), implementation, VARIABLES | variables)
    pixels = frames.read_bytes()
    return Image.frombytes("RGBA", (WIDTH, len(pixels) // (4 * WIDTH)), pixels)


def check(stack: Stack) -> Iterator[Outcome]:
    # Left to itself, GStreamer insists on desktop GL, which SwiftShader cannot serve.
    ways = WAYS if stack.driver == "swiftshader" else [{}, *WAYS]
    for effect, tolerance in EFFECTS.items():
        expected = render(stack, "vendor", effect, ES)
        for variables in ways:
            found = render(stack, "paneless", effect, variables)
            yield compare_images(" ".join([effect, *variables.values()]), found, expected, tolerance, stack.share())
