"""A root folder with only glibc, Python and the given drivers, and an unprivileged user in it."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

from bundle import elf, system

NOBODY = 65534
DEVICES = ["null", "urandom"]
# The mounts are the new namespace's own, and end with it.
MOUNT = f"""root=$1; shift
mount --rbind /proc "$root/proc" || exit
for name in {' '.join(DEVICES)}; do mount --bind /dev/$name "$root/dev/$name" || exit; done
exec "$@"
"""


class BareRoot:
    """The user can write only in /tmp."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        for name in "dev", "proc", "tmp", "usr/lib", "usr/lib64":
            (folder / name).mkdir(parents=True)
        for name in "lib", "lib64":
            (folder / name).symlink_to(f"usr/{name}")
        for name in DEVICES:
            (folder / "dev" / name).touch()
        folder.chmod(0o755)
        (folder / "tmp").chmod(0o1777)
        # Programs that were linked before glibc 2.34 ask for the parts that it has since taken in.
        glibc = [path for path in system.LIBRARIES.iterdir() if elf.GLIBC_LIBRARY.fullmatch(path.name)]
        glibc.append(system.LIBRARIES / "libgcc_s.so.1")  # glibc loads it too, and its package depends on it.
        loaders = [*Path("/lib").glob("ld-linux*"), *Path("/lib64").glob("ld-linux*")]
        self.add([Path(sys.executable), *glibc, *loaders, *system.files_in([system.standard_library()])])

    def add(self, files: Iterable[Path]) -> None:
        """Copies this machine's files to the same places, with the libraries that they load."""
        files = list(files)
        for file in [*files, *elf.dependencies(system.binaries(files)).values()]:
            if not (copy := self.folder / file.relative_to("/")).exists():
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(file, copy)

    def run(self, *command: str, **variables: str) -> subprocess.CompletedProcess[str]:
        if os.geteuid() == 0:
            outer, inner = [], [f"--setuid={NOBODY}", f"--setgid={NOBODY}"]
        else:
            outer, inner = ["--map-root-user"], [f"--map-user={NOBODY}"]
        enter = ["unshare", *inner, f"--root={self.folder}", "--wd=/tmp", *command]
        return subprocess.run(["unshare", "--mount", *outer, "sh", "-c", MOUNT, "sh", self.folder, *enter],
                              env={"PATH": os.defpath} | variables, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                              text=True, errors="replace")
