"""SDL 2's renderers for OpenGL ES 1.1 and 2.0, on its offscreen video driver, draw what they do on llvmpipe."""

import ctypes
import sys
from collections.abc import Iterator
from ctypes import c_char_p, c_double, c_int, c_void_p
from pathlib import Path

from PIL import Image

from clients.check import Outcome, Stack, compare_images, expect_text

LIBRARY = "libSDL2-2.0.so.0"
SIZE = 64
INIT_VIDEO, RENDERER_ACCELERATED, ABGR8888 = 0x20, 0x2, 0x16762004
ACCESS_STATIC, ACCESS_TARGET = 0, 2
BLEND, ADD, MODULATE = 1, 2, 4
GL_VERSION = 0x1F02


def rectangle(*numbers: int) -> ctypes.Array[c_int]:
    return (c_int * 4)(*numbers)


def draw(output: Path) -> None:
    library = ctypes.CDLL(LIBRARY)
    library.SDL_GetError.restype = c_char_p

    def call(name: str, *arguments: object) -> None:
        if library[f"SDL_{name}"](*arguments) < 0:
            sys.exit(f"SDL_{name}: {library.SDL_GetError()}")

    def make(name: str, *arguments: object) -> c_void_p:
        function = library[f"SDL_{name}"]
        function.restype = c_void_p
        return c_void_p(function(*arguments) or sys.exit(f"SDL_{name}: {library.SDL_GetError()}"))

    call("Init", INIT_VIDEO)
    renderer = make("CreateRenderer", make("CreateWindow", b"", 0, 0, SIZE, SIZE, 0), -1, RENDERER_ACCELERATED)
    print(ctypes.CFUNCTYPE(c_char_p, c_int)(make("GL_GetProcAddress", b"glGetString").value or 0)(GL_VERSION))
    sprite = make("CreateTexture", renderer, ABGR8888, ACCESS_STATIC, 8, 8)
    call("UpdateTexture", sprite, None, bytes(i * 37 % 256 for i in range(256)), 32)
    target = make("CreateTexture", renderer, ABGR8888, ACCESS_TARGET, 16, 16)
    call("SetRenderTarget", renderer, target)
    call("RenderCopy", renderer, sprite, None, None)
    call("SetRenderTarget", renderer, None)

    call("SetRenderDrawColor", renderer, 30, 60, 90, 255)
    call("RenderClear", renderer)
    call("SetRenderDrawColor", renderer, 250, 200, 0, 128)
    call("SetRenderDrawBlendMode", renderer, BLEND)
    call("RenderFillRect", renderer, rectangle(4, 20, 50, 10))
    call("RenderDrawLine", renderer, 0, 63, 63, 40)
    call("RenderDrawPoint", renderer, 60, 2)
    call("RenderCopy", renderer, target, None, rectangle(0, 0, 16, 16))
    call("SetTextureColorMod", sprite, 255, 128, 200)
    for i, mode in enumerate([BLEND, ADD, MODULATE]):
        call("SetTextureBlendMode", sprite, mode)
        call("RenderCopyEx", renderer, sprite, None, rectangle(4 + 20 * i, 24, 16, 16), c_double(90 * i), None, 0)
    pixels = ctypes.create_string_buffer(SIZE * SIZE * 4)
    call("RenderReadPixels", renderer, None, ABGR8888, pixels, SIZE * 4)
    output.write_bytes(pixels.raw)


def list_renderers() -> list[str]:
    library = ctypes.CDLL(LIBRARY)
    descriptions = [(c_char_p * 16)() for _ in range(library.SDL_GetNumRenderDrivers())]  # Each starts with its name.
    for index, description in enumerate(descriptions):
        library.SDL_GetRenderDriverInfo(index, description)
    return [(description[0] or b"").decode() for description in descriptions]


def check(stack: Stack) -> Iterator[Outcome]:
    highest = "3.1" if stack.driver == "swiftshader" else "3.2"
    for renderer, version in ("opengles", "OpenGL ES-CM 1.1 Paneless"), ("opengles2", f"OpenGL ES {highest} Paneless"):
        if renderer not in list_renderers():
            print(f"skipped: this SDL was built without its {renderer} renderer")
            yield Outcome(renderer, skipped=True)
            continue
        variables = {"SDL_VIDEODRIVER": "offscreen", "SDL_RENDER_DRIVER": renderer}
        files = {name: stack.scratch / name for name in ("paneless", "llvmpipe")}
        outputs = {name: stack.run([sys.executable, "-m", __name__, files[name]], name, variables) for name in files}
        yield expect_text(f"{renderer} runs", outputs["paneless"], version)
        found, expected = (Image.frombytes("RGBA", (SIZE, SIZE), file.read_bytes()) for file in files.values())
        yield compare_images(renderer, found.convert("RGB"), expected.convert("RGB"), 2)


if __name__ == "__main__":
    draw(Path(sys.argv[1]))
