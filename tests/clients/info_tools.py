"""The programs that people run first: eglinfo and wflinfo."""

from collections.abc import Iterator

from clients.check import Outcome, Stack, expect_text
from support.stacks import MESA_VENDOR_FILE

VENDORS = "__EGL_VENDOR_LIBRARY_FILENAMES"


def check(stack: Stack) -> Iterator[Outcome]:
    # Its status counts the platforms that do not open, such as X11.
    output = stack.run(["eglinfo"], check_status=False)
    for platform in ("Surfaceless", "Device"):
        section = output.partition(f"{platform} platform:")[2].partition(" platform:")[0]
        yield expect_text(
            f"eglinfo, {platform} platform",
            section,
            "EGL API version: 1.5",
            "EGL vendor string: Paneless",
            "EGL_KHR_surfaceless_context",
            "EGL_KHR_no_config_context",
            "Configurations:",
        )
    yield expect_text("eglinfo, client extensions", output, "EGL_KHR_display_reference")
    both = f"{MESA_VENDOR_FILE}:{stack.environment()[VENDORS]}"
    output = stack.run(["eglinfo"], variables={VENDORS: both}, check_status=False)
    yield expect_text("eglinfo, beside Mesa", output, "EGL vendor string: Paneless", "EGL vendor string: Mesa")
    offered = "EGL_KHR_display_reference" in output
    yield Outcome("eglinfo, Mesa's client extensions", "Paneless added one that Mesa refuses" if offered else "")
    last = "3.2" if stack.driver == "lavapipe" else "3.1"
    if stack.driver == "lavapipe":
        core = ["--api", "gl", "--version", "3.3", "--profile", "core"]
        output = stack.run(["wflinfo", "--platform", "surfaceless_egl", *core, "--verbose"])
        yield expect_text("wflinfo gl", output, "vendor string: Paneless", "(Core Profile)")
        output = stack.run(["wflinfo", "--platform", "surfaceless_egl", "--api", "gl", "--verbose"])
        yield expect_text("wflinfo gl with no version", output, "vendor string: Paneless", "(Compatibility Profile)")
    for api, debug, version in [("gles2", "", last), ("gles3", "", last), ("gles2", "es2", "2.0")]:
        command = ["wflinfo", "--platform", "surfaceless_egl", "--api", api, "--verbose"]
        output = stack.run(command, variables={"PANELESS_DEBUG": debug})
        yield expect_text(f"wflinfo {api} {debug}", output, "vendor string: Paneless", f"OpenGL ES {version}")
