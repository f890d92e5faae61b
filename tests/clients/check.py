"""What the client tests share."""

import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from PIL import Image, ImageChops

from support import stacks


@dataclass(frozen=True)
class Outcome:
    name: str
    fault: str = ""  # Empty if it passed.
    skipped: bool = False


class ClientError(Exception):
    pass


@dataclass(frozen=True)
class Stack:
    """Runs programs on Paneless, under the validation layer, or on a peer."""

    build: Path
    driver: str
    scratch: Path

    def environment(self, implementation: str = "paneless") -> dict[str, str]:
        return (
            stacks.environment(implementation, self.driver, self.build)
            | stacks.validation_environment(self.build)
            | {"XDG_CACHE_HOME": str(self.scratch), "XDG_RUNTIME_DIR": str(self.scratch)}
        )

    def run(
        self,
        command: Sequence[str | Path],
        implementation: str = "paneless",
        variables: dict[str, str] | None = None,
        check_status: bool = True,
    ) -> str:
        """Returns the output. Raises ClientError if the program fails or the validation layer speaks."""
        run = subprocess.run(
            command,
            env=self.environment(implementation) | (variables or {}),
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
        )
        if run.returncode < 0 or (check_status and run.returncode) or stacks.VALIDATION_MESSAGE.search(run.stdout):
            words = " ".join(map(str, command))
            raise ClientError(f"{words}, on {implementation}, ended with status {run.returncode}:\n{run.stdout}")
        return run.stdout


def report(name: str, checks: Iterator[Outcome]) -> int:
    """Runs the checks, and returns the exit status."""
    outcomes = []
    try:
        for outcome in checks:
            outcomes.append(outcome)
    except (ClientError, OSError) as error:
        outcomes.append(Outcome(name, str(error)))
    failures = [outcome for outcome in outcomes if outcome.fault]
    for outcome in failures:
        print(f"FAILED {outcome.name}: {outcome.fault}")
    skipped = sum(outcome.skipped for outcome in outcomes)
    passed = len(outcomes) - len(failures) - skipped
    print(f"{passed} passed, {len(failures)} failed, {skipped} skipped")
    return 0 if passed and not failures else 1


def expect_text(name: str, output: str, *parts: str) -> Outcome:
    missing = [part for part in parts if part not in output]
    return Outcome(name, f"{missing} is not in:\n{output}" if missing else "")


def compare_images(name: str, found: Image.Image, expected: Image.Image, tolerance: int, share: float = 0) -> Outcome:
    """At most `share` of the channel values may differ by more than `tolerance`."""
    if found.size != expected.size:
        return Outcome(name, f"the size is {found.size}, not {expected.size}")
    if expected.getcolors(1):
        return Outcome(name, "the reference is one flat colour")
    counts = ImageChops.difference(found, expected).histogram()
    wrong = [(index % 256, count) for index, count in enumerate(counts) if count and index % 256 > tolerance]
    total = sum(count for _, count in wrong)
    if total <= share * sum(counts):
        return Outcome(name)
    return Outcome(name, f"{total} of {sum(counts)} values are off by more than {tolerance}, up to {max(wrong)[0]}")
