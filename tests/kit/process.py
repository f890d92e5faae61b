"""Runs a program to its end or to a time limit, and leaves none of its processes behind."""

import os
import signal
import subprocess
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]
# Once set, every deadline has passed.
interrupted = threading.Event()


def is_past(deadline: float) -> bool:
    return interrupted.is_set() or time.monotonic() >= deadline


@dataclass(frozen=True)
class Ending:
    output: str
    seconds: float
    fault: str = ""  # Empty if it ended with status 0.
    cut_off: bool = False  # By the deadline, which is no fault of the program's.


def describe(status: int) -> str:
    if status < 0:
        return f"killed by signal {-status} ({signal.strsignal(-status)})"
    return f"exit status {status}" if status else ""


def end_group(process: subprocess.Popen[bytes]) -> None:
    # One that is stuck in the kernel's GPU driver may never end, so neither wait is for ever.
    for number in signal.SIGTERM, signal.SIGKILL:
        with suppress(ProcessLookupError, subprocess.TimeoutExpired):
            os.killpg(process.pid, number)
            process.wait(2)


def run(command: Command, environment: dict[str, str], log: Path, deadline: float, silence: float) -> Ending:
    """It runs in the log's folder, and counts as hung once it has written nothing for `silence` seconds."""
    start = last_heard = time.monotonic()
    size, fault, cut_off = 0, "", False
    with log.open("wb") as file:
        try:
            process = subprocess.Popen(command, env=environment, cwd=log.parent, stdin=subprocess.DEVNULL,
                                       stdout=file, stderr=file, start_new_session=True)
        except OSError as error:
            return Ending("", 0, f"cannot start: {error}")
    while not fault:
        with suppress(subprocess.TimeoutExpired):
            fault = describe(process.wait(0.2))
            break
        if size != (size := log.stat().st_size):
            last_heard = time.monotonic()
        if time.monotonic() - last_heard > silence:
            fault = f"hung: silent for {silence:g} s"
        elif cut_off := is_past(deadline):
            fault = f"out of time after {time.monotonic() - start:.0f} s"
    seconds = time.monotonic() - start
    end_group(process)
    return Ending(log.read_text(errors="replace"), seconds, fault, cut_off)
