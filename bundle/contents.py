"""What the bundle holds."""

import json
import os
import subprocess
import sys
from pathlib import Path

from bundle import archive, conda, elf
from bundle.archive import Link, Part, Stripped, file_of, tree
from support.stacks import PROJECT

LIBRARY = "libEGL_paneless.so.0"
FALLBACKS = "lib/paneless/fallback"
# For libstdc++, which is linked in.
GCC_NOTICE = Path("/usr/share/doc/libstdc++6/copyright")


def archive_name(build: Path, name: str) -> str:
    version = json.loads((build / "meson-info/intro-projectinfo.json").read_text())["version"]
    return f"{name}-{version}-linux-{os.uname().machine}.tar.xz"


def make(build: Path, *targets: str) -> None:
    """Builds the bundle's own files, and these targets."""
    ninja = ["ninja", "-C", str(build)]
    if subprocess.run([*ninja, "build.ninja"], stdout=subprocess.DEVNULL).returncode:
        sys.exit(f"{build} cannot be configured")
    conda.fetch(build / "bundle/conda")
    if subprocess.run([*ninja, f"bundle/{LIBRARY}", "bundle/paneless", *targets]).returncode:
        sys.exit("the build failed")


def vendor_file(library: str) -> str:
    return (PROJECT / "vnd/vendor.json.in").read_text().replace("@LIBRARY@", library)


def carried_libraries() -> set[str]:
    return {name for packages in conda.CARRIED.values() for names in packages.values() for name in names}


def parts(build: Path) -> list[Part]:
    """Our own files, and those that are carried. Exits if one of them needs too much of the host."""
    fetched = build / "bundle/conda"
    # The library keeps its symbols, for backtraces.
    own: Part = {"bin/paneless": Stripped(build / "bundle/paneless"), f"lib/{LIBRARY}": build / "bundle" / LIBRARY}
    own["share/glvnd/egl_vendor.d/60_paneless.json"] = vendor_file(f"../../../lib/{LIBRARY}")
    own |= tree("lib/paneless", build / "vnd/paneless", "*.json")
    own |= {"share/doc/paneless/README.md": PROJECT / "README.md"} | tree("share/doc/paneless/docs", PROJECT / "docs")
    own["share/man/man1/paneless.1"] = PROJECT / "src/cli/paneless.1"

    carried = tree("share/doc/paneless/notices", fetched / "notices")
    if GCC_NOTICE.exists():
        carried["share/doc/paneless/notices/libstdc++/copyright"] = GCC_NOTICE
    for group in conda.CARRIED:
        carried |= tree(f"{FALLBACKS}/{group}", fetched / group)
    # ctypes.util.find_library does not see into LD_LIBRARY_PATH, and glcontext then tries these names.
    carried |= {f"{FALLBACKS}/glvnd/{name}.so": Link(f"{name}.so.1") for name in ("libEGL", "libGL")}

    binaries = [file_of(source) for name, source in (own | carried).items() if ".so." in name or name == "bin/paneless"]
    if faults := [fault for file in binaries if file for fault in elf.portability_faults(file, carried_libraries())]:
        sys.exit("\n".join(["the bundle would not run on every host:", *faults]))
    return [own, carried]


def write(build: Path, folder: Path) -> Path:
    make(build)
    path = folder / archive_name(build, "paneless")
    archive.write(path, parts(build), 6, build / "bundle/parts")
    return path
