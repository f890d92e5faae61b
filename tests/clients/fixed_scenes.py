"""Draws seeded scenes of random OpenGL ES 1.1 state, and writes their pixels to a file.

One context draws them all, so that each also tests what is left of the one before. The state that Mesa treats
otherwise than the specification is kept out, and is listed in docs/fixed-function.md.
"""

import argparse
import ctypes
import random
from collections.abc import Callable, Sequence
from ctypes import CFUNCTYPE, c_float, c_int
from pathlib import Path
from xml.etree import ElementTree

from clients.entry_points import REGISTRY, make_context_current

SIZE = 32
UNITS, LIGHTS, PLANES = 4, 8, 6
ENUMS = {
    enum.attrib["name"].removeprefix("GL_"): int(enum.attrib["value"], 0)
    for enum in ElementTree.parse(REGISTRY).findall("enums/enum")
}
COMPARISONS = "LESS LEQUAL GREATER GEQUAL NOTEQUAL ALWAYS"
LOGIC_OPS = "CLEAR AND AND_REVERSE COPY AND_INVERTED NOOP XOR OR NOR EQUIV INVERT OR_REVERSE COPY_INVERTED OR_INVERTED"
FUNCTIONS = "REPLACE MODULATE ADD ADD_SIGNED INTERPOLATE SUBTRACT"
FORMATS = {"ALPHA": 1, "LUMINANCE": 1, "LUMINANCE_ALPHA": 2, "RGB": 3, "RGBA": 4}
FACTORS = "ZERO ONE SRC_ALPHA ONE_MINUS_SRC_ALPHA DST_ALPHA ONE_MINUS_DST_ALPHA"

Argument = str | int | float | list[float] | object


