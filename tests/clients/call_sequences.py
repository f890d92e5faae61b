"""Runs seeded sequences of valid desktop calls, and prints a checksum of each thing that they read.

Two contexts take turns on shared buffers and textures. All arithmetic is in integers, and each draw is of points at
the centres of pixels, so every implementation must print the same.
"""

import argparse
import ctypes
import random
import sys
import zlib
from collections.abc import Callable
from ctypes import CFUNCTYPE, c_char_p, c_float, c_int, c_uint, c_void_p, pointer
from dataclasses import dataclass, field

from clients.entry_points import EGL_NONE, make_context_current
from clients.fixed_scenes import ENUMS

SIDE = 80  # Of each texture.
# Around the sizes at which a busy buffer moves to a ring, is copied, falls behind, or is patched.
BUFFER_SIZES = [4096, 4096, 32768, 65536, 262144, 1200000]
USAGES = "STATIC_DRAW DYNAMIC_DRAW STREAM_DRAW DYNAMIC_COPY STREAM_READ"
PIXELS = {("RGBA", "UNSIGNED_BYTE"): 4, ("BGRA", "UNSIGNED_BYTE"): 4, ("RGB", "UNSIGNED_BYTE"): 3,
          ("RGBA", "UNSIGNED_INT_8_8_8_8"): 4}
# With the bytes of a component. No device fetches the last as floats. llvmpipe scales GL_FIXED wrongly.
ARRAYS = {"UNSIGNED_BYTE": 1, "SHORT": 2, "INT": 4}
VERTICES = 256  # So that any byte is an index.
ALIGNMENT = 256
WRITE, READ, INVALIDATE_RANGE, FLUSH_EXPLICIT = 2, 1, 4, 16

VERTEX_SHADER = f"""#version 450 compatibility
layout(location = 0) in vec2 number;
layout(location = 0) uniform uint salt;
layout(binding = 0) uniform Block {{ uvec4 words[4]; }};
layout(xfb_offset = 0) flat out uint value;
void main() {{
  value = (uint(int(number.x / 4.0)) * 31u + uint(int(number.y / 4.0)) + words[salt % 4u].y + salt) * 2654435761u;
  gl_Position = vec4((vec2(uvec2(value >> 8, value >> 20) % {SIDE}u) + 0.5) / {SIDE / 2} - 1.0, 0, 1);
}}"""
PLAIN_SHADER = """#version 450 compatibility
flat in uint value;
void main() { gl_FragColor = unpackUnorm4x8(value); }"""
SAMPLING_SHADER = """#version 450 compatibility
layout(binding = 0) uniform usampler2D picture;
layout(binding = 1) uniform usamplerBuffer texels;
flat in uint value;
void main() {
  uint mixed = texelFetch(picture, ivec2(gl_FragCoord.yx), 0).x ^ texelFetch(texels, int(value % 64u)).x;
  gl_FragColor = unpackUnorm4x8(value + mixed);
}"""
COMPUTE_SHADER = """#version 450
layout(local_size_x = 8, local_size_y = 8) in;
layout(location = 0) uniform uint salt;
layout(binding = 0) readonly buffer From { uint from[]; };
layout(binding = 1) buffer To { uint to[]; };
layout(binding = 0, r32ui) uniform uimage2D picture;
void main() {
  ivec2 at = ivec2(gl_LocalInvocationID.xy + salt % 64u);
  uint i = gl_LocalInvocationIndex;
  to[i] += from[i] * salt + imageLoad(picture, at).x;
  imageStore(picture, at, uvec4(to[i]));
}"""


@dataclass
class Buffer:
    name: int
    size: int
    is_immutable: bool = False


@dataclass
class Texture:
    name: int
    view: int  # As R32UI.
    framebuffers: dict[int, int] = field(default_factory=dict)  # By context.


