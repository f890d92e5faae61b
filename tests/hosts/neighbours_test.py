"""Paneless beside another EGL vendor, and beside a Vulkan driver that calls EGL as NVIDIA's does."""

import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from support import stacks

BUILD = Path(sys.argv.pop(1))
LIBRARIES = BUILD / "tests/hosts"
OURS = BUILD / "vnd/60_paneless.json"
LAVAPIPE = stacks.VULKAN_DRIVERS["lavapipe"]
PRELUDE = """
import os
from ctypes import *
egl = CDLL("libEGL.so.1")
egl.eglGetProcAddress.restype = egl.eglGetPlatformDisplay.restype = egl.eglCreateContext.restype = c_void_p
devices, count = (c_void_p * 8)(), c_int()
CFUNCTYPE(c_uint, c_int, c_void_p, c_void_p)(egl.eglGetProcAddress(b"eglQueryDevicesEXT"))(8, devices, byref(count))
describe = CFUNCTYPE(c_char_p, c_void_p, c_int)(egl.eglGetProcAddress(b"eglQueryDeviceStringEXT"))
names = [(describe(device, 0x335F) or b"unnamed").decode().split()[0] for device in devices[:count.value]]
def open_last():
    display = c_void_p(egl.eglGetPlatformDisplay(0x313F, c_void_p(devices[count.value - 1]), None))
    assert egl.eglInitialize(display, None, None)
    return display
"""


