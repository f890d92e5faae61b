"""What the benchmark times, and where."""

import os
import signal
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from bench.pictures import Picture, Tolerance

Figures = dict[str, float]


class Failure(Exception):
    """One run gave no figures. The others go on."""


def tail(errors: str) -> str:
    return f":\n{errors[-2000:].rstrip()}" if errors else ""


@dataclass(frozen=True)
class Sample:
    figures: Figures
    picture: Picture
    renderer: str | None = None  # As "vendor: renderer", if the program tells.


@dataclass(frozen=True)
class Setting:
    """Where one implementation runs."""

    name: str  # Of its column: the implementation, and perhaps a colon and what is special about it.
    environment: dict[str, str]
    build: Path
    scratch: Path
    time_limit: float  # For each process, in seconds.
    on_gpu: bool = False
    size: str = "cpu"  # What the work is sized for: that, or "gpu".
    scale: int = 1  # With another, it does other work, and so draws other pixels.

    @property
    def implementation(self) -> str:
        return self.name.partition(":")[0]

    def sized(self, on_cpu: int, on_gpu: int) -> int:
        return on_gpu if self.size == "gpu" else on_cpu

    def run(self, command: Sequence[str | Path], variables: dict[str, str] | None = None) -> str:
        """Returns the standard output."""
        program, pipe = Path(command[0]).name, subprocess.PIPE
        environment = self.environment | (variables or {})
        # In a group of its own, so that its workers can be ended with it.
        process = subprocess.Popen(
            command, env=environment, stdout=pipe, stderr=pipe, text=True, errors="replace", start_new_session=True
        )
        try:
            output, errors = process.communicate(timeout=self.time_limit)
        except subprocess.TimeoutExpired as expired:
            errors = (expired.stderr or b"").decode(errors="replace")
            raise Failure(f"{program} does not end within {self.time_limit:g} s{tail(errors)}") from None
        finally:
            if process.returncode is None:
                # One that is stuck in the kernel's GPU driver may never end.
                with suppress(ProcessLookupError, subprocess.TimeoutExpired):
                    os.killpg(process.pid, signal.SIGKILL)
                    process.wait(5)
        if process.returncode:
            raise Failure(f"{program} ends with status {process.returncode}{tail(errors)}")
        # Such as that a debug word is unknown, which leaves a column with the wrong name.
        for line in dict.fromkeys(errors.splitlines()):
            if line.lower().startswith("paneless"):
                print(line, file=sys.stderr)
        return output


@dataclass(frozen=True)
class Workload:
    name: str
    run: Callable[[Setting], Sample]
    # What cannot run it. Most programs find EGL through libglvnd, where ANGLE is no vendor.
    left_out: Sequence[str] = ("angle",)
    # The share of the bytes that may be off by more than 2. With none, all must be equal on a CPU device.
    inexact_share: float = 0
    # Its results are whole numbers, which no device may round.
    integral: bool = False

    def tolerance(self, on_gpu: bool) -> Tolerance:
        """A GPU's two drivers have different compilers, where the CPU's peers share most of theirs."""
        if self.inexact_share:
            return Tolerance(2, max(self.inexact_share, 0.02) if on_gpu else self.inexact_share)
        return Tolerance(1 if on_gpu and not self.integral else 0)
