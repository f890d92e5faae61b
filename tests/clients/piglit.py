"""Debian's piglit tests for OpenGL ES 2.0 to 3.1, their GLSL, and extensions that Paneless has."""

import json
from collections.abc import Iterator
from pathlib import Path

from clients.check import Outcome, Stack
from support.known_failures import KnownFailures
from support.stacks import VALIDATION_MESSAGE

PROFILES = ["opengl", "shader", "glslparser"]
GROUPS = [
    r"!opengl es (2\.0|3\.0|3\.1)@",
    r"glsl-es-(1\.00|3\.00|3\.10)@",
    r"(oes_standard_derivatives|oes_packed_depth_stencil|oes_egl_image_external|oes_shader_image_atomic)@",
    r"(khr_debug|ext_transform_feedback|arb_transform_feedback2|arb_buffer_storage)@.*gles",
    r"ext_texture_compression_s3tc@.*gles",
    r"ext_color_buffer_float@",
]


def check(stack: Stack) -> Iterator[Outcome]:
    known = KnownFailures(Path(__file__).with_name("piglit_failures.toml"), stack.driver)
    folder = stack.scratch / "results"
    filters = [word for group in GROUPS for word in ("--include-tests", f"^spec@{group}")]
    options = ["--platform", "surfaceless_egl", "--no-concurrency", "--timeout", "120", "--log-level", "dummy"]
    stack.run(["piglit", "run", *options, *filters, *PROFILES, folder], variables={"PIGLIT_COMPRESSION": "none"})
    for name, test in json.loads((folder / "results.json").read_text())["tests"].items():
        output = test["out"] + test["err"]
        failed = test["result"] not in ("pass", "skip") or VALIDATION_MESSAGE.search(output)
        if not known.covers(name):
            fault = f"{test['result']}\n{test['command']}\n{output[-3000:]}" if failed else ""
            yield Outcome(name, fault, skipped=test["result"] == "skip" and not failed)
        elif failed:
            yield Outcome(name, skipped=True)
        else:
            yield Outcome(name, "it passes: take it off the list of known failures" if known.names(name) else "")