class Neighbours(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.nvidia_driver = self.manifest("nvidia_icd.json", "libGLX_nvidia.so.0")
        self.both_vendors = f"{self.manifest('10_nvidia.json', 'libEGL_nvidia.so.0')}:{OURS}"

    def manifest(self, name: str, library: str) -> str:
        fields = {"file_format_version": "1.0.0", "ICD": {"library_path": library, "api_version": "1.3.0"}}
        (self.folder / name).write_text(json.dumps(fields))
        return str(self.folder / name)

    def start(self, command: list[str], vendors: str, drivers: str, **more: str) -> subprocess.CompletedProcess[str]:
        settings = {"__EGL_VENDOR_LIBRARY_FILENAMES": vendors, "VK_ICD_FILENAMES": drivers,
                    "LD_LIBRARY_PATH": str(LIBRARIES), "PANELESS_CACHE": str(self.folder / "cache")}
        return subprocess.run(command, env=os.environ | settings | more, capture_output=True, text=True, timeout=100)

    def script(self, text: str, vendors: str, drivers: str, **more: str) -> str:
        run = self.start([sys.executable, "-c", PRELUDE + text], vendors, drivers, **more)
        self.assertEqual((run.returncode, run.stderr), (0, ""))
        return run.stdout.strip()

    def test_a_vulkan_program_finds_the_gpu_with_paneless_installed(self) -> None:
        run = self.start(["vulkaninfo", "--summary"], self.both_vendors, f"{self.nvidia_driver}:{LAVAPIPE}")
        self.assertIn("Posed NVIDIA", run.stdout)
        self.assertNotIn("paneless:", run.stderr)

    def test_an_ordinary_caller_gets_the_devices_of_both_vendors(self) -> None:
        found = self.script("open_last(); print(*names)", self.both_vendors, f"{self.nvidia_driver}:{LAVAPIPE}")
        self.assertEqual(found, "EGL_NV_device_cuda Posed llvmpipe")

    def test_selecting_paneless_keeps_the_gpu_and_the_environment(self) -> None:
        text = "libc = CDLL(None); libc.getenv.restype = c_char_p; print(*names, libc.getenv(b'VK_DRIVER_FILES'))"
        self.assertEqual(self.script(text, str(OURS), f"{self.nvidia_driver}:{LAVAPIPE}"), "Posed llvmpipe None")
        self.assertEqual(self.script(text, str(OURS), self.nvidia_driver), "Posed None")

    def test_the_bound_api_and_the_error_outlast_the_drivers_start(self) -> None:
        text = PRELUDE[:PRELUDE.index("devices, count")] + """
assert egl.eglBindAPI(0x30A2)
started = egl.eglInitialize(c_void_p(egl.eglGetPlatformDisplay(0x31DD, None, None)), None, None)
print(started, hex(egl.eglGetError()), hex(egl.eglQueryAPI()))
"""
        for selector, expected in ("Posed", "1 0x3000 0x30a2"), ("absent", "0 0x3001 0x30a2"):
            run = self.start([sys.executable, "-c", text], str(OURS), self.nvidia_driver, PANELESS_DEVICE=selector)
            self.assertEqual(run.stdout.strip(), expected)

    def test_a_child_has_the_gpu_until_its_parent_makes_a_context(self) -> None:
        text = """
display = open_last()
def make_context():
    return bool(egl.eglCreateContext(display, None, None, (c_int * 3)(0x3098, 2, 0x3038)))
for _ in range(2):
    if os.fork() == 0:
        print(make_context(), flush=True)
        os._exit(0)
    os.wait()
    assert make_context()
"""
        self.assertEqual(self.script(text, str(OURS), self.nvidia_driver).split(), ["True", "False"])

    def test_exit_destroys_the_gpus_device_and_later_handlers_reach_no_vulkan(self) -> None:
        text = """
libc = CDLL(None)
finish = egl.eglGetProcAddress(b"glFinish")
libc.__cxa_atexit(c_void_p(finish), None, None)
""" + PRELUDE[PRELUDE.index("devices, count"):] + """
display = open_last()
context = c_void_p(egl.eglCreateContext(display, None, None, (c_int * 3)(0x3098, 2, 0x3038)))
assert egl.eglMakeCurrent(display, None, None, context)
CFUNCTYPE(None, c_uint, c_uint)(egl.eglGetProcAddress(b"glBindBuffer"))(0x8892, 1)
CFUNCTYPE(None, c_uint, c_long, c_void_p, c_uint)(egl.eglGetProcAddress(b"glBufferData"))(0x8892, 64, None, 0x88E4)
"""
        script = [sys.executable, "-c", PRELUDE[:PRELUDE.index("devices, count")] + text]
        run = self.start(script, str(OURS), self.nvidia_driver, PANELESS_LOG="debug",
                         VK_INSTANCE_LAYERS="VK_LAYER_KHRONOS_validation")
        self.assertEqual(run.returncode, 0, run.stderr)
        self.assertIn("closed Posed NVIDIA", run.stderr)
        # The layer names each object that is left.
        self.assertNotIn("VUID-vkDestroyDevice", run.stdout)

    def test_a_user_who_lists_the_drivers_gets_no_other(self) -> None:
        self.assertEqual(self.script("print(*names)", str(OURS), LAVAPIPE), "llvmpipe")

    def test_doctor_renders_on_the_gpu(self) -> None:
        vendor_folders = f"{self.folder}/vendors:{OURS.parent}"
        (self.folder / "vendors").mkdir()
        self.manifest("vendors/10_nvidia.json", "libEGL_nvidia.so.0")
        run = self.start([str(BUILD / "paneless"), "doctor"], "", self.nvidia_driver,
                         **{"__EGL_VENDOR_LIBRARY_DIRS": vendor_folders})
        self.assertEqual(run.returncode, 0, run.stdout)
        self.assertIn("Paneless on Posed NVIDIA renders", run.stdout)

    def test_doctor_names_the_library_that_is_missing(self) -> None:
        (self.folder / "libEGL_nvidia.so.0").write_text("hides the one of a real driver")
        run = self.start([str(BUILD / "paneless"), "doctor"], "", f"{self.nvidia_driver}:{LAVAPIPE}",
                         LD_LIBRARY_PATH=f"{self.folder}:{LIBRARIES}")
        self.assertEqual(run.returncode, 1)
        self.assertRegex(run.stdout, "FAIL  NVIDIA's Vulkan driver: .*\n *remedy: install libEGL_nvidia.so.0")

    def test_a_bystander_starts_vulkan_only_when_the_drivers_have_changed(self) -> None:
        text = "print(*names, 'libvulkan_lvp' in open('/proc/self/maps').read()); open_last()"
        driver = self.manifest("driver.json", "libvulkan_lvp.so")
        self.assertEqual(self.script(text, self.both_vendors, driver), "EGL_NV_device_cuda llvmpipe True")
        self.assertEqual(self.script(text, self.both_vendors, driver), "EGL_NV_device_cuda llvmpipe False")
        self.manifest("driver.json", "libEGL_nvidia.so.0")
        self.assertEqual(self.script(text, self.both_vendors, driver), "EGL_NV_device_cuda Posed True")

    def test_a_bystander_gets_no_warning(self) -> None:
        for drivers, selector in ("/nowhere.json", ""), (LAVAPIPE, "hardware"):
            found = self.script("print(*names)", self.both_vendors, drivers, PANELESS_DEVICE=selector)
            self.assertEqual(found, "EGL_NV_device_cuda")

    def test_a_child_has_the_api_that_libglvnd_gives_it(self) -> None:
        text = """
display = open_last()
assert egl.eglBindAPI(0x30A2)
if os.fork() == 0:
    context = egl.eglCreateContext(display, None, None, (c_int * 3)(0x3098, 2, 0x3038))
    print(hex(egl.eglQueryAPI()), bool(context), flush=True)
    os._exit(0)
os.wait()
"""
        self.assertEqual(self.script(text, f"{stacks.MESA_VENDOR_FILE}:{OURS}", LAVAPIPE), "0x30a0 True")


if __name__ == "__main__":
    unittest.main()
