"""Selects Paneless as the EGL of a Python program, and reads its frames into tensors."""

from paneless._activate import activate
from paneless._frames import Batch, Frame, read_pixels

__all__ = ["Batch", "Frame", "activate", "read_pixels"]
