"""Draws the scenes of fixed_scenes.py in the compatibility profile, with the state that only that profile has.

With LISTED in the environment, each scene is compiled into a display list and drawn from there.
"""

import os
from collections.abc import Sequence
from ctypes import CFUNCTYPE, c_char_p, c_double, c_uint, pointer

from clients.fixed_scenes import COMPARISONS, ENUMS, FORMATS, Argument, Scenes, main

# By target: the sides of its texture. Each size is a power of two, so that edges of texels round alike.
SHAPES = {"TEXTURE_1D": [4], "TEXTURE_2D": [4, 4], "TEXTURE_3D": [2, 2, 2], "TEXTURE_RECTANGLE": [2, 4]}
# An emission that follows the colour would take sums above 1.
TRACKED = "AMBIENT DIFFUSE SPECULAR AMBIENT_AND_DIFFUSE"
VERTEX_SHADER = """
void main() {
  vec4 eye = gl_ModelViewMatrix * gl_Vertex;
  float facing = dot(normalize(gl_NormalMatrix * gl_Normal), gl_LightSource[1].halfVector.xyz);
  gl_Position = ftransform();
  gl_ClipVertex = eye;
  gl_FrontColor = gl_Color * 0.5 + gl_FrontLightProduct[2].diffuse * vec4(vec3(abs(facing)), 0);
  gl_BackColor = gl_BackMaterial.specular * 0.8 + vec4(gl_LightModel.ambient.rgb, 0);
  gl_FrontSecondaryColor = gl_BackSecondaryColor = gl_SecondaryColor;
  gl_FogFragCoord = gl_FogCoord - eye.z / 2.0;
  gl_TexCoord[0] = gl_TextureMatrix[0] * gl_MultiTexCoord0;
  gl_TexCoord[1] = gl_TextureMatrixInverse[1] * gl_MultiTexCoord1;
  gl_TexCoord[2] = vec4(dot(gl_ObjectPlaneS[2], gl_Vertex), gl_MultiTexCoord2.tpq);
  gl_TexCoord[3] = gl_MultiTexCoord3;
}"""
FRAGMENT_SHADER = """
void main() {
  vec4 color = gl_Color * 0.6 + gl_TextureEnvColor[1] * gl_TexCoord[2] * 0.3 + vec4(gl_SecondaryColor.rgb, 0);
  gl_FragColor = mix(gl_Fog.color, color, 1.0 - 0.1 * gl_FogFragCoord);
}"""


