"""The programs in examples/. Two check their own results; the demo is compared with llvmpipe's."""

from collections.abc import Iterator

from PIL import Image

from clients.check import Outcome, Stack, compare_images, expect_text


def check(stack: Stack) -> Iterator[Outcome]:
    folder = stack.build / "examples"
    pictures = {name: stack.scratch / f"{name}.png" for name in ("paneless", "llvmpipe")}
    stack.run([folder / "demo", pictures["llvmpipe"]], "llvmpipe")
    for name, debug in [("demo", ""), ("demo on OpenGL ES 2.0", "es2"), ("demo on fallbacks", "discrete,minimal")]:
        stack.run([folder / "demo", pictures["paneless"]], variables={"PANELESS_DEBUG": debug})
        # Rasterizers may differ at edges and in the choice of mipmap level.
        yield compare_images(name, Image.open(pictures["paneless"]), Image.open(pictures["llvmpipe"]), 8, share=0.005)
    yield expect_text("compute", stack.run([folder / "compute"]), "Paneless", "product matches")
    yield expect_text("readback", stack.run([folder / "readback"]), "Paneless", "checked 60 frames")
