"""Writes the kit: the bundle, with the tests, clients and benchmark that check it on a GPU."""

import argparse
import json
import sys
from pathlib import Path

from bundle import archive, conda, contents, system
from bundle.archive import Link, Part, Stripped, tree, under
from conformance.selection import SUITES, find_file
from support.stacks import PROJECT

MOST_MIB = 40
# Five times as fast as xz's usual level, for a sixth more bytes.
LEVEL = 2
PROGRAMS = [
    *(f"examples/{name}" for name in ("compute", "demo", "readback")),
    "tests/bench/mujoco-frames",
    "tests/bench/workload",
    "tests/clients/mujoco-client",
    "tests/egl/lifetime-scenes",
    "tests/support/validation-tests",
]
LAYER_MANIFEST = "tests/support/recent-layer/validation_layer.json"
# The folders that glcts reads, beside itself.
DEQP_DATA = ["gles2", "gles3", "gles31", "gl_cts"]


def scripts(build: Path) -> Part:
    """With what makes the kit look like the project and its build folder."""
    part = {name: file for name, file in tree("tests", PROJECT / "tests").items() if not name.endswith((".cpp", ".h"))}
    part |= tree("build/python/paneless", PROJECT / "python/paneless", "*.py")
    part["check"] = PROJECT / "tests/kit/check.py"
    part["build/paneless"] = Link("../bundle/bin/paneless")
    part["build/vnd/60_paneless.json"] = contents.vendor_file(f"../../bundle/lib/{contents.LIBRARY}")
    part["build/tests/kit/contents.json"] = build / "tests/kit/contents.json"
    return part


def programs(build: Path) -> list[Part]:
    tests = json.loads((build / "tests/kit/contents.json").read_text())["programs"].split()
    return [{f"build/{name}": Stripped(build / name)} for name in PROGRAMS + [f"tests/{name}" for name in tests]]


def validation_layer(build: Path) -> Part:
    manifest = json.loads((build / LAYER_MANIFEST).read_text())
    library = Path(manifest["layer"]["library_path"])
    manifest["layer"]["library_path"] = f"./{library.name}"
    name = Path("build", LAYER_MANIFEST)
    return {str(name): json.dumps(manifest), str(name.with_name(library.name)): library}


def deqp(folder: Path, lists: Path) -> list[Part]:
    program = find_file(folder, "glcts")
    data: Part = {}
    for name in DEQP_DATA:
        data |= {path: file for path, file in tree(name, program.parent / name).items() if "/mustpass/" not in path}
    data |= {f"lists/{name}": find_file(lists, name) for name in SUITES.values()}
    return [{"added/deqp/glcts": Stripped(program)}, under("added/deqp", data)]


def write(build: Path, added: list[Part], folder: Path) -> Path:
    contents.make(build, "kit-programs")
    own = [scripts(build), *programs(build)]
    debian = [validation_layer(build), system.python(), system.tools()]
    # The packages of pyrender are for the host's Python, and are its business.
    with_programs = own + debian + [part for part in added if "added/deqp/glcts" in part]
    debian.append(system.libraries(with_programs, contents.carried_libraries()))
    parts = [under("bundle", part) for part in contents.parts(build)] + own + debian + [system.notices(debian)]
    path = folder / contents.archive_name(build, "paneless-kit")
    sizes = archive.write(path, parts + added, LEVEL, build / "bundle/kit-parts")
    own_mib, added_mib = sum(sizes[:len(parts)]) / 2**20, sum(sizes[len(parts):]) / 2**20
    print(f"The kit has {own_mib:.1f} MiB, and {added_mib:.1f} MiB were added.", file=sys.stderr)
    if own_mib > MOST_MIB:
        sys.exit(f"that is more than its limit of {MOST_MIB} MiB")
    return path


def existing_folder(text: str) -> Path:
    if not Path(text).is_dir():
        raise argparse.ArgumentTypeError(f"{text} is no folder")
    return Path(text).resolve()


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev kit", description=__doc__)
    for option, what in [
        ("--cases", "add Python scripts that exit with 0 when right"),
        ("--packages", "add pyrender and what it needs, for the host's Python"),
        ("--deqp", "add the glcts in this folder, and the data beside it"),
        ("--lists", "its must-pass lists, if they are not in that folder"),
    ]:
        parser.add_argument(option, type=existing_folder, metavar="FOLDER", help=what)
    arguments = parser.parse_args()
    added = [tree(f"added/{name}", folder) for name in ("cases", "packages") if (folder := getattr(arguments, name))]
    if arguments.deqp:
        added += deqp(arguments.deqp, arguments.lists or arguments.deqp)
    try:
        print(write(PROJECT / "build", added, PROJECT / "build"))
    except conda.Unavailable as cause:
        sys.exit(str(cause))


if __name__ == "__main__":
    main()
