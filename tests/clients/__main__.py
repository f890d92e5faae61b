"""Runs unmodified programs on Paneless."""

import argparse
import importlib
import sys
import tempfile
from pathlib import Path

from clients.check import Stack, report
from support import stacks

# Each one's module, which is imported only for its own run: some read files that a host of the kit lacks.
CLIENTS = {
    "entry_points": "entry_points",
    "examples": "examples",
    "fixed_function": "fixed_function",
    "gstreamer": "gstreamer",
    "info_tools": "info_tools",
    "libplacebo": "libplacebo",
    "moderngl": "moderngl_scene",
    "mujoco": "mujoco_scenes",
    "piglit": "piglit",
    "pyrender": "pyrender_scene",
    "sdl": "sdl",
    "sequences": "sequences",
    "tensors": "tensors",
    "vispy_pyglet": "python_scenes",
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("client", choices=CLIENTS)
    parser.add_argument("--results", type=Path, metavar="FOLDER", help="save each outcome, and pictures that differ")
    parser.add_argument("--in-compute", action="store_true", help="nine in ten triangle draws must be compute draws")
    stacks.add_arguments(parser)
    arguments = parser.parse_args()
    client = importlib.import_module(f"clients.{CLIENTS[arguments.client]}")

    with tempfile.TemporaryDirectory(prefix="client-") as scratch:
        stack = Stack(arguments.build.resolve(), arguments.driver, Path(scratch), arguments.in_compute)
        return report(arguments.client, client.check(stack), arguments.results)


if __name__ == "__main__":
    sys.exit(main())
