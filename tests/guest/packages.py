"""Unpacks Debian packages, such as the guest's kernel, into a folder. The system's packages and sources stay."""

import fcntl
import json
import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

# Debian 12's own kernel, 6.1, has no /dev/udmabuf.
KERNEL = "linux-image-6.12-amd64"
MODULE_PATTERNS = ["drivers/gpu/drm/drm*", "drivers/gpu/drm/vgem/*", "drivers/gpu/drm/virtio/*", "*virtio*",
                   "fs/9p/*", "net/9p/*", "fs/netfs/*", "drivers/media/cec/core/*", "drivers/media/rc/rc-core*"]


class Unavailable(Exception):
    """The guest cannot be set up on this machine."""


def output_of(*command: str | Path, folder: Path | None = None) -> str:
    try:
        return subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout
    except FileNotFoundError:
        raise Unavailable(f"{command[0]} is not installed") from None
    except subprocess.CalledProcessError as error:
        raise Unavailable(f"{command[0]} failed: {error.stderr.strip()}") from None


def download(package: str, folder: Path, *apt_options: str) -> Path:
    output_of("apt-get", *apt_options, "download", package, folder=folder)
    return next(folder.glob(package.split("/")[0] + "_*.deb"))


def extract(deb: Path, folder: Path, patterns: list[str]) -> None:
    with subprocess.Popen(["dpkg-deb", "--fsys-tarfile", deb], stdout=subprocess.PIPE) as archive:
        subprocess.run(["tar", "-x", "-C", folder, "--wildcards", *patterns], stdin=archive.stdout, check=True)


def unpack_kernel(folder: Path, scratch: Path) -> None:
    image = re.search(r"Depends: (linux-image-\S+)", output_of("apt-cache", "depends", KERNEL))
    if not image:
        raise Unavailable(f"apt does not know {KERNEL}")
    extract(download(image[1], scratch), folder,
            ["./boot/vmlinuz-*", "*/modules.builtin*", "*/modules.order", *(f"*/kernel/{p}" for p in MODULE_PATTERNS)])
    output_of("depmod", "--basedir", folder, next((folder / "lib/modules").iterdir()).name)


def backports_options(scratch: Path) -> tuple[str, list[str]]:
    """The backports suite, and options that make apt see only it, on the mirror that the machine uses."""
    targets = output_of("apt-get", "indextargets", "--format", "$(REPO_URI) $(CODENAME)", "Label: Debian")
    mirrors = [line.split() for line in targets.splitlines() if re.fullmatch(r"\S+ [a-z]+", line)]
    if not mirrors:
        raise Unavailable("apt has no Debian mirror to take backports from")
    mirror, suite = mirrors[0][0], mirrors[0][1] + "-backports"
    (scratch / "lists/partial").mkdir(parents=True)
    (scratch / "sources.list").write_text(f"deb {mirror} {suite} main\n")
    settings = {"Etc::SourceList": scratch / "sources.list", "Etc::SourceParts": "-",
                "State::Lists": scratch / "lists", "Cache": scratch}
    return suite, [f"-oDir::{name}={value}" for name, value in settings.items()]


def unpack_backport(package: str, file: str, folder: Path, scratch: Path) -> Path:
    suite, options = backports_options(scratch)
    output_of("apt-get", *options, "update", "--error-on=any")
    extract(download(f"{package}/{suite}", scratch, *options), folder, [f"*/{file}"])
    return next(folder.rglob(file))


def unpack_vulkan_driver(name: str, folder: Path, scratch: Path) -> None:
    library = unpack_backport("mesa-vulkan-drivers", name, folder, scratch).relative_to(folder)
    manifest = {"file_format_version": "1.0.0", "ICD": {"library_path": f"./{library}", "api_version": "1.3.0"}}
    (folder / "icd.json").write_text(json.dumps(manifest))


def unpack_lavapipe(folder: Path, scratch: Path) -> None:
    unpack_vulkan_driver("libvulkan_lvp.so", folder, scratch)


def unpacked(cache: Path, name: str, unpack: Callable[[Path, Path], None]) -> Path:
    """The folder of that name, which `unpack` fills unless it is there already."""
    cache.mkdir(parents=True, exist_ok=True)
    with (cache / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)  # Several runs start together.
        if not (cache / name).exists():
            with tempfile.TemporaryDirectory(dir=cache) as scratch:
                folder = Path(scratch) / "unpacked"
                folder.mkdir()
                unpack(folder, Path(scratch))
                shutil.move(folder, cache / name)
    return cache / name


def prepare(cache: Path) -> tuple[Path, Path]:
    """Returns the kernel's folder and lavapipe's manifest."""
    return unpacked(cache, "kernel", unpack_kernel), unpacked(cache, "lavapipe", unpack_lavapipe) / "icd.json"
