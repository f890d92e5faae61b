"""Times Paneless and its peers in turn, and fails if their pixels differ."""

import argparse
import signal
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

from bench import chromium, glmark2, gstreamer, moderngl_frames, mujoco, small
from bench.measure import measure
from bench.report import Report
from bench.tables import Row, leads, print_table
from bench.workload import Figures, Setting, Workload
from support import stacks

PROGRAMS = mujoco.WORKLOADS + moderngl_frames.WORKLOADS + chromium.WORKLOADS + gstreamer.WORKLOADS + glmark2.WORKLOADS
FOR_GPUS = [
    *map(small.workload, [*small.HEAVY, "first-pixel-core", "context-jobs", "live-contexts-core"]),
    *mujoco.GPU_WORKLOADS,
]
CEILINGS = [small.workload(name) for name in small.CEILINGS]
# glibc then keeps what is freed, as jemalloc and tcmalloc do.
NO_TRIMMING = {
    "MALLOC_TRIM_THRESHOLD_": "4000000000",
    "MALLOC_MMAP_THRESHOLD_": "1000000000",
    "MALLOC_TOP_PAD_": "67108864",
}
TABLES = ["programs", "workloads", "patterns", "radv", "scaling", "gpu", "ceilings"]
MORE_FIGURES = {"cpu_ms": "calling-thread CPU ms", "peak_mib": "peak resident MiB"}
MEMORY_FIGURES = {
    "growth_mib": "resident MiB for each context",
    "context_video_mib": "video MiB for each context",
    "process_video_mib": "video MiB for a process with one",
}

Results = dict[str, dict[str, Figures]]  # By workload, then by implementation.


def pick(row: dict[str, Figures], key: str) -> Row:
    return {name: figures[key] for name, figures in row.items() if key in figures}


def column(results: Results, key: str, cost: str = "") -> dict[str, Row]:
    """The leads are by the figure `cost`, where more of `key` is better."""
    return {name: leads(pick(row, cost or key)) | pick(row, key) for name, row in results.items()}


def with_mean(rows: dict[str, Row]) -> dict[str, Row]:
    found = [row["lead"] for row in rows.values() if "lead" in row]
    return rows | {"geometric mean": {"lead": statistics.geometric_mean(found)}} if len(found) > 1 else rows


def print_memory(results: Results) -> None:
    live = {name: row for name, row in results.items() if name.startswith("live-contexts")}
    for key, title in MEMORY_FIGURES.items():
        print_table(title, column(live, key))