class Scenes:
    formats = FORMATS

    def __init__(self, verbose: bool, profile: str = "") -> None:
        self.egl = make_context_current(1, profile)
        self.verbose = verbose
        self.is_lit = False
        self.random = random.Random(0)
        self.kept: list[object] = []
        self.gl("BindFramebufferOES", "FRAMEBUFFER_OES", 1)
        for name, point, storage in (1, "COLOR_ATTACHMENT0", "RGBA8"), (2, "DEPTH_ATTACHMENT", "DEPTH_COMPONENT24"):
            self.gl("BindRenderbufferOES", "RENDERBUFFER", name)
            self.gl("RenderbufferStorageOES", "RENDERBUFFER", storage, SIZE, SIZE)
            self.gl("FramebufferRenderbufferOES", "FRAMEBUFFER", point, "RENDERBUFFER", name)
        self.gl("Viewport", 0, 0, SIZE, SIZE)
        self.gl("PixelStorei", "UNPACK_ALIGNMENT", 1)
        self.gl("Disable", "DITHER")

    def gl(self, name: str, *arguments: Argument) -> None:
        """Takes an enum by its name, and floats in a list."""
        if self.verbose:
            print(name, *arguments)
        passed: list[object] = []
        for argument in arguments:
            if isinstance(argument, str):
                passed.append(ENUMS[argument])
            elif isinstance(argument, list):
                passed.append((c_float * len(argument))(*argument))
            else:
                passed.append(c_float(argument) if isinstance(argument, float) else argument)
        self.kept += passed
        CFUNCTYPE(None)(self.egl.eglGetProcAddress(f"gl{name}".encode()))(*passed)

    def chance(self, share: float) -> bool:
        return self.random.random() < share

    def one_of(self, names: str) -> str:
        return self.random.choice(names.split())

    def reals(self, count: int, least: float = 0, greatest: float = 1) -> list[float]:
        return [self.random.uniform(least, greatest) for _ in range(count)]

    def real(self, least: float = 0, greatest: float = 1) -> float:
        return self.random.uniform(least, greatest)

    def switch(self, name: str, share: float) -> bool:
        is_on = self.chance(share)
        self.gl("Enable" if is_on else "Disable", name)
        return is_on

    def place(self) -> None:
        self.gl("MatrixMode", "MODELVIEW")
        self.gl("LoadIdentity")
        self.gl("Translatef", *self.reals(2, -0.3, 0.3), self.real(-4, -3))
        self.gl("Rotatef", self.real(-50, 50), *self.reals(3, -1, 1))
        self.gl("Scalex", *(int(factor * 0x10000) for factor in self.reals(3, 0.8, 1.3)))

    def transform(self) -> None:
        self.gl("MatrixMode", "PROJECTION")
        self.gl("LoadIdentity")
        self.gl(*self.random.choice([("Frustumf", -0.4, 0.4, -0.4, 0.4), ("Orthof", -1.3, 1.3, -1.3, 1.3)]), 1.0, 8.0)
        self.place()
        self.switch("NORMALIZE", 0.4)
        self.switch("RESCALE_NORMAL", 0.3)
        for plane in range(PLANES):
            if self.switch(f"CLIP_PLANE{plane}", 0.05):
                self.gl("ClipPlanef", f"CLIP_PLANE{plane}", [*self.reals(3, -1, 1), self.real(0.2, 0.8)])

    def light(self, name: str, share: float) -> None:
        self.gl("Lightfv", name, "AMBIENT", self.reals(4, 0, 0.1 * share))
        self.gl("Lightfv", name, "DIFFUSE", self.reals(4, 0, 0.45 * share))
        self.gl("Lightfv", name, "SPECULAR", self.reals(4, 0, 0.3 * share))
        self.gl("Lightfv", name, "POSITION", [*self.reals(2, -2, 2), self.real(1, 3), self.random.choice([0, 1, 2])])
        self.gl("Lightfv", name, "SPOT_DIRECTION", [*self.reals(2, -0.5, 0.5), -1])
        self.gl("Lightf", name, "SPOT_CUTOFF", self.real(20, 90) if self.chance(0.4) else 180.0)
        self.gl("Lightf", name, "SPOT_EXPONENT", self.random.choice([0.0, self.real(0, 8)]))
        self.gl("Lightf", name, "CONSTANT_ATTENUATION", self.real(1, 1.3))
        self.gl("Lightf", name, "LINEAR_ATTENUATION", self.real(0, 0.3))
        self.gl("Lightf", name, "QUADRATIC_ATTENUATION", self.real(0, 0.1))

    def material(self) -> None:
        for name in "AMBIENT", "DIFFUSE", "SPECULAR":
            self.gl("Materialfv", "FRONT_AND_BACK", name, self.reals(4))
        self.gl("Materialfv", "FRONT_AND_BACK", "EMISSION", self.reals(4, 0, 0.05))
        self.gl("Materialf", "FRONT_AND_BACK", "SHININESS", self.real(0.5, 20))

    def lighting(self) -> None:
        self.gl("ShadeModel", "FLAT" if self.chance(0.2) else "SMOOTH")
        self.is_lit = self.switch("LIGHTING", 0.5)
        if not self.is_lit:
            return
        self.switch("COLOR_MATERIAL", 0.4)
        self.material()
        self.gl("LightModelfv", "LIGHT_MODEL_AMBIENT", self.reals(4, 0, 0.1))
        self.gl("LightModelf", "LIGHT_MODEL_TWO_SIDE", float(self.chance(0.4)))
        lights = [f"LIGHT{light}" for light in range(LIGHTS) if self.switch(f"LIGHT{light}", 0.25)]
        for name in lights:
            self.light(name, 1 / len(lights))

    def image(self, unit: int, formats: str) -> None:
        is_cube = self.chance(0.15)
        target = "TEXTURE_CUBE_MAP" if is_cube else "TEXTURE_2D"
        self.gl("Enable", target)
        self.gl("BindTexture", target, 1 + 2 * unit + is_cube)
        layout = self.one_of(formats)
        # Faces have one texel, so that filters do not matter at their seams.
        side = 1 if is_cube else 4
        faces = [f"TEXTURE_CUBE_MAP_{sign}_{axis}" for axis in "XYZ" for sign in ("POSITIVE", "NEGATIVE")]
        for face in faces if is_cube else [target]:
            texels = self.random.randbytes(side * side * self.formats[layout])
            self.gl("TexImage2D", face, 0, layout, side, side, 0, layout, "UNSIGNED_BYTE", texels)
        smoothing = self.one_of("LINEAR NEAREST")
        self.gl("TexParameteri", target, "TEXTURE_MAG_FILTER", smoothing)
        # Without mipmaps, the first filter leaves the texture incomplete.
        shrinking = "LINEAR_MIPMAP_LINEAR" if self.chance(0.05) else smoothing
        self.gl("TexParameteri", target, "TEXTURE_MIN_FILTER", shrinking)
        for wrap in "TEXTURE_WRAP_S", "TEXTURE_WRAP_T":
            self.gl("TexParameteri", target, wrap, self.one_of("REPEAT CLAMP_TO_EDGE MIRRORED_REPEAT"))
        if self.switch("TEXTURE_GEN_STR_OES", 0.8 if is_cube else 0):
            self.gl("TexGeniOES", "TEXTURE_GEN_STR_OES", "TEXTURE_GEN_MODE", "REFLECTION_MAP")

    def combiner(self, part: str) -> None:
        is_rgb = part == "RGB"
        self.gl("TexEnvi", "TEXTURE_ENV", f"COMBINE_{part}", self.one_of(FUNCTIONS + " DOT3_RGB DOT3_RGBA" * is_rgb))
        self.gl("TexEnvf", "TEXTURE_ENV", f"{part}_SCALE", self.random.choice([1.0, 1.0, 2.0, 4.0]))
        for i in range(3):
            self.gl("TexEnvi", "TEXTURE_ENV", f"SRC{i}_{part}", self.one_of("TEXTURE CONSTANT PRIMARY_COLOR PREVIOUS"))
            operand = self.one_of("SRC_ALPHA ONE_MINUS_SRC_ALPHA" + " SRC_COLOR ONE_MINUS_SRC_COLOR" * 2 * is_rgb)
            self.gl("TexEnvx", "TEXTURE_ENV", f"OPERAND{i}_{part}", operand)

    def texturing(self, unit: int) -> None:
        self.gl("ActiveTexture", f"TEXTURE{unit}")
        self.gl("Disable", "TEXTURE_2D")
        self.gl("Disable", "TEXTURE_CUBE_MAP")
        if not self.chance(0.35):
            return
        mode = self.one_of("REPLACE MODULATE DECAL BLEND ADD COMBINE COMBINE COMBINE")
        self.image(unit, "RGB RGBA" if mode == "DECAL" else " ".join(self.formats))
        self.gl("MatrixMode", "TEXTURE")
        self.gl("LoadIdentity")
        if self.chance(0.4):
            self.gl("Rotatef", self.real(0, 360), 0.0, 0.0, 1.0)
            self.gl("Translatef", *self.reals(3, -0.3, 0.3))
        self.gl("TexEnvi", "POINT_SPRITE_OES", "COORD_REPLACE_OES", int(self.chance(0.5)))
        self.gl("TexEnvfv", "TEXTURE_ENV", "TEXTURE_ENV_COLOR", self.reals(4))
        self.gl("TexEnvi", "TEXTURE_ENV", "TEXTURE_ENV_MODE", mode)
        if mode == "COMBINE":
            self.combiner("RGB")
            self.combiner("ALPHA")

    def fragments(self) -> None:
        if self.switch("FOG", 0.3):
            self.gl("Fogx", "FOG_MODE", self.one_of("LINEAR EXP EXP2"))
            self.gl("Fogf", "FOG_DENSITY", self.real(0, 0.4))
            self.gl("Fogf", "FOG_START", self.real(1, 3.5))
            self.gl("Fogf", "FOG_END", self.real(4.5, 7))
            self.gl("Fogfv", "FOG_COLOR", self.reals(4))
        if self.switch("ALPHA_TEST", 0.2):
            self.gl("AlphaFunc", self.one_of(COMPARISONS), self.random.randrange(255) / 255)
        if self.switch("BLEND", 0.2):
            self.gl("BlendFunc", self.one_of(FACTORS + " DST_COLOR"), self.one_of(FACTORS + " SRC_COLOR"))

    def array(self, name: str, call: str, count: int, sizes: Sequence[int], least: float, greatest: float) -> bool:
        is_on = name == "VERTEX" or self.chance(0.7)
        array = "POINT_SIZE_ARRAY_OES" if name == "POINT_SIZE" else f"{name}_ARRAY"
        self.gl("EnableClientState" if is_on else "DisableClientState", array)
        size = self.random.choice(sizes)
        values = self.reals(count * size, least, greatest)
        if size == 4 and name != "COLOR":
            values[3::4] = self.reals(count, 0.8, 1.2)
        data: Argument = values
        kind = "FIXED" if self.chance(0.3) else "FLOAT"
        if kind == "FIXED":
            data = bytes((c_int * len(values))(*(int(value * 0x10000) for value in values)))
        self.gl(call, *([] if name in ("NORMAL", "POINT_SIZE") else [size]), kind, 0, data)
        return is_on

    def draw(self, mode: str, count: int) -> None:
        self.gl("Color4f", *self.reals(4))
        self.gl("Normal3f", *self.reals(2, -0.3, 0.3), self.real(0.3, 0.65))
        size = self.random.choice([2, 3] if self.is_lit else [2, 3, 4])
        # Triangles in one plane would fight over their depth.
        self.switch("DEPTH_TEST", 0.4 * (size > 2))
        self.array("VERTEX", "VertexPointer", count, [size], -1, 1)
        self.array("NORMAL", "NormalPointer", count, [3], -0.46, 0.46)
        self.array("COLOR", "ColorPointer", count, [4], 0, 1)
        has_sizes = self.array("POINT_SIZE", "PointSizePointerOES", count, [1], 4, 6)
        self.gl("PointParameterfv", "POINT_DISTANCE_ATTENUATION", [1 if has_sizes else self.real(0.5, 2), 0, 0])
        for unit in range(UNITS):
            self.gl("ClientActiveTexture", f"TEXTURE{unit}")
            self.gl("MultiTexCoord4f", f"TEXTURE{unit}", *self.reals(3), 1.0)
            self.array("TEXTURE_COORD", "TexCoordPointer", count, [2, 3, 4], -0.2, 1.2)
        self.switch("POINT_SPRITE_OES", 0.5 if mode == "POINTS" else 0)
        self.gl("DrawArrays", mode, 0, count)
        self.gl("Disable", "POINT_SPRITE_OES")

    def compose(self) -> None:
        self.transform()
        self.lighting()
        for unit in range(UNITS):
            self.texturing(unit)
        self.fragments()
        self.gl("PointSize", self.real(2, 9))
        self.gl("PointParameterf", "POINT_SIZE_MIN", self.real(1, 4))
        self.gl("PointParameterf", "POINT_SIZE_MAX", self.real(6, 12))
        # Bitwise, the least difference in rounding would be a large one, but for a colour buffer of 0 and 255.
        is_bitwise = self.switch("COLOR_LOGIC_OP", 0.1)
        self.gl("LogicOp", self.one_of(LOGIC_OPS + " NAND SET"))
        self.gl("ClearColor", *(float(round(value)) if is_bitwise else value for value in self.reals(4)))
        self.gl("Clear", ENUMS["COLOR_BUFFER_BIT"] | ENUMS["DEPTH_BUFFER_BIT"])
        if is_bitwise:
            self.draw("TRIANGLES", 3)
        else:
            self.draw(self.one_of("TRIANGLES TRIANGLES TRIANGLE_STRIP TRIANGLE_FAN POINTS LINES LINE_LOOP"), 6)
            self.place()
            self.material()
            self.gl("DrawArrays", "TRIANGLES", 3, 3)

    def scene(self, seed: int) -> bytes:
        self.random.seed(seed)
        self.kept.clear()
        self.compose()
        pixels = ctypes.create_string_buffer(SIZE * SIZE * 4)
        self.gl("ReadPixels", 0, 0, SIZE, SIZE, "RGBA", "UNSIGNED_BYTE", pixels)
        if error := CFUNCTYPE(c_int)(self.egl.eglGetProcAddress(b"glGetError"))():
            raise SystemExit(f"scene {seed} ends with error {error:#x}")
        return pixels.raw


def main(make: Callable[[bool], Scenes] = Scenes) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("first", type=int)
    parser.add_argument("count", type=int)
    parser.add_argument("output", type=Path)
    parser.add_argument("--verbose", action="store_true", help="print the calls")
    arguments = parser.parse_args()
    scenes = make(arguments.verbose)
    seeds = range(arguments.first, arguments.first + arguments.count)
    arguments.output.write_bytes(b"".join(scenes.scene(seed) for seed in seeds))


if __name__ == "__main__":
    main()
