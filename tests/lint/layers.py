"""Checks that includes point one way, and that Vulkan and GL each stay in their layers."""

import re
from collections.abc import Iterator
from pathlib import Path

# What each layer may include, besides itself.
BELOW: dict[str, set[str]] = {
    "base": set(),
    "gpu": {"base"},
    "shader": {"base"},
    "gbm": {"base"},
    "gl": {"base", "gpu", "shader"},
    "egl": {"base", "gpu", "shader", "gl", "gbm"},
    "vnd": {"base", "gpu", "shader", "gl", "gbm", "egl"},
}
# The folders of some layers. Each may include those before it.
FOLDERS = {
    "gpu": ["adapter", "pixels", "memory", "program", "record", "transfer", "raster", "blend", "external", "process"],
    "shader": ["spirv", "language", "source", "tree", "fold", "check", "parse", "write", "link"],
    "gl": ["api", "context", "debug", "sync", "external", "vertex", "buffer", "texture", "framebuffer", "program",
           "state", "fixed", "draw", "legacy"],
}
# In gl, the context holds the state of every folder, so these headers come before all folders.
STATE_HEADER = re.compile(r"gl/(context/\w+|debug/debug_output|\w+/bindings|fixed/state|state/render_state)\.h")
LEGACY_HOOKS = "gl/legacy/hooks.h"
# And these files come after them: those of entry points, and the one that makes a context.
TOP_FILE = re.compile(r"\bApiTable k\w+\{|^Context::Context\(", re.MULTILINE)
VULKAN = re.compile(r"\b(Vk[A-Z]|vk[A-Z]|VK_)\w+|<vulkan/.*")
GL = re.compile(r"\b(E?GL_[A-Z0-9]\w*|E?GL(enum|u?int|sizei|float|boolean|bitfield))\b|<(EGL|GLES\d?)/.*")
FOREIGN_NAMES = {"base": [VULKAN, GL], "gpu": [GL], "gbm": [VULKAN, GL], "gl": [VULKAN]}
INCLUDE = re.compile(r'#include "(([^"/]+)/([^"/]+)[^"]*)')
COMMENT_OR_STRING = re.compile(r'//.*|"(\\.|[^"\\])*"')


def is_in_order(layer: str, folder: str, included: str, is_top: bool) -> bool:
    """A layer's own files, outside of its folders, have no place in the order."""
    other = included.split("/")[1]
    if (layer, other) == ("gl", "legacy"):
        return folder == other or included == LEGACY_HOOKS
    if is_top or STATE_HEADER.fullmatch(included):
        return True
    folders = FOLDERS.get(layer, [])
    return folder not in folders or other not in folders[folders.index(folder) + 1:]


def find_faults(path: Path) -> Iterator[str]:
    """`path` is relative to the project, which is the current folder."""
    layer, folder = (*path.parts[1:], "")[:2] if path.parts[0] == "src" else (path.parts[0], "")
    if layer not in BELOW:
        return
    text = path.read_text()
    is_top = layer == "gl" and TOP_FILE.search(text) is not None
    for number, line in enumerate(text.splitlines(), 1):
        include = INCLUDE.match(line)
        if include and include[2] in {*BELOW, ".."} - BELOW[layer] - {layer}:
            yield f"{path}:{number}: {layer} may not include {include[2]}"
        if include and layer == include[2] and not is_in_order(layer, folder, include[1], is_top):
            yield f"{path}:{number}: {layer}/{folder} may not include {include[1]}"
        for names in FOREIGN_NAMES.get(layer, []):
            if name := names.search(COMMENT_OR_STRING.sub("", line)):
                yield f"{path}:{number}: {layer} may not name {name[0]}"
