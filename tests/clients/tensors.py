"""The Python package with no GPU: on host memory, and on the posed CUDA of tests/export."""

import ctypes
import sys
from collections.abc import Iterator
from ctypes import byref, c_char_p, c_int, c_ssize_t, c_uint64, c_void_p
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from clients import cuda_tensors as script
from clients.check import Outcome, Stack, expect_text
from clients.cuda_tensors import egl, gl

POSED_ORDINAL = 1
MOST_KEPT_BUFFERS = 64
ACTIVATE = """
import os, paneless
paneless.activate("software")
from clients import cuda_tensors as script
with script.Context():
    print(script.ctypes.string_at(script.gl.GetString(script.VENDOR)), flush=True)
paneless.activate("software")
os.system("echo child: $PANELESS_DEVICE $EGL_PLATFORM.")
"""
OTHER_VENDOR = """
import paneless
from clients import cuda_tensors as script
with script.Context():
    for call in (paneless.activate, lambda: paneless.read_pixels(0, 0, 1, 1)):
        try:
            call()
        except RuntimeError as error:
            print(error)
"""


class PosedCuda(ctypes.Structure):
    _fields_ = [*((name, c_int) for name in ("is_busy", "lacks_context_events", "starts", "buffers", "host_waits")),
                ("last_stream", c_void_p)]


@cache
def posed() -> Any:
    find = ctypes.CDLL("libcuda.so.1").posed_cuda
    find.restype = ctypes.POINTER(PosedCuda)
    return find().contents


class OnHost:
    """Tells NumPy that the memory of the posed CUDA is the host's, which it is."""

    def __init__(self, frame: Any, stream: int | None = None) -> None:
        self.capsule = frame.__dlpack__(stream=stream)
        contents = ctypes.PYFUNCTYPE(c_void_p, ctypes.py_object, c_char_p)(("PyCapsule_GetPointer", ctypes.pythonapi))
        device = (c_int * 2).from_address(contents(self.capsule, b"dltensor") + ctypes.sizeof(c_void_p))
        assert tuple(device) == frame.__dlpack_device__() == (2, POSED_ORDINAL)
        device[0], device[1] = 1, 0

    def __dlpack__(self, **_: object) -> object:
        return self.capsule

    def __dlpack_device__(self) -> tuple[int, int]:
        return 1, 0


def take(frame: Any) -> Any:
    return np.from_dlpack(OnHost(frame))


def check_device() -> Iterator[str]:
    device, ordinal = script.egl_devices()[0], c_ssize_t(-1)
    assert b"EGL_NV_device_cuda" in ctypes.string_at(egl.QueryDeviceStringEXT(device, script.EGL_EXTENSIONS))
    script.bind_renderbuffer((4, 4))
    assert script.paneless.read_pixels(0, 0, 4, 4, device="cpu").__dlpack_device__() == (1, 0)
    if posed().starts:
        yield "CUDA has started unasked"
    egl.QueryDeviceAttribEXT(device, script.EGL_CUDA_DEVICE, byref(ordinal))
    if ordinal.value != POSED_ORDINAL:
        yield f"EGL_CUDA_DEVICE_NV is {ordinal.value}"


def check_streams() -> Iterator[str]:
    script.bind_renderbuffer((4, 4))
    for given, expected in ((None, 1), (0x1234567800, 0x1234567800), (-1, None)):
        posed().last_stream = None
        OnHost(script.paneless.read_pixels(0, 0, 4, 4), given)
        if posed().last_stream != expected:
            yield f"with stream={given}, stream {posed().last_stream} waits"


def check_reuse() -> Iterator[str]:
    """Each case has a size, and so buffers, of its own."""
    script.bind_renderbuffer((256, 8))

    def addresses(rows: int, count: int) -> set[int]:
        return {take(script.paneless.read_pixels(0, 0, 256, rows)).ctypes.data for _ in range(count)}

    if len(addresses(1, 50)) > 3 or posed().host_waits:
        yield "while CUDA is idle, buffers are not reused, or the host waits"
    posed().is_busy = True
    for rows, lacks_events in ((2, False), (3, True)):
        posed().lacks_context_events, posed().host_waits = lacks_events, 0
        count = 0
        seen: set[int] = set()
        while count <= 3 * MOST_KEPT_BUFFERS and len(seen) == count:
            seen, count = seen | addresses(rows, 1), count + 1
        if not posed().host_waits or len(seen) == count:
            yield f"a buffer is reused while CUDA is busy, or never: {len(seen)} in {count} frames"
        addresses(rows, 400)
        if posed().buffers > 3 * MOST_KEPT_BUFFERS + 3:
            yield f"{posed().buffers} buffers are kept"
    posed().is_busy = posed().lacks_context_events = False


