"""What programs and libraries need in order to load."""

import re
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

from bundle.conda import GLIBC

GLIBC_LIBRARY = re.compile(r"ld-linux.*|lib(c|m|dl|pthread|rt|resolv|util|mvec)\.so\.\d")
# That of the GCC 8 which came with this glibc.
NEWEST_VERSIONS = {"GLIBC": GLIBC, "GCC": "7.0.0"}


def numbers(version: str) -> list[int]:
    return [int(number) for number in version.split(".")]


def portability_faults(file: Path, carried: set[str]) -> list[str]:
    """Why the file would not load on a host that has only an old glibc, with its libgcc_s, and what is `carried`."""
    headers = subprocess.check_output(["objdump", "--private-headers", file], text=True)
    faults = [
        f"{file} needs {library}"
        for library in re.findall(r"NEEDED +(\S+)", headers)
        if library not in carried | {"libgcc_s.so.1"} and not GLIBC_LIBRARY.fullmatch(library)
    ]
    for family, version in re.findall(r" ([A-Z]+)_(\w[\w.]*)$", headers.partition("Version References:")[2], re.M):
        newest = NEWEST_VERSIONS.get(family)
        if not newest or not version[0].isdigit() or numbers(version) > numbers(newest):
            faults.append(f"{file} needs {family}_{version}")
    return faults


def dependencies(files: Iterable[Path]) -> dict[str, Path]:
    """The libraries that this machine loads for them, by name."""
    listing = subprocess.run(["ldd", *files], capture_output=True, text=True).stdout
    if missing := re.search(r"\S+ => not found", listing):
        sys.exit(missing[0])
    return {name: Path(path) for name, path in re.findall(r"^\t([^/\s]+) => (/.*) \(0x", listing, re.MULTILINE)}