@dataclass
class Bench:
    arguments: argparse.Namespace
    scratch: Path
    report: Report
    own: list[Workload]
    table: str = ""

    def setting(self, name: str, driver: str, variables: dict[str, str]) -> Setting:
        build = self.arguments.build.resolve()
        implementation, _, words = name.partition(":")
        # ANGLE bypasses libglvnd, so of its environment only the Vulkan driver matters.
        stack = implementation if implementation in stacks.IMPLEMENTATIONS else "llvmpipe"
        environment = stacks.environment(stack, driver, build)
        if words:
            inherited = environment.get("PANELESS_DEBUG")
            environment["PANELESS_DEBUG"] = ",".join(filter(None, [inherited, *words.split("+")]))
        if name == "angle":
            environment["BENCH_ANGLE"] = str(self.arguments.angle.resolve())
        cache = self.scratch / name.replace(":", "-")
        cache.mkdir(exist_ok=True)
        environment |= {"XDG_CACHE_HOME": str(cache), "XDG_RUNTIME_DIR": str(self.scratch)} | variables
        limit, size = self.arguments.time_limit, self.arguments.size
        return Setting(name, environment, build, self.scratch, limit, driver == stacks.GPU, size)

    def settings(self, variables: dict[str, str]) -> list[Setting]:
        return [self.setting(name, self.arguments.driver, variables) for name in self.arguments.gl]

    def measure(self, workloads: list[Workload], settings: list[Setting], draws: bool = True) -> Results:
        results = {}
        for workload in workloads:
            if any(word in workload.name for word in self.arguments.workloads or [""]):
                result = measure(workload, settings, self.arguments.runs, self.arguments.pictures if draws else None)
                self.report.add(self.table, workload.name, result if draws else replace(result, differences={}))
                results[workload.name] = result.figures
        return results

    def identify(self) -> None:
        """Shows who draws, for the programs that do not tell. It also brings the libraries into the page cache."""
        result = measure(small.workload("first-pixel-es"), self.settings({}), 1)
        self.report.add("renderers", "a first run", result)
        for name, renderer in result.renderers.items():
            print(f"{name} is {renderer}", flush=True)

    def chosen_heap(self) -> list[Setting]:
        return self.settings(NO_TRIMMING if self.arguments.no_trim else {})

    def gpu(self) -> None:
        results = self.measure(FOR_GPUS, self.chosen_heap())
        for row in results.values():
            for figures in row.values():
                figures["round_ms"] = figures["wall_ms"] / figures["rounds"]
        print_table("wall ms for each frame or context", column(results, "round_ms"))
        print_memory(results)

    def ceilings(self) -> None:
        rows = column(self.measure(CEILINGS, self.chosen_heap()), "ceiling", "wall_ms")
        print_table("ceilings", {small.CEILINGS[name]: row for name, row in rows.items()})

    def programs(self) -> None:
        print_table("real programs, wall ms", with_mean(column(self.measure(PROGRAMS, self.chosen_heap()), "wall_ms")))

    def own_patterns(self) -> list[Workload]:
        return [workload for workload in self.own if workload.name.startswith(small.PATTERN)]

    def patterns(self) -> None:
        results = self.measure(self.own_patterns(), self.settings(NO_TRIMMING))
        print_table("patterns, wall ms", with_mean(column(results, "wall_ms")))

    def workloads(self) -> None:
        own = [workload for workload in self.own if not workload.name.startswith(small.PATTERN)]
        results = self.measure(own, self.settings(NO_TRIMMING))
        rows = column(results, "wall_ms")
        if not self.arguments.no_trim:
            for name, row in column(self.measure(own, self.settings({})), "wall_ms").items():
                rows[name] |= {f"{key}, default heap": row[key] for key in ("lead", "paneless") if key in row}
        print_table("trimming off, wall ms", rows)
        for key, title in MORE_FIGURES.items() if self.arguments.more else ():
            print_table(title, column(results, key))
        print_memory(results)

    def on_radv(self, driver: str, shim: Path) -> list[Setting]:
        posed = {"LD_PRELOAD": str(shim), "AMDGPU_GPU_ID": "navi21"}
        names = ["radeonsi" if name in ("llvmpipe", "vendor") else name for name in self.arguments.gl]
        settings = [self.setting(name, driver, posed) for name in dict.fromkeys(names)]
        for setting in settings:
            for variable in ("LIBGL_ALWAYS_SOFTWARE", "GALLIUM_DRIVER"):
                setting.environment.pop(variable, None)
        return settings

    def radv(self) -> None:
        from hosts import radv  # It needs more than the standard library, which is all that a GPU's host may have.

        one_way = [workload for workload in self.own if workload.name in small.ONE_WAY] + self.own_patterns()
        building = [workload for workload in self.own if workload.name in small.BUILDING]
        drivers = {"RADV": radv.DRIVER, "recent RADV": radv.recent_driver(self.arguments.build.resolve())}
        for title, driver in drivers.items():
            settings = self.on_radv(driver, radv.shim(self.arguments.build.resolve()))
            rows = column(self.measure(one_way, settings, False), "process_ms")
            print_table(f"{title}, process CPU ms", with_mean(rows))
            print_table(f"{title}, wall ms", column(self.measure(building, settings, False), "wall_ms"))

    def scaling(self) -> None:
        usual = self.setting("paneless", self.arguments.driver, {})
        larger = replace(usual, name="paneless:larger", scale=10)
        scaled = [workload for workload in self.own if workload.name in small.SCALED]
        keys = {"wall_ms": "wall time", "process_ms": "CPU time", "peak_mib": "peak memory"}
        rows = {
            name: {title: row[larger.name][key] / row[usual.name][key] for key, title in keys.items()}
            for name, row in self.measure(scaled, [usual, larger]).items()
            if len(row) == 2
        }
        print_table("ten times the work, as a ratio", rows)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("workloads", nargs="*", help="names, or parts of names (all)")
    parser.add_argument(
        "-t", "--table", action="append", choices=TABLES, help="which to print (the first four; on a GPU the last two)"
    )
    parser.add_argument("-n", "--runs", type=int, default=5, help="processes for each median (5)")
    parser.add_argument(
        "--gl",
        help="what to run (paneless,zink,llvmpipe; on a GPU paneless,vendor); paneless:WORD+WORD has those debug words",
    )
    parser.add_argument("--size", choices=["cpu", "gpu"], help="the device that the work is sized for (the driver's)")
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help="for each process (600; on a GPU 30)")
    parser.add_argument("--json", type=Path, metavar="FILE", help="save all figures, after each workload")
    parser.add_argument("--pictures", type=Path, metavar="FOLDER", help="save the pictures that differ")
    parser.add_argument("--angle", type=Path, metavar="FOLDER", help="add ANGLE's libEGL.so and libGLESv2.so")
    parser.add_argument("--no-trim", action="store_true", help="run everything with heap trimming off, and only so")
    parser.add_argument("--more", action="store_true", help="also print the calling thread's CPU and the memory")
    stacks.add_arguments(parser)
    arguments = parser.parse_intermixed_args()
    on_gpu = arguments.driver == stacks.GPU
    arguments.table = arguments.table or (TABLES[-2:] if on_gpu else TABLES[:4])
    arguments.gl = arguments.gl or ("paneless,vendor" if on_gpu else "paneless,zink,llvmpipe")
    arguments.size = arguments.size or ("gpu" if on_gpu else "cpu")
    arguments.time_limit = arguments.time_limit or (30 if on_gpu else 600)
    if arguments.runs < 1:
        parser.error("--runs must be 1 or more")
    arguments.gl = list(dict.fromkeys(arguments.gl.split(",")))
    if not all(name in stacks.IMPLEMENTATIONS or name.startswith("paneless:") for name in arguments.gl):
        parser.error(f"--gl takes {', '.join(stacks.IMPLEMENTATIONS)} and paneless:WORD, separated by commas")
    if arguments.angle:
        arguments.gl.append("angle")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    # So that the running workload, in its own process group, is ended too.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("terminated"))
    report = Report(arguments.json, {name: getattr(arguments, name) for name in ("driver", "size", "runs")})
    try:
        own = small.workloads(arguments.build.resolve())
    except (OSError, subprocess.CalledProcessError) as error:
        own = []
        report.faults.append(f"our own workloads cannot be listed: {error}")
    known = list(dict.fromkeys(workload.name for workload in PROGRAMS + own + FOR_GPUS + CEILINGS))
    for word in arguments.workloads:
        if not any(word in name for name in known):
            sys.exit(f"no workload matches {word}; there are {', '.join(known)}")
    print(f"Medians of {arguments.runs} processes, on {arguments.driver}. A lead above 1 is in Paneless's favour.")
    with tempfile.TemporaryDirectory(prefix="bench-") as scratch:
        bench = Bench(arguments, Path(scratch), report, own)
        bench.identify()
        for bench.table in arguments.table:
            getattr(bench, bench.table)()
    if len(report.rows) == 1:
        report.faults.append("these tables have no such workload; -t chooses others")
    print("", *report.faults or ["The pixels of all runs agree."], sep="\n")
    return 1 if report.faults else 0


if __name__ == "__main__":
    sys.exit(main())
