"""Runs a command on conda-forge's lavapipe, which has all that compute draws need. Debian 12's has not."""

import argparse
import fcntl
import os
import shutil
import subprocess
import sys
from pathlib import Path

from support import absent

PACKAGES = ["mesa-lavapipe=26", "libvulkan-loader"]


def install(prefix: Path) -> str:
    """Returns what stands in the way, if anything."""
    done = prefix / "is-installed"
    with open(prefix.with_suffix(".lock"), "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if done.exists():
            return ""
        if not shutil.which("micromamba"):
            return "it needs micromamba on PATH, to fetch lavapipe 26 from conda-forge"
        shutil.rmtree(prefix, ignore_errors=True)
        command = ["micromamba", "create", "--yes", "--quiet", "--override-channels", "--channel=conda-forge"]
        if subprocess.run([*command, f"--prefix={prefix}", *PACKAGES]).returncode:
            return "micromamba could not fetch lavapipe 26"
        done.touch()
    return ""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--loader", action="store_true", help="also use conda-forge's Vulkan loader")
    parser.add_argument("prefix", type=Path, help="where it is installed at first need")
    parser.add_argument("command", nargs=argparse.REMAINDER, help="`{manifest}` stands for that of the driver")
    arguments = parser.parse_args()
    prefix = arguments.prefix.resolve()
    if obstacle := install(prefix):
        return absent.skip(obstacle)
    os.environ["VK_ICD_FILENAMES"] = manifest = str(next(prefix.glob("share/vulkan/icd.d/lvp_icd*.json")))
    if arguments.loader:
        os.environ["LD_PRELOAD"] = str(prefix / "lib/libvulkan.so.1")
    command = [word.replace("{manifest}", manifest) for word in arguments.command]
    os.execvp(command[0], command)


if __name__ == "__main__":
    sys.exit(main())
