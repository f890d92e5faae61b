"""Compares pictures and saves them, with the standard library alone."""

import struct
import zlib
from dataclasses import dataclass
from pathlib import Path

PNG_COLOR_TYPES = {1: 0, 3: 2, 4: 6}  # By the number of channels.


@dataclass(frozen=True)
class Picture:
    pixels: bytes  # They end with the picture, bottom row first. Single pixels of earlier frames may come before it.
    width: int = 0
    height: int = 0
    channels: int = 4

    def save(self, path: Path) -> None:
        """Writes a PNG. Bytes that are too few for the picture become one grey row."""

        def chunk(body: bytes) -> bytes:
            return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

        if not self.pixels:
            return
        width, height, channels = self.width, self.height, self.channels
        if not 0 < width * height * channels <= len(self.pixels):
            width, height, channels = len(self.pixels), 1, 1
        stride, end = width * channels, len(self.pixels)
        rows = b"".join(b"\0" + self.pixels[end - stride * (row + 1):end - stride * row] for row in range(height))
        header = struct.pack(">2I5B", width, height, 8, PNG_COLOR_TYPES[channels], 0, 0, 0)
        chunks = [b"IHDR" + header, b"IDAT" + zlib.compress(rows, 1), b"IEND"]
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(b"\x89PNG\r\n\x1a\n" + b"".join(map(chunk, chunks)))


@dataclass(frozen=True)
class Tolerance:
    level: int = 0  # By how much any byte may be off.
    share: float = 0  # Of the bytes, that may be off by more.


def count_above(first: bytes, second: bytes, level: int) -> int:
    """Counts the bytes of the first that exceed the second's by more than the level.

    A loop would take seconds at 1080p. This adds two long integers with 16 bits for each byte, and counts the carries.
    """

    def widen(values: bytes) -> int:
        lanes = bytearray(2 * len(values))
        lanes[::2] = values
        return int.from_bytes(lanes, "little")

    headroom = second.translate(bytes(max(255 - value - level, 0) for value in range(256)))
    return (widen(first) + widen(headroom)).to_bytes(2 * len(first), "little")[1::2].count(1)


def difference(pixels: bytes, expected: bytes, tolerance: Tolerance) -> str:
    """Describes it, if it is too large."""
    if not any(pixels):
        return "it drew nothing"
    if pixels == expected:
        return ""
    if len(pixels) != len(expected):
        return f"it has {len(pixels)} bytes in place of {len(expected)}"
    wrong = count_above(pixels, expected, tolerance.level) + count_above(expected, pixels, tolerance.level)
    if wrong <= tolerance.share * len(pixels):
        return ""
    return f"{wrong} of {len(pixels)} bytes are off by more than {tolerance.level}"
