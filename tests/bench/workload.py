"""What the benchmark times, and how: the implementations take turns, and must draw alike."""

import statistics
import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

# What each implementation must call itself: Mesa falls back to llvmpipe in silence.
RENDERERS = {"paneless": "Paneless", "zink": "zink", "llvmpipe": ": llvmpipe", "angle": "ANGLE", "radeonsi": "AMD"}

Figures = dict[str, float]


@dataclass(frozen=True)
class Sample:
    figures: Figures
    pixels: bytes
    renderer: str | None = None  # As "vendor: renderer", if the program tells.


@dataclass(frozen=True)
class Setting:
    """Where one implementation runs."""

    implementation: str
    environment: dict[str, str]
    build: Path
    scratch: Path
    label: str = ""  # Of a setting that does other work than the rest, and so draws other pixels.

    def run(self, command: Sequence[str | Path], variables: dict[str, str] | None = None) -> str:
        """Returns the standard output. Exits if the program fails."""
        environment = self.environment | (variables or {})
        run = subprocess.run(command, env=environment, capture_output=True, text=True, errors="replace")
        if run.returncode:
            sys.exit(f"{command[0]} fails on {self.implementation} (status {run.returncode}):\n{run.stderr}")
        return run.stdout


@dataclass(frozen=True)
class Workload:
    name: str
    run: Callable[[Setting], Sample]
    # What cannot run it. Most programs find EGL through libglvnd, where ANGLE is no vendor.
    left_out: Sequence[str] = ("angle",)
    # The share of the bytes that may be off by more than 2. With none, all must be equal.
    inexact_share: float = 0


def difference(pixels: bytes, expected: bytes, inexact_share: float) -> str:
    """Describes it, if it is too large."""
    if not any(pixels):
        return "it drew nothing"
    if pixels == expected:
        return ""
    tolerance = 2 if inexact_share else 0
    wrong = [abs(a - b) for a, b in zip(pixels, expected, strict=True) if abs(a - b) > tolerance]
    if len(wrong) <= inexact_share * len(pixels):
        return ""
    return f"{len(wrong)} of {len(pixels)} bytes differ, by up to {max(wrong)}"


def measure(workload: Workload, settings: list[Setting], runs: int) -> tuple[dict[str, Figures], dict[str, str]]:
    """Returns by label or implementation the medians, and how the pixels differ from those of the first."""
    print(f"{workload.name}...", file=sys.stderr)
    series: dict[str, list[Figures]] = defaultdict(list)
    faults = {}
    expected: dict[str, bytes] = {}
    for _ in range(runs):
        for setting in settings:
            name = setting.implementation
            if name in workload.left_out:
                continue
            sample = workload.run(setting)
            if sample.renderer is not None and RENDERERS[name] not in sample.renderer:
                sys.exit(f"{workload.name}: asked for {name}, but got {sample.renderer}")
            first_pixels = expected.setdefault(setting.label, sample.pixels)
            if fault := difference(sample.pixels, first_pixels, workload.inexact_share):
                faults[name] = fault
            series[setting.label or name].append(sample.figures)
    medians = {
        name: {key: statistics.median(figures[key] for figures in samples) for key in samples[0]}
        for name, samples in series.items()
    }
    return medians, faults
