"""The parts of the kit that come from this machine's Debian packages."""

import re
import subprocess
import sys
import sysconfig
from collections.abc import Iterable
from pathlib import Path

from bundle import elf
from bundle.archive import Part, file_of, tree

LIBRARIES = Path("/usr/lib", sysconfig.get_config_var("MULTIARCH"))
GSTREAMER_PLUGINS = ["coreelements", "opengl", "rawparse", "videotestsrc"]
DIST_PACKAGES = "usr/lib/python3/dist-packages"
PYTHON_PACKAGES = ["PIL", "glcontext", "moderngl"]
# Large, or in need of large libraries.
UNUSED_PYTHON = re.compile(
    r"/(config-[^/]*|test|idlelib|tkinter|lib2to3|ensurepip|pydoc_data|distutils|asyncio|sqlite3|curses|dbm)/"
    r"|/(_ssl|_hashlib|_sqlite3|_curses\w*|_dbm|_gdbm|_tkinter|readline|nis|_crypt|_codecs_\w+|_\w*test\w*|_uuid"
    r"|_imaging\w+|_webp)\.cpython|/sitecustomize.py"
)


def used(part: Part) -> Part:
    return {name: source for name, source in part.items() if not UNUSED_PYTHON.search(name)}


def standard_library() -> Part:
    library = Path(sysconfig.get_path("stdlib"))
    return used(tree(f"usr/lib/{library.name}", library))


def python() -> Part:
    """This interpreter, which finds its library from where it lies."""
    part = standard_library() | {f"{DIST_PACKAGES}/_moderngl.py": Path("/", DIST_PACKAGES, "_moderngl.py")}
    for package in PYTHON_PACKAGES:
        part |= used(tree(f"{DIST_PACKAGES}/{package}", Path("/", DIST_PACKAGES, package)))
    # Under another name, as usr/bin comes first on the kit's PATH.
    return part | {"usr/bin/kit-python": Path(sys.executable).resolve()}


def tools() -> Part:
    part: Part = {f"usr/bin/{name}": Path("/usr/bin", name) for name in ("gst-launch-1.0", "vulkaninfo")}
    for name in (f"gstreamer-1.0/libgst{plugin}.so" for plugin in GSTREAMER_PLUGINS):
        part[f"usr/lib/{name}"] = LIBRARIES / name
    for folder in "EGL", "GL", "GLES", "GLES2", "GLES3":
        part |= tree(f"usr/include/{folder}", Path("/usr/include", folder), "*.h")
    return part


def files_in(parts: Iterable[Part]) -> list[Path]:
    return [file for part in parts for source in part.values() if (file := file_of(source))]


def binaries(files: list[Path]) -> list[Path]:
    """Those that may be programs or libraries."""
    return [file for file in files if not file.suffix or re.search(r"\.(so|\d+)$", file.name)]


def libraries(parts: list[Part], left_out: set[str]) -> Part:
    """What the programs and the modules of those parts load, but for glibc."""
    return {
        f"usr/lib/fallback/{name}": path
        for name, path in elf.dependencies(binaries(files_in(parts))).items()
        if name not in left_out and not elf.GLIBC_LIBRARY.fullmatch(name)
    }


def notices(parts: list[Part]) -> Part:
    """The copyright files of the packages that those parts come from."""
    wanted = {str(file.resolve()).removeprefix("/usr") for file in files_in(parts)}
    part = tree("notices/common-licenses", Path("/usr/share/common-licenses"))
    for line in subprocess.check_output(["dpkg-query", "--search", "*"], text=True).splitlines():
        owners, _, path = line.partition(": ")
        notice = Path("/usr/share/doc", owners.partition(":")[0], "copyright")
        if path.removeprefix("/usr") in wanted and notice.exists():
            part[f"notices/{notice.parent.name}"] = notice
    return part
