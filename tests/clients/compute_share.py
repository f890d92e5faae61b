"""How many of a program's triangle draws were drawn in compute shaders, by its log and its statistics."""

import re

VARIABLES = {"PANELESS_DEBUG": "compute-draws", "PANELESS_LOG": "debug", "PANELESS_STATS": "1"}
LEAST = 0.9
NO_TRIANGLE_DRAWS = ("it is not of triangles", "it is a blit or a masked clear")


def shortfall(output: str) -> str:
    """Empty if the share is enough."""
    in_kernels = sum(map(int, re.findall(r"compute draws: (\d+) draws", output)))
    rows = re.findall(r"^hardware draw +(\d+) +(.+)$", output, re.MULTILINE)
    on_hardware = {reason: int(count) for count, reason in rows if reason not in NO_TRIANGLE_DRAWS}
    if in_kernels and in_kernels >= LEAST * (in_kernels + sum(on_hardware.values())):
        return ""
    return f"{in_kernels} triangle draws took the kernels, and these did not: {on_hardware}"
