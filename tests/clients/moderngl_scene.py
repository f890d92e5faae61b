"""A moderngl program on a core context, against the vendor's picture."""

import math
import struct
import sys
from collections.abc import Iterator

from PIL import Image

from clients.check import Outcome, Stack, compare_images

SIZE = (192, 128)
VERTEX_SHADER = """#version 330
    uniform float scale = 0.45;
    in vec2 corner;
    in vec3 place;
    out Data { vec2 uv; vec3 tint; } data;
    void main() {
        gl_Position = vec4(place.xy + scale * corner, place.z + 0.3 * corner.x, 1);
        data.uv = corner;
        data.tint = abs(place) + 0.4;
    }"""
GEOMETRY_SHADER = """#version 330
    layout(triangles) in;
    layout(triangle_strip, max_vertices = 6) out;
    in Data { vec2 uv; vec3 tint; } given[];
    out Data { vec2 uv; vec3 tint; } data;
    void main() {
        for (int copy = 0; copy < 2; ++copy) {
            for (int i = 0; i < 3; ++i) {
                gl_Position = gl_in[i].gl_Position * vec4(1 - 1.5 * copy, 1, 1, 1);
                data.uv = given[i].uv;
                data.tint = copy == 0 ? given[i].tint : given[i].tint.bgr;
                EmitVertex();
            }
            EndPrimitive();
        }
    }"""
FRAGMENT_SHADER = """#version 330
    uniform sampler2D pattern;
    in Data { vec2 uv; vec3 tint; } data;
    out vec4 color;
    void main() { color = vec4(data.tint * (0.5 + 0.5 * texture(pattern, data.uv).r), 1); }"""


def floats(values: list[float]) -> bytes:
    return struct.pack(f"{len(values)}f", *values)


def draw(path: str, samples: int, mirrors: bool) -> None:
    import moderngl  # type: ignore[import]

    gl = moderngl.create_context(standalone=True, backend="egl", require=330)
    print(gl.info["GL_VENDOR"], gl.info["GL_RENDERER"])
    geometry_shader = GEOMETRY_SHADER if mirrors else None
    program = gl.program(vertex_shader=VERTEX_SHADER, geometry_shader=geometry_shader, fragment_shader=FRAGMENT_SHADER)
    corners = gl.buffer(floats([-1, -1, 1, -0.6, -0.2, 1]))
    places = gl.buffer(floats([0.6 * f(turn) for turn in range(5) for f in (math.cos, math.sin, math.tanh)]))
    array = gl.vertex_array(program, [(corners, "2f", "corner"), (places, "3f/i", "place")])
    gl.texture((2, 2), 1, floats([0, 1, 1, 0]), dtype="f4").use()
    target = gl.framebuffer(gl.renderbuffer(SIZE, samples=samples), gl.depth_renderbuffer(SIZE, samples=samples))
    target.use()
    target.clear(0.1, 0.1, 0.2, 1)
    gl.enable(moderngl.DEPTH_TEST)
    array.render(instances=5)
    resolved = gl.simple_framebuffer(SIZE)
    gl.copy_framebuffer(resolved, target)
    if (error := gl.error) != "GL_NO_ERROR":
        sys.exit(error)
    Image.frombytes("RGB", SIZE, resolved.read()).save(path)


def render(stack: Stack, implementation: str, samples: int) -> Image.Image:
    path = stack.scratch / f"{implementation}.png"
    # Compute draws serve no geometry shader.
    stack.draw([sys.executable, "-m", __name__, path, str(samples), str(int(not stack.in_compute))], implementation)
    return Image.open(path).convert("RGB")


def check(stack: Stack) -> Iterator[Outcome]:
    for samples in (0, 4):
        found, expected = (render(stack, name, samples) for name in ("paneless", "vendor"))
        yield compare_images(f"{samples} samples", found, expected, 2, stack.share())


if __name__ == "__main__":
    draw(sys.argv[1], int(sys.argv[2]), mirrors=sys.argv[3] == "1")
