"""Runs clang-tidy on several sources at a time, since most of its time goes to the headers that they share."""

import json
import os
import re
import shlex
import subprocess
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

MOST_SOURCES = 16
KEPT_FLAG = re.compile(r"-(I|D|isystem|std=|W(?!invalid-pch|error))")
PRIVATE_INCLUDE = re.compile(r"-I.*\.p$")
PRIVATE_CONSTANT = re.compile(r"^constexpr [^=]*?\b(k[A-Z]\w*)(?:\[\w*\])* =", re.MULTILINE)
COMPILE_ERROR = re.compile(r"^(\S+?):\d+:\d+: (?:fatal )?error:", re.MULTILINE)


@dataclass(frozen=True)
class Unit:
    sources: list[Path]
    flags: tuple[str, ...]


def plan_units(sources: list[Path], build: Path) -> list[Unit]:
    wanted = {source.resolve() for source in sources}
    by_flags: dict[tuple[str, ...], set[Path]] = defaultdict(set)
    for entry in json.loads((build / "compile_commands.json").read_text()):
        source = (build / entry["file"]).resolve()
        words = shlex.split(entry["command"])
        if source in wanted:
            wanted.remove(source)
            by_flags[tuple(w for w in words if KEPT_FLAG.match(w) and not PRIVATE_INCLUDE.match(w))].add(source)
    for source in sorted(wanted):
        print(f"{source} is not in this build, so clang-tidy skips it")
    units = []
    for flags, group in by_flags.items():
        ordered = sorted(group)
        units += [Unit(ordered[i:i + MOST_SOURCES], flags) for i in range(0, len(ordered), MOST_SOURCES)]
    return sorted(units, key=lambda unit: -len(unit.sources))


def inclusion(source: Path, number: int) -> str:
    """Includes the source with its constants renamed, as many files have a kEntryPoints of their own."""
    names = sorted(set(PRIVATE_CONSTANT.findall(source.read_text())))
    rename = "".join(f"#define {name} {name}{number}  // NOLINT\n" for name in names)
    return f'{rename}#include "{source}"\n' + "".join(f"#undef {name}\n" for name in names)


def check_unit(unit: Unit, build: Path) -> list[str]:
    """Returns clang-tidy's complaints."""
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as file:
        file.writelines(inclusion(source, number) for number, source in enumerate(unit.sources))
        file.flush()
        main = str(unit.sources[0]) if len(unit.sources) == 1 else file.name
        command = ["clang-tidy", "--quiet", f"--config-file={Path('.clang-tidy').resolve()}", main]
        run = subprocess.run([*command, "--", *unit.flags], cwd=build, capture_output=True, text=True)
    if run.returncode == 0:
        return []
    if len(unit.sources) == 1 or "[clang-diagnostic-error]" not in run.stdout:
        return [run.stdout or run.stderr]
    # Two sources use one private name. Those that did not compile go on apart from the rest.
    errors = "\n".join(line for line in run.stdout.splitlines() if "[clang-diagnostic-error]" in line)
    clashing = {Path(path) for path in COMPILE_ERROR.findall(errors)}
    apart = [source for source in unit.sources if source in clashing]
    if len(apart) in (0, len(unit.sources)):
        apart = unit.sources[::2]
    rest = [source for source in unit.sources if source not in apart]
    return check_unit(Unit(apart, unit.flags), build) + check_unit(Unit(rest, unit.flags), build)


def find_faults(sources: list[Path], build: Path) -> list[str]:
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        per_unit = pool.map(lambda unit: check_unit(unit, build), plan_units(sources, build))
        output = "".join(text for texts in per_unit for text in texts)
    # A fault in a header comes from every unit that includes it.
    return list(dict.fromkeys(filter(None, map(str.strip, re.split(r"(?m)^(?=\S+:\d+:\d+: error:)", output)))))
