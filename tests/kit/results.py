"""Keeps each result as it comes, and makes the summary and the archive."""

import io
import json
import tarfile
import threading
from collections import Counter
from dataclasses import asdict, dataclass
from pathlib import Path

PASSED, FAILED, SKIPPED = "passed", "failed", "skipped"
UNFINISHED = "unfinished"  # The stage's time ran out first.
NOTED = "noted"  # A fact about the host or the vendor's driver, which is no verdict on Paneless.
MOST_LISTED = 100
LARGEST_LOG = 1 << 20


@dataclass(frozen=True)
class Result:
    stage: str
    name: str
    status: str
    detail: str = ""  # Its first line goes into the summary.
    seconds: float = 0

    def line(self) -> str:
        headline = self.detail.strip().partition("\n")[0][:300]
        return f"  {self.status} {self.name}{': ' if headline else ''}{headline}"


def shortened(data: bytes, most: int) -> bytes:
    return data if len(data) <= most else data[:most // 2] + b"\n[...]\n" + data[-most // 2:]


class Results:
    """Writes results.jsonl, summary.txt and results.tar.xz into `folder`. The archive also takes all of `files`."""

    def __init__(self, folder: Path, files: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self._folder, self._files = folder, files
        self._journal = folder / "results.jsonl"
        self._journal.write_text("")
        self._lock = threading.Lock()
        self._results: list[Result] = []
        self._sections: list[str] = []

    def add(self, result: Result) -> None:
        entry = asdict(result) | {"detail": shortened(result.detail.encode(), 4000).decode(errors="replace")}
        with self._lock, self._journal.open("a") as journal:
            self._results.append(result)
            print(json.dumps(entry), file=journal)

    def close_stage(self, stage: str, seconds: float, text: str) -> str:
        """Returns the stage's part of the summary, which ends with `text`."""
        results = sorted((result for result in self._results if result.stage == stage), key=lambda each: each.name)
        counts = Counter(result.status for result in results)
        lines = [f"{stage}, {seconds:.0f} s: " + ", ".join(f"{count} {status}" for status, count in counts.items())]
        # Many tests skip what a device lacks. A skip matters where it is all that a stage did.
        listed = [FAILED, NOTED, UNFINISHED] + ([SKIPPED] if counts[SKIPPED] < 4 else [])
        for status in listed:
            most = 10 if status == UNFINISHED else MOST_LISTED
            lines += [result.line() for result in results if result.status == status][:most]
            if counts[status] > most:
                lines.append(f"  and {counts[status] - most} more {status}")
        lines += [f"  | {line}" for line in text.strip().splitlines()]
        self._sections.append("\n".join(lines))
        (self._folder / "summary.txt").write_text("\n\n".join([*self._sections, self.closing_line()]) + "\n")
        self._write_archive()
        return self._sections[-1]

    def count(self, *statuses: str) -> int:
        return sum(result.status in statuses for result in self._results)

    def closing_line(self) -> str:
        """What did not finish counts as failed: it may have hung."""
        return f"{self.count(PASSED)} passed, {self.count(FAILED, UNFINISHED)} failed, {self.count(SKIPPED)} skipped"

    def _write_archive(self) -> None:
        members = {name: self._folder / name for name in ("summary.txt", self._journal.name)}
        members |= {str(path.relative_to(self._files)): path for path in self._files.rglob("*") if path.is_file()}
        partial = self._folder / "results.partial"
        with tarfile.open(partial, "w:xz", preset=0) as archive:  # type: ignore[call-arg]
            for name, path in sorted(members.items()):
                data = shortened(path.read_bytes(), LARGEST_LOG) if path.suffix == ".log" else path.read_bytes()
                member = tarfile.TarInfo(f"results/{name}")
                member.size, member.mtime = len(data), int(path.stat().st_mtime)
                archive.addfile(member, io.BytesIO(data))
        partial.replace(self._folder / "results.tar.xz")
