"""Random fixed-function state draws what llvmpipe draws, and the same from a display list as directly."""

import os
import sys
from collections.abc import Iterator

from PIL import Image, ImageChops

from clients.check import Outcome, Stack
from clients.fixed_scenes import SIZE

LENGTH = int(os.environ.get("RANDOM_LENGTH", "1"))
COUNTS = {"fixed_scenes": 500 * LENGTH, "desktop_scenes": 150 * LENGTH}
TOLERANCE = 2
# Where a clip plane, the alpha test, a spot's cone or a texel's edge passes through a pixel's centre.
MOST_STRAY_PIXELS = 20


def draw(stack: Stack, client: str, implementation: str, listed: bool = False) -> Image.Image:
    """One scene below the other."""
    output = stack.scratch / implementation
    # The time goes into compiling, and each program draws a few pixels.
    variables = {"GALLIVM_PERF": "nopt", "MESA_SHADER_CACHE_DISABLE": "true"} | ({"LISTED": "1"} if listed else {})
    stack.run([sys.executable, "-m", f"clients.{client}", "0", str(COUNTS[client]), output], implementation, variables)
    return Image.frombytes("RGBA", (SIZE, SIZE * COUNTS[client]), output.read_bytes())


def scenes_of(image: Image.Image) -> list[Image.Image]:
    return [image.crop((0, top, SIZE, top + SIZE)) for top in range(0, image.height, SIZE)]


def compare(client: str, drawn: Image.Image, expected: Image.Image) -> Iterator[Outcome]:
    red, green, blue, alpha = ImageChops.difference(drawn, expected).split()
    largest = ImageChops.lighter(ImageChops.lighter(red, green), ImageChops.lighter(blue, alpha))
    counts = [scene.histogram() for scene in scenes_of(largest)]
    strays = [sum(count[TOLERANCE + 1:]) for count in counts]
    exact = sum(count[0] == SIZE * SIZE for count in counts)
    print(f"{client}: {exact} are the same, {strays.count(0)} within {TOLERANCE}, at most {max(strays)} strays")
    empty = sum(scene.getcolors(1) is not None for scene in scenes_of(expected))
    yield Outcome(f"the {client} show something", f"{empty} are of one colour" if empty > len(counts) // 5 else "")
    for seed, count in enumerate(strays):
        yield Outcome(f"{client} {seed}", f"{count} pixels differ" if count > MOST_STRAY_PIXELS else "")


def check(stack: Stack) -> Iterator[Outcome]:
    drawn = {client: draw(stack, client, "paneless") for client in COUNTS}
    for client, image in drawn.items():
        yield from compare(client, image, draw(stack, client, "llvmpipe"))
    listed = draw(stack, "desktop_scenes", "paneless", listed=True)
    pairs = enumerate(zip(scenes_of(drawn["desktop_scenes"]), scenes_of(listed)))
    changed = [seed for seed, (direct, replayed) in pairs if direct != replayed]
    yield Outcome("display lists draw the same", f"scenes {changed[:10]} differ" if changed else "")
