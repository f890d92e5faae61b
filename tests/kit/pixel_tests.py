"""The project's Catch2 programs, in shards, and the scenes that fork and exit."""

import re
from pathlib import Path

from kit.process import Ending
from kit.results import FAILED, PASSED, UNFINISHED
from kit.stage import Stage, status_of

# As tests/support/progress.h writes it.
PROGRESS = re.compile(r"^#(started|passed|failed|skipped) (.*)\n", re.MULTILINE)
# Each process pays for a start of Vulkan and of the layer.
SHARDS_PER_JOB = 3


def list_tests(stage: Stage, program: Path, environment: dict[str, str]) -> list[str]:
    # For Catch2 2, whose exit status is the number of tests, and then for Catch2 3.
    for arguments in ["--list-test-names-only"], ["--list-tests", "--verbosity", "quiet"]:
        ending = stage.run(f"{program.name}-list", [program, *arguments], environment)
        *lines, closing = ending.output.splitlines() or [""]
        if closing == "0 passed, 0 failed, 0 skipped" and "Unrecognised token" not in ending.output:
            return [line[1:-1] if line.startswith('"#') else line for line in lines if line]
    stage.add_ending(program.name, ending)
    return []


def selector(tests: list[str]) -> str:
    return ",".join(re.sub(r'([\\,\[\]"~*])', r"\\\1", test) for test in tests)


def outcomes(ending: Ending) -> dict[str, tuple[str, str]]:
    """The status and the output of each test that began."""
    found: dict[str, tuple[str, str]] = {}
    _, *parts = PROGRESS.split(ending.output)
    for event, test, output in zip(parts[::3], parts[1::3], parts[2::3]):
        if event == "started":
            found[test] = event, output
        elif test in found:
            found[test] = event, found[test][1]
    return found


def headline(output: str) -> str:
    """Catch2's first failure, or the layer's first message, on one line."""
    start = re.search(r"\S+: FAILED:|Validation (Error|Warning)|skipped: ", output)
    return " ".join(output[start.start() if start else 0:].split())[:300]


def run_shard(stage: Stage, program: Path, name: str, tests: list[str], environment: dict[str, str]) -> None:
    """Starts the program again, with the tests that are left, after a crash or a hang."""
    while tests:
        ending = stage.run(f"{name}-{len(tests)}", [program, selector(tests)], environment)
        found = {test: outcome for test, outcome in outcomes(ending).items() if test in tests}
        statuses = [status for status, _ in found.values()]
        for test, (status, output) in found.items():
            if status == "started":
                status = UNFINISHED if ending.cut_off else FAILED
                detail = f"{ending.fault or 'it ended the program'}\n{output}"
            else:
                detail = "" if status == PASSED else f"{headline(output)}\n{output}"
            stage.add(f"{program.name}: {test}", status, detail)
        tests = [test for test in tests if test not in found]
        if ending.cut_off or not found:
            for test in tests:
                stage.add(f"{program.name}: {test}", UNFINISHED if ending.cut_off else FAILED,
                          f"it did not begin: {ending.fault}\n{ending.output[-1000:]}")
            if tests:
                return
        is_explained = "started" in statuses or (FAILED in statuses and ending.fault == "exit status 1")
        if ending.fault and not is_explained and "fatal error condition" not in ending.output:
            stage.add(f"{name}, after its tests", status_of(ending), f"{ending.fault}\n{ending.output[-2000:]}")


def run(stage: Stage) -> None:
    environment = stage.environment(validate=True) | {"PANELESS_CACHE": "off", "PANELESS_TESTS_PROGRESS": "1"}
    programs = {
        program: [test for test in list_tests(stage, program, environment) if stage.wants(f"{program.name}: {test}")]
        for program in (stage.build / "tests" / name for name in stage.built("programs"))
    }
    size = sum(map(len, programs.values())) // (SHARDS_PER_JOB * stage.options.jobs) + 1
    shards = []
    for program, tests in programs.items():
        count = -(-len(tests) // size)
        shards += [(index, program, tests[index::count]) for index in range(count)]
    # The programs take turns, so that each has been tried if time runs out.
    stage.on_all_cores(lambda shard: run_shard(stage, shard[1], f"{shard[1].name}-{shard[0]}", shard[2], environment),
                       sorted(shards))


def run_scenes(stage: Stage) -> None:
    program, environment = stage.build / "tests/egl/lifetime-scenes", stage.environment() | {"PANELESS_CACHE": "off"}
    stage.on_all_cores(lambda scene: stage.add_ending(scene, stage.run(scene, [program, scene], environment)),
                       filter(stage.wants, stage.built("scenes")))
