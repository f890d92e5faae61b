"""What the client tests share."""

import json
import re
import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from PIL import Image, ImageChops

from bench.measure import SOFTWARE
from clients import compute_share
from support import stacks

# The least share of values that may be beyond a tolerance on a GPU. There the reference has another compiler, and may
# break the ties at edges the other way, whereas llvmpipe shares both with lavapipe.
GPU_SHARE = 0.01


@dataclass(frozen=True)
class Outcome:
    name: str
    fault: str = ""  # Empty if it passed.
    skipped: bool = False
    note: str = ""  # What was measured.
    pictures: tuple[Image.Image, ...] = ()  # Ours and the reference, if they differ.


class ClientError(Exception):
    pass


def wrong_renderer(output: str, implementation: str, driver: str) -> str:
    """Why a program that prints GL_VENDOR and GL_RENDERER did not run where it should. Empty if it did."""
    if ("Paneless" in output) != (implementation == "paneless"):
        return f"it did not run on {implementation}"
    software = SOFTWARE.search(output) if driver == stacks.GPU else None
    return f"it was drawn in software, by {software[0]}" if software else ""


@dataclass(frozen=True)
class Stack:
    """Runs programs on Paneless, under the validation layer, or on a peer."""

    build: Path
    driver: str
    scratch: Path
    in_compute: bool = False  # Whether draw() uses compute draws, and demands that they serve.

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

    def draw(self, command: Sequence[str | Path], implementation: str, variables: dict[str, str] | None = None) -> str:
        """Runs a program that prints who draws for it, and checks that."""
        in_compute = self.in_compute and implementation == "paneless"
        output = self.run(command, implementation, (variables or {}) | (compute_share.VARIABLES if in_compute else {}))
        if in_compute and (fault := compute_share.shortfall(output)):
            raise ClientError(f"{' '.join(map(str, command))}: {fault}")
        if fault := wrong_renderer(output, implementation, self.driver):
            raise ClientError(f"{command[0]}: {fault}:\n{output}")
        return output

    def share(self, on_cpu: float = 0) -> float:
        """How much of a picture may differ from the vendor's."""
        return max(on_cpu, GPU_SHARE) if self.driver == stacks.GPU else on_cpu


def save(outcome: Outcome, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "outcomes.jsonl").open("a") as journal:
        print(json.dumps({key: value for key, value in vars(outcome).items() if key != "pictures"}), file=journal)
    for picture, who in zip(outcome.pictures, ("paneless", "reference")):
        picture.save(folder / (re.sub(r"\W+", "-", outcome.name) + f".{who}.png"))


def until_error(name: str, checks: Iterator[Outcome]) -> Iterator[Outcome]:
    try:
        yield from checks
    except (ClientError, OSError) as error:
        yield Outcome(name, str(error))


def report(name: str, checks: Iterator[Outcome], results: Path | None = None) -> int:
    """Runs the checks, and returns the exit status. Each outcome goes into the folder `results` as it comes."""
    outcomes = []
    for outcome in until_error(name, checks):
        outcomes.append(outcome)
        if results:
            save(outcome, results)
            print(f"{outcome.name}: {outcome.note or 'done'}", flush=True)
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
    if not total:
        return Outcome(name, note=f"all values are within {tolerance}")
    note = f"{total} of {sum(counts)} values are off by more than {tolerance}, up to {max(wrong)[0]}"
    return Outcome(name, note if total > share * sum(counts) else "", note=note, pictures=(found, expected))
