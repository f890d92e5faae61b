"""Every advertised version and extension has all of its functions, and the library exports one symbol."""

import ctypes
import json
import re
import sys
from collections.abc import Callable, Iterator
from ctypes import CFUNCTYPE, c_char_p, c_int, c_void_p
from pathlib import Path
from xml.etree import ElementTree

from clients.check import ClientError, Outcome, Stack

REGISTRY = "/usr/share/khronos-api/gl.xml"
EGL_HEADERS = ["/usr/include/EGL/egl.h", "/usr/include/EGL/eglext.h"]
EGL_PLATFORM_SURFACELESS_MESA, EGL_CONTEXT_MAJOR_VERSION, EGL_NONE, EGL_EXTENSIONS = 0x31DD, 0x3098, 0x3038, 0x3055
EGL_CONTEXT_MINOR_VERSION, EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_OPENGL_API = 0x30FB, 0x30FD, 0x30A2
PROFILE_BITS = {"core": 1, "compatibility": 2}
GL_VERSION, GL_EXTENSIONS, GL_NUM_EXTENSIONS = 0x1F02, 0x1F03, 0x821D
VENDOR_ABI = 2
GET_PROC_ADDRESS_SLOT = 3  # In __EGLapiImports.
# Their specifications add no function, and neither gl.xml nor the headers list them for each API that has them.
UNLISTED_EXTENSIONS = [
    "EGL_MESA_configless_context",
    "GL_EXT_compressed_ETC1_RGB8_sub_texture",
    "GL_EXT_frag_depth",
    "GL_EXT_texture_edge_clamp",
    "GL_EXT_texture_rectangle",
    "GL_NV_pack_subimage",
    "GL_OES_EGL_sync",
    "GL_OES_depth_texture_cube_map",
    "GL_OES_stencil8",
]
OWN_EXTENSIONS = {
    "GL_PANELESS_export_buffer": {"glExportBufferStoragePANELESS"},
    "GL_PANELESS_export_semaphore": {"glExportSemaphorePANELESS", "glSignalSemaphorePANELESS"},
}
NEEDS_ANOTHER_EXTENSION = re.compile("EXT_direct_state_access|NV_depth_buffer_float")
# The imaging subset is optional, but the registry has its robust queries with the others.
IMAGING_QUERIES = re.compile(r"glGetn(ColorTable|ConvolutionFilter|SeparableFilter|Histogram|Minmax)")
# libglvnd answers these itself, and never asks a vendor.
GLVND_FUNCTIONS = re.compile(r"eglGet(Display|PlatformDisplay|ProcAddress|Current\w+)|eglQueryAPI")


def open_display(egl: ctypes.CDLL) -> c_void_p:
    display = c_void_p(egl.eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, None, None))
    egl.eglInitialize(display, None, None)
    return display


def make_context_current(major: int, profile: str = "") -> ctypes.CDLL:
    """Of OpenGL ES if there is no profile. Returns libEGL."""
    egl = ctypes.CDLL("libEGL.so.1")
    egl.eglGetPlatformDisplay.restype = egl.eglCreateContext.restype = egl.eglGetProcAddress.restype = c_void_p
    display = open_display(egl)
    wanted = [EGL_CONTEXT_MAJOR_VERSION, major]
    if profile:
        egl.eglBindAPI(EGL_OPENGL_API)
        wanted += [EGL_CONTEXT_MINOR_VERSION, 2, EGL_CONTEXT_OPENGL_PROFILE_MASK, PROFILE_BITS[profile]]
    attributes = (c_int * (len(wanted) + 1))(*wanted, EGL_NONE)
    context = egl.eglCreateContext(display, None, None, attributes)
    if not context or not egl.eglMakeCurrent(display, None, None, c_void_p(context)):
        sys.exit("cannot make a context current")
    return egl


def print_advertised(api: str) -> None:
    """Prints the GL version and all extensions, as a client sees them through libglvnd."""
    desktop = api in PROFILE_BITS
    egl = make_context_current(3, api) if desktop else make_context_current(int(api[-1]))
    gl = ctypes.CDLL("libGL.so.1" if desktop else "libGLESv2.so.2")
    egl.eglQueryString.restype = gl.glGetString.restype = gl.glGetStringi.restype = c_char_p
    if desktop:
        count = c_int()
        gl.glGetIntegerv(GL_NUM_EXTENSIONS, ctypes.byref(count))
        extensions = b" ".join(gl.glGetStringi(GL_EXTENSIONS, index) for index in range(count.value))
    else:
        extensions = gl.glGetString(GL_EXTENSIONS)
    version = gl.glGetString(GL_VERSION).decode().split()[0 if desktop else 2]
    print(version, extensions.decode(), egl.eglQueryString(open_display(egl), EGL_EXTENSIONS).decode())


