"""Checks the tensors of paneless.read_pixels(), and times them against glReadPixels with an upload on NVIDIA's EGL.

It needs only NumPy and PyTorch. With --host it needs only NumPy and no GPU, and leaves out what only CUDA has.
"""

import argparse
import ctypes
import faulthandler
import gc
import itertools
import json
import os
import statistics
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from ctypes import CFUNCTYPE, byref, c_float, c_int, c_ssize_t, c_uint, c_void_p
from pathlib import Path
from typing import Any

import numpy as np

Array = np.ndarray[Any, Any]
torch: Any = None  # Both are imported late: one is optional, and the other comes from the build folder.
paneless: Any = None

VENDORS = "__EGL_VENDOR_LIBRARY_FILENAMES"
NVIDIA_VENDOR_FILES = [f"{root}/share/glvnd/egl_vendor.d/10_nvidia.json" for root in ("/usr", "/usr/local/nvidia")]
EGL_NONE, EGL_EXTENSIONS, EGL_PLATFORM_DEVICE, EGL_OPENGL_API, EGL_CUDA_DEVICE = 0x3038, 0x3055, 0x313F, 0x30A2, 0x323A
EGL_CONTEXT_MAJOR_VERSION, EGL_CONTEXT_MINOR_VERSION, EGL_DEVICE_UUID = 0x3098, 0x30FB, 0x335C
FRAMEBUFFER, READ_FRAMEBUFFER, RENDERBUFFER, TEXTURE_2D, PACK_BUFFER = 0x8D40, 0x8CA8, 0x8D41, 0x0DE1, 0x88EB
COLOR_ATTACHMENT, DEPTH_ATTACHMENT, COLOR_BIT, DEPTH_BIT, NEAREST = 0x8CE0, 0x8D00, 0x4000, 0x100, 0x2600
PACK_ALIGNMENT, PACK_ROW_LENGTH, STREAM_READ, VENDOR, RENDERER, TRIANGLES = 0xD05, 0xD02, 0x88E1, 0x1F00, 0x1F01, 4
RED, RG, RGB, RGBA, BGR, BGRA, DEPTH = 0x1903, 0x8227, 0x1907, 0x1908, 0x80E0, 0x80E1, 0x1902
RED_INTEGER, RGB_INTEGER, RGBA_INTEGER = 0x8D94, 0x8D98, 0x8D99
TYPES = {"int8": 0x1400, "uint8": 0x1401, "int16": 0x1402, "uint16": 0x1403, "int32": 0x1404, "uint32": 0x1405,
         "float32": 0x1406, "float16": 0x140B}
CHANNELS = {RED: 1, RG: 2, RGB: 3, RGBA: 4, BGR: 3, BGRA: 4, DEPTH: 1, RED_INTEGER: 1, RGB_INTEGER: 3, RGBA_INTEGER: 4}

# By name: the internal format, and the format and dtype of what fills it.
BUFFERS = {
    "rgba8": (0x8058, RGBA, "uint8"), "rgb8": (0x8051, RGBA, "uint8"), "r8": (0x8229, RGBA, "uint8"),
    "srgb8_alpha8": (0x8C43, RGBA, "uint8"), "rgb565": (0x8D62, RGBA, "uint8"), "rgba4": (0x8056, RGBA, "uint8"),
    "rgb10_a2": (0x8059, RGBA, "uint16"), "rgba16": (0x805B, RGBA, "uint16"), "rgba16f": (0x881A, RGBA, "float32"),
    "rgba32f": (0x8814, RGBA, "float32"), "r11f_g11f_b10f": (0x8C3A, RGBA, "float32"),
    "r32ui": (0x8236, RGBA_INTEGER, "uint32"), "rgba32i": (0x8D82, RGBA_INTEGER, "int32"),
    "r16ui": (0x8234, RGBA_INTEGER, "uint16"), "rgba8i": (0x8D8E, RGBA_INTEGER, "int8"),
    "depth16": (0x81A5, DEPTH, "float32"), "depth24": (0x81A6, DEPTH, "float32"),
    "depth32f": (0x8CAC, DEPTH, "float32"), "depth24_stencil8": (0x88F0, DEPTH, "float32"),
}
# By the format that fills a buffer: the formats of read_pixels() with GL's, and the dtypes.
READS = {
    RGBA: ({"rgb": RGB, "rgba": RGBA, "red": RED}, ["uint8", "float32"]),
    RGBA_INTEGER: ({"id": RED_INTEGER, "rgb": RGB_INTEGER, "rgba": RGBA_INTEGER}, ["int32", "uint32"]),
    DEPTH: ({"depth": DEPTH}, ["float32", "uint8"]),
}
# Likewise for a pack buffer.
PACKS = {
    RGBA: ([RED, RG, RGB, BGR, BGRA], ["uint8", "uint16", "float32"]),
    RGBA_INTEGER: ([RED_INTEGER, RGB_INTEGER], ["int8", "uint8", "int16", "uint16", "int32", "uint32"]),
    DEPTH: ([DEPTH], ["float32", "uint16", "uint32"]),
}
SIZE = (139, 23)
AREA = (3, 2, 133, 19)
FULL_HD = (0, 0, 1920, 1080)
COVER = "void main() { gl_Position = vec4(gl_VertexID / 2 * 4 - 1, gl_VertexID % 2 * 4 - 1, 0, 1); }"
SLOW_FILL = """uniform int value, rounds; out vec4 color;
void main() {
  float x = gl_FragCoord.x;
  for (int i = 0; i < rounds; ++i) x = sin(x) + gl_FragCoord.y;
  color = vec4(x < -5.0 ? 0.0 : float(value) / 255.0);
}"""


