"""Runs a workload: the implementations take turns, must prove who they are, and must draw alike."""

import re
import statistics
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from bench.pictures import Picture, difference
from bench.workload import Failure, Figures, Sample, Setting, Workload

# What each implementation must call itself: Mesa falls back to llvmpipe in silence.
RENDERERS = {
    "paneless": "Paneless",
    "zink": "zink",
    "llvmpipe": ": llvmpipe",
    "softpipe": "softpipe",
    "angle": "ANGLE",
    "radeonsi": "AMD",
    "vendor": "^(?!.*(Paneless|zink|ANGLE))",
}
SOFTWARE = re.compile("llvmpipe|softpipe|SwiftShader")


@dataclass
class Measurement:
    """Each is by the setting's name."""

    figures: dict[str, Figures] = field(default_factory=dict)  # The medians.
    renderers: dict[str, str] = field(default_factory=dict)
    failures: dict[str, str] = field(default_factory=dict)  # Why there are no figures.
    differences: dict[str, str] = field(default_factory=dict)  # From the reference's pixels.


def check_renderer(renderer: str, setting: Setting) -> None:
    if not re.search(RENDERERS[setting.implementation], renderer):
        raise Failure(f"it was drawn by {renderer}")
    if setting.on_gpu and SOFTWARE.search(renderer) and not SOFTWARE.match(setting.implementation):
        raise Failure(f"it was drawn in software, by {renderer}")


def take_sample(workload: Workload, setting: Setting) -> Sample:
    try:
        sample = workload.run(setting)
    except (OSError, ImportError, ValueError, LookupError) as error:  # A program is missing, or its output is odd.
        raise Failure(f"{type(error).__name__}: {error}") from error
    if sample.renderer is not None:
        check_renderer(sample.renderer, setting)
    return sample


def measure(workload: Workload, settings: list[Setting], runs: int, pictures: Path | None = None) -> Measurement:
    """The reference for pixels is the vendor, or else the first that draws. Those that differ go to `pictures`."""
    result = Measurement()
    series: dict[str, list[Figures]] = defaultdict(list)
    references: dict[int, tuple[str, Picture]] = {}
    for setting in sorted(settings, key=lambda setting: setting.implementation != "vendor") * runs:
        name = setting.name
        if setting.implementation in workload.left_out or name in result.failures:
            continue
        try:
            sample = take_sample(workload, setting)
        except Failure as failure:
            result.failures[name] = str(failure)
            continue
        series[name].append(sample.figures)
        if sample.renderer is not None:
            result.renderers[name] = sample.renderer
        reference, expected = references.setdefault(setting.scale, (name, sample.picture))
        if fault := difference(sample.picture.pixels, expected.pixels, workload.tolerance(setting.on_gpu)):
            result.differences[name] = f"against {reference}, {fault}"
            if pictures:
                stem = f"{workload.name}.{name.replace(':', '-')}"
                sample.picture.save(pictures / f"{stem}.png")
                expected.save(pictures / f"{workload.name}.reference.png")
    for name in (setting.name for setting in settings):
        if (samples := series[name]) and name not in result.failures:
            keys = [key for key in samples[0] if all(key in figures for figures in samples)]
            result.figures[name] = {key: statistics.median(figures[key] for figures in samples) for key in keys}
    return result
