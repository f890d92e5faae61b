"""Runs the tests that need a kernel with DRM in a QEMU guest, on the system's lavapipe and on a newer one."""

import argparse
import os
import shlex
import sys
from pathlib import Path

from guest import machine, packages
from support.stacks import SKIPPED


def main() -> int:
    parser = argparse.ArgumentParser(prog="guest", description=__doc__)
    parser.add_argument("--cache", type=Path, required=True, help="where the kernel and lavapipe are unpacked")
    parser.add_argument("--vendor-file", type=Path, required=True)
    parser.add_argument("--system-icd", type=Path, default=Path("/usr/share/vulkan/icd.d/lvp_icd.x86_64.json"))
    parser.add_argument("--lavapipe", choices=["system", "backports"], required=True)
    parser.add_argument("--seconds", type=int, default=900, help="how long the guest may run")
    parser.add_argument("commands", nargs="+", help="shell commands, with absolute paths; each must succeed")
    options = parser.parse_args()
    try:
        kernel, newer_icd = packages.prepare(options.cache.resolve())
        settings = {"__EGL_VENDOR_LIBRARY_FILENAMES": str(options.vendor_file.resolve()),
                    "VK_ICD_FILENAMES": str(options.system_icd), "PANELESS_DEVICE": "software",
                    "GBM_ALWAYS_SOFTWARE": "1"}
        if options.lavapipe == "backports":
            settings |= {"VK_ICD_FILENAMES": str(newer_icd), "EXPECT_NO_COPY": "1"}
        exports = [f"export {name}={shlex.quote(value)}" for name, value in settings.items()]
        return machine.run(kernel, "\n".join(["set -e", *exports, *options.commands]), options.seconds)
    except packages.Unavailable as cause:
        print(f"skipped: the guest cannot be set up: {cause}")
        return 1 if os.environ.get("CI") else SKIPPED


if __name__ == "__main__":
    sys.exit(main())
