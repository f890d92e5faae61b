#!/usr/bin/env python3
"""Starts the kit from the host's Python. It is packed as `check`, at the top of the kit.

The kit runs in a Python of its own, since the modules of moderngl and Pillow that it carries fit only that one.
"""

import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

KIT = Path(__file__).resolve().parent
# In a process of its own, so that this one loads none of them.
LIST_MISSING = """
import ctypes, sys
for name in sys.argv[1:]:
    try:
        ctypes.CDLL(name)
    except OSError:
        print(name)
"""


def main() -> int:
    paneless = [str(KIT / "bundle/bin/paneless"), "run", "--"]
    carried = KIT / "usr/lib/fallback"
    listing = [sys.executable, "-I", "-c", LIST_MISSING, *os.listdir(carried)]
    quiet = dict(os.environ, PANELESS_LOG="off")
    missing = subprocess.check_output(paneless + listing, env=quiet, universal_newlines=True).split()
    # The host's own libraries come first: its GPU driver and PyTorch may need newer ones than the kit's.
    with tempfile.TemporaryDirectory(prefix="kit-libraries-") as libraries:
        for name in missing:
            os.symlink(carried / name, Path(libraries, name))
        environment = {name: value for name, value in os.environ.items() if name != "PYTHONHOME"}
        environment.update(
            LD_LIBRARY_PATH=":".join(filter(None, [os.environ.get("LD_LIBRARY_PATH"), libraries])),
            PATH=":".join([str(KIT / "usr/bin"), os.environ.get("PATH", os.defpath)]),
            PYTHONPATH=str(KIT / "tests"),
            GST_PLUGIN_SYSTEM_PATH_1_0=str(KIT / "usr/lib/gstreamer-1.0"),
            GST_REGISTRY_FORK="no",
        )
        command = [str(KIT / "usr/bin/kit-python"), "-m", "kit", "--python", sys.executable, *sys.argv[1:]]
        kit = subprocess.Popen(paneless + command, env=environment)
        for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
            signal.signal(number, lambda received, _: kit.send_signal(received))
        return kit.wait()


if __name__ == "__main__":
    sys.exit(main())
