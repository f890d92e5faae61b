"""Lists of cases that are expected to fail, each with its cause."""

import sys
import tomllib
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path


@dataclass(frozen=True)
class KnownFailure:
    cause: str
    cases: list[str]  # Names or globs.


class KnownFailures:
    """A TOML file of [[failure]] tables: `cause`, `cases`, and `drivers` if it does not hold on all."""

    def __init__(self, path: Path, driver: str) -> None:
        self._failures: list[KnownFailure] = []
        for entry in tomllib.loads(path.read_text()).get("failure", []):
            if not entry.get("cause", "").strip() or not entry.get("cases"):
                sys.exit(f"{path}: each failure needs a cause and cases, but one is {entry}")
            if driver in entry.get("drivers", [driver]):
                self._failures.append(KnownFailure(entry["cause"], entry["cases"]))

    def covers(self, case: str) -> bool:
        return any(fnmatchcase(case, pattern) for failure in self._failures for pattern in failure.cases)

    def names(self, case: str) -> bool:
        """Whether the case is listed in full. A glob may rightly take in cases that pass."""
        return any(case in failure.cases for failure in self._failures)