class Functions:
    """Those of EGL or GL, by the rest of their names. Each result is pointer-sized, so it may need a mask."""

    def __init__(self, prefix: str) -> None:
        self.prefix = prefix

    def __getattr__(self, name: str) -> Any:
        find = ctypes.CDLL("libEGL.so.1").eglGetProcAddress
        find.restype = c_void_p
        function: Any = CFUNCTYPE(c_ssize_t)(find((self.prefix + name).encode()))
        function.argtypes = None
        setattr(self, name, function)
        return function


egl, gl = Functions("egl"), Functions("gl")


def egl_devices() -> list[c_void_p]:
    handles, count = (c_void_p * 64)(), c_int()
    egl.QueryDevicesEXT(len(handles), handles, byref(count))
    return [c_void_p(handle) for handle in handles[:count.value]]


class Context:
    def __enter__(self) -> None:
        devices = egl_devices()
        assert devices, "EGL lists no device"
        self.display = c_void_p(egl.GetPlatformDisplayEXT(EGL_PLATFORM_DEVICE, devices[0], None))
        egl.Initialize(self.display, None, None)
        egl.BindAPI(EGL_OPENGL_API)
        attributes = (c_int * 5)(EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3, EGL_NONE)
        self.context = c_void_p(egl.CreateContext(self.display, None, None, attributes))
        assert self.context, f"no context: EGL error {egl.GetError() & 0xFFFF:#x}"
        egl.MakeCurrent(self.display, None, None, self.context)
        gl.PixelStorei(PACK_ALIGNMENT, 1)

    def __exit__(self, failure: object, *_: object) -> None:
        error = gl.GetError() & 0xFFFF
        egl.MakeCurrent(self.display, None, None, None)
        egl.DestroyContext(self.display, self.context)
        assert failure or not error, f"GL error {error:#x}"


def make(kind: str, target: int) -> c_uint:
    name = c_uint()
    getattr(gl, f"Gen{kind}s")(1, byref(name))
    getattr(gl, f"Bind{kind}")(target, name)
    return name


def pointer(array: Array) -> c_void_p:
    return c_void_p(array.ctypes.data)


def bind_renderbuffer(size: tuple[int, ...], name: str = "rgba8", samples: int = 0) -> c_uint:
    internal, format, _ = BUFFERS[name]
    framebuffer, renderbuffer = make("Framebuffer", FRAMEBUFFER), make("Renderbuffer", RENDERBUFFER)
    gl.RenderbufferStorageMultisample(RENDERBUFFER, samples, internal, *size)
    attachment = DEPTH_ATTACHMENT if format == DEPTH else COLOR_ATTACHMENT
    gl.FramebufferRenderbuffer(FRAMEBUFFER, attachment, RENDERBUFFER, renderbuffer)
    gl.Viewport(0, 0, *size)
    return framebuffer


