"""Checks Paneless on this machine's GPU, beside the GPU vendor's own OpenGL."""

import argparse
import os
import signal
import sys
import tempfile
import time
import traceback
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from conformance.selection import positive
from kit import cases, host, pixel_tests, process, runners, workers
from kit.results import FAILED, PASSED, UNFINISHED, Results
from kit.stage import Stage
from support import stacks

ADDED = stacks.PROJECT / "added"


class Plan(NamedTuple):
    run: Callable[[Stage], None]
    seconds: int
    description: str


# The most important first. The last may hang the GPU, and so spoil any stage after it.
STAGES = {
    "host": Plan(host.run, 90, "doctor, info and vulkaninfo; Paneless and the vendor's GL each say who they are"),
    "tests": Plan(pixel_tests.run, 420, "the pixel tests, under the validation layer"),
    "cases": Plan(cases.run, 240, "the added scripts, on Paneless and on the vendor's GL"),
    "clients": Plan(runners.run_clients, 240, "MuJoCo, moderngl, GStreamer, pyrender and the examples"),
    "tensors": Plan(runners.run_tensors, 180, "frames into PyTorch, timed against the vendor's glReadPixels"),
    "workers": Plan(partial(workers.run, "paneless"), 420, "MuJoCo workers at once, beside PyTorch, many times over"),
    "fork": Plan(workers.run_forked, 150, "workers forked after the parent initialized a display"),
    "lifetime": Plan(pixel_tests.run_scenes, 240, "programs that fork, take signals, exit and unload"),
    "bench": Plan(runners.run_benchmark, 450, "the benchmark, against the vendor's GL"),
    "conformance": Plan(runners.run_conformance, 420, "an even sample of the added glcts, as large as time allows"),
    "vendor-workers": Plan(partial(workers.run, "vendor"), 120, "as workers, on the vendor's GL"),
}


def stage_and_seconds(word: str) -> tuple[str, int]:
    name, _, seconds = word.partition(":")
    if name not in STAGES:
        raise argparse.ArgumentTypeError(f"there is no stage {name}; there are {', '.join(STAGES)}")
    return name, positive(seconds) if seconds else STAGES[name].seconds


def absolute(path: str) -> Path:
    return Path(path).resolve()


def parse_arguments() -> argparse.Namespace:
    listing = "".join(f"\n  {name:15} {plan.seconds:4} s  {plan.description}" for name, plan in STAGES.items())
    epilog = f"Here --driver is gpu unless it is given.\n\nstages, and their limits:{listing}"
    parser = argparse.ArgumentParser(prog="check", description=__doc__, epilog=epilog,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("stages", nargs="*", type=stage_and_seconds, metavar="STAGE[:SECONDS]", help="in the order given (all)")
    add("-o", "--output", type=absolute, default="paneless-results", metavar="FOLDER", help="(%(default)s)")
    add("--seconds", type=positive, default=1 << 30, help="a limit for the whole run")
    add("--hang", type=positive, default=60, metavar="SECONDS", help="the silence that counts as a hang (60)")
    add("-j", "--jobs", type=positive, default=len(os.sched_getaffinity(0)), help="processes at a time (all cores)")
    add("--only", action="append", metavar="TEXT", help="the tests, cases, clients or scenes with this in their name")
    add("--no-validation", dest="validation", action="store_false", help="run the tests and cases without the layer")
    add("--workers", type=positive, default=32, metavar="N", help="workers at once (32)")
    add("--rounds", type=positive, default=20, metavar="N", help="times over, if the time allows (20)")
    add("--bench", action="append", metavar="'WORDS'", help="arguments for one run of the benchmark, as --bench='-n 1'")
    add("--conformance", default="", metavar="'WORDS'", help="more arguments for the dEQP runner")
    add("--cases", type=absolute, default=ADDED / "cases", metavar="FOLDER", help="in place of the added cases")
    add("--packages", type=absolute, default=ADDED / "packages", metavar="FOLDER", help="of Python, with pyrender")
    add("--deqp", type=absolute, default=ADDED / "deqp", metavar="FOLDER", help="in place of the added glcts")
    add("--lists", type=absolute, metavar="FOLDER", help="its must-pass lists, if they are not in that folder")
    add("--python", default=sys.executable, help="for the cases, pyrender and PyTorch (the one that started the kit)")
    stacks.add_arguments(parser)
    parser.set_defaults(driver=stacks.GPU)
    options = parser.parse_intermixed_args()
    options.build = options.build.resolve()
    if os.path.exists(options.driver):
        options.driver = os.path.abspath(options.driver)
    options.stages = dict(options.stages or map(stage_and_seconds, STAGES))
    return options


def main() -> int:
    options = parse_arguments()
    # What has been found is still written.
    for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
        signal.signal(number, lambda *_: process.interrupted.set())
    end = time.monotonic() + options.seconds
    with tempfile.TemporaryDirectory(prefix="kit-", ignore_cleanup_errors=True) as folder:
        files, scratch = Path(folder, "files"), Path(folder, "scratch")
        results = Results(options.output, files)
        for name, seconds in options.stages.items():
            start = time.monotonic()
            stage = Stage(name, options, results, files / name, scratch / name, min(end, start + seconds))
            for each in stage.files, stage.scratch:
                each.mkdir(parents=True)
            try:
                if stage.seconds_left:
                    STAGES[name].run(stage)
                else:
                    stage.add(name, UNFINISHED, "not started")
            except (Exception, SystemExit) as error:  # The other stages may still work.
                stage.add(name, FAILED, f"{error}\n{traceback.format_exc()}")
            print(results.close_stage(name, time.monotonic() - start, stage.text), end="\n\n", flush=True)
    print(f"The summary and the archive are in {options.output}", results.closing_line(), sep="\n")
    return 0 if results.count(PASSED) and not results.count(FAILED, UNFINISHED) else 1


if __name__ == "__main__":
    sys.exit(main())
