"""The programs in examples/. Two check their own results; the demo is compared with the vendor's."""

from collections.abc import Iterator

from PIL import Image

from clients.check import Outcome, Stack, compare_images, expect_text


def check(stack: Stack) -> Iterator[Outcome]:
    folder = stack.build / "examples"
    pictures = {name: stack.scratch / f"{name}.png" for name in ("paneless", "vendor")}
    stack.draw([folder / "demo", pictures["vendor"]], "vendor")
    for name, debug in [("demo", ""), ("demo on OpenGL ES 2.0", "es2"), ("demo on fallbacks", "discrete,minimal")]:
        stack.draw([folder / "demo", pictures["paneless"]], "paneless", {"PANELESS_DEBUG": debug} if debug else {})
        # Rasterizers may differ at edges and in the choice of mipmap level.
        found, expected = (Image.open(path) for path in pictures.values())
        yield compare_images(name, found, expected, 8, stack.share(0.005))
    yield expect_text("compute", stack.draw([folder / "compute"], "paneless"), "product matches")
    yield expect_text("readback", stack.draw([folder / "readback"], "paneless"), "checked 60 frames")