def bind_noise(name: str) -> tuple[c_uint, Array]:
    """A framebuffer with a texture of random values, and those values."""
    internal, format, dtype = BUFFERS[name]
    random, shape = np.random.default_rng(internal), (SIZE[1], SIZE[0], CHANNELS[format])
    if dtype == "float32":
        noise = random.uniform(-0.1, 1.1, shape).astype(dtype)
    else:
        noise = np.frombuffer(random.bytes(int(np.prod(shape)) * np.dtype(dtype).itemsize), dtype).reshape(shape)
        noise = noise >> random.integers(0, 8 * noise.itemsize, shape).astype(dtype) if format != RGBA else noise
    framebuffer, texture = make("Framebuffer", FRAMEBUFFER), make("Texture", TEXTURE_2D)
    gl.TexImage2D(TEXTURE_2D, 0, internal, *SIZE, 0, format, TYPES[dtype], pointer(noise))
    attachment = DEPTH_ATTACHMENT if format == DEPTH else COLOR_ATTACHMENT
    gl.FramebufferTexture2D(FRAMEBUFFER, attachment, TEXTURE_2D, texture, 0)
    return framebuffer, noise


def blit(name: str, source: c_uint, target: c_uint) -> None:
    """Leaves the target bound."""
    gl.BindFramebuffer(FRAMEBUFFER, target)
    gl.BindFramebuffer(READ_FRAMEBUFFER, source)
    gl.BlitFramebuffer(0, 0, *SIZE, 0, 0, *SIZE, DEPTH_BIT if BUFFERS[name][1] == DEPTH else COLOR_BIT, NEAREST)
    gl.BindFramebuffer(FRAMEBUFFER, target)


def clear(value: int) -> None:
    gl.ClearColor(*[c_float(value / 255)] * 4)
    gl.Clear(COLOR_BIT)


def gl_pixels(area: tuple[int, ...], format: int, dtype: str) -> Array:
    """What read_pixels() should give, by glReadPixels."""
    pixels = np.zeros((area[3], area[2], CHANNELS[format]), dtype)
    gl.ReadPixels(*area, format, TYPES[dtype], pointer(pixels))
    return pixels[::-1, :, 0] if CHANNELS[format] == 1 else pixels[::-1]


def take(frame: Any) -> Any:
    return torch.from_dlpack(frame) if frame.__dlpack_device__()[0] == 2 else np.from_dlpack(frame)


def on_host(array: Any) -> Array:
    result: Array = array if isinstance(array, np.ndarray) else array.cpu().numpy()
    return result


def compare(what: str, array: Any, expected: Array) -> Iterator[str]:
    found = on_host(array)
    if (found.shape, found.dtype) != (expected.shape, expected.dtype):
        yield f"{what}: {found.shape} of {found.dtype}, not {expected.shape} of {expected.dtype}"
    elif len(wrong := np.argwhere(found != expected)):
        first = tuple(wrong[0].tolist())
        yield (f"{what}: {len(wrong)} of {found.size} values differ, from {first} to {tuple(wrong[-1].tolist())}; "
               f"{found[first]!r} is not {expected[first]!r}; {np.count_nonzero(found)} are not 0")


def check_first_frame() -> Iterator[str]:
    _, noise = bind_noise("rgba8")
    print(f"  {ctypes.string_at(gl.GetString(RENDERER)).decode()}")
    for device in (None, "cpu"):
        frame = paneless.read_pixels(0, 0, *SIZE, device=device)
        if frame.__dlpack_device__()[0] != (2 if torch and not device else 1):
            yield f"device={device} gives DLPack's device {frame.__dlpack_device__()}"
        yield from compare(f"device={device}", take(frame), noise[::-1, :, :3])


def check_formats() -> Iterator[str]:
    for name, (_, kind, _) in BUFFERS.items():
        texture, _ = bind_noise(name)
        renderbuffer, samples = bind_renderbuffer(SIZE, name), bind_renderbuffer(SIZE, name, 4)
        blit(name, texture, samples)
        blit(name, samples, renderbuffer)
        sources = {"texture": (texture, texture), "renderbuffer": (renderbuffer, renderbuffer),
                   "4 samples": (samples, renderbuffer)}
        formats, dtypes = READS[kind]
        for source, format, dtype in itertools.product(sources, formats, dtypes):
            gl.BindFramebuffer(FRAMEBUFFER, sources[source][1])
            expected = gl_pixels(AREA, formats[format], dtype)
            if expected.min() == expected.max():
                yield f"{name} {source}: glReadPixels gives one value as {format} {dtype}"
            gl.BindFramebuffer(FRAMEBUFFER, sources[source][0])
            frame = paneless.read_pixels(*AREA, format=format, dtype=dtype)
            yield from compare(f"{name} {source} as {format} {dtype}", take(frame), expected)


