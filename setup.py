"""Puts the driver into the Python package: the bundle that $PANELESS_BUNDLE names, or else a build for this machine."""

import os
import re
import shutil
import subprocess
import sysconfig
import tarfile
import tempfile
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py
from wheel.bdist_wheel import bdist_wheel

PROJECT = Path(__file__).resolve().parent
BUNDLE = os.environ.get("PANELESS_BUNDLE")
LIBRARY = "libEGL_paneless.so.0"


def unpack_bundle(archive: str, target: Path, scratch: Path) -> None:
    with tarfile.open(archive) as bundle:
        # A wheel has no links.
        bundle.extractall(scratch, [member for member in bundle if member.isfile()])
    shutil.move(next(scratch.iterdir()), target)


def compile_driver(target: Path, scratch: Path) -> None:
    options = ["--prefix=/", "--libdir=lib", "-Dtests=disabled", "-Dexamples=disabled"]
    subprocess.run(["meson", "setup", *options, scratch, PROJECT], check=True)
    subprocess.run(["meson", "install", "-C", scratch, "--destdir", target], check=True)
    (target / "lib/libEGL_paneless.so").unlink()
    vendor_file = (PROJECT / "vnd/vendor.json.in").read_text().replace("@LIBRARY@", f"../../../lib/{LIBRARY}")
    (target / "share/glvnd/egl_vendor.d/60_paneless.json").write_text(vendor_file)


class BuildWithDriver(build_py):  # type: ignore[misc]
    def run(self) -> None:
        super().run()
        target = Path(self.build_lib, "paneless/driver").resolve()
        shutil.rmtree(target, ignore_errors=True)
        with tempfile.TemporaryDirectory() as scratch:
            if BUNDLE:
                unpack_bundle(BUNDLE, target, Path(scratch))
            else:
                compile_driver(target, Path(scratch))


class NativeDistribution(Distribution):  # type: ignore[misc]
    def has_ext_modules(self) -> bool:
        return True


class WheelForAnyPython(bdist_wheel):  # type: ignore[misc]
    def get_tag(self) -> tuple[str, str, str]:
        platform = sysconfig.get_platform().replace("-", "_")
        return "py3", "none", platform.replace("linux", "manylinux_2_28") if BUNDLE else platform


setup(
    version=re.findall(r"version: '(.+)'", (PROJECT / "meson.build").read_text())[0],
    distclass=NativeDistribution,
    cmdclass={"build_py": BuildWithDriver, "bdist_wheel": WheelForAnyPython},
)
