"""Checks format, clang-tidy, Python, and the order of includes."""

import argparse
import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from lint import layers, tidy
from support.stacks import PROJECT


def list_files(paths: list[Path]) -> list[Path]:
    command = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", "--", *map(str, paths)]
    names = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.split("\0")
    return sorted({Path(name) for name in names if os.path.isfile(name)})


def run_tool(command: list[str], files: list[Path]) -> list[str]:
    if not files:
        return []
    run = subprocess.run([*command, *map(str, files)], capture_output=True, text=True)
    return [run.stdout + run.stderr] if run.returncode else []


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev lint", description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, help="files or folders (all)")
    parser.add_argument("--quick", action="store_true", help="leave out clang-tidy")
    arguments = parser.parse_args()
    paths = [path.resolve() for path in arguments.paths]
    os.chdir(PROJECT)
    files = list_files(paths)
    if not files:
        sys.exit("no file of the project matches")
    cpp = [file for file in files if file.suffix in (".cpp", ".h")]
    python = [file for file in files if file.suffix == ".py"]
    checks: dict[str, Callable[[], list[str]]] = {
        "clang-format": lambda: run_tool(["clang-format", "--dry-run", "--Werror"], cpp),
        "layers": lambda: [fault for file in cpp for fault in layers.find_faults(file)],
        "flake8": lambda: run_tool([sys.executable, "-m", "flake8"], python),
        "mypy": lambda: run_tool([sys.executable, "-m", "mypy"], python),
        "clang-tidy": lambda: tidy.find_faults([file for file in cpp if file.suffix == ".cpp"], PROJECT / "build"),
    }
    if arguments.quick:
        del checks["clang-tidy"]
    clean = True
    for name, check in checks.items():
        faults = check()
        print(*faults, f"{name}: {'FAILED' if faults else 'clean'}", sep="\n", flush=True)
        clean &= not faults
    return 0 if clean else 1


if __name__ == "__main__":
    sys.exit(main())