class DesktopScenes(Scenes):
    formats = FORMATS | {"RED": 1, "RG": 2}

    def __init__(self, verbose: bool) -> None:
        super().__init__(verbose, "compatibility")
        self.program = 0
        self.color: tuple[Argument, ...] = ()
        vertex, fragment = ("VERTEX_SHADER", VERTEX_SHADER), ("FRAGMENT_SHADER", FRAGMENT_SHADER)
        self.programs = [self.link(stages) for stages in ([vertex], [fragment], [vertex, fragment])]

    def gl(self, name: str, *arguments: Argument) -> None:
        """Also takes the calls of OpenGL ES 1.1, and makes the desktop's of them."""
        if name in ("Frustumf", "Orthof"):
            name, arguments = name[:-1], tuple(c_double(value) for value in arguments if isinstance(value, float))
        elif name == "ClipPlanef" and isinstance(arguments[1], list):
            name, arguments = "ClipPlane", (arguments[0], (c_double * 4)(*arguments[1]))
        elif name == "Scalex":
            name, arguments = "Scalef", tuple(value / 0x10000 for value in arguments if isinstance(value, int))
        elif name in ("TexEnvx", "Fogx"):
            name = name[:-1] + "i"
        elif name == "Color4f":
            self.color = arguments
        if "TEXTURE_GEN_STR_OES" not in arguments:
            super().gl(name.removesuffix("OES"), *arguments)

    def link(self, stages: list[tuple[str, str]]) -> int:
        program = CFUNCTYPE(c_uint)(self.egl.eglGetProcAddress(b"glCreateProgram"))()
        for stage, source in stages:
            shader = CFUNCTYPE(c_uint)(self.egl.eglGetProcAddress(b"glCreateShader"))(ENUMS[stage])
            self.gl("ShaderSource", shader, 1, pointer(c_char_p(source.encode())), None)
            self.gl("CompileShader", shader)
            self.gl("AttachShader", program, shader)
        self.gl("LinkProgram", program)
        return int(program)

    def switch(self, name: str, share: float) -> bool:
        is_on = super().switch(name, share)
        if is_on and name == "COLOR_LOGIC_OP":
            self.gl("Disable", "POLYGON_STIPPLE")  # llvmpipe has crashed in scenes with both.
        return is_on

    def transform(self) -> None:
        self.gl("Color4f", *self.reals(4))
        super().transform()

    def material(self) -> None:
        super().material()
        for name in "AMBIENT", "DIFFUSE", "SPECULAR":
            self.gl("Materialfv", "BACK", name, self.reals(4))
        self.gl("Materiali", "BACK", "SHININESS", self.random.randrange(1, 20))

    def lighting(self) -> None:
        self.gl("Disable", "COLOR_MATERIAL")
        self.gl("ColorMaterial", self.one_of("FRONT BACK FRONT_AND_BACK"), self.one_of(TRACKED))
        self.material()
        super().lighting()
        self.gl("LightModeli", "LIGHT_MODEL_LOCAL_VIEWER", int(self.chance(0.4)))
        self.switch("VERTEX_PROGRAM_TWO_SIDE", 0.5)

    def image(self, unit: int, formats: str) -> None:
        if self.chance(0.25):
            super().image(unit, formats)
            return
        target = self.one_of(" ".join(SHAPES))
        sides = SHAPES[target]
        self.gl("Enable", target)
        self.gl("BindTexture", target, 100 + len(SHAPES) * unit + list(SHAPES).index(target))
        is_any = "ALPHA" in formats
        layout = "DEPTH_COMPONENT" if is_any and target != "TEXTURE_3D" and self.chance(0.25) else self.one_of(formats)
        stored = "INTENSITY8" if layout == "LUMINANCE" and self.chance(0.5) else layout
        texels = self.random.randbytes(16 * 4)
        self.gl(f"TexImage{len(sides)}D", target, 0, stored, *sides, 0, layout, "UNSIGNED_BYTE", texels)
        self.gl("TexParameteri", target, "DEPTH_TEXTURE_MODE", self.one_of("LUMINANCE INTENSITY ALPHA"))
        compares = target != "TEXTURE_1D" and self.chance(0.6)
        self.gl("TexParameteri", target, "TEXTURE_COMPARE_MODE", "COMPARE_R_TO_TEXTURE" if compares else "NONE")
        self.gl("TexParameteri", target, "TEXTURE_COMPARE_FUNC", self.one_of(COMPARISONS))
        # Not every device filters depths.
        smoothing = "NEAREST" if layout == "DEPTH_COMPONENT" else self.one_of("LINEAR NEAREST")
        for name in "TEXTURE_MAG_FILTER", "TEXTURE_MIN_FILTER":
            self.gl("TexParameteri", target, name, smoothing)
        wraps = "CLAMP CLAMP_TO_EDGE CLAMP_TO_BORDER" + " REPEAT MIRRORED_REPEAT" * (target != "TEXTURE_RECTANGLE")
        for axis in "STR"[:len(sides)]:
            self.gl("TexParameteri", target, f"TEXTURE_WRAP_{axis}", self.one_of(wraps))

    def texturing(self, unit: int) -> None:
        self.gl("ActiveTexture", f"TEXTURE{unit}")
        for target in SHAPES:
            self.gl("Disable", target)
        super().texturing(unit)
        linear = "OBJECT_LINEAR EYE_LINEAR"
        for axis, modes in zip("STRQ", [f"{linear} SPHERE_MAP NORMAL_MAP"] * 2 + [f"{linear} REFLECTION_MAP", linear]):
            if not self.switch(f"TEXTURE_GEN_{axis}", 0.15):
                continue
            self.gl("TexGeni", axis, "TEXTURE_GEN_MODE", self.one_of(modes))
            reach = 0.1 if axis == "Q" else 0.6
            for plane in "OBJECT_PLANE", "EYE_PLANE":
                self.gl("TexGenfv", axis, plane, [*self.reals(3, -reach, reach), self.real(0.8, 1.1)])

    def fragments(self) -> None:
        super().fragments()
        self.gl("Fogi", "FOG_COORD_SRC", self.one_of("FRAGMENT_DEPTH FOG_COORD"))
        sums = self.switch("COLOR_SUM", 0.2) | self.chance(0.2)
        self.gl("LightModeli", "LIGHT_MODEL_COLOR_CONTROL", "SEPARATE_SPECULAR_COLOR" if sums else "SINGLE_COLOR")
        if sums:
            self.gl("Disable", "FOG")
        if self.switch("POLYGON_STIPPLE", 0.15):
            self.gl("PolygonStipple", self.random.randbytes(128))
        if self.switch("LINE_STIPPLE", 0.4):
            self.gl("LineStipple", self.random.randrange(1, 4), self.random.randrange(1 << 16))
        self.program = self.random.choice(self.programs) if self.chance(0.25) else 0
        self.gl("UseProgram", self.program)

    def array(self, name: str, call: str, count: int, sizes: Sequence[int], least: float, greatest: float) -> bool:
        if name == "POINT_SIZE":
            return False
        is_on = name == "VERTEX" or self.chance(0.7)
        self.gl("EnableClientState" if is_on else "DisableClientState", f"{name}_ARRAY")
        size = self.random.choice(sizes)
        values = self.reals(count * size, least, greatest)
        if size == 4 and name != "COLOR":
            values[3::4] = self.reals(count, 0.8, 1.2)
        data = ("DOUBLE", 0, (c_double * len(values))(*values)) if self.chance(0.3) else ("FLOAT", 0, values)
        self.gl(call, *([] if name in ("NORMAL", "FOG_COORD") else [size]), *data)
        return is_on

    def draw(self, mode: str, count: int) -> None:
        self.gl("SecondaryColor3f", *self.reals(3, 0, 0.4))
        self.gl("FogCoordf", self.real(1, 5))
        self.array("SECONDARY_COLOR", "SecondaryColorPointer", count, [3], 0, 0.4)
        self.array("FOG_COORD", "FogCoordPointer", count, [1], 1, 5)
        if self.program:
            self.gl("PointParameterf", "POINT_SIZE_MIN", 0.0)
            self.gl("PointParameterf", "POINT_SIZE_MAX", 64.0)
        super().draw(mode, count)
        # A draw from an array leaves the current colour undefined, and materials may follow it.
        self.gl("Color4f", *self.color)

    def compose(self) -> None:
        if "LISTED" not in os.environ:
            super().compose()
            return
        self.gl("NewList", 1, "COMPILE")
        super().compose()
        self.gl("EndList")
        self.gl("CallList", 1)


if __name__ == "__main__":
    main(DesktopScenes)
