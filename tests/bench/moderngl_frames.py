"""A moderngl program that renders a lit scene of 300 objects at 320 x 240, and reads each frame."""

import math
import struct
import sys
import time
from pathlib import Path

from bench.pictures import Picture
from bench.workload import Sample, Setting, Workload

SIZE = (320, 240)
OBJECTS = 300
VERTEX_SHADER = """#version 330
    uniform vec3 place;
    uniform vec3 paint;
    in vec3 corner;
    out vec3 color;
    void main() {
        vec3 turned = vec3(mat2(cos(place.z), sin(place.z), -sin(place.z), cos(place.z)) * corner.xz, corner.y).xzy;
        color = paint * (0.6 + 0.4 * dot(turned, vec3(0.48, 0.64, -0.6)));
        gl_Position = vec4(turned * 0.07 + vec3(place.xy, 0), 1);
    }"""
FRAGMENT_SHADER = "#version 330\nin vec3 color; out vec4 result; void main() { result = vec4(color, 1); }"


def ball(steps: int) -> bytes:
    quad = [(0, 0), (1, 0), (0, 1), (1, 0), (1, 1), (0, 1)]
    angles = [
        (math.pi * (row + down) / steps, 2 * math.pi * (column + around) / steps)
        for row in range(steps) for column in range(steps) for around, down in quad
    ]
    return b"".join(
        struct.pack("3f", math.sin(a) * math.cos(b), math.cos(a), math.sin(a) * math.sin(b)) for a, b in angles
    )


def draw(frames: int, path: Path) -> None:
    import moderngl  # type: ignore[import]

    gl = moderngl.create_context(standalone=True, backend="egl", require=330)
    print(f"{gl.info['GL_VENDOR']}: {gl.info['GL_RENDERER']}")
    program = gl.program(vertex_shader=VERTEX_SHADER, fragment_shader=FRAGMENT_SHADER)
    shapes = [gl.vertex_array(program, [(gl.buffer(ball(steps)), "3f", "corner")]) for steps in range(3, 8)]
    target = gl.simple_framebuffer(SIZE)
    target.use()
    gl.enable(moderngl.DEPTH_TEST | moderngl.CULL_FACE)
    start = 0.0
    for frame in range(-2, frames):
        if frame == 0:
            start = time.monotonic()
        target.clear(0.1, 0.1, 0.2, 1)
        for i in range(OBJECTS):
            program["place"].value = (i % 20 / 10 - 0.95, i // 20 / 7.5 - 0.93, i + frame / 10)
            program["paint"].value = (i % 7 / 7, i % 5 / 5, 0.8)
            shapes[i % len(shapes)].render()
        pixels = target.read()
    print((time.monotonic() - start) * 1000)
    path.write_bytes(pixels)


def run(setting: Setting) -> Sample:
    frame = setting.scratch / "frame"
    frames = setting.sized(40, 200)
    renderer, milliseconds = setting.run([sys.executable, "-m", __name__, str(frames), frame]).splitlines()
    return Sample({"wall_ms": float(milliseconds), "rounds": frames}, Picture(frame.read_bytes(), *SIZE, 3), renderer)


WORKLOADS = [Workload("moderngl", run, inexact_share=0.005)]

if __name__ == "__main__":
    draw(int(sys.argv[1]), Path(sys.argv[2]))
