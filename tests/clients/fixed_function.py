"""Random fixed-function state draws what llvmpipe draws."""

import sys
from collections.abc import Iterator

from PIL import Image, ImageChops

from clients.check import Outcome, Stack
from clients.fixed_scenes import SIZE

COUNT = 2000
TOLERANCE = 2
# Where a clip plane, the alpha test, a spot's cone or a texel's edge passes through a pixel's centre.
MOST_STRAY_PIXELS = 20


def draw(stack: Stack, implementation: str) -> Image.Image:
    """One scene below the other."""
    output = stack.scratch / implementation
    # The time goes into compiling, and each program draws a few pixels.
    variables = {"GALLIVM_PERF": "nopt", "MESA_SHADER_CACHE_DISABLE": "true"}
    stack.run([sys.executable, "-m", "clients.fixed_scenes", "0", str(COUNT), output], implementation, variables)
    return Image.frombytes("RGBA", (SIZE, SIZE * COUNT), output.read_bytes())


def check(stack: Stack) -> Iterator[Outcome]:
    expected = draw(stack, "llvmpipe")
    red, green, blue, alpha = ImageChops.difference(draw(stack, "paneless"), expected).split()
    largest = ImageChops.lighter(ImageChops.lighter(red, green), ImageChops.lighter(blue, alpha))
    boxes = [(0, SIZE * seed, SIZE, SIZE * (seed + 1)) for seed in range(COUNT)]
    counts = [largest.crop(box).histogram() for box in boxes]
    strays = [sum(count[TOLERANCE + 1:]) for count in counts]
    exact = sum(count[0] == SIZE * SIZE for count in counts)
    print(f"{exact} scenes are the same, {strays.count(0)} within {TOLERANCE}, and none has over {max(strays)} strays")
    empty = sum(expected.crop(box).getcolors(1) is not None for box in boxes)
    yield Outcome("the scenes show something", f"{empty} are of one colour" if empty > COUNT // 5 else "")
    for seed, count in enumerate(strays):
        yield Outcome(f"scene {seed}", f"{count} pixels differ" if count > MOST_STRAY_PIXELS else "")
