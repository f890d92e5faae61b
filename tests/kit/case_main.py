"""Runs one case in the host's Python, and then says who drew it.

A case that reads its constants from Khronos's headers in /usr/include gets the kit's where the host has none.
"""

import builtins
import ctypes
import os
import runpy
import sys
from pathlib import Path
from typing import Any

DRAWN_BY = "#drawn by "
KIT = Path(__file__).resolve().parents[2]
GL_VENDOR, GL_RENDERER = 0x1F00, 0x1F01
system_open = builtins.open


def open_with_headers(file: Any, *arguments: Any, **options: Any) -> Any:
    if isinstance(file, str) and file.startswith("/usr/include/") and not os.path.exists(file):
        file = KIT / file.lstrip("/")
    return system_open(file, *arguments, **options)


def print_renderer() -> None:
    """Only a case that leaves a context current can be asked."""
    egl = ctypes.CDLL("libEGL.so.1")
    egl.eglGetProcAddress.restype = egl.eglGetCurrentContext.restype = ctypes.c_void_p
    if egl.eglGetCurrentContext():
        get_string = ctypes.CFUNCTYPE(ctypes.c_char_p, ctypes.c_uint)(egl.eglGetProcAddress(b"glGetString"))
        print(DRAWN_BY + ": ".join((get_string(name) or b"").decode() for name in (GL_VENDOR, GL_RENDERER)))


if __name__ == "__main__":
    del sys.argv[0]
    sys.path[0] = os.path.dirname(sys.argv[0])
    builtins.open = open_with_headers
    try:
        runpy.run_path(sys.argv[0], run_name="__main__")
    finally:
        print_renderer()
