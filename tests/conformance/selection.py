"""Chooses cases from the must-pass lists, and deals them into batches."""

import argparse
import fnmatch
import re
import sys
from collections import defaultdict
from pathlib import Path

# Each suite's must-pass list, by the end of its path.
SUITES = {
    **{name: f"aosp_mustpass/main/{name}-main.txt" for name in ("egl", "gles2", "gles3", "gles31")},
    **{f"khr-{name}": f"khronos_mustpass/main/{name}-khr-main.txt" for name in ("gles2", "gles3", "gles31", "gles32")},
    **{f"khr-{name}": f"khronos_mustpass/main/{name}-main.txt" for name in ("gl33", "gl46", "gl42-compat")},
    "khr-single-gl46": "khronos_mustpass_single/main/gl46-khr-single.txt",
    **{f"gl45-{name}": f"aosp_mustpass/main/gl45-{name}-main.txt" for name in ("es3", "es31")},
}
# Shaders that a fuzzer made.
LEFT_OUT = "*.shaders.metamorphic.*"
LARGEST_BATCH = 1500
# Small, as a batch that is cut off has run only the groups that come first in dEQP's own order.
TIMED_BATCH = 150

Batch = tuple[str, list[str]]  # A suite, and some of its cases.


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be 1 or more")
    return int(text)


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


def batches_in_order(selection: dict[str, list[str]], jobs: int) -> list[Batch]:
    batches = []
    for suite, cases in selection.items():
        size = LARGEST_BATCH if jobs == 1 else min(LARGEST_BATCH, len(cases) // (4 * jobs) + 1)
        batches += [(suite, cases[i:i + size]) for i in range(0, len(cases), size)]
    return batches


def scattered(cases: list[str]) -> list[str]:
    """In the order of their indices' reversed bits, of which every beginning is spread over the whole."""
    return [cases[index] for index in sorted(range(len(cases)), key=lambda index: f"{index:032b}"[::-1])]


def batches_spread_evenly(selection: dict[str, list[str]]) -> list[Batch]:
    """One case of each group comes first. From there on, every group of every suite advances by equal shares."""
    batches = []
    for suite, cases in selection.items():
        groups = defaultdict(list)
        for case in cases:
            groups[tuple(case.split(".")[:-1][:3])].append(case)
        shares = {case: i / len(group) for group in groups.values() for i, case in enumerate(scattered(group))}
        ordered = sorted(scattered(cases), key=shares.__getitem__)
        for i in range(0, len(ordered), TIMED_BATCH):
            batches.append((shares[ordered[i]], i, suite, ordered[i:i + TIMED_BATCH]))
    return [(suite, cases) for _, _, suite, cases in sorted(batches)]