def check_pack_buffers() -> Iterator[str]:
    """At an odd offset, with and without gaps between the rows, which must keep their bytes."""
    buffer = make("Buffer", PACK_BUFFER)
    for name, (_, kind, _) in BUFFERS.items():
        gl.BindBuffer(PACK_BUFFER, 0)
        bind_noise(name)
        for (index, format), dtype in itertools.product(enumerate(PACKS[kind][0]), PACKS[kind][1]):
            if (name, dtype) == ("rgb10_a2", "uint16"):
                continue  # The host rescales these with floats, and rounds a few the wrong way.
            gl.PixelStorei(PACK_ROW_LENGTH, AREA[2] + index % 2 * 2)
            expected = np.full(SIZE[0] * SIZE[1] * CHANNELS[format], 77, dtype)
            found, size = expected.copy(), c_ssize_t(expected.nbytes)
            gl.BindBuffer(PACK_BUFFER, 0)
            gl.ReadPixels(*AREA, format, TYPES[dtype], pointer(expected[67:]))
            gl.BindBuffer(PACK_BUFFER, buffer)
            gl.BufferData(PACK_BUFFER, size, pointer(found), STREAM_READ)
            gl.ReadPixels(*AREA, format, TYPES[dtype], c_void_p(67 * found.itemsize))
            gl.GetBufferSubData(PACK_BUFFER, c_ssize_t(0), size, pointer(found))
            yield from compare(f"{name} as {format:#x} {dtype}", found, expected)


def check_batches() -> Iterator[str]:
    """A slot of 5 x 3 x 3 bytes shares words with its neighbours."""
    bind_noise("rgba8")
    batch, arrays = paneless.Batch(6), []
    for slots in ([4, 0, 1, 2, 5], [3], [5, 2], [0], [1], [2]):
        expected = np.zeros((6, 3, 5, 3), "uint8")
        for slot in slots:
            paneless.read_pixels(slot, len(slots), 5, 3, out=batch, slot=slot)
            expected[slot] = gl_pixels((slot, len(slots), 5, 3), RGB, "uint8")
        yield from compare(f"slots {slots}", take(batch), expected)
        if len(slots) > 1:
            arrays.append((take(batch), expected))
    for array, expected in arrays:
        yield from compare("an earlier batch", array, expected)