def check_semaphore() -> Iterator[str]:
    """As a C program would use the two extensions."""
    cuda = ctypes.CDLL("libcuda.so.1")
    context, memory, semaphore, address = c_void_p(), c_void_p(), c_void_p(), c_void_p()
    descriptor, size = c_int(), c_uint64()
    script.bind_renderbuffer((64, 64))
    script.make("Buffer", script.PACK_BUFFER)
    gl.ExportBufferStoragePANELESS(script.PACK_BUFFER, c_ssize_t(64 * 64 * 3), byref(descriptor), byref(size), None)
    words = c_uint64 * 18
    cuda.cuDevicePrimaryCtxRetain(byref(context), POSED_ORDINAL)
    cuda.cuCtxPushCurrent_v2(context)
    assert not cuda.cuImportExternalMemory(byref(memory), words(1, descriptor.value, 0, size.value))
    assert not cuda.cuExternalMemoryGetMappedBuffer(byref(address), memory, words(0, size.value))
    assert not cuda.cuImportExternalSemaphore(byref(semaphore), words(9, gl.ExportSemaphorePANELESS() & 0xFFFFFFFF))
    for value in (1, 2, 3):
        script.clear(value)
        gl.ReadPixels(0, 0, 64, 64, script.RGB, script.TYPES["uint8"], None)
        assert not cuda.cuWaitExternalSemaphoresAsync(byref(semaphore), words(gl.SignalSemaphorePANELESS()), 1, None)
        if set(ctypes.string_at(address, 64 * 64 * 3)) != {value}:
            yield f"frame {value} is not there when the semaphore says so"
    cuda.cuCtxPopCurrent_v2(byref(context))


def check(stack: Stack) -> Iterator[Outcome]:
    on_host: list[str | Path] = [sys.executable, script.__file__, stack.build, "--host"]
    discrete = {"PANELESS_DEBUG": "discrete"}
    yield expect_text("by the device", stack.run(on_host, variables=discrete), "7 passed")
    yield expect_text("by the host", stack.run([*on_host, "--only", "first_frame", "formats", "batches"]), "3 passed")

    package = {"PYTHONPATH": f"{stack.build / 'python'}:{Path(__file__).parents[1]}"}
    output = stack.run([sys.executable, "-c", ACTIVATE], "llvmpipe", package | {"EGL_PLATFORM": "x11"})
    yield expect_text("activate", output, "Paneless", "child: software .")
    output = stack.run([sys.executable, "-c", OTHER_VENDOR], "llvmpipe", package)
    yield expect_text("another vendor", output, "too late to choose, as EGL has loaded libEGL_mesa", "is not of this")

    given = stack.environment()
    other_layers = given.get("VK_LAYER_PATH", "/usr/share/vulkan/explicit_layer.d")
    layers = {
        "VK_INSTANCE_LAYERS": f"VK_LAYER_PANELESS_posed_cuda:{given['VK_INSTANCE_LAYERS']}",
        "VK_LAYER_PATH": f"{stack.build / 'tests/export'}:{other_layers}",
    }
    output = stack.run([sys.executable, "-m", __name__], variables=package | layers | discrete)
    yield expect_text("posed CUDA", output, "passed check_reuse", "passed check_semaphore")


def run_on_posed_cuda() -> int:
    script.paneless = __import__("paneless")
    script.take = take
    checks = [check_device, check_streams, check_reuse, script.check_formats, script.check_batches,
              script.check_lifetime, check_semaphore]
    return 0 if all([script.run_check(each.__name__, each) for each in checks]) else 1


if __name__ == "__main__":
    sys.exit(run_on_posed_cuda())
