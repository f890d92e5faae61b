"""Runs a list of dEQP cases to its end, whatever crashes or hangs on the way."""

import math
import os
import re
import select
import signal
import subprocess
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from conformance import qpa
from support.stacks import VALIDATION_MESSAGE

PASSES = {"Pass", "QualityWarning", "CompatibilityWarning"}
UNSUPPORTED = "NotSupported"
NEVER_EXCUSED = {"Crash", "Validation"}
CASE_START = re.compile(r"Test case '(.+)'\.\.$")
CASE_END = re.compile(r"  (Pass|Fail|QualityWarning|CompatibilityWarning|NotSupported|\w+Error|Waiver) \((.*)")
FIXED_ARGUMENTS = [
    "--deqp-surface-type=pbuffer",
    "--deqp-surface-width=256",
    "--deqp-surface-height=256",
    "--deqp-gl-config-name=rgba8888d24s8ms0",
    "--deqp-log-flush=disable",
    "--deqp-shadercache=disable",
]


@dataclass
class Result:
    case: str
    status: str = ""  # dEQP's, or Crash, Timeout, Validation or Missing. Empty while the case runs.
    detail: str = ""
    output: list[str] = field(default_factory=list)

    @property
    def failed(self) -> bool:
        return self.status not in PASSES and self.status != UNSUPPORTED


@dataclass(frozen=True)
class Setup:
    environment: dict[str, str]
    logs: Path
    timeout: float
    full_logs: bool
    deadline: float = math.inf  # By time.monotonic(). The cases that have not ended by then get no result.


class StartError(Exception):
    """dEQP ended before its first case, so trying again would not help."""


def read_lines(descriptor: int, setup: Setup) -> Iterator[str]:
    """Raises TimeoutError after too long a silence, or at the deadline."""
    rest = b""
    while (left := setup.deadline - time.monotonic()) > 0:
        if not select.select([descriptor], [], [], min(left, setup.timeout))[0]:
            break
        block = os.read(descriptor, 1 << 16)
        if not block:
            return
        *lines, rest = (rest + block).split(b"\n")
        yield from (line.decode(errors="replace") for line in lines)
    raise TimeoutError


def judged(results: list[Result]) -> list[Result]:
    """Fails those that the validation layer spoke of."""
    for result in results:
        if not result.failed and (message := VALIDATION_MESSAGE.search("\n".join(result.output))):
            result.status, result.detail = "Validation", message[1]
    return results


def follow(process: subprocess.Popen[bytes], setup: Setup) -> list[Result]:
    """Reads the results of one dEQP process until it ends."""
    assert process.stdout
    current = Result("start-up")
    results = [current]
    try:
        for line in read_lines(process.stdout.fileno(), setup):
            if start := CASE_START.search(line):
                current = Result(start[1])
                results.append(current)
            elif not current.status and (end := CASE_END.match(line)):
                current.status, current.detail = end[1], end[2].removesuffix(")")
            elif line:
                current.output.append(line)
    except TimeoutError:
        process.kill()
        if time.monotonic() >= setup.deadline:
            return judged([result for result in results if result.status])
        current.status, current.detail = "Timeout", f"silent for {setup.timeout:g} s"
    code = process.wait()
    if current.status != "Timeout" and (code < 0 or not current.status):
        ending = signal.Signals(-code).name if code < 0 else f"exit status {code}"
        current.detail = f"{ending}, after the result {current.status}" if current.status else ending
        current.status = "Crash"

    start_up = results.pop(0)
    if results:
        results[0].output[:0] = start_up.output
    elif "DONE!" not in start_up.output:
        raise StartError("\n".join([f"dEQP did not start ({start_up.detail}):", *start_up.output]))
    return judged(results)


def run_process(binary: Path, cases: list[str], setup: Setup) -> list[Result]:
    with tempfile.TemporaryDirectory(prefix="deqp-") as folder:
        case_list, log = Path(folder, "cases.txt"), Path(folder, "log.qpa")
        case_list.write_text("\n".join(cases) + "\n")
        extras = "enable" if setup.full_logs else "disable"
        command = [
            str(binary),
            *FIXED_ARGUMENTS,
            f"--deqp-caselist-file={case_list}",
            f"--deqp-log-filename={log}",
            f"--deqp-log-images={extras}",
            f"--deqp-log-shader-sources={extras}",
        ]
        with subprocess.Popen(
            command,
            cwd=binary.parent,
            env=setup.environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        ) as process:
            results = follow(process, setup)
        failures = [result for result in results if result.failed]
        sections = qpa.read_sections(log, {result.case for result in failures}) if failures else {}
    for result in failures:
        text = qpa.to_text(sections.get(result.case, ""), image_prefix=setup.logs / result.case)
        report = [f"{result.status}: {result.detail}", *result.output, text]
        (setup.logs / f"{result.case}.txt").write_text("\n".join(report))
    return results


def run_batch(binary: Path, cases: list[str], setup: Setup) -> list[Result]:
    results: list[Result] = []
    while cases and time.monotonic() < setup.deadline:
        finished = run_process(binary, cases, setup)
        if not finished and time.monotonic() < setup.deadline:
            return results + [Result(case, "Missing", f"{binary.name} has no such case") for case in cases]
        results += finished
        done = {result.case for result in finished}
        cases = [case for case in cases if case not in done]
    return results
