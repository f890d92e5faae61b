"""The environment that puts a program on one GL implementation and one Vulkan driver."""

import argparse
import os
import re
import sys
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]
MESA_VENDOR_FILE = "/usr/share/glvnd/egl_vendor.d/50_mesa.json"
VULKAN_DRIVERS = {
    "lavapipe": f"/usr/share/vulkan/icd.d/lvp_icd.{os.uname().machine}.json",
    "swiftshader": "/usr/lib/chromium/vk_swiftshader_icd.json",
}
MESA_PEERS = {
    "zink": {"GALLIUM_DRIVER": "zink", "MESA_LOADER_DRIVER_OVERRIDE": "zink"},
    "llvmpipe": {"GALLIUM_DRIVER": "llvmpipe"},
    "softpipe": {"GALLIUM_DRIVER": "softpipe"},
}
IMPLEMENTATIONS = ["paneless", *MESA_PEERS]
SKIPPED = 77  # The exit status, as Meson has it.
VALIDATION_MESSAGE = re.compile(r"Validation (?:Error|Warning): \[ (\S+) \]")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--build", type=Path, default=PROJECT / "build", help="the build folder of Paneless")
    parser.add_argument(
        "--driver", default="lavapipe", help="lavapipe (the default), swiftshader, or a Vulkan driver's manifest"
    )


def environment(implementation: str, driver: str, build: Path) -> dict[str, str]:
    """This process's environment, with the choices made. Exits if one of them is not installed."""
    result = {name: value for name, value in os.environ.items() if name not in ("DISPLAY", "WAYLAND_DISPLAY")}
    vendor_file = str(build.resolve() / "vnd" / "60_paneless.json")
    if implementation in MESA_PEERS:
        vendor_file = MESA_VENDOR_FILE
        result |= MESA_PEERS[implementation] | {"LIBGL_ALWAYS_SOFTWARE": "1", "EGL_PLATFORM": "surfaceless"}
    manifest = os.path.abspath(VULKAN_DRIVERS.get(driver, driver))
    for path in (vendor_file, manifest):
        if not os.path.exists(path):
            sys.exit(f"{path} does not exist; ./dev test installs and builds what is needed")
    return result | {"__EGL_VENDOR_LIBRARY_FILENAMES": vendor_file, "VK_ICD_FILENAMES": manifest}


def validation_environment(build: Path) -> dict[str, str]:
    """What adds the validation layer, with synchronization checks. It then writes to standard output."""
    result = {
        "VK_INSTANCE_LAYERS": "VK_LAYER_KHRONOS_validation",
        "VK_LAYER_SETTINGS_PATH": str(Path(__file__).with_name("vk_layer_settings.txt")),
    }
    recent_layer = build.resolve() / "tests" / "support" / "recent-layer"
    if recent_layer.exists() and "VK_LAYER_PATH" not in os.environ:
        result["VK_LAYER_PATH"] = str(recent_layer)
    return result
