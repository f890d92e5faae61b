"""The calls into the driver. src/gl/framebuffer/tensor_api.cpp declares the same structures."""

from __future__ import annotations

import ctypes
from collections.abc import Callable
from ctypes import CFUNCTYPE, POINTER, PYFUNCTYPE, c_char, c_char_p, c_int32, c_ssize_t, c_uint32, c_void_p
from functools import cache

NOT_RUN, DONE, BAD_ARGUMENT = range(3)
CAPSULE_NAMES = (b"dltensor", b"dltensor_versioned")


class Outcome(ctypes.Structure):
    _fields_ = [("status", c_int32), ("message", c_char * 508)]

    def error(self) -> Exception:
        return (ValueError if self.status == BAD_ARGUMENT else RuntimeError)(self.message.decode(errors="replace"))


class Functions(ctypes.Structure):
    _fields_ = [
        ("release", PYFUNCTYPE(None, c_void_p)),
        ("lend", CFUNCTYPE(c_void_p, c_void_p, c_ssize_t, c_int32, POINTER(Outcome))),
        ("destroy_capsule", c_void_p),
    ]


class Request(ctypes.Structure):
    _fields_ = [
        *((name, c_int32) for name in ("x", "y", "width", "height")),
        *((name, c_uint32) for name in ("format", "type")),
        *((name, c_int32) for name in ("device_type", "device_id", "slots", "slot")),
        ("tensor", c_void_p),
        ("functions", POINTER(Functions)),
        ("outcome", Outcome),
    ]


new_capsule = PYFUNCTYPE(ctypes.py_object, c_void_p, c_char_p, c_void_p)(("PyCapsule_New", ctypes.pythonapi))


@cache
def load_egl() -> ctypes.CDLL:
    try:
        egl = ctypes.CDLL("libEGL.so.1")
    except OSError as error:
        raise RuntimeError(f"no context is current, as there is no EGL: {error}") from None
    egl.eglGetProcAddress.restype = egl.eglGetCurrentContext.restype = c_void_p
    return egl


@cache
def find_read_function() -> Callable[[Request], None]:
    """libglvnd has a stub for any name, which does nothing unless the current context's vendor knows it."""
    return CFUNCTYPE(None, POINTER(Request))(load_egl().eglGetProcAddress(b"glReadTensor1PANELESS"))


def read(request: Request) -> None:
    find_read_function()(request)
    if request.outcome.status == DONE:
        return
    if request.outcome.status != NOT_RUN:
        raise request.outcome.error()
    if not load_egl().eglGetCurrentContext():
        raise RuntimeError("no EGL context is current on this thread")
    raise RuntimeError(
        "the current context is not of this version of Paneless, or is between glBegin and glEnd: "
        "call paneless.activate() before anything uses EGL"
    )


class Tensor:
    """Owns the tensor that a request has made."""

    def __init__(self, request: Request) -> None:
        self.handle: int = request.tensor
        self.device: tuple[int, int] = (request.device_type, request.device_id)
        self.functions: Functions = request.functions.contents

    def __del__(self) -> None:
        self.functions.release(self.handle)

    def __reduce__(self) -> str:
        raise TypeError("a frame cannot be copied or pickled: make an array of it with from_dlpack()")

    def lend(self, stream: int, versioned: bool) -> object:
        outcome = Outcome()
        managed = self.functions.lend(self.handle, stream, versioned, outcome)
        if not managed:
            raise outcome.error()
        return new_capsule(managed, CAPSULE_NAMES[versioned], self.functions.destroy_capsule)
