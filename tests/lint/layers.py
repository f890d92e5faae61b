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
}
VULKAN = re.compile(r"\b(Vk[A-Z]|vk[A-Z]|VK_)\w+|<vulkan/.*")
GL = re.compile(r"\b(E?GL_[A-Z0-9]\w*|E?GL(enum|u?int|sizei|float|boolean|bitfield))\b|<(EGL|GLES\d?)/.*")
FOREIGN_NAMES = {"base": [VULKAN, GL], "gpu": [GL], "gbm": [VULKAN, GL], "gl": [VULKAN]}
INCLUDE = re.compile(r'#include "([^"/]+)/([^"/]+)')
COMMENT_OR_STRING = re.compile(r'//.*|"(\\.|[^"\\])*"')


def is_in_order(folders: list[str], folder: str, included: str) -> bool:
    """A layer's own files, outside of its folders, have no place in the order."""
    return folder not in folders or included not in folders[folders.index(folder) + 1:]


def find_faults(path: Path) -> Iterator[str]:
    """`path` is relative to the project, which is the current folder."""
    layer = path.parts[1] if path.parts[0] == "src" else path.parts[0]
    if layer not in BELOW:
        return
    for number, line in enumerate(path.read_text().splitlines(), 1):
        include = INCLUDE.match(line)
        if include and include[1] in {*BELOW, ".."} - BELOW[layer] - {layer}:
            yield f"{path}:{number}: {layer} may not include {include[1]}"
        if include and layer == include[1] and not is_in_order(FOLDERS.get(layer, []), path.parts[-2], include[2]):
            yield f"{path}:{number}: {layer}/{path.parts[-2]} may not include {layer}/{include[2]}"
        for names in FOREIGN_NAMES.get(layer, []):
            if name := names.search(COMMENT_OR_STRING.sub("", line)):
                yield f"{path}:{number}: {layer} may not name {name[0]}"
