"""Makes Paneless the EGL vendor."""

from __future__ import annotations

import os
import re
import sys
from pathlib import Path

VENDORS = "__EGL_VENDOR_LIBRARY_FILENAMES"
VENDOR_FILE = "60_paneless.json"
SERVED_PLATFORMS = ("surfaceless", "device", "gbm", "drm")


def find_vendor_file() -> str:
    """That of `paneless run`, of the build folder that holds this package, or of an installation."""
    chosen = [Path(path) for path in os.environ.get(VENDORS, "").split(":") if Path(path).name == VENDOR_FILE]
    built = Path(__file__).resolve().parents[2] / "vnd" / VENDOR_FILE
    installed = [Path(root, "share/glvnd/egl_vendor.d", VENDOR_FILE) for root in (sys.prefix, "/usr/local", "/usr")]
    candidates = [*chosen, built, *installed]
    for path in candidates:
        if path.is_file():
            return os.path.abspath(path)
    raise RuntimeError(f"Paneless is not installed: there is none of {', '.join(map(str, candidates))}")


def loaded_vendors() -> list[str]:
    return sorted(set(re.findall(r"/(libEGL_\w+)\.so", Path("/proc/self/maps").read_text(errors="replace"))))


def activate(device: int | str | None = None) -> None:
    """Selects Paneless for this process and its children. Call it before anything uses EGL.

    `device` is a value of PANELESS_DEVICE, such as an index, a UUID or "hardware".
    """
    wanted = {VENDORS: find_vendor_file()}
    if device is not None:
        if not str(device).strip():
            raise ValueError("the device is empty")
        wanted["PANELESS_DEVICE"] = str(device)
    if any(os.environ.get(name) != value for name, value in wanted.items()) and (loaded := loaded_vendors()):
        raise RuntimeError(
            f"it is too late to choose, as EGL has loaded {', '.join(loaded)}: call paneless.activate() before "
            "importing anything that renders, or start Python with `paneless run`"
        )
    os.environ.update(wanted)
    if os.environ.get("EGL_PLATFORM") not in SERVED_PLATFORMS:
        os.environ.pop("EGL_PLATFORM", None)
