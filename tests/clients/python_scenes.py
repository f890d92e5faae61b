"""VisPy and pyglet with no window system, on contexts of the compatibility profile, against llvmpipe's pictures."""

import sys
from collections.abc import Callable, Iterator

from PIL import Image

from clients.check import Outcome, Stack, compare_images

SIZE = (192, 128)


def draw_with_vispy() -> Image.Image:
    """GLSL 1.20 on vertex array 0, with point sprites and a luminance texture."""
    import numpy
    from vispy import app, gloo, scene  # type: ignore[import]

    app.use_app("egl")
    canvas = scene.SceneCanvas(size=SIZE, bgcolor="#102040")
    canvas.set_current()
    print(gloo.gl.glGetParameter(gloo.gl.GL_VENDOR))
    turns = numpy.linspace(0, 6, 24, dtype=numpy.float32)
    places = numpy.stack([96 + 80 * numpy.cos(turns), 64 + 9 * turns * numpy.sin(2 * turns)], axis=1)
    scene.visuals.Image(numpy.outer(turns, turns).repeat(2, 0).repeat(3, 1), cmap="viridis", parent=canvas.scene)
    scene.visuals.Ellipse((140, 70), radius=(30, 20), color=(1, 0.5, 0, 0.6), parent=canvas.scene)
    scene.visuals.Line(places, color="white", parent=canvas.scene)
    scene.visuals.Markers(parent=canvas.scene).set_data(places, face_color="red", size=9)
    return Image.fromarray(canvas.render())


def draw_with_pyglet(**bits: int) -> Image.Image:
    """Shared contexts, quads from client arrays, attribute stacks, and an alpha texture."""
    import pyglet  # type: ignore[import]

    pyglet.options["headless"] = True
    from pyglet import gl, image, shapes, sprite

    window = pyglet.window.Window(*SIZE, config=gl.Config(**bits) if bits else None)
    window.on_resize(*SIZE)
    print(gl.gl_info.get_vendor())
    gl.glClearColor(0.1, 0.1, 0.2, 1)
    window.clear()
    checks = image.CheckerImagePattern((255, 200, 0, 255), (0, 80, 255, 128)).create_image(32, 32)
    checks.blit(8, 8)
    batch = pyglet.graphics.Batch()
    turned = sprite.Sprite(checks, 90, 60, batch=batch)
    turned.update(rotation=30, scale=1.5)
    disc = shapes.Circle(60, 80, 35, color=(200, 40, 90), batch=batch)
    disc.opacity = 150
    batch.draw()
    gl.glEnable(gl.GL_BLEND)
    gl.glColor3f(0.5, 1, 0.5)
    image.ImageData(16, 16, "A", bytes(range(256))).blit(150, 20, width=32, height=32)
    picture = image.get_buffer_manager().get_color_buffer().get_image_data()
    return Image.frombytes("RGBA", SIZE, picture.get_data("RGBA", -4 * SIZE[0]))


SCENES: dict[str, Callable[[], Image.Image]] = {
    "vispy": draw_with_vispy,
    "pyglet": draw_with_pyglet,
    "pyglet-rgb8": lambda: draw_with_pyglet(red_size=8, green_size=8, blue_size=8),
}


def render(stack: Stack, implementation: str, client: str) -> Image.Image:
    path = stack.scratch / f"{implementation}.png"
    variables = {"EGL_PLATFORM": "surfaceless"} if implementation == "llvmpipe" else {}
    stack.draw([sys.executable, "-m", __name__, client, path], implementation, variables)
    return Image.open(path).convert("RGB")


def check(stack: Stack) -> Iterator[Outcome]:
    for client in SCENES:
        if stack.in_compute and client == "pyglet":
            continue  # Its default config is RGB565, to which no shader can store.
        found, expected = (render(stack, name, client) for name in ("paneless", "llvmpipe"))
        yield compare_images(client, found, expected, 2)


if __name__ == "__main__":
    SCENES[sys.argv[1]]().save(sys.argv[2])
