"""Writes a wheel of the Python package, with the bundle and the `paneless` command in it."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from bundle import conda, contents
from support.stacks import PROJECT


def write(build: Path, folder: Path) -> Path:
    with tempfile.TemporaryDirectory() as scratch:
        bundle = contents.write(build, Path(scratch))
        # setuptools writes into the tree, so it gets a copy.
        source = Path(scratch, "source")
        shutil.copytree(PROJECT / "python", source / "python")
        for name in "README.md", "meson.build", "pyproject.toml", "setup.py":
            shutil.copy(PROJECT / name, source)
        command = [sys.executable, "-m", "pip", "wheel", "--quiet", "--no-index", "--no-build-isolation", str(source)]
        subprocess.run(command, cwd=scratch, env=os.environ | {"PANELESS_BUNDLE": str(bundle)}, check=True)
        wheel = next(Path(scratch).glob("*.whl"))
        return Path(shutil.move(wheel, folder / wheel.name))


if __name__ == "__main__":
    argparse.ArgumentParser(prog="./dev wheel", description=__doc__).parse_args()
    try:
        print(write(PROJECT / "build", PROJECT / "build"))
    except conda.Unavailable as cause:
        sys.exit(str(cause))
