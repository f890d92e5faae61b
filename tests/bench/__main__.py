"""Times Paneless and its peers in turn, and fails if their pixels differ."""

import argparse
import statistics
import sys
import tempfile
from dataclasses import dataclass, field, replace
from pathlib import Path

from bench import chromium, glmark2, gstreamer, moderngl_frames, mujoco, small
from bench.tables import Row, print_table, with_lead
from bench.workload import Figures, Setting, Workload, measure
from hosts import radv
from support import stacks

PROGRAMS = mujoco.WORKLOADS + moderngl_frames.WORKLOADS + chromium.WORKLOADS + gstreamer.WORKLOADS + glmark2.WORKLOADS
# glibc then keeps what is freed, as jemalloc and tcmalloc do.
NO_TRIMMING = {
    "MALLOC_TRIM_THRESHOLD_": "4000000000",
    "MALLOC_MMAP_THRESHOLD_": "1000000000",
    "MALLOC_TOP_PAD_": "67108864",
}
TABLES = ["programs", "workloads", "radv", "scaling"]
MORE_FIGURES = {"cpu_ms": "calling-thread CPU ms", "peak_mib": "peak resident MiB"}

Results = dict[str, dict[str, Figures]]  # By workload, then by implementation.


def column(results: Results, key: str) -> dict[str, Row]:
    return {name: with_lead({each: figures[key] for each, figures in row.items()}) for name, row in results.items()}


@dataclass
class Bench:
    arguments: argparse.Namespace
    scratch: Path
    faults: list[str] = field(default_factory=list)

    def setting(self, name: str, driver: str, variables: dict[str, str]) -> Setting:
        build = self.arguments.build.resolve()
        # ANGLE bypasses libglvnd, so of its environment only the Vulkan driver matters.
        environment = stacks.environment(name if name in stacks.IMPLEMENTATIONS else "llvmpipe", driver, build)
        if name == "angle":
            environment["BENCH_ANGLE"] = str(self.arguments.angle.resolve())
        folders = {"XDG_CACHE_HOME": str(self.scratch / name), "XDG_RUNTIME_DIR": str(self.scratch)}
        return Setting(name, environment | folders | variables, build, self.scratch)

    def settings(self, variables: dict[str, str]) -> list[Setting]:
        return [self.setting(name, self.arguments.driver, variables) for name in self.arguments.gl]

    def measure(self, workloads: list[Workload], settings: list[Setting], draws: bool = True) -> Results:
        results = {}
        for workload in workloads:
            if any(word in workload.name for word in self.arguments.workloads or [""]):
                results[workload.name], faults = measure(workload, settings, self.arguments.runs)
                self.faults += [f"{workload.name}, on {name}: {fault}" for name, fault in faults.items() if draws]
        return results

    def programs(self, _: list[Workload]) -> None:
        rows = column(self.measure(PROGRAMS, self.settings(NO_TRIMMING if self.arguments.no_trim else {})), "wall_ms")
        if scenes := [row["lead"] for name, row in rows.items() if name.startswith("glmark2") and "lead" in row]:
            rows["glmark2, geometric mean"] = {"lead": statistics.geometric_mean(scenes)}
        print_table("real programs, wall ms", rows)

    def workloads(self, own: list[Workload]) -> None:
        results = self.measure(own, self.settings(NO_TRIMMING))
        rows = column(results, "wall_ms")
        if not self.arguments.no_trim:
            for name, row in column(self.measure(own, self.settings({})), "wall_ms").items():
                rows[name] |= {f"{key}, default heap": row[key] for key in ("lead", "paneless") if key in row}
        print_table("trimming off, wall ms", rows)
        for key, title in MORE_FIGURES.items() if self.arguments.more else ():
            print_table(title, column(results, key))
        live = {name: row for name, row in results.items() if name.startswith("live-contexts")}
        print_table("MiB for each", column(live, "growth_mib"))

    def on_radv(self, driver: str) -> list[Setting]:
        posed = {"LD_PRELOAD": str(radv.shim(self.arguments.build.resolve())), "AMDGPU_GPU_ID": "navi21"}
        names = ["radeonsi" if name == "llvmpipe" else name for name in self.arguments.gl]
        settings = [self.setting(name, driver, posed) for name in names]
        for setting in settings:
            for variable in ("LIBGL_ALWAYS_SOFTWARE", "GALLIUM_DRIVER"):
                setting.environment.pop(variable, None)
        return settings

    def radv(self, own: list[Workload]) -> None:
        one_way = [workload for workload in own if workload.name in small.ONE_WAY]
        building = [workload for workload in own if workload.name in small.BUILDING]
        drivers = {"RADV": radv.DRIVER, "recent RADV": radv.recent_driver(self.arguments.build.resolve())}
        for title, driver in drivers.items():
            settings = self.on_radv(driver)
            print_table(f"{title}, process CPU ms", column(self.measure(one_way, settings, False), "process_ms"))
            print_table(f"{title}, wall ms", column(self.measure(building, settings, False), "wall_ms"))

    def scaling(self, own: list[Workload]) -> None:
        usual = self.setting("paneless", self.arguments.driver, {})
        larger = replace(usual, environment=usual.environment | {"BENCH_SCALE": "10"}, label="larger")
        scaled = [workload for workload in own if workload.name in small.SCALED]
        keys = {"wall_ms": "wall time", "process_ms": "CPU time", "peak_mib": "peak memory"}
        rows = {
            name: {title: row["larger"][key] / row["paneless"][key] for key, title in keys.items()}
            for name, row in self.measure(scaled, [usual, larger]).items()
        }
        print_table("ten times the work, as a ratio", rows)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("workloads", nargs="*", help="names, or parts of names (all)")
    parser.add_argument("-t", "--table", action="append", choices=TABLES, help="which to print (the first three)")
    parser.add_argument("-n", "--runs", type=int, default=5, help="processes for each median (5)")
    parser.add_argument("--gl", default="paneless,zink,llvmpipe", help="what to run (%(default)s)")
    parser.add_argument("--angle", type=Path, metavar="FOLDER", help="add ANGLE's libEGL.so and libGLESv2.so")
    parser.add_argument("--no-trim", action="store_true", help="run everything with heap trimming off, and only so")
    parser.add_argument("--more", action="store_true", help="also print the calling thread's CPU and the memory")
    stacks.add_arguments(parser)
    arguments = parser.parse_intermixed_args()
    if arguments.runs < 1:
        parser.error("--runs must be 1 or more")
    arguments.gl = arguments.gl.split(",")
    if not set(arguments.gl) <= set(stacks.IMPLEMENTATIONS):
        parser.error(f"--gl takes {', '.join(stacks.IMPLEMENTATIONS)}, separated by commas")
    if arguments.angle:
        arguments.gl.append("angle")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    own = small.workloads(arguments.build.resolve())
    known = [workload.name for workload in PROGRAMS + own]
    for word in arguments.workloads:
        if not any(word in name for name in known):
            sys.exit(f"no workload matches {word}; there are {', '.join(known)}")
    print(f"Medians of {arguments.runs} processes, on {arguments.driver}. A lead above 1 is in Paneless's favour.")
    with tempfile.TemporaryDirectory(prefix="bench-") as scratch:
        bench = Bench(arguments, Path(scratch))
        tables = dict(zip(TABLES, (bench.programs, bench.workloads, bench.radv, bench.scaling), strict=True))
        for table in arguments.table or TABLES[:3]:
            tables[table](own)
    print("", *bench.faults or ["The pixels of all runs agree."], sep="\n")
    return 1 if bench.faults else 0


if __name__ == "__main__":
    sys.exit(main())
