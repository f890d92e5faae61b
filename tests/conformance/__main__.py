"""Runs the must-pass cases of dEQP and of Khronos's own suites, and compares the results with the known failures."""

import argparse
import csv
import math
import os
import shutil
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from conformance.batch import NEVER_EXCUSED, PASSES, UNSUPPORTED, Result, Setup, StartError, run_batch
from conformance.selection import LARGEST_BATCH, SUITES, Batch, batches_in_order, batches_spread_evenly
from conformance.selection import find_file, positive, select_cases
from support import stacks
from support.known_failures import KnownFailures


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./dev conformance", description=__doc__)
    add = parser.add_argument
    add("what", nargs="*", help=f"suites ({', '.join(SUITES)}), globs for any part of a name, or @FILE of names")
    for option, variable, what in [("--deqp", "DEQP_DIR", "built glcts"), ("--lists", "DEQP_LISTS", "must-pass lists")]:
        default = os.environ.get(variable)
        add(option, type=Path, default=default, required=not default, help=f"folder of the {what} (${variable})")
    add("-x", "--exclude", action="append", default=[], metavar="GLOB", help="leave these cases out")
    add("-s", "--sample", type=positive, default=1, metavar="N", help="run one case in N")
    add("--offset", type=int, default=0, metavar="K", help="start the sample at its Kth case")
    add("--seconds", type=positive, help="stop after that long, having run an even sample of all groups")
    add("-j", "--jobs", type=positive, default=1, help="processes at a time")
    add("--gl", choices=stacks.IMPLEMENTATIONS, default="paneless", help="the implementation to test")
    stacks.add_arguments(parser)
    add("-v", "--validate", action="store_true", help="fail a case on a message from the validation layer")
    add("-f", "--full-logs", action="store_true", help="keep the images and shader sources of failures")
    add("--timeout", type=positive, default=120, metavar="SECONDS", help="the silence that counts as a hang")
    add("--show", type=int, default=40, metavar="N", help="print at most N failures")
    add("-o", "--output", type=Path, help="folder for the results (BUILD/conformance)")
    return parser.parse_intermixed_args()


def run_batches(batches: list[Batch], binaries: dict[str, Path], setup: Setup, jobs: int, table: Path) -> list[Result]:
    """Adds to the table as each batch ends."""
    results: list[Result] = []
    total = sum(len(cases) for _, cases in batches)
    pool = ThreadPoolExecutor(jobs)
    try:
        with table.open("w") as file:
            running = [pool.submit(run_batch, binaries[suite], cases, setup) for suite, cases in batches]
            for batch in as_completed(running):
                csv.writer(file, lineterminator="\n").writerows((r.case, r.status, r.detail) for r in batch.result())
                file.flush()
                results += batch.result()
                if total > LARGEST_BATCH and batch.result():
                    failures = sum(result.failed for result in results)
                    print(f"so far: {len(results)} of {total} run, {failures} fail", file=sys.stderr)
    finally:
        pool.shutdown(cancel_futures=True)
    return sorted(results, key=lambda result: result.case)


def summarize(suite: str, results: list[Result], selected: int) -> str:
    counts = Counter("Pass" if result.status in PASSES else result.status for result in results)
    parts = ", ".join(f"{count} {status}" for status, count in counts.most_common())
    return f"{suite}: {len(results)} of {selected} cases: {parts}"


def report(results: list[Result], known: KnownFailures, output: Path, most_shown: int) -> bool:
    """Returns whether every failure is a known one."""
    failures = [result for result in results if result.failed]
    new = [result for result in failures if result.status in NEVER_EXCUSED or not known.covers(result.case)]
    (output / "failures.txt").write_text("".join(f"{result.case}\n" for result in new))

    for result in new[:most_shown]:
        print(f"{result.case}: {result.status} ({result.detail[:160]})")
    if len(new) > most_shown:
        print("All new failures, by group:")
        for group, count in Counter(".".join(result.case.split(".")[:4]) for result in new).most_common(60):
            print(f"{count:7} {group}")
    passes = [result for result in results if result.status in PASSES]
    for result in passes:
        if known.names(result.case):
            print(f"{result.case} is a known failure, but passes")
    print(f"{len(failures) - len(new)} known failures, not counted below. Results and logs are in {output}")
    print(f"{len(passes)} passed, {len(new)} failed, {sum(r.status == UNSUPPORTED for r in results)} skipped")
    return not new


def main() -> int:
    arguments = parse_arguments()
    start = time.monotonic()
    known = KnownFailures(Path(__file__).with_name("known_failures.toml"), arguments.driver)
    selection = select_cases(arguments)
    if not selection:
        sys.exit("no must-pass case matches")
    environment = stacks.environment(arguments.gl, arguments.driver, arguments.build)
    if arguments.validate:
        environment |= stacks.validation_environment(arguments.build)
    output = (arguments.output or arguments.build / "conformance").resolve()
    deadline = start + (arguments.seconds or math.inf)
    setup = Setup(environment, output / "failure-logs", arguments.timeout, arguments.full_logs, deadline)
    shutil.rmtree(setup.logs, ignore_errors=True)
    setup.logs.mkdir(parents=True)

    # glcts holds every suite.
    binaries = {suite: find_file(arguments.deqp, f"deqp-{suite}", "glcts") for suite in selection}
    batches = batches_spread_evenly(selection) if arguments.seconds else batches_in_order(selection, arguments.jobs)
    results = run_batches(batches, binaries, setup, arguments.jobs, output / "results.csv")
    if not results:
        sys.exit("no case ended in time")
    for suite, cases in selection.items():
        chosen = set(cases)
        print(summarize(suite, [result for result in results if result.case in chosen], len(cases)))
    print(f"That took {time.monotonic() - start:.0f} s.")
    return 0 if report(results, known, output, arguments.show) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (StartError, OSError) as error:
        sys.exit(str(error))
