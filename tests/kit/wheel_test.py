"""The wheel, installed outside the checkout, gives NumPy a frame and has the command."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from bundle import conda, wheel
from clients.check import Outcome, expect_text, report
from support import stacks
from support.absent import skip

SCRIPT = """
import numpy, paneless
paneless.activate()
import moderngl
context = moderngl.create_context(standalone=True, backend="egl")
context.simple_framebuffer((3, 2)).use()
context.clear(1, 0.2, 0)
frame = numpy.from_dlpack(paneless.read_pixels(0, 0, 3, 2))
print(paneless.__file__, context.info["GL_VENDOR"], frame.shape, frame[1, 2].tolist())
"""


def check(file: Path, folder: Path) -> Iterator[Outcome]:
    site = folder / "site"
    environment = {"PATH": os.defpath, "PYTHONPATH": str(site), "PANELESS_CACHE": "off",
                   "VK_ICD_FILENAMES": stacks.VULKAN_DRIVERS["lavapipe"]}

    def run(*command: str | Path) -> str:
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        return done.stdout + done.stderr

    run(sys.executable, "-m", "pip", "install", "--no-index", "--target", site, file)
    yield expect_text("its tag", file.name, "py3-none-manylinux_2_28")
    yield expect_text("a frame", run(sys.executable, "-c", SCRIPT), str(site), "Paneless (2, 3, 3) [255, 51, 0]")
    yield expect_text("the command", run(site / "bin/paneless", "doctor"), f"{site}/paneless/driver", " renders, ")


def main() -> int:
    with tempfile.TemporaryDirectory(prefix="wheel-") as scratch:
        try:
            file = wheel.write(Path(sys.argv[1]), Path(scratch))
        except conda.Unavailable as cause:
            return skip(str(cause))
        return report("wheel", check(file, Path(scratch)))


if __name__ == "__main__":
    sys.exit(main())
