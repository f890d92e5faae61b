"""The first stage: what the host is, and whether both Paneless and the vendor's GL draw on it."""

import glob
import os
import platform
import shutil
from dataclasses import replace

from clients.check import wrong_renderer
from kit.process import Command
from kit.results import NOTED, SKIPPED
from kit.stage import Stage
from support import stacks

FILES_OF_INTEREST = ["/dev/dri/*", "/dev/nvidia*", "/usr/local/nvidia/lib*/*"] + [
    f"{prefix}/{folder}/*" for prefix in stacks.VENDOR_FILE_PREFIXES for folder in ("vulkan/*", "glvnd/egl_vendor.d")
]


def describe_host() -> str:
    lines = [platform.platform(), f"{len(os.sched_getaffinity(0))} cores, user {os.getuid()}"]
    # Only these, as others may hold secrets.
    prefixes = ("PANELESS_", "VK_", "__EGL_", "LD_", "CUDA_VISIBLE_DEVICES", "NVIDIA_DRIVER_CAPABILITIES")
    lines += [f"{name}={value}" for name, value in sorted(os.environ.items()) if name.startswith(prefixes)]
    return "\n".join(lines + sorted(path for pattern in FILES_OF_INTEREST for path in glob.glob(pattern))) + "\n"


def plain_vulkan(stage: Stage, validate: bool = False) -> dict[str, str]:
    """NVIDIA's Vulkan driver needs its own EGL, and its manifest may lie beside that one's."""
    environment = stage.environment("vendor", validate)
    folders = [environment.get("XDG_DATA_DIRS"), *stacks.VENDOR_FILE_PREFIXES]
    return environment | {"XDG_DATA_DIRS": ":".join(filter(None, folders))}


def run(stage: Stage) -> None:
    (stage.files / "host.txt").write_text(describe_host())
    paneless, compute = stage.build / "paneless", stage.build / "examples/compute"
    checks: dict[str, tuple[Command, dict[str, str]]] = {
        "doctor": ([paneless, "doctor"], stage.environment()),
        "info": ([paneless, "info", "--json"], stage.environment() | {"PANELESS_LOG": "info"}),
        "paneless": ([compute], stage.environment()),
        "vendor": ([compute], stage.environment("vendor")),
        # The loader passes over a layer that it cannot load, and the tests would then prove less than they seem to.
        "validation layer": ([stage.build / "tests/support/validation-tests"], plain_vulkan(stage, validate=True)),
    }
    if not stage.options.validation:
        del checks["validation layer"]
    reports: dict[str, Command] = {
        "vulkaninfo": ["vulkaninfo", "--show-formats"],
        "vulkaninfo-json": ["vulkaninfo", "--json"],  # It writes a file of its own.
    }
    if shutil.which("nvidia-smi"):
        reports["nvidia-smi"] = ["nvidia-smi", "-q"]

    def check(name: str) -> None:
        ending = stage.run(name, *checks[name])
        if name in ("paneless", "vendor") and not ending.fault:
            ending = replace(ending, fault=wrong_renderer(ending.output, name, stage.options.driver))
            stage.text += ending.output.partition("\n")[0] + "\n"
        if name == "doctor":
            stage.text += ending.output
        stage.add_ending(name, ending)

    def report(name: str) -> None:
        ending = stage.run(name, reports[name], plain_vulkan(stage))
        if ending.fault:
            stage.add(name, SKIPPED if ending.cut_off else NOTED, f"{ending.fault}\n{ending.output}")

    stage.on_all_cores(lambda name: check(name) if name in checks else report(name),
                       filter(stage.wants, [*checks, *reports]))
