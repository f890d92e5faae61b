"""Runs unmodified programs on Paneless."""

import argparse
import sys
import tempfile
from pathlib import Path

from clients import entry_points, examples, fixed_function, gstreamer, info_tools, libplacebo, moderngl_scene
from clients import mujoco_scenes, python_scenes, piglit, sdl, tensors
from clients.check import Stack, report
from support import stacks

CLIENTS = {
    "entry_points": entry_points.check,
    "examples": examples.check,
    "fixed_function": fixed_function.check,
    "gstreamer": gstreamer.check,
    "info_tools": info_tools.check,
    "libplacebo": libplacebo.check,
    "moderngl": moderngl_scene.check,
    "mujoco": mujoco_scenes.check,
    "piglit": piglit.check,
    "sdl": sdl.check,
    "tensors": tensors.check,
    "vispy_pyglet": python_scenes.check,
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("client", choices=CLIENTS)
    stacks.add_arguments(parser)
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory(prefix="client-") as scratch:
        stack = Stack(arguments.build.resolve(), arguments.driver, Path(scratch))
        return report(arguments.client, CLIENTS[arguments.client](stack))


if __name__ == "__main__":
    sys.exit(main())
