"""libplacebo's polar scaler, debanding and tone mapping on desktop GL, against llvmpipe's picture."""

import math
from collections.abc import Iterator

from PIL import Image

from clients.check import Outcome, Stack, compare_images, expect_text


def render(stack: Stack, implementation: str) -> tuple[Image.Image, str]:
    """Returns the picture, and libplacebo's log."""
    file = stack.scratch / "picture.rgba"
    log = stack.run([stack.build / "tests" / "clients" / "placebo", file], implementation)
    pixels = file.read_bytes()
    side = math.isqrt(len(pixels) // 4)
    return Image.frombytes("RGBA", (side, side), pixels), log


def check(stack: Stack) -> Iterator[Outcome]:
    found, log = render(stack, "paneless")
    yield expect_text("compute shaders", log, "Paneless", "local_size_x")
    yield compare_images("picture", found, render(stack, "llvmpipe")[0], 2)
