"""A pyrender scene with and without shadows, against the vendor's picture.

Debian has no pyrender: $PYRENDER_PATH is a folder with it and what it needs, for the Python $PYRENDER_PYTHON.
"""

import os
import sys
from collections.abc import Iterator
from pathlib import Path

from PIL import Image

from clients.check import Outcome, Stack, compare_images

SIZE = (320, 240)
# It runs in the other Python, which cannot import this package.
PROGRAM = """
import sys, types
import numpy
# Its window and its text need libraries that a server lacks, and the scene has neither.
sys.modules["pyrender.viewer"] = sys.modules["freetype"] = types.SimpleNamespace(Viewer=None)
numpy.infty = numpy.inf  # pyrender still uses the name that NumPy 2 dropped.
import pyrender, trimesh
from OpenGL import GL
from trimesh.transformations import euler_matrix, translation_matrix

folder, width, height = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
scene = pyrender.Scene(bg_color=[0.1, 0.1, 0.2, 1], ambient_light=[0.1, 0.1, 0.1])
for shape, place, color in [
    (trimesh.creation.box([4, 4, 0.1]), [0, 0, -0.05], [0.7, 0.7, 0.7, 1]),
    (trimesh.creation.box([0.6, 0.6, 0.6]), [0.6, 0.1, 0.3], [0.2, 0.4, 0.9, 1]),
    (trimesh.creation.icosphere(3, 0.4), [-0.5, 0, 0.5], [0.9, 0.3, 0.1, 1]),
]:
    material = pyrender.MetallicRoughnessMaterial(baseColorFactor=color, metallicFactor=0.2, roughnessFactor=0.6)
    scene.add(pyrender.Mesh.from_trimesh(shape, material, smooth=False), pose=translation_matrix(place))
scene.add(pyrender.DirectionalLight(intensity=3), pose=euler_matrix(0.5, 0.4, 0))
scene.add(pyrender.PerspectiveCamera(0.8), pose=translation_matrix([0, -2.6, 1.8]) @ euler_matrix(1.05, 0, 0))
renderer = pyrender.OffscreenRenderer(width, height)
for name, flags in ("plain", 0), ("shadows", pyrender.RenderFlags.SHADOWS_DIRECTIONAL):
    with open(f"{folder}/{name}.rgb", "wb") as file:
        file.write(renderer.render(scene, flags)[0].tobytes())
renderer._platform.make_current()
print(GL.glGetString(GL.GL_VENDOR), GL.glGetString(GL.GL_RENDERER))
renderer.delete()
"""


def render(stack: Stack, implementation: str) -> Path:
    folder = stack.scratch / implementation
    folder.mkdir()
    command = [os.environ.get("PYRENDER_PYTHON", sys.executable), "-c", PROGRAM, str(folder), *map(str, SIZE)]
    stack.draw(command, implementation, {"PYOPENGL_PLATFORM": "egl", "PYTHONPATH": os.environ.get("PYRENDER_PATH", "")})
    return folder


def check(stack: Stack) -> Iterator[Outcome]:
    folders = [render(stack, name) for name in ("paneless", "vendor")]
    for view in "plain", "shadows":
        found, expected = (Image.frombytes("RGB", SIZE, (folder / f"{view}.rgb").read_bytes()) for folder in folders)
        yield compare_images(view, found, expected, 2, stack.share(0.002))
