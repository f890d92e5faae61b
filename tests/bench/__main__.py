"""Times each workload on Paneless and its peers in turn, and fails if their pixels differ."""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from bench import gstreamer
from support import stacks

# What each implementation must call itself: Mesa falls back to llvmpipe in silence.
RENDERERS = {"paneless": "Paneless", "zink": "zink", "llvmpipe": ": llvmpipe", "angle": "ANGLE"}
VULKAN_PEERS = ["zink", "angle"]
# Here shading is rounded and edges cross pixel centres, so even the peers differ a little.
INEXACT = ["meshes", "gstreamer"]
# Those that BENCH_SCALE gives more draws, objects, contexts or lines.
SCALED = ["uniform-draws", "texture-draws", "meshes", "live-contexts", "compile-long"]
UNCACHED = ["new-shaders", "first-compile", "compile-corpus", "compile-long"]
NO_CACHES = {"MESA_SHADER_CACHE_DISABLE": "true", "PANELESS_CACHE": "off"}
TABLES = {"wall_ms": "wall ms", "cpu_ms": "calling-thread CPU ms", "peak_mib": "peak resident MiB"}

Figures = dict[str, float]


@dataclass(frozen=True)
class Bench:
    program: Path
    environments: dict[str, dict[str, str]]  # By implementation.
    scratch: Path

    def run_once(self, workload: str, implementation: str) -> tuple[Figures, bytes]:
        environment = self.environments[implementation] | {"XDG_CACHE_HOME": str(self.scratch / implementation)}
        if workload in UNCACHED:
            environment |= NO_CACHES
        if workload == "gstreamer":
            return gstreamer.run(environment, self.scratch)
        pixel_file = self.scratch / "pixels"
        run = subprocess.run([self.program, workload, pixel_file], env=environment, capture_output=True, text=True)
        if run.returncode:
            sys.exit(f"{workload} fails on {implementation} (status {run.returncode}):\n{run.stderr}")
        figures = json.loads(run.stdout.splitlines()[-1])
        if RENDERERS[implementation] not in (renderer := figures.pop("renderer")):
            sys.exit(f"asked for {implementation}, but got {renderer}")
        return figures, pixel_file.read_bytes()

    def measure(self, workload: str, runs: int) -> tuple[dict[str, Figures], list[str]]:
        """Returns the medians by implementation, and the differences in pixels."""
        samples: dict[str, list[Figures]] = defaultdict(list)
        first = next(iter(self.environments))
        expected = None
        faults = {}
        # Run 0 fills the disk caches, and is not counted.
        for run in range(runs + 1):
            for implementation in self.environments:
                if (workload, implementation) == ("gstreamer", "angle"):
                    continue  # GStreamer finds EGL through libglvnd.
                figures, pixels = self.run_once(workload, implementation)
                expected = expected or pixels
                if not any(pixels):
                    faults[implementation] = f"{workload}: {implementation} drew nothing"
                elif difference := compare(pixels, expected, exact=workload not in INEXACT):
                    faults[implementation] = f"{workload}: {implementation} differs from {first}: {difference}"
                if run:
                    samples[implementation].append(figures)
        medians = {
            implementation: {key: statistics.median(sample[key] for sample in series) for key in series[0]}
            for implementation, series in samples.items()
        }
        return medians, list(faults.values())


def compare(pixels: bytes, expected: bytes, exact: bool) -> str:
    """Describes the difference, if it is too large."""
    if pixels == expected:
        return ""
    tolerance, share = (0, 0) if exact else (2, 0.005)
    wrong = [abs(a - b) for a, b in zip(pixels, expected, strict=True) if abs(a - b) > tolerance]
    return f"{len(wrong)} of {len(pixels)} bytes, by up to {max(wrong)}" if len(wrong) > share * len(pixels) else ""


