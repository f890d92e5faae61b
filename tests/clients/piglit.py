"""Debian's piglit tests for OpenGL ES, its GLSL and its extensions, and a sample of those for desktop GL."""

import json
import re
import shlex
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from clients.check import ClientError, Outcome, Stack
from support.known_failures import KnownFailures
from support.stacks import VALIDATION_MESSAGE

GROUPS = [
    r"!opengl es (1\.1|2\.0|3\.0|3\.1|3\.2)@",
    r"glsl-es-(1\.00|3\.00|3\.10|3\.20)@",
    r"(oes_standard_derivatives|oes_packed_depth_stencil|oes_egl_image_external|oes_shader_image_atomic)@",
    r"oes_(point_sprite|matrix_get|fixed_point|draw_texture|compressed_\w+_texture)@",
    r"(khr_debug|ext_transform_feedback|arb_transform_feedback2|arb_buffer_storage|ext_color_buffer_float)@.*gles",
]
FILTERS = [word for group in GROUPS for word in ("--include-tests", f"^spec@{group}")]
DESKTOP_GROUPS = re.compile(r"spec@(!opengl \d\.\d|glsl-\d\.\d0|arb_\w+)@")
# By profile, one test in this many. A checksum of the name picks them, so that a new test moves no other.
DESKTOP_SAMPLE = {"glslparser": 150, "shader": 250, "opengl": 40}
VARIABLES = {"PIGLIT_PLATFORM": "surfaceless_egl", "PIGLIT_COMPRESSION": "none", "PIGLIT_NO_WINDOW": "1"}
# Piglit releases its context in an exit handler, by when the recent validation layer would crash on a call.
VARIABLES["VK_LAYER_PATH"] = "/usr/share/vulkan/explicit_layer.d"
PROGRAMS = next(Path("/usr/lib").glob("*/piglit/bin"), Path())
VARIABLES["PIGLIT_SOURCE_DIR"] = str(PROGRAMS.parent)
# These are not run: without a displayed window piglit's own framework calls abort(), whatever the driver.
WANTS_WINDOW = re.compile(
    r"spec@!opengl \d\.\d@(gl-1.0-(drawbuffer-modes|front-invalidate-back|swapbuffers-behavior)|masked-clear"
    r"|ppgtt_memory_alignment|read-front|gl30basic)"
)

# As it starts, shader_runner asks for GL_MAX_CLIP_PLANES, which OpenGL ES does not have, and then blames the
# first script for the GL_INVALID_ENUM. So a primer goes first, in the same kind of context, to take the error.
CONTEXT_REQUIREMENT = re.compile(r"^(?:GL ES|GLSL ES|SIZE|depthbuffer)\b.*", re.MULTILINE)
PRIMER_SHADERS = """
[vertex shader]
#version 100
void main() { gl_Position = vec4(0.0); }
[fragment shader]
#version 100
void main() {}
[test]
"""


@dataclass(frozen=True)
class Result:
    name: str
    status: str
    log: str


def run_programs(stack: Stack) -> Iterator[Result]:
    folder = stack.scratch / "results"
    options = ["--no-concurrency", "--timeout", "120", "--log-level", "dummy"]
    stack.run(["piglit", "run", *options, *FILTERS, "opengl", "glslparser", folder], variables=VARIABLES)
    for name, test in json.loads((folder / "results.json").read_text())["tests"].items():
        yield Result(name, test["result"], "\n".join([test["command"], test["out"], test["err"]]))


def run_script(stack: Stack, name: str, runner: Path, script: Path) -> Result:
    primer = stack.scratch / "primer.shader_test"
    primer.write_text("\n".join(["[require]", *CONTEXT_REQUIREMENT.findall(script.read_text()), PRIMER_SHADERS]))
    command: list[str | Path] = [runner, primer, script, "-auto", "-fbo", "-report-subtests"]
    try:
        output = stack.run(command, variables=VARIABLES, check_status=False)
    except ClientError as error:
        return Result(name, "crash", str(error))
    verdict = re.search(rf'"subtest": {{"{re.escape(script.stem)}" : "(\w+)"', output)
    return Result(name, verdict[1] if verdict else "no result", f"{script}\n{output}")


def run_scripts(stack: Stack) -> Iterator[Result]:
    listing = stack.run(["piglit", "print-cmd", *FILTERS, "shader"], variables=VARIABLES)
    scripts = re.findall(r"^(.+) ::: (\S+) (\S+)", listing, re.MULTILINE)
    if not scripts:
        raise ClientError(f"piglit lists no shader scripts:\n{listing}")
    for name, runner, script in scripts:
        yield run_script(stack, name, PROGRAMS / Path(runner).name, Path(script))


def run_desktop_sample(stack: Stack) -> Iterator[Result]:
    """A test that needs an extension that is not listed skips itself."""
    for profile, one_in in DESKTOP_SAMPLE.items():
        listing = stack.run(["piglit", "print-cmd", profile], variables=VARIABLES)
        for name, line in re.findall(r"^(.+) ::: (.+)", listing, re.MULTILINE):
            if not DESKTOP_GROUPS.match(name) or WANTS_WINDOW.match(name) or zlib.crc32(name.encode()) % one_in:
                continue
            program, *arguments = shlex.split(line)
            try:
                output = stack.run([PROGRAMS / Path(program).name, *arguments], variables=VARIABLES, check_status=False)
            except ClientError as error:
                yield Result(name, "crash", str(error))
                continue
            verdict = re.search(r'PIGLIT: {"result": "(\w+)"', output)
            yield Result(name, verdict[1] if verdict else "no result", f"{line}\n{output}")


def check(stack: Stack) -> Iterator[Outcome]:
    known = KnownFailures(Path(__file__).with_name("piglit_failures.toml"), stack.driver)
    for result in (*run_scripts(stack), *run_programs(stack), *run_desktop_sample(stack)):
        name = result.name
        if result.status in ("crash", "timeout") or VALIDATION_MESSAGE.search(result.log):
            yield Outcome(name, f"{result.status}\n{result.log}")
        elif result.status not in ("pass", "skip"):
            yield Outcome(name, skipped=True) if known.covers(name) else Outcome(name, f"{result.status}\n{result.log}")
        elif known.names(name):
            yield Outcome(name, "it no longer fails: take it off the list of known failures")
        else:
            yield Outcome(name, skipped=result.status == "skip")
