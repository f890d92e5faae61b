"""MuJoCo's renderer on a compatibility context, against the vendor's colours and depths."""

import array
from collections.abc import Iterator
from pathlib import Path

from PIL import Image, ImageOps

from clients.check import Outcome, Stack, compare_images

SIZE = (320, 180)
MODEL = Path(__file__).with_name("mujoco_scene.xml")
VIEWS = ["plain", "fog", "wireframe", "segmentation", "labels", "overlays", "drawn_pixels", "newer_renderer"]
WORKERS = 8
# Tolerances, each with the share of the values that may exceed it. Llvmpipe cuts the quads of a display list along
# the other diagonal than NVIDIA's driver and Paneless do, which moves highlights. Its multisampled lines are its own.
USUAL_COLOR_BOUNDS = [(2, 0.015), (16, 0.002)]
COLOR_BOUNDS = {"segmentation": [(0, 0.002)], "wireframe": [(16, 0.025), (64, 0.002)]}


def command(build: Path, folder: Path, views: list[str]) -> list[str | Path]:
    return [build / "tests/clients/mujoco-client", MODEL, folder, *map(str, SIZE), *views]


def render(stack: Stack, implementation: str, views: list[str]) -> Path:
    folder = stack.scratch / implementation
    folder.mkdir(exist_ok=True)
    stack.draw(command(stack.build, folder, views), implementation)
    return folder


def colors(frame: Path) -> Image.Image:
    return ImageOps.flip(Image.frombytes("RGB", SIZE, frame.with_suffix(".rgb").read_bytes()))


def compare_depths(name: str, found: Path, expected: Path, tolerance: float, share: float) -> Outcome:
    ours, theirs = (array.array("f", frame.with_suffix(".depth").read_bytes()) for frame in (found, expected))
    if min(theirs) == max(theirs):
        return Outcome(name, "the reference has one depth")
    wrong = sum(not abs(a - b) <= tolerance for a, b in zip(ours, theirs, strict=True))
    note = f"{wrong} of {len(theirs)} depths are off by more than {tolerance}"
    return Outcome(name, note if wrong > share * len(theirs) else "", note=note)


def check(stack: Stack) -> Iterator[Outcome]:
    ours, theirs = (render(stack, name, VIEWS) for name in ("paneless", "vendor"))
    for view in VIEWS:
        for tolerance, share in COLOR_BOUNDS.get(view, USUAL_COLOR_BOUNDS):
            yield compare_images(view, colors(ours / view), colors(theirs / view), tolerance, stack.share(share))
        depth_tolerance = 1e-4 if view == "wireframe" else 1e-6
        yield compare_depths(f"depths of {view}", ours / view, theirs / view, depth_tolerance, stack.share(0.002))
    render(stack, "paneless", ["workers"])
    for worker in range(WORKERS):
        yield compare_images(f"worker {worker}", colors(ours / f"worker{worker}"), colors(ours / "plain"), 0)