def in_threads(count: int, work: Callable[[int], None]) -> list[str]:
    """Each has a context of its own, which ends with it."""
    faults = []

    def run(index: int) -> None:
        try:
            with Context():
                work(index)
        except Exception:
            faults.append(traceback.format_exc())

    threads = [threading.Thread(target=run, args=(index,)) for index in range(count)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    return faults


def check_lifetime() -> Iterator[str]:
    batch, frames = paneless.Batch(4), {}

    def render(index: int) -> None:
        bind_renderbuffer((33, 7))
        clear(index + 1)
        frames[index] = paneless.read_pixels(0, 0, 33, 7)
        paneless.read_pixels(0, 0, 33, 7, out=batch, slot=index)

    yield from in_threads(4, render)
    arrays = {index: take(frames.pop(index)) for index in list(frames)}
    gc.collect()
    bind_renderbuffer((33, 7))
    for _ in range(20):
        take(paneless.read_pixels(0, 0, 33, 7))
    for index, array in arrays.items():
        expected = np.full((7, 33, 3), index + 1, "uint8")
        yield from compare(f"the frame of ended context {index}", array, expected)
        yield from compare(f"the slot of ended context {index}", take(batch)[index], expected)


def used_bytes() -> int:
    if torch:
        torch.cuda.synchronize()
        return -int(torch.cuda.mem_get_info()[0])
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")


def check_memory() -> Iterator[str]:
    """Whoever has a frame last frees it: an array, a capsule of either kind, or the frame itself."""
    area = FULL_HD if torch else (0, 0, 512, 512)
    bind_renderbuffer(area[2:])
    uses: list[Callable[[Any], object]] = [
        take, lambda frame: frame.__dlpack__(), lambda frame: frame.__dlpack__(max_version=(1, 0)), id]
    for index, use in enumerate(uses):
        use(paneless.read_pixels(*area, format="rgba"))
        before = used_bytes()
        for _ in range(150 if torch else 40):
            use(paneless.read_pixels(*area, format="rgba"))
        if (grown := (used_bytes() - before) >> 20) > (800 if torch else 20):
            yield f"use {index} keeps {grown} MiB"


def check_errors() -> Iterator[str]:
    def refusal(kind: type[Exception], words: str, *area: int, **options: Any) -> Iterator[str]:
        try:
            paneless.read_pixels(*(area or (0, 0, 4, 4)), **options)
            yield f"{area} {options} raises nothing"
        except kind as error:
            if words not in str(error):
                yield f"{area} {options} raises {error!r}, without {words!r}"

    yield from refusal(RuntimeError, "incomplete")
    bind_renderbuffer((8, 8))
    for area in [(0, 0, 0, 4), (0, 0, 4, -1), (-1, 0, 4, 4), (5, 0, 4, 4), (1, 1, 2**31 - 1, 4)]:
        yield from refusal(ValueError, "buffer of 8 x 8", *area)
    yield from refusal(ValueError, "out of range", 0, 0, 2**32 + 4, 4)
    yield from refusal(RuntimeError, "no depth buffer", format="depth")
    yield from refusal(ValueError, "no integers", format="id")
    yield from refusal(ValueError, "'rgba'", format="yuv")
    yield from refusal(ValueError, "does not come as", format="depth", dtype="int32")
    yield from refusal(TypeError, "paneless.Batch", out=np.zeros(1), slot=0)
    batch = paneless.read_pixels(0, 0, 2, 2, out=paneless.Batch(2), slot=0)
    yield from refusal(ValueError, "no slot 2", out=batch, slot=2)
    yield from refusal(ValueError, "frames of 2 x 2", out=batch, slot=1)
    if not torch:
        yield from refusal(RuntimeError, 'device="cpu"', device="cuda")
    faults: list[str] = []
    thread = threading.Thread(target=lambda: faults.extend(refusal(RuntimeError, "no EGL context")))
    thread.start()
    thread.join()
    yield from faults
    try:
        paneless.activate("another device")
        yield "a late activate() raises nothing"
    except RuntimeError as error:
        if "too late" not in str(error):
            yield f"a late activate() raises {error!r}"


def use_slow_fill() -> Callable[[int, int], None]:
    program = gl.CreateProgram() & 0xFFFFFFFF
    for stage, text in ((0x8B31, COVER), (0x8B30, SLOW_FILL)):
        shader = gl.CreateShader(stage) & 0xFFFFFFFF
        gl.ShaderSource(shader, 1, byref(ctypes.c_char_p(f"#version 330\n{text}".encode())), None)
        gl.CompileShader(shader)
        gl.AttachShader(program, shader)
    gl.LinkProgram(program)
    gl.UseProgram(program)
    array = c_uint()
    gl.GenVertexArrays(1, byref(array))
    gl.BindVertexArray(array)

    def fill(value: int, rounds: int) -> None:
        for name, number in ((b"value", value), (b"rounds", rounds)):
            gl.Uniform1i(gl.GetUniformLocation(program, name) & 0xFFFFFFFF, number)
        gl.DrawArrays(TRIANGLES, 0, 3)

    return fill


def wrong_frames(what: str, ranges: list[Any]) -> Iterator[str]:
    """Frame i is all i + 1."""
    torch.cuda.synchronize()
    found = {i + 1: (int(low), int(high)) for i, (low, high) in enumerate(ranges)}
    if wrong := {value: ends for value, ends in found.items() if ends != (value, value)}:
        yield f"{what}: {len(wrong)} of {len(found)} frames have another range: {list(wrong.items())[:6]}"


def check_slow_renderer() -> Iterator[str]:
    """A stream waits for a frame that takes long, and the host does not."""
    bind_renderbuffer(FULL_HD[2:])
    fill = use_slow_fill()
    fill(0, 0)
    for stream in (torch.cuda.default_stream(), torch.cuda.Stream()):
        with torch.cuda.stream(stream):
            for array in [take(paneless.read_pixels(*FULL_HD)) for _ in range(8)]:
                torch.aminmax(array)
            torch.cuda.synchronize()
            ranges, start = [], time.perf_counter()
            for value in range(1, 4):
                fill(value, 2000)
                ranges.append(torch.aminmax(take(paneless.read_pixels(*FULL_HD))))
            queued = time.perf_counter() - start
            yield from wrong_frames(f"stream {stream.cuda_stream:#x}", ranges)
            done = time.perf_counter() - start
            print(f"  queued in {queued * 1e3:.2f} ms, done in {done * 1e3:.2f} ms")
            if queued > done / 2:
                yield "the host seems to have waited"


def check_slow_consumer() -> Iterator[str]:
    """A tensor is dropped while a stream has yet to read it, even one that from_dlpack() was not told of."""
    bind_renderbuffer((640, 480))
    side = torch.cuda.Stream()
    for what, stream in (("its own stream", torch.cuda.default_stream()), ("another stream", side)):
        with torch.cuda.stream(stream):
            torch.aminmax(torch.zeros((480, 640, 3), dtype=torch.uint8, device="cuda"))  # Loading a kernel may wait.
            torch.cuda._sleep(600_000_000)
        ranges, start = [], time.perf_counter()
        for value in range(1, 201):
            clear(value)
            array = take(paneless.read_pixels(0, 0, 640, 480))
            side.wait_stream(torch.cuda.default_stream())
            with torch.cuda.stream(stream):
                ranges.append(torch.aminmax(array))
            del array
            if value == 8:
                print(f"  8 frames in {(time.perf_counter() - start) * 1e3:.1f} ms; CUDA is busy: {not stream.query()}")
        yield from wrong_frames(what, ranges)


def describe_devices() -> list[str]:
    result = []
    for device in egl_devices():
        uuid, size = ctypes.create_string_buffer(16), c_int()
        egl.QueryDeviceBinaryEXT(device, EGL_DEVICE_UUID, 16, uuid, byref(size))
        result.append(uuid.raw.hex())
    return result


def run_role(role: str, variables: dict[str, str]) -> "subprocess.Popen[str]":
    command = [sys.executable, __file__, ".", "--role", role]
    pipe = subprocess.PIPE
    return subprocess.Popen(command, env=os.environ | variables, stdin=pipe, stdout=pipe, text=True)


def check_cuda_devices() -> Iterator[str]:
    uuids = [str(torch.cuda.get_device_properties(i).uuid).replace("-", "") for i in range(torch.cuda.device_count())]
    device, ordinal = egl_devices()[0], c_ssize_t(-1)
    if b"EGL_NV_device_cuda" not in ctypes.string_at(egl.QueryDeviceStringEXT(device, EGL_EXTENSIONS)):
        yield "the first device lacks EGL_NV_device_cuda"
    egl.QueryDeviceAttribEXT(device, EGL_CUDA_DEVICE, byref(ordinal))
    if not 0 <= ordinal.value < len(uuids) or uuids[ordinal.value] != describe_devices()[0]:
        yield f"EGL_CUDA_DEVICE_NV is {ordinal.value} for {describe_devices()[0]}, and CUDA has {uuids}"
    if "CUDA_VISIBLE_DEVICES" in os.environ:
        return
    last = len(uuids) - 1
    quiet = {"PANELESS_DEVICE": "", "PANELESS_LOG": "off"}
    workers = {index: run_role("devices", quiet | {"CUDA_VISIBLE_DEVICES": str(index)}) for index in (last, 64)}
    for index, expected in ((last, [uuids[last]] * (last + 1)), (64, [])):
        if (found := json.loads(workers[index].communicate()[0] or "null")) != expected:
            yield f"CUDA_VISIBLE_DEVICES={index} lists {found}, not {expected}"


def time_frames(read: Callable[[], Any]) -> dict[str, float]:
    """Microseconds for each 1080p frame, of which a kernel reads some pixels."""
    def run(frames: int, waits: bool) -> tuple[float, float]:
        calls, start = [], time.perf_counter()
        for value in range(frames):
            clear(value)
            before = time.perf_counter()
            array = read()
            calls.append(time.perf_counter() - before)
            array[0].clone()
            if waits:
                torch.cuda.synchronize()
        torch.cuda.synchronize()
        assert int(array.max()) == int(array.min()) == frames - 1, "the last frame is wrong"
        return (time.perf_counter() - start) / frames * 1e6, statistics.median(calls) * 1e6

    run(40, False)
    each, call = sorted(run(50, True) for _ in range(3))[1]
    queued, _ = sorted(run(100, False) for _ in range(3))[1]
    return {"waited for": round(each), "queued": round(queued), "in the call": round(call)}


def time_read_and_upload() -> dict[str, dict[str, float]]:
    """Into pinned memory, and with no flip."""
    bind_renderbuffer(FULL_HD[2:])
    times = {}
    for name, format in (("rgb", RGB), ("rgba", RGBA)):
        pinned = torch.empty((1080, 1920, CHANNELS[format]), dtype=torch.uint8, pin_memory=True)

        def read() -> Any:
            gl.ReadPixels(*FULL_HD, format, TYPES["uint8"], c_void_p(pinned.data_ptr()))
            return pinned.cuda()

        times[name] = time_frames(read)
    return times


def report_times(peer: "subprocess.Popen[str]") -> Iterator[str]:
    ours = {}
    for name, format, samples in (("rgb", "rgb", 0), ("rgba", "rgba", 0), ("rgb, 4 samples", "rgb", 4)):
        bind_renderbuffer(FULL_HD[2:], samples=samples)
        ours[name] = time_frames(lambda: torch.from_dlpack(paneless.read_pixels(*FULL_HD, format=format)))
        print(f"  Paneless, {name}: {ours[name]} us")
    theirs = json.loads(peer.communicate("\n")[0] or "{}")
    if not theirs:
        yield "NVIDIA's EGL gave no times"
    for name, times in theirs.items():
        leads = {way: round(times[way] / ours[name][way], 1) for way in ("waited for", "queued")}
        print(f"  NVIDIA, {name}: {times} us; the lead is {leads}")


def import_torch() -> None:
    global torch
    torch = __import__("torch")
    torch.zeros(1, device="cuda")


def serve(role: str) -> None:
    if role == "devices":
        devices = describe_devices()
        has_cuda = "libcuda.so" in Path("/proc/self/maps").read_text()
        print(f"  listing the devices loads libcuda: {has_cuda}", file=sys.stderr)
        return print(json.dumps(devices))
    import_torch()
    with Context():
        assert b"NVIDIA" in ctypes.string_at(gl.GetString(VENDOR)), "the peer is not NVIDIA's GL"
        if sys.stdin.readline():
            print(json.dumps(time_read_and_upload()))


def import_paneless(build: Path) -> None:
    global paneless
    sys.path.insert(0, str(build / "python"))
    paneless = __import__("paneless")
    paneless.activate()


def run_check(name: str, check: Callable[[], Iterator[str]]) -> bool:
    faults, start = [], time.perf_counter()
    try:
        with Context():
            for fault in check():
                faults.append(fault)
    except Exception:
        faults.append(traceback.format_exc())
    print(f"{'FAILED' if faults else 'passed'} {name} ({time.perf_counter() - start:.1f} s)")
    for fault in faults[:12] + [f"and {len(faults) - 12} more"] * (len(faults) > 12):
        print(f"  {fault}")
    return not faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the build folder, with vnd/ and python/")
    parser.add_argument("--host", action="store_true", help="check tensors in host memory")
    parser.add_argument("--only", nargs="+", metavar="CHECK", help="run these, such as formats or times")
    parser.add_argument("--role", choices=["peer", "devices"], help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    sys.stdout = open(sys.stdout.fileno(), "w", buffering=1, closefd=False)  # A crash loses no line.
    faulthandler.enable()
    faulthandler.dump_traceback_later(600 if arguments.host else 60, exit=True)
    if arguments.role:
        serve(arguments.role)
        return 0

    checks = [check_first_frame, check_formats, check_pack_buffers, check_batches, check_lifetime, check_errors,
              check_memory] + ([] if arguments.host else [check_slow_renderer, check_slow_consumer, check_cuda_devices])
    named = {check.__name__.removeprefix("check_"): check for check in checks}
    if not arguments.host and "times" in (arguments.only or ["times"]):
        # It imports PyTorch meanwhile, and then waits for its turn.
        vendor_files = [os.environ.get("VENDOR_EGL_FILE", ""), *NVIDIA_VENDOR_FILES]
        peer = run_role("peer", {VENDORS: next(filter(os.path.exists, vendor_files), "")})
        named["times"] = lambda: report_times(peer)
    if unknown := set(arguments.only or []) - set(named):
        parser.error(f"{', '.join(unknown)} is not among {', '.join(named)}")
    import_paneless(arguments.build.resolve())
    if not arguments.host:
        import_torch()
    results = [run_check(name, named[name]) for name in arguments.only or named]
    print(f"{sum(results)} passed, {results.count(False)} failed")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
