"""Fetches from conda-forge what Debian has only for its own glibc: a sysroot, and the libraries that are carried."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

GLIBC = "2.28"
# The groups of src/cli/fallbacks.cpp: each one's packages, and their libraries.
CARRIED = {
    "glvnd": {
        "libglvnd": ["libGLdispatch.so.0"],
        "libegl": ["libEGL.so.1"],
        "libgl": ["libGL.so.1"],
        "libgles": ["libGLESv1_CM.so.1", "libGLESv2.so.2"],
        "libglx": ["libGLX.so.0"],
        "libopengl": ["libOpenGL.so.0"],
    },
    "vulkan": {"libvulkan-loader": ["libvulkan.so.1"]},
    # libGL links to libX11, and NVIDIA's Vulkan driver also to libXext.
    "x11": {
        "xorg-libx11": ["libX11.so.6"],
        "libxcb": ["libxcb.so.1"],
        "xorg-libxau": ["libXau.so.6"],
        "xorg-libxdmcp": ["libXdmcp.so.6"],
    },
    "xext": {"xorg-libxext": ["libXext.so.6"]},
}


class Unavailable(Exception):
    """The packages cannot be fetched on this machine."""


def unpack(specifications: list[str], folder: Path, scratch: Path) -> None:
    if not shutil.which("micromamba"):
        raise Unavailable(f"the bundle needs micromamba on PATH, to fetch glibc {GLIBC} and libglvnd from conda-forge")
    prefix = scratch / "prefix"
    command = ["micromamba", "create", "--yes", "--quiet", "--no-deps", "--override-channels", "--channel=conda-forge"]
    if subprocess.run([*command, f"--prefix={prefix}", *specifications], stdout=sys.stderr).returncode:
        raise Unavailable("micromamba could not fetch the packages")
    folder.mkdir()
    next(prefix.glob("*/sysroot")).rename(folder / "sysroot")
    records = {record["name"]: record for record in (json.loads(path.read_text()) for path in prefix.glob("*/*.json"))}
    for group, packages in CARRIED.items():
        (folder / group).mkdir()
        for package, libraries in packages.items():
            # The installed copies have this machine's prefix written into their search paths.
            source = Path(records[package]["extracted_package_dir"])
            for library in libraries:
                shutil.copy(source / "lib" / library, folder / group)
            shutil.copytree(source / "info/licenses", folder / "notices" / f"{package}-{records[package]['version']}")


def fetch(folder: Path) -> None:
    """Leaves `sysroot`, `notices` and a folder for each group, unless they are there already."""
    sysroot = f"sysroot_linux-{'64' if os.uname().machine == 'x86_64' else os.uname().machine}={GLIBC}"
    specifications = [sysroot, *(package for packages in CARRIED.values() for package in packages)]
    stamp, wanted = folder / "fetched.json", json.dumps([sysroot, CARRIED])
    if stamp.exists() and stamp.read_text() == wanted:
        return
    shutil.rmtree(folder, ignore_errors=True)
    with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
        unpack(specifications, folder, Path(scratch))
    stamp.write_text(wanted)
