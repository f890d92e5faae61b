"""Runs the must-pass cases of dEQP and of Khronos's own suites, and compares the results with the known failures."""

import argparse
import csv
import fnmatch
import os
import re
import shutil
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from conformance.batch import PASSES, UNSUPPORTED, Result, Setup, StartError, run_batch
from support import stacks
from support.known_failures import KnownFailures

# Each suite's must-pass list, by the end of its path.
SUITES = {
    **{name: f"aosp_mustpass/main/{name}-main.txt" for name in ("egl", "gles2", "gles3", "gles31")},
    **{f"khr-{name}": f"khronos_mustpass/main/{name}-khr-main.txt" for name in ("gles2", "gles3", "gles31", "gles32")},
    **{f"khr-{name}": f"khronos_mustpass/main/{name}-main.txt" for name in ("gl33", "gl46")},
}
# Shaders that a fuzzer made.
LEFT_OUT = "*.shaders.metamorphic.*"
LARGEST_BATCH = 1500


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be 1 or more")
    return int(text)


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
    add("-j", "--jobs", type=positive, default=1, help="processes at a time")
    add("--gl", choices=stacks.IMPLEMENTATIONS, default="paneless", help="the implementation to test")
    stacks.add_arguments(parser)
    add("-v", "--validate", action="store_true", help="fail a case on a message from the validation layer")
    add("-f", "--full-logs", action="store_true", help="keep the images and shader sources of failures")
    add("--timeout", type=positive, default=120, metavar="SECONDS", help="the silence that counts as a hang")
    add("--show", type=int, default=40, metavar="N", help="print at most N failures")
    add("-o", "--output", type=Path, help="folder for the results (BUILD/conformance)")
    return parser.parse_intermixed_args()


def find_file(folder: Path, *names: str) -> Path:
    for name in names:
        for path in sorted(folder.rglob(name), key=lambda path: len(path.parts)):
            if path.is_file():
                return path.resolve()
    sys.exit(f"there is no {' or '.join(names)} under {folder}")


def any_of(globs: list[str]) -> re.Pattern[str]:
    """A glob may match any part of a name. A trailing $ ties it to the end."""
    ends = [glob[:-1] if glob.endswith("$") else glob + "*" for glob in globs]
    return re.compile("|".join(fnmatch.translate("*" + glob) for glob in ends))


def select_cases(arguments: argparse.Namespace) -> dict[str, list[str]]:
    words: list[str] = arguments.what
    files = [word for word in words if word.startswith("@")]
    named = {case for file in files for case in Path(file[1:]).read_text().split()}
    wanted = any_of([word for word in words if word not in [*SUITES, *files]])
    unwanted = any_of([LEFT_OUT, *arguments.exclude])
    selection = {}
    for suite in [suite for suite in SUITES if suite in words] or SUITES:
        listed = find_file(arguments.lists, SUITES[suite]).read_text().split()
        cases = [c for c in listed if (not files or c in named) and wanted.match(c) and not unwanted.match(c)]
        if sample := cases[arguments.offset % arguments.sample::arguments.sample]:
            selection[suite] = sample
    return selection


def run_suite(binary: Path, cases: list[str], setup: Setup, jobs: int) -> list[Result]:
    size = LARGEST_BATCH if jobs == 1 else min(LARGEST_BATCH, len(cases) // (4 * jobs) + 1)
    results: list[Result] = []
    pool = ThreadPoolExecutor(jobs)
    try:
        batches = [pool.submit(run_batch, binary, cases[i:i + size], setup) for i in range(0, len(cases), size)]
        for batch in as_completed(batches):
            results += batch.result()
            if len(cases) > LARGEST_BATCH:
                failures = sum(result.failed for result in results)
                print(f"{binary.name}: {len(results)} of {len(cases)} run, {failures} fail", file=sys.stderr)
    finally:
        pool.shutdown(cancel_futures=True)
    return sorted(results, key=lambda result: result.case)


def summarize(results: list[Result], seconds: float) -> str:
    counts = Counter("Pass" if result.status in PASSES else result.status for result in results)
    parts = ", ".join(f"{count} {status}" for status, count in counts.most_common())
    return f"{results[0].case.split('.')[0]}: {len(results)} cases in {seconds:.0f} s: {parts}"


def report(results: list[Result], known: KnownFailures, output: Path, most_shown: int) -> bool:
    """Returns whether every failure is a known one."""
    with (output / "results.csv").open("w") as table:
        csv.writer(table, lineterminator="\n").writerows((r.case, r.status, r.detail) for r in results)
    failures = [result for result in results if result.failed]
    new = [result for result in failures if not known.covers(result.case)]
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
    known = KnownFailures(Path(__file__).with_name("known_failures.toml"), arguments.driver)
    selection = select_cases(arguments)
    if not selection:
        sys.exit("no must-pass case matches")
    environment = stacks.environment(arguments.gl, arguments.driver, arguments.build)
    if arguments.validate:
        environment |= stacks.validation_environment(arguments.build)
    output = (arguments.output or arguments.build / "conformance").resolve()
    setup = Setup(environment, output / "failure-logs", arguments.timeout, arguments.full_logs)
    shutil.rmtree(setup.logs, ignore_errors=True)
    setup.logs.mkdir(parents=True)

    results: list[Result] = []
    for suite, cases in selection.items():
        start = time.monotonic()
        binary = find_file(arguments.deqp, f"deqp-{suite}", "glcts")  # The latter holds every suite.
        suite_results = run_suite(binary, cases, setup, arguments.jobs)
        print(summarize(suite_results, time.monotonic() - start), flush=True)
        results += suite_results
    return 0 if report(results, known, output, arguments.show) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (StartError, OSError) as error:
        sys.exit(str(error))
