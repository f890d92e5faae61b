"""Adds up the closing lines of the programs that `meson test` ran."""

import json
import re
import sys
from pathlib import Path

CLOSING_LINE = re.compile(r"^(\d+) passed, (\d+) failed, (\d+) skipped$", re.MULTILINE)


def count(result: str, output: str) -> tuple[int, int, int]:
    if result == "EXPECTEDFAIL":
        return 1, 0, 0
    if result == "SKIP":
        return 0, 0, 1
    lines = CLOSING_LINE.findall(output)
    passed, failed, skipped = map(int, lines[-1]) if lines else (int(result == "OK"), 0, 0)
    # A program can crash before its closing line, or after it.
    return passed, failed if result == "OK" else max(failed, 1), skipped


def main() -> int:
    log = Path(sys.argv[1])
    runs = [json.loads(line) for line in log.read_text().splitlines()] if log.exists() else []
    if not runs:
        sys.exit("no test was run")
    for run in runs:
        if run["result"] == "SKIP":
            print(f"{run['name']}: {run['stdout'].strip()}")
    passed, failed, skipped = map(sum, zip(*(count(run["result"], run["stdout"]) for run in runs)))
    print(f"{passed} passed, {failed} failed, {skipped} skipped")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