def required_functions(api: str) -> dict[str, set[str]]:
    """By the name of the version or extension. Debian has no egl.xml, so EGL's come from Khronos's headers."""
    registry = ElementTree.parse(REGISTRY)
    removed = {command.attrib["name"] for command in registry.iterfind("feature/remove/command") if api == "core"}
    api, profile = ("gl", api) if api in PROFILE_BITS else (api, "common")
    required = {
        part.attrib["name"]: {
            command.attrib["name"]
            for block in part.findall("require")
            if block.get("api", api) == api and block.get("profile", profile) == profile
            and not NEEDS_ANOTHER_EXTENSION.search(block.get("comment", ""))
            for command in block.findall("command")
            if not IMAGING_QUERIES.match(command.attrib["name"])
        } - removed
        for part in [*registry.findall("feature"), *registry.findall("extensions/extension")]
        if api in part.get("api", part.get("supported", "")).split("|")
    }
    required |= OWN_EXTENSIONS
    # Desktop programs import EGLImages with it too.
    required["GL_OES_EGL_image"] = {"glEGLImageTargetTexture2DOES", "glEGLImageTargetRenderbufferStorageOES"}
    headers = "".join(Path(header).read_text() for header in EGL_HEADERS)
    for name, block in re.findall(r"#ifndef (EGL_\w+)\n#define \1 1\n(.*?)#endif /\* \1 \*/", headers, re.DOTALL):
        required[name] = {f for f in re.findall(r"EGLAPIENTRY (egl\w+)", block) if not GLVND_FUNCTIONS.fullmatch(f)}
    return {name: set[str]() for name in UNLISTED_EXTENSIONS} | required


def open_vendor(library: Path) -> Callable[[str], bool]:
    """Asks the vendor itself whether it has a function, since libglvnd hands out a stub for any name."""
    # Tables of function pointers, with room to spare. They must outlive the library, which is never unloaded.
    allocate = ctypes.CDLL(None).calloc
    allocate.restype = ctypes.POINTER(c_void_p)
    exports, imports = (allocate(64, ctypes.sizeof(c_void_p)) for _ in range(2))
    if not ctypes.CDLL(str(library))["__egl_Main"](VENDOR_ABI, exports, None, imports):
        raise ClientError("__egl_Main refuses libglvnd's interface")
    get_proc_address = CFUNCTYPE(c_void_p, c_char_p)(imports[GET_PROC_ADDRESS_SLOT])
    return lambda name: get_proc_address(name.encode()) is not None


def check(stack: Stack) -> Iterator[Outcome]:
    vendor_file = stack.build / "vnd" / "60_paneless.json"
    library = vendor_file.parent / json.loads(vendor_file.read_text())["ICD"]["library_path"]
    symbols = stack.run(["nm", "--dynamic", "--defined-only", "--format=just-symbols", library]).split()
    yield Outcome("exports", "" if symbols == ["__egl_Main"] else f"the library exports {symbols}")

    has_function = open_vendor(library)
    yield Outcome("unknown names", "glNoSuchFunction resolves" if has_function("glNoSuchFunction") else "")

    yield from check_api(stack, has_function, "gles1", [""])
    yield from check_api(stack, has_function, "gles2", ["", "es3", "es2"])
    if stack.driver == "lavapipe":
        for profile in PROFILE_BITS:
            yield from check_api(stack, has_function, profile, [""])


def check_api(stack: Stack, has_function: Callable[[str], bool], api: str, settings: list[str]) -> Iterator[Outcome]:
    required = required_functions(api)
    advertised = {name for name in required if name.startswith(("EGL_VERSION_", "GL_VERSION_ES_CM_"))}
    for debug in settings:
        output = stack.run([sys.executable, "-m", __name__, api], variables={"PANELESS_DEBUG": debug})
        version, *extensions = output.splitlines()[-1].split()
        yield Outcome(f"no repeats on {version}", "" if len(set(extensions)) == len(extensions) else output)
        prefix = "GL_VERSION_" if api in PROFILE_BITS else "GL_ES_VERSION_"
        newest = prefix + version.replace(".", "_")
        advertised |= {*extensions, *(name for name in required if name.startswith(prefix) and name <= newest)}
    for name in sorted(advertised):
        if name not in required:
            yield Outcome(name, "Khronos lists no such extension for this API")
        elif missing := sorted(function for function in required[name] if not has_function(function)):
            yield Outcome(name, f"it lacks {', '.join(missing)}")
        elif required[name]:
            yield Outcome(name)


if __name__ == "__main__":
    print_advertised(sys.argv[1])
