"""Runs a shell script in a QEMU guest that has DRM devices, and sees the host's files read-only."""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from guest.packages import Unavailable, output_of

MODULES = ["virtio_pci", "9pnet_virtio", "9p", "virtio_gpu", "vgem"]
STATUS_LINE = "guest status: "
COLOR = re.compile(r"\x1b\[[0-9;]*m")


def make_initramfs(kernel: Path, script: str, scratch: Path) -> Path:
    root = scratch / "root"
    (root / "modules").mkdir(parents=True)
    busybox = shutil.which("busybox")
    if not busybox:
        raise Unavailable("busybox-static is not installed")
    shutil.copy(busybox, root)
    shutil.copy(Path(__file__).with_name("init"), root)
    (root / "script").write_text(script)
    version = next((kernel / "lib/modules").iterdir()).name
    plan = output_of("modprobe", "--dirname", kernel, "--set-version", version, "--show-depends", "--all", *MODULES)
    in_order = dict.fromkeys(Path(line.split()[1]) for line in plan.splitlines() if line.startswith("insmod"))
    for number, module in enumerate(in_order):
        shutil.copy(module, root / "modules" / f"{number:02}-{module.name}")
    output_of("sh", "-c", "find . | busybox cpio -o -H newc >../initramfs", folder=root)
    return scratch / "initramfs"


def run(kernel: Path, script: str, seconds: int) -> int:
    """Passes the console on to standard output, and returns the script's status."""
    if not shutil.which("qemu-system-x86_64"):
        raise Unavailable("qemu-system-x86_64 is not installed")
    with tempfile.TemporaryDirectory() as scratch:
        command: list[str | Path] = [
            "timeout", "--foreground", str(seconds), "qemu-system-x86_64",
            "-accel", "tcg", "-cpu", "Nehalem", "-m", "1536",
            "-nodefaults", "-no-reboot", "-display", "none", "-serial", "stdio", "-device", "virtio-gpu-pci",
            "-virtfs", "local,path=/,mount_tag=host,security_model=none,readonly=on,multidevs=remap",
            "-kernel", next(kernel.glob("boot/vmlinuz-*")), "-initrd", make_initramfs(kernel, script, Path(scratch)),
            "-append", "console=ttyS0 quiet loglevel=1 panic=-1 mitigations=off cryptomgr.notests",
        ]
        status = None
        with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True,
                              errors="replace") as guest:
            for line in guest.stdout or []:
                if line.startswith(STATUS_LINE):
                    status = int(line.removeprefix(STATUS_LINE))
                else:
                    print(COLOR.sub("", line), end="", flush=True)
    if status is None:
        print(f"the guest stopped, or ran for {seconds} s, before its script ended", file=sys.stderr)
    return 1 if status is None else status