class Sequence:
    def __init__(self, verbose: bool) -> None:
        self.egl = make_context_current(3, "compatibility")
        self.egl.eglGetCurrentContext.restype = self.egl.eglGetCurrentDisplay.restype = c_void_p
        self.display = c_void_p(self.egl.eglGetCurrentDisplay())
        first = self.egl.eglGetCurrentContext()
        self.contexts = [first, self.egl.eglCreateContext(self.display, None, c_void_p(first), (c_int * 1)(EGL_NONE))]
        self.context = 0
        self.verbose = verbose
        self.functions: dict[str, Callable[..., int | None]] = {}
        self.random = random.Random(0)
        self.place = ""
        self.programs = [self.link(VERTEX_SHADER=VERTEX_SHADER, FRAGMENT_SHADER=fragment)
                         for fragment in (PLAIN_SHADER, SAMPLING_SHADER)]
        self.kernel = self.link(COMPUTE_SHADER=COMPUTE_SHADER)
        self.texels = self.create("Textures", "TEXTURE_BUFFER")
        self.commands = self.create("Buffers")
        self.buffers: list[Buffer] = []
        self.textures: list[Texture] = []
        self.lists: list[int] = []

    def gl(self, name: str, *arguments: object) -> int:
        """Takes an enum by its name."""
        if self.verbose:
            print(name, *(f"{len(each)} bytes" if isinstance(each, bytes) else each for each in arguments))
        if name not in self.functions:
            self.functions[name] = CFUNCTYPE(c_void_p)(self.egl.eglGetProcAddress(f"gl{name}".encode()))
        words = [ENUMS[each] if isinstance(each, str) else each for each in arguments]
        return self.functions[name](*(c_void_p(each) if isinstance(each, int) else each for each in words)) or 0

    def create(self, kind: str, *target: str, verb: str = "Create") -> int:
        name = c_uint()
        self.gl(verb + kind, *target, 1, pointer(name))
        return name.value

    def delete(self, kind: str, name: int) -> None:
        self.gl("Delete" + kind, 1, pointer(c_uint(name)))

    def link(self, **stages: str) -> int:
        program = self.gl("CreateProgram") & 0xffffffff
        for stage, source in stages.items():
            shader = self.gl("CreateShader", stage) & 0xffffffff
            self.gl("ShaderSource", shader, 1, pointer(c_char_p(source.encode())), None)
            self.gl("CompileShader", shader)
            self.gl("AttachShader", program, shader)
        self.gl("LinkProgram", program)
        return program

    def report(self, what: str, data: bytes) -> None:
        print(f"{self.place} {what} {zlib.crc32(data):08x}")

    def chance(self, share: float) -> bool:
        return self.random.random() < share

    def span(self, buffer: Buffer, size: int, alignment: int = 4) -> int:
        """An offset with room for so many bytes. Most are near the start, where they meet."""
        room = buffer.size - size if self.chance(0.2) else min(buffer.size - size, 4096)
        return self.random.randint(0, room // alignment) * alignment

    def any_range(self, buffer: Buffer) -> tuple[int, int]:
        size = min(self.random.choice([4, 64, 64, 1000, 20000, buffer.size]), buffer.size)
        return self.span(buffer, size), size

    def area(self) -> tuple[int, int, int, int]:
        width, height = (self.random.choice([1, 7, 30, 70, SIDE]) for _ in range(2))
        return self.random.randint(0, SIDE - width), self.random.randint(0, SIDE - height), width, height

    def framebuffer(self, texture: Texture) -> int:
        if self.context not in texture.framebuffers:
            texture.framebuffers[self.context] = self.create("Framebuffers")
            self.gl("NamedFramebufferTexture", texture.framebuffers[self.context], "COLOR_ATTACHMENT0", texture.name, 0)
        return texture.framebuffers[self.context]

    def new_buffer(self, size: int) -> Buffer:
        buffer = Buffer(self.create("Buffers"), size, self.chance(0.25))
        if buffer.is_immutable:
            flags = ENUMS["DYNAMIC_STORAGE_BIT"] | READ | WRITE | self.random.choice([0, ENUMS["MAP_PERSISTENT_BIT"]])
            self.gl("NamedBufferStorage", buffer.name, size, self.random.randbytes(size), flags)
        else:
            self.respecify(buffer)
        return buffer

    def new_texture(self) -> Texture:
        texture = Texture(self.create("Textures", "TEXTURE_2D"), self.create("Textures", verb="Gen"))
        self.gl("TextureStorage2D", texture.name, 1, "RGBA8", SIDE, SIDE)
        self.gl("TextureView", texture.view, "TEXTURE_2D", texture.name, "R32UI", 0, 1, 0, 1)
        for name in "TEXTURE_MIN_FILTER", "TEXTURE_MAG_FILTER":
            self.gl("TextureParameteri", texture.view, name, "NEAREST")
        self.gl("ClearTexImage", texture.view, 0, "RED_INTEGER", "UNSIGNED_INT", self.random.randbytes(4))
        return texture

    def respecify(self, buffer: Buffer) -> None:
        usage = self.random.choice(USAGES.split())
        self.gl("NamedBufferData", buffer.name, buffer.size, self.random.randbytes(buffer.size), usage)

    def renew_buffer(self) -> None:
        index = self.random.randrange(len(self.buffers))
        buffer = self.buffers[index]
        if not buffer.is_immutable and self.chance(0.7):
            return self.respecify(buffer)
        self.delete("Buffers", buffer.name)
        self.buffers[index] = self.new_buffer(buffer.size)

    def write(self, buffer: Buffer | None = None) -> None:
        buffer = buffer or self.random.choice(self.buffers)
        offset, size = self.any_range(buffer)
        data = self.random.randbytes(size)
        if self.chance(0.6):
            self.gl("NamedBufferSubData", buffer.name, offset, size, data)
            return
        access = WRITE | self.random.choice([0, READ, INVALIDATE_RANGE, FLUSH_EXPLICIT])
        place = self.gl("MapNamedBufferRange", buffer.name, offset, size, access)
        if access & READ:
            self.report("mapping", ctypes.string_at(place, size))
        ctypes.memmove(place, data, size if access & INVALIDATE_RANGE else size // 2)
        if access & FLUSH_EXPLICIT:
            self.gl("FlushMappedNamedBufferRange", buffer.name, 0, size // 2)
        self.gl("UnmapNamedBuffer", buffer.name)

    def copy_buffer(self) -> None:
        source, target = self.random.sample(self.buffers, 2)
        size = min(self.any_range(source)[1], target.size)
        offsets = self.span(source, size, 1), self.span(target, size, 1)
        self.gl("CopyNamedBufferSubData", source.name, target.name, *offsets, size)

    def clear_buffer(self) -> None:
        buffer = self.random.choice(self.buffers)
        self.gl("ClearNamedBufferSubData", buffer.name, "R32UI", *self.any_range(buffer), "RED_INTEGER", "UNSIGNED_INT",
                self.random.randbytes(4))

    def read_buffer(self, whole: Buffer | None = None) -> None:
        buffer = whole or self.random.choice(self.buffers)
        offset, size = (0, buffer.size) if whole else self.any_range(buffer)
        data = ctypes.create_string_buffer(size)
        self.gl("GetNamedBufferSubData", buffer.name, offset, size, data)
        self.report("buffer", data.raw)

    def move_pixels(self) -> None:
        texture = self.random.choice(self.textures)
        x, y, width, height = self.area()
        pair, pixel_bytes = self.random.choice(list(PIXELS.items()))
        size = (width * pixel_bytes + 3) // 4 * 4 * height
        buffer = self.random.choice([None, *(each for each in self.buffers if each.size >= size)])
        memory = ctypes.create_string_buffer(self.random.randbytes(size))
        place = self.span(buffer, size) if buffer else memory
        packs = self.chance(0.5)
        binding = "PIXEL_PACK_BUFFER" if packs else "PIXEL_UNPACK_BUFFER"
        self.gl("BindBuffer", binding, buffer.name if buffer else 0)
        if packs:
            self.gl("BindFramebuffer", "READ_FRAMEBUFFER", self.framebuffer(texture))
            self.gl("ReadPixels", x, y, width, height, *pair, place)
            self.report("pixels", memory.raw)
        else:
            self.gl("TextureSubImage2D", texture.name, 0, x, y, width, height, *pair, place)
        self.gl("BindBuffer", binding, 0)

    def copy_pixels(self) -> None:
        source, target = self.random.sample(self.textures, 2)
        x, y, width, height = self.area()
        if self.chance(0.5):
            self.gl("CopyImageSubData", source.view, "TEXTURE_2D", 0, x, y, 0, target.name, "TEXTURE_2D", 0, 0, 0, 0,
                    width, height, 1)
        else:
            self.gl("BlitNamedFramebuffer", self.framebuffer(source), self.framebuffer(target), x, y, x + width,
                    y + height, 0, height, width, 0, "COLOR_BUFFER_BIT", "NEAREST")

    def clear(self) -> None:
        self.gl("Enable", "SCISSOR_TEST")
        self.gl("Scissor", *self.area())
        self.gl("ClearColor", *(c_float(self.random.randrange(256) / 255) for _ in range(4)))
        self.gl("Clear", "COLOR_BUFFER_BIT")
        self.gl("Disable", "SCISSOR_TEST")

    def start_drawing(self, buffers: list[Buffer]) -> None:
        """Binds all that a draw reads, from the first three buffers."""
        target, sampled = self.random.sample(self.textures, 2)
        self.gl("BindFramebuffer", "DRAW_FRAMEBUFFER", self.framebuffer(target))
        self.gl("Viewport", 0, 0, SIDE, SIDE)
        self.gl("UseProgram", self.random.choice(self.programs))
        self.gl("BindTextureUnit", 0, sampled.view)
        self.gl("TextureBufferRange", self.texels, "R32UI", buffers[2].name, self.span(buffers[2], 256, ALIGNMENT), 256)
        self.gl("BindTextureUnit", 1, self.texels)
        self.gl("BindBufferRange", "UNIFORM_BUFFER", 0, buffers[1].name, self.span(buffers[1], 64, ALIGNMENT), 64)
        kind, size = self.random.choice(list(ARRAYS.items()))
        stride = size * self.random.choice([2, 3])
        self.gl("BindBuffer", "ARRAY_BUFFER", buffers[0].name)
        self.gl("VertexAttribPointer", 0, 2, kind, 0, stride, self.span(buffers[0], stride * VERTICES, size))
        self.gl("EnableVertexAttribArray", 0)

    def draw_once(self, elements: Buffer) -> None:
        self.gl("Uniform1ui", 0, self.random.randrange(1000))
        first, count = self.random.randrange(200), self.random.randint(1, 50)
        way = self.random.randrange(5)
        if way == 0:
            self.gl("BindBuffer", "ELEMENT_ARRAY_BUFFER", elements.name)
            self.gl("DrawElements", "POINTS", count, "UNSIGNED_BYTE", self.span(elements, count, 1))
        elif way == 1:
            self.gl("MultiDrawArrays", "POINTS", (c_int * 2)(first, 3), (c_int * 2)(count // 2, count // 2), 2)
        elif way == 2:
            self.gl("BindBuffer", "DRAW_INDIRECT_BUFFER", self.commands)
            self.gl("BufferData", "DRAW_INDIRECT_BUFFER", 16, (c_uint * 4)(count, 1, first, 0), "STREAM_DRAW")
            self.gl("DrawArraysIndirect", "POINTS", 0)
        else:
            self.gl("DrawArrays", "POINTS", first, count)

    def draw(self) -> None:
        buffers = self.random.choices(self.buffers, k=4)
        self.start_drawing(buffers)
        for _ in range(self.random.choice([1, 3, 12])):
            self.draw_once(buffers[3])
            if self.chance(0.4):
                self.write(self.random.choice(buffers))
            if self.chance(0.1):
                self.clear()

    def draw_run(self) -> None:
        """Draws that can be merged."""
        self.start_drawing(self.random.choices(self.buffers, k=3))
        for _ in range(150):
            self.gl("Uniform1ui", 0, self.random.randrange(1000))
            self.gl("DrawArrays", "POINTS", 0, 3)

    def draw_in_query(self) -> None:
        *buffers, written = self.random.sample(self.buffers, 5)
        self.start_drawing(buffers)
        captures = self.chance(0.5)
        target = "TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN" if captures else "SAMPLES_PASSED"
        query = self.create("Queries", target)
        if captures:
            self.gl("BindBufferRange", "TRANSFORM_FEEDBACK_BUFFER", 0, written.name, self.span(written, 1024), 1024)
            self.gl("BeginTransformFeedback", "POINTS")
        self.gl("BeginQuery", target, query)
        for _ in range(self.random.randrange(4)):
            self.draw_once(buffers[3])
        self.gl("EndQuery", target)
        if captures:
            self.gl("EndTransformFeedback")
        else:
            self.gl("BeginConditionalRender", query, self.random.choice(["QUERY_WAIT", "QUERY_WAIT_INVERTED"]))
            self.draw_once(buffers[3])
            self.gl("EndConditionalRender")
        self.gl("GetQueryBufferObjectuiv", query, written.name, "QUERY_RESULT", self.span(written, 4))
        self.delete("Queries", query)

    def dispatch(self) -> None:
        self.gl("UseProgram", self.kernel)
        self.gl("Uniform1ui", 0, self.random.randrange(1000))
        for index, buffer in enumerate(self.random.sample(self.buffers, 2)):
            offset = self.span(buffer, 256, ALIGNMENT)
            self.gl("BindBufferRange", "SHADER_STORAGE_BUFFER", index, buffer.name, offset, 256)
        self.gl("BindImageTexture", 0, self.random.choice(self.textures).view, 0, 0, 0, "READ_WRITE", "R32UI")
        self.gl("DispatchCompute", 1, 1, 1)
        self.gl("MemoryBarrier", "ALL_BARRIER_BITS")

    def use_list(self) -> None:
        self.start_drawing(self.random.choices(self.buffers, k=3))
        if len(self.lists) < 3 or self.chance(0.3):
            self.lists.append(self.gl("GenLists", 1) & 0xffffffff)
            self.gl("NewList", self.lists[-1], "COMPILE")
            self.gl("Uniform1ui", 0, self.random.randrange(1000))
            self.gl("Begin", "POINTS")
            for _ in range(self.random.randint(1, 40)):
                self.gl("Vertex2i", self.random.randrange(9999), self.random.randrange(9999))
            self.gl("End")
            self.gl("EndList")
        self.gl("CallList", self.random.choice(self.lists))

    def switch_context(self) -> None:
        """A context sees the other's changes once they are complete, and it binds the objects again (GL 4.6 §5.3)."""
        fence = self.gl("FenceSync", "SYNC_GPU_COMMANDS_COMPLETE", 0)
        self.gl("UseProgram", 0)
        self.gl("BindFramebuffer", "FRAMEBUFFER", 0)
        self.gl("BindTextures", 0, 2, None)
        self.gl("Flush")
        self.context = 1 - self.context
        self.egl.eglMakeCurrent(self.display, None, None, c_void_p(self.contexts[self.context]))
        self.gl("WaitSync", fence, 0, "TIMEOUT_IGNORED")
        self.gl("DeleteSync", fence)

    def run(self, seed: int, steps: int) -> None:
        self.random = random.Random(seed)
        self.buffers = [self.new_buffer(size) for size in BUFFER_SIZES]
        self.textures = [self.new_texture() for _ in range(3)]
        self.lists = []
        weights: dict[Callable[[], None], float] = {
            self.write: 4, self.renew_buffer: 3, self.copy_buffer: 1, self.clear_buffer: 0.5, self.read_buffer: 1,
            self.move_pixels: 3, self.copy_pixels: 1, self.draw: 6, self.draw_run: 0.3, self.draw_in_query: 1.5,
            self.dispatch: 1, self.use_list: 1, self.switch_context: 0.5}
        for number, step in enumerate(self.random.choices(list(weights), list(weights.values()), k=steps)):
            self.place = f"{seed}.{number}"
            step()
            if error := self.gl("GetError") & 0xffff:
                sys.exit(f"step {self.place} raised {error:#x}")
        for buffer in self.buffers:
            self.read_buffer(buffer)
            self.delete("Buffers", buffer.name)
        for texture in self.textures:
            data = ctypes.create_string_buffer(4 * SIDE * SIDE)
            self.gl("GetTextureImage", texture.name, 0, "RGBA", "UNSIGNED_BYTE", len(data), data)
            self.report("texture", data.raw)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("first", type=int)
    parser.add_argument("count", type=int)
    parser.add_argument("--steps", type=int, default=500)
    parser.add_argument("--verbose", action="store_true", help="print the calls")
    arguments = parser.parse_args()
    sequence = Sequence(arguments.verbose)
    for seed in range(arguments.first, arguments.first + arguments.count):
        sequence.run(seed, arguments.steps)


if __name__ == "__main__":
    main()
