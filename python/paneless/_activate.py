"""Makes Paneless the EGL vendor."""

from __future__ import annotations

import contextlib
import ctypes
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
from pathlib import Path

VENDORS = "__EGL_VENDOR_LIBRARY_FILENAMES"
PACKAGE = Path(__file__).resolve().parent
READ_AT_IMPORT = {"mujoco": "MUJOCO_GL", "OpenGL.platform": "PYOPENGL_PLATFORM"}
FALLBACKS = "/lib/paneless/fallback/"


def find_command() -> str:
    """That of the wheel, of the build folder that holds this package, or of an installation."""
    candidates = [PACKAGE / "driver/bin/paneless", PACKAGE.parents[1] / "paneless"]
    for path in candidates:
        if path.is_file():
            return str(path)
    if installed := shutil.which("paneless"):
        return installed
    raise RuntimeError(f"Paneless is not installed: it is not on PATH, nor at {' or '.join(map(str, candidates))}")


def wanted_environment() -> dict[str, str | None]:
    """What `paneless run` would give a program."""
    run = subprocess.run([find_command(), "env"], stdin=subprocess.DEVNULL, capture_output=True)
    complaints = os.fsdecode(run.stderr)
    if run.returncode or not run.stdout:
        raise RuntimeError(complaints.strip().replace("paneless: ", "", 1))
    sys.stderr.write(complaints)
    variables = (word.partition("=") for word in shlex.split(os.fsdecode(run.stdout))[1::2])
    return {name: value if is_set else None for name, is_set, value in variables}


def load_fallbacks(search_path: str) -> None:
    """The dynamic linker has read its path already, but takes a library that is loaded for any with its name."""
    folders = [Path(folder) for folder in search_path.split(":") if FALLBACKS in folder]
    libraries = [file for folder in folders for file in folder.glob("*.so.*")]
    # Each loads once those that it needs have.
    for _ in range(len(libraries)):
        for library in libraries:
            with contextlib.suppress(OSError):
                ctypes.CDLL(str(library))


def loaded_vendors() -> list[str]:
    return sorted(set(re.findall(r"/(libEGL_\w+)\.so", Path("/proc/self/maps").read_text(errors="replace"))))


def activate(device: int | str | None = None) -> None:
    """Selects Paneless for this process and its children. Call it before anything uses EGL.

    `device` is a value of PANELESS_DEVICE, such as an index, a UUID or "hardware".
    """
    wanted = wanted_environment()
    if device is not None:
        if not str(device).strip():
            raise ValueError("the device is empty")
        wanted["PANELESS_DEVICE"] = str(device)
    choices = (name for name in (VENDORS, "PANELESS_DEVICE") if name in wanted)
    if any(os.environ.get(name) != wanted[name] for name in choices) and (loaded := loaded_vendors()):
        raise RuntimeError(
            f"it is too late to choose, as EGL has loaded {', '.join(loaded)}: call paneless.activate() before "
            "importing anything that renders, or start Python with `paneless run`"
        )
    for module, name in READ_AT_IMPORT.items():
        if module in sys.modules and not os.environ.get(name) and wanted[name]:
            raise RuntimeError(
                f"it is too late to choose, as {module} has chosen without {name}: call paneless.activate() before "
                "importing it, or start Python with `paneless run`"
            )
    for name, value in wanted.items():
        if value is None:
            os.environ.pop(name, None)
        else:
            os.environ[name] = value
    load_fallbacks(wanted["LD_LIBRARY_PATH"] or "")


def run_command() -> None:
    """The `paneless` command of the wheel."""
    # Python ignores these, and programs would inherit that.
    for number in signal.SIGPIPE, signal.SIGXFSZ:
        signal.signal(number, signal.SIG_DFL)
    os.execv(PACKAGE / "driver/bin/paneless", ["paneless", *sys.argv[1:]])
