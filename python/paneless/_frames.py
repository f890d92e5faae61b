"""Frames as DLPack objects."""

from __future__ import annotations

import operator
import threading
from typing import TypeVar

from paneless import _driver

# By name: GL's format for bytes and floats, its format for integers, and the default dtype.
FORMATS = {
    "rgb": (0x1907, 0x8D98, "uint8"),
    "rgba": (0x1908, 0x8D99, "uint8"),
    "red": (0x1903, 0x8D94, "uint8"),
    "id": (None, 0x8D94, "int32"),
    "depth": (0x1902, None, "float32"),
}
# By name: GL's type, and whether it is for buffers of integers.
DTYPES = {"uint8": (0x1401, False), "float32": (0x1406, False), "int32": (0x1404, True), "uint32": (0x1405, True)}
DEVICE_TYPES = {None: 0, "cpu": 1, "cuda": 2}
LEGACY_DEFAULT_STREAM = 1

Key = TypeVar("Key")
Value = TypeVar("Value")


def look_up(table: dict[Key, Value], key: Key, what: str) -> Value:
    if key not in table:
        raise ValueError(f"the {what} {key!r} is not one of {', '.join(map(repr, table))}")
    return table[key]


def as_int32(value: int, what: str) -> int:
    """ctypes would drop the high bits."""
    if not -2**31 <= operator.index(value) < 2**31:
        raise ValueError(f"the {what} {value} is out of range")
    return value


class Frame:
    """Pixels for the from_dlpack() of PyTorch, NumPy, CuPy or JAX. Arrays made from it share its memory."""

    def __init__(self, tensor: _driver.Tensor | None) -> None:
        self._tensor = tensor

    def _filled(self) -> _driver.Tensor:
        if self._tensor is None:
            raise BufferError("no frame has been read into the batch")
        return self._tensor

    def _take(self) -> _driver.Tensor:
        return self._filled()

    def __dlpack_device__(self) -> tuple[int, int]:
        return self._filled().device

    def __dlpack__(
        self,
        *,
        stream: int | None = None,
        max_version: tuple[int, int] | None = None,
        dl_device: tuple[int, int] | None = None,
        copy: bool | None = None,
    ) -> object:
        if copy or (dl_device is not None and tuple(dl_device) != self.__dlpack_device__()):
            raise BufferError("a frame is lent where it is: copy the array, or give read_pixels() a device")
        if stream is not None and stream < -1:
            raise ValueError(f"{stream} is not a stream")
        versioned = max_version is not None and max_version[0] >= 1
        return self._take().lend(stream or LEGACY_DEFAULT_STREAM, versioned)


class Batch(Frame):
    """Slots for frames of one size and format, which from_dlpack() gives as one array. Unfilled ones are zeros.

    The first read after from_dlpack() starts on other memory, so the array keeps its frames.
    """

    def __init__(self, slots: int) -> None:
        if as_int32(slots, "number of slots") < 1:
            raise ValueError(f"a batch cannot have {slots} slots")
        super().__init__(None)
        self._slots = slots
        self._is_taken = False
        self._lock = threading.Lock()

    def __len__(self) -> int:
        return self._slots

    def _take(self) -> _driver.Tensor:
        with self._lock:
            self._is_taken = True
            return self._filled()

    def _fill(self, request: _driver.Request) -> None:
        request.slots = self._slots
        with self._lock:
            tensor = self._tensor
            if tensor is None or self._is_taken:
                _driver.read(request)
                self._tensor, self._is_taken = _driver.Tensor(request), False
                return
        request.tensor = tensor.handle
        _driver.read(request)


def read_pixels(
    x: int,
    y: int,
    width: int,
    height: int,
    *,
    format: str = "rgb",
    dtype: str | None = None,
    device: str | None = None,
    out: Batch | None = None,
    slot: int | None = None,
) -> Frame:
    """Reads from the current read framebuffer, resolving samples. (x, y) is the lower left corner, as in GL.

    The result is height x width x channels with the top row first, and has no last dimension for one channel.

    format: "rgb", "rgba", "red", "depth", or "id" for the first channel of a buffer of integers.
    dtype: "uint8" or "float32"; for a buffer of integers, "int32" or "uint32".
    device: "cpu" or "cuda". The default is "cuda" on NVIDIA's GPUs.
    out, slot: fills that slot of a batch, which is then the result.
    """
    *gl_formats, default_dtype = look_up(FORMATS, format, "format")
    gl_type, is_integer = look_up(DTYPES, dtype or default_dtype, "dtype")
    if gl_formats[is_integer] is None:
        raise ValueError(f"the format {format!r} does not come as {dtype}")
    if (out is None) != (slot is None):
        raise ValueError("out and slot go together")
    area = as_int32(x, "x"), as_int32(y, "y"), as_int32(width, "width"), as_int32(height, "height")
    request = _driver.Request(*area, gl_formats[is_integer], gl_type, look_up(DEVICE_TYPES, device, "device"))
    if slot is None:
        _driver.read(request)
        return Frame(_driver.Tensor(request))
    if not isinstance(out, Batch):
        raise TypeError(f"out is a {type(out).__name__}, and not a paneless.Batch")
    request.slot = as_int32(slot, "slot")
    out._fill(request)
    return out
