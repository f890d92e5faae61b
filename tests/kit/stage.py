"""What each stage has to work with."""

import argparse
import json
import os
import re
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from kit import process
from kit.results import FAILED, PASSED, UNFINISHED, Result, Results
from support import stacks

Item = TypeVar("Item")
TESTS = stacks.PROJECT / "tests"
OWN_VARIABLES = {"PYTHONPATH": str(TESTS), "PYTHONUNBUFFERED": "1", "PANELESS_TESTS_FOLDER": str(TESTS)}


def status_of(ending: process.Ending) -> str:
    return UNFINISHED if ending.cut_off else FAILED if ending.fault else PASSED


@dataclass
class Stage:
    name: str
    options: argparse.Namespace
    results: Results
    files: Path  # What is put here goes into the archive.
    scratch: Path
    deadline: float
    text: str = ""  # For the summary.

    @property
    def build(self) -> Path:
        return Path(self.options.build)

    @property
    def stack_arguments(self) -> list[str]:
        return ["--build", str(self.build), "--driver", self.options.driver]

    @property
    def seconds_left(self) -> float:
        return 0 if process.is_past(self.deadline) else self.deadline - time.monotonic()

    def built(self, kind: str) -> list[str]:
        """A list that the build made: `programs` or `scenes`."""
        return str(json.loads((self.build / "tests/kit/contents.json").read_text())[kind]).split()

    def wants(self, name: str) -> bool:
        return not self.options.only or any(part in name for part in self.options.only)

    def host_environment(self) -> dict[str, str]:
        return os.environ | OWN_VARIABLES

    def environment(self, implementation: str = "paneless", validate: bool = False) -> dict[str, str]:
        result = stacks.environment(implementation, self.options.driver, self.build)
        result |= OWN_VARIABLES
        result |= {"XDG_CACHE_HOME": str(self.scratch), "XDG_RUNTIME_DIR": str(self.scratch)}
        if validate:
            result |= stacks.validation_environment(self.build)
        return result | ({} if self.options.validation else {"VK_INSTANCE_LAYERS": ""})

    def run(self, name: str, command: process.Command, environment: dict[str, str], patience: float = 1
            ) -> process.Ending:
        """`patience` multiplies the silence that counts as a hang."""
        if not self.seconds_left:
            return process.Ending("", 0, "not started", cut_off=True)
        log = self.files / (re.sub(r"[^\w.-]+", "-", name) + ".log")
        ending = process.run(command, environment, log, self.deadline, self.options.hang * patience)
        if not ending.output:
            log.unlink()
        return ending

    def add(self, name: str, status: str, detail: str = "", seconds: float = 0) -> None:
        self.results.add(Result(self.name, name, status, detail, round(seconds, 2)))

    def add_ending(self, name: str, ending: process.Ending) -> None:
        last_line = ending.output.strip().rpartition("\n")[2]
        detail = f"{ending.fault}; {last_line}\n{ending.output}" if last_line else ending.fault
        self.add(name, status_of(ending), detail if ending.fault else "", ending.seconds)

    def on_all_cores(self, work: Callable[[Item], None], items: Iterable[Item]) -> None:
        with ThreadPoolExecutor(self.options.jobs) as pool:
            list(pool.map(work, items))
