"""Packs the bundle and the kit, and runs them with no root where there is no libglvnd and no Vulkan loader.

Lavapipe stands in for the GPU, and llvmpipe for the vendor's GL. The argument is the build folder.
"""

import json
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from pathlib import Path

from bundle import conda, contents, kit, system
from clients.check import Outcome, expect_text, report
from kit.bare_root import NOBODY, BareRoot
from support import stacks
from support.absent import skip

DISCRETE = {"PANELESS_DEBUG": "discrete"}
LAVAPIPE = [Path(stacks.VULKAN_DRIVERS["lavapipe"]), system.LIBRARIES / "libvulkan_lvp.so"]
LLVMPIPE = [Path(stacks.MESA_VENDOR_FILE), system.LIBRARIES / "libEGL_mesa.so.0",
            system.LIBRARIES / "dri/swrast_dri.so"]
LOADERS = [system.LIBRARIES / name for name in sorted(contents.carried_libraries())]
CASES = {
    "header.py": "assert 'GL_TRIANGLES' in open('/usr/include/GL/gl.h').read()",
    "crash.py": "import os; os.abort()",
}
SHORT_RUN = "host tests cases clients workers bench --workers 3 --rounds 1 --hang 300 --driver lavapipe -o out".split()
SOME_OF_EACH = ["doctor", "paneless", "vendor", "validation layer", "vulkaninfo", "program-tests", "header", "crash",
                "gstreamer", "mujoco", "moderngl"]


def unpack(archive: Path, folder: Path) -> None:
    """Under another name than it has."""
    folder.mkdir()
    subprocess.run(["tar", "-xf", archive, "-C", folder, "--strip-components=1"], check=True)


def expect_run(name: str, run: subprocess.CompletedProcess[str], status: int, *parts: str) -> Outcome:
    if run.returncode != status:
        return Outcome(name, f"the status is {run.returncode}, not {status}:\n{run.stdout}")
    return expect_text(name, run.stdout, *parts)


def check_bundle(root: BareRoot, archive: Path) -> Iterator[Outcome]:
    unpack(archive, root.folder / "a bundle")
    paneless, fallbacks = "/a bundle/bin/paneless", f"/a bundle/{contents.FALLBACKS}"
    yield expect_run("no driver", root.run(paneless, "doctor"), 1, "ok    library", "FAIL  Vulkan drivers", "remedy")
    root.add(LAVAPIPE)
    carried = [f"{fallbacks}/glvnd/libEGL.so.1", f"{fallbacks}/vulkan/libvulkan.so.1"]
    yield expect_run("doctor", root.run(paneless, "doctor", **DISCRETE), 0, *carried, "renders, with")
    script = "import ctypes, os; ctypes.CDLL('libGL.so'); print('user', os.getuid())"
    yield expect_run("run", root.run(paneless, "run", "--device=0", sys.executable, "-c", script), 0, f"user {NOBODY}")


def check_kit(root: BareRoot, archive: Path) -> Iterator[Outcome]:
    root.add(LLVMPIPE)
    unpack(archive, root.folder / "kit")
    only = [f"--only={name}" for name in SOME_OF_EACH]
    bench = "--bench=-n 1 -t workloads --no-trim ping-pong"
    run = root.run(sys.executable, "/kit/check", *SHORT_RUN, *only, bench, **DISCRETE)
    yield expect_run("the one failure is the planted one", run, 1, "failed crash", " passed, 1 failed")
    results = [json.loads(line) for line in (root.folder / "tmp/out/results.jsonl").read_text().splitlines()]
    passed = "\n".join(f"{result['stage']}/{result['name']}" for result in results if result["status"] == "passed")
    yield expect_text("each stage", passed, "host/doctor", "host/validation layer", "tests/program-tests",
                      "cases/header", "clients/gstreamer", "clients/mujoco", "clients/moderngl", "workers/round 1",
                      "bench/")
    with tarfile.open(root.folder / "tmp/out/results.tar.xz") as kept:
        yield expect_text("the archive", "\n".join(kept.getnames()), "summary.txt", "VP_VULKANINFO", "figures-1.json")
    run = root.run(sys.executable, "/kit/check", "host", "--only=paneless", "--only=vendor", PANELESS_DEVICE="software")
    yield expect_run("software is no GPU", run, 1, "failed paneless: it was drawn in software", "failed vendor")


def check_own_libraries(root: BareRoot) -> Iterator[Outcome]:
    root.add(LOADERS)
    run = root.run("/a bundle/bin/paneless", "doctor")
    yield Outcome("the host's own libraries", run.stdout if run.returncode or contents.FALLBACKS in run.stdout else "")


def check(root: BareRoot, bundle: Path, kit: Path) -> Iterator[Outcome]:
    yield from check_bundle(root, bundle)
    yield from check_kit(root, kit)
    yield from check_own_libraries(root)


def main() -> int:
    build = Path(sys.argv[1])
    with tempfile.TemporaryDirectory(prefix="bare-") as scratch:
        root = BareRoot(Path(scratch, "root"))
        if (run := root.run(sys.executable, "-c", "")).returncode:
            return skip(f"this machine does not let us enter another root: {run.stdout}")
        try:
            bundle = contents.write(build, Path(scratch))
            packed = kit.write(build, [{f"added/cases/{name}": text for name, text in CASES.items()}], Path(scratch))
        except conda.Unavailable as cause:
            return skip(str(cause))
        return report("bare host", check(root, bundle, packed))


if __name__ == "__main__":
    sys.exit(main())
