"""The environment that puts a program on one GL implementation and one Vulkan driver."""

import argparse
import atexit
import functools
import json
import os
import re
import sys
import tempfile
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]
MESA_VENDOR_FILE = "/usr/share/glvnd/egl_vendor.d/50_mesa.json"
# Containers mount NVIDIA's files in the last two, where libglvnd does not look.
VENDOR_FILE_PREFIXES = ["/etc", "/usr/share", "/usr/local/share", "/usr/local/nvidia/share", "/usr/local/nvidia/etc"]
GPU = "gpu"  # As a driver: the one that the Vulkan loader finds for the machine's GPU.
VULKAN_DRIVERS = {
    "lavapipe": f"/usr/share/vulkan/icd.d/lvp_icd.{os.uname().machine}.json",
    "swiftshader": "/usr/lib/chromium/vk_swiftshader_icd.json",
}
MESA_PEERS = {
    "zink": {"GALLIUM_DRIVER": "zink", "MESA_LOADER_DRIVER_OVERRIDE": "zink"},
    "llvmpipe": {"GALLIUM_DRIVER": "llvmpipe"},
    "softpipe": {"GALLIUM_DRIVER": "softpipe"},
}
IMPLEMENTATIONS = ["paneless", "vendor", *MESA_PEERS]
SKIPPED = 77  # The exit status, as Meson has it.
VALIDATION_MESSAGE = re.compile(r"Validation (?:Error|Warning): \[ (\S+) \]")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--build", type=Path, default=PROJECT / "build", help="the build folder of Paneless")
    parser.add_argument(
        "--driver", default="lavapipe", help="lavapipe (the default), swiftshader, gpu, or a Vulkan driver's manifest"
    )


@functools.cache
def gpu_vendor_file() -> str:
    """The manifest of the GPU's own EGL: NVIDIA's where its kernel driver is, and else Mesa's."""
    if not any(map(os.path.exists, ("/dev/nvidiactl", "/proc/driver/nvidia"))):
        return MESA_VENDOR_FILE
    for prefix in VENDOR_FILE_PREFIXES:
        if os.path.exists(path := f"{prefix}/glvnd/egl_vendor.d/10_nvidia.json"):
            return path
    # Some containers get the libraries with no manifest.
    with tempfile.NamedTemporaryFile("w", suffix="-nvidia.json", delete=False) as file:
        json.dump({"file_format_version": "1.0.0", "ICD": {"library_path": "libEGL_nvidia.so.0"}}, file)
    atexit.register(os.remove, file.name)
    return file.name


def environment(implementation: str, driver: str, build: Path) -> dict[str, str]:
    """This process's environment, with the choices made. Exits if one of them is not installed.

    The vendor is the GPU's own EGL, or that of $VENDOR_EGL_FILE. With no GPU as the driver, llvmpipe stands in for it.
    """
    unwanted = ["DISPLAY", "WAYLAND_DISPLAY"]
    if driver == GPU:
        unwanted += ["EGL_PLATFORM", "LIBGL_ALWAYS_SOFTWARE", "GALLIUM_DRIVER"]
    result = {name: value for name, value in os.environ.items() if name not in unwanted}
    vendor_file = str(build.resolve() / "vnd" / "60_paneless.json")
    peer = "llvmpipe" if implementation == "vendor" and driver != GPU else implementation
    if peer in MESA_PEERS:
        vendor_file = MESA_VENDOR_FILE
        result |= MESA_PEERS[peer] | {"EGL_PLATFORM": "surfaceless"}
        # This would make Zink choose a CPU device.
        if (peer, driver) != ("zink", GPU):
            result["LIBGL_ALWAYS_SOFTWARE"] = "1"
    if implementation == "vendor":
        vendor_file = os.environ.get("VENDOR_EGL_FILE") or (gpu_vendor_file() if driver == GPU else vendor_file)
    files = {"__EGL_VENDOR_LIBRARY_FILENAMES": vendor_file}
    if driver == GPU:
        result.setdefault("PANELESS_DEVICE", "hardware")
    else:
        files["VK_ICD_FILENAMES"] = os.path.abspath(VULKAN_DRIVERS.get(driver, driver))
    for path in files.values():
        if not os.path.exists(path):
            sys.exit(f"{path} does not exist; ./dev test installs and builds what is needed")
    return result | files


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
