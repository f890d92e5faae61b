"""Runs the tests and the examples on AMD's Vulkan driver, over a stand-in for the kernel that runs nothing.

No pixel is drawn. A run fails on a validation message, a crash, a failed Vulkan call, or misplaced memory.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from clients import gstreamer
from clients.check import ClientError, Outcome, Stack, expect_text, report
from guest import packages
from support import stacks
from support.absent import skip
from support.summary import CLOSING_LINE

DRIVER = f"/usr/share/vulkan/icd.d/radeon_icd.{os.uname().machine}.json"
# The stand-in gives no descriptor for memory.
FAILED_CALL = re.compile(
    r"^paneless: (?!.*cannot export memory).*\(VkResult -\d+\)$|^FAILED under Vulkan validation: .*", re.MULTILINE
)


def unpack_shim(folder: Path, scratch: Path) -> None:
    packages.unpack_backport("mesa-drm-shim", "libamdgpu_noop_drm_shim.so", folder, scratch)


def unpack_recent_driver(folder: Path, scratch: Path) -> None:
    packages.unpack_vulkan_driver("libvulkan_radeon.so", folder, scratch)


def recent_driver(build: Path) -> str:
    """From Debian's backports. Unlike the system's, it has pipeline libraries."""
    return str(packages.unpacked(build / "tests/hosts/packages", "radv", unpack_recent_driver) / "icd.json")


def shim(build: Path) -> Path:
    return next(packages.unpacked(build / "tests/hosts/packages", "shim", unpack_shim).rglob("*.so"))


def check(stack: Stack, gpu: str, library: Path, programs: list[Path]) -> Iterator[Outcome]:
    posed = {"LD_PRELOAD": str(library), "AMDGPU_GPU_ID": gpu, "PANELESS_LOG": "info"}

    def run(*command: str | Path, more: dict[str, str] | None = None) -> str:
        output = stack.run(command, variables=posed | (more or {}), check_status=False)
        if failure := FAILED_CALL.search(output):
            raise ClientError(f"{command[0]}: {failure[0]}")
        return output

    info = run(stack.build / "paneless", "info")
    yield expect_text("device", info, f"RADV {gpu.upper()}", "OpenGL ES 3.2", "4.6 (Core Profile)")
    for program in programs:
        closing = CLOSING_LINE.search(run(program, "--out", os.devnull))
        ran = closing and int(closing[1]) + int(closing[2])
        yield Outcome(program.name, "" if ran else "it did not run to its end")
    examples = stack.build / "examples"
    for command in [examples / "demo", stack.scratch / "demo.png"], [examples / "compute"], [examples / "readback"]:
        yield expect_text(command[0].name, run(*command), "RADV")
    for effect in gstreamer.EFFECTS:
        output = run(*gstreamer.command(effect, stack.scratch / "frames"), more=gstreamer.VARIABLES)
        yield expect_text(f"GStreamer's {effect}", output, "RADV", "Got EOS")
    server = stack.build / "tests/server"
    layer = {"VK_LAYER_PATH": str(server), "VK_INSTANCE_LAYERS": "VK_LAYER_PANELESS_faults", "NOTHING_IS_DRAWN": "1"}
    yield expect_text("placement", run(server / "server-tests", "[placement]", more=layer), " 0 failed, 0 skipped")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=stacks.PROJECT / "build")
    parser.add_argument("--recent", action="store_true", help="use the driver of Debian's backports")
    parser.add_argument("gpu", help="a value of AMDGPU_GPU_ID")
    parser.add_argument("programs", nargs="*", type=Path)
    arguments = parser.parse_args()
    build = arguments.build.resolve()
    try:
        library = shim(build)
        driver = recent_driver(build) if arguments.recent else DRIVER
    except (packages.Unavailable, subprocess.CalledProcessError) as cause:
        return skip(str(cause))
    with tempfile.TemporaryDirectory(prefix="radv-") as scratch:
        stack = Stack(build, driver, Path(scratch))
        return report(arguments.gpu, check(stack, arguments.gpu, library, arguments.programs))


if __name__ == "__main__":
    sys.exit(main())