def print_table(title: str, rows: dict[str, dict[str, float]], digits: int = 1) -> None:
    """Prints Markdown. A ratio above 1 is in Paneless's favour, and the lead is the least of them."""
    names = list(dict.fromkeys(name for row in rows.values() for name in row))
    peers = [name for name in VULKAN_PEERS if name in names and "paneless" in names]
    lines = [[title, *names, *(f"{peer} / paneless" for peer in peers), *(["lead"] if peers else [])]]
    for workload, row in rows.items():
        ours = row.get("paneless", 0)
        known = {peer: row[peer] / ours for peer in peers if peer in row and ours > 0}
        ratios = [f"{known[peer]:.2f}" if peer in known else "-" for peer in peers]
        if peers:
            ratios.append(f"{min(known.values()):.2f}" if known else "-")
        lines.append([workload, *(f"{row[name]:.{digits}f}" if name in row else "-" for name in names), *ratios])
    widths = [max(map(len, column)) for column in zip(*lines)]
    lines.insert(1, ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])])
    print()
    for label, *cells in lines:
        print("|", " | ".join([label.ljust(widths[0]), *map(str.rjust, cells, widths[1:])]), "|")


def print_scaling(program: Path, environment: dict[str, str], scratch: Path, runs: int) -> None:
    rows = {}
    for workload in SCALED:
        small, large = (
            Bench(program, {"paneless": environment | {"BENCH_SCALE": scale}}, scratch).measure(workload, runs)[0]
            for scale in ("1", "10")
        )
        rows[workload] = {title: large["paneless"][key] / small["paneless"][key] for key, title in TABLES.items()}
    print_table("ten times the work, as a ratio", rows)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("workloads", nargs="*", help="names, or parts of names (all)")
    parser.add_argument("-n", "--runs", type=int, default=5, help="processes for each median (5)")
    parser.add_argument("--gl", default="paneless,zink,llvmpipe", help="what to run (%(default)s)")
    parser.add_argument("--angle", type=Path, metavar="FOLDER", help="add ANGLE's libEGL.so and libGLESv2.so")
    parser.add_argument("--scaling", action="store_true", help="compare ten times the work with the usual")
    stacks.add_arguments(parser)
    arguments = parser.parse_intermixed_args()
    if arguments.runs < 1:
        parser.error("--runs must be 1 or more")
    if not set(arguments.gl.split(",")) <= set(stacks.IMPLEMENTATIONS):
        parser.error(f"--gl takes {', '.join(stacks.IMPLEMENTATIONS)}, separated by commas")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    program = arguments.build.resolve() / "tests" / "bench" / "workload"
    known = subprocess.check_output([program], text=True).split() + ["gstreamer"]
    for word in arguments.workloads:
        if not any(word in name for name in known):
            sys.exit(f"no workload matches {word}; there are {', '.join(known)}")
    workloads = [name for name in known if any(word in name for word in arguments.workloads or [""])]
    environments = {
        name: stacks.environment(name, arguments.driver, arguments.build) for name in arguments.gl.split(",")
    }
    if arguments.angle:
        # ANGLE bypasses libglvnd, so of this only the Vulkan driver matters.
        environments["angle"] = next(iter(environments.values())) | {"BENCH_ANGLE": str(arguments.angle.resolve())}

    results = {}
    faults = []
    with tempfile.TemporaryDirectory(prefix="bench-") as scratch:
        for name in environments:
            Path(scratch, name).mkdir()
        if arguments.scaling:
            environment = stacks.environment("paneless", arguments.driver, arguments.build)
            print_scaling(program, environment, Path(scratch), arguments.runs)
            return 0
        for workload in workloads:
            print(f"{workload}...", file=sys.stderr)
            results[workload], differences = Bench(program, environments, Path(scratch)).measure(
                workload, arguments.runs
            )
            faults += differences

    print(f"Medians of {arguments.runs} processes, on {arguments.driver}.")
    for key, title in TABLES.items():
        table = {w: {name: row[key] for name, row in rows.items() if key in row} for w, rows in results.items()}
        print_table(title, table)
    if live := results.get("live-contexts"):
        print_table("MiB for each", {"live-contexts": {name: row["growth_mib"] for name, row in live.items()}}, 2)
    print("", *faults or ["The pixels of all runs agree."], sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
