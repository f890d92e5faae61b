"""Writes the other names of GL's functions, as Khronos's registry gives them for the extensions that we list."""

import re
import sys
from pathlib import Path
from xml.etree import ElementTree


def main(registry_path: str, extensions_path: str, output: str) -> None:
    registry = ElementTree.parse(registry_path)
    ours = {f"GL_{name}" for name in re.findall(r"^PANELESS_EXTENSION\((\w+)", Path(extensions_path).read_text(), re.M)}
    wanted = {
        command.attrib["name"]
        for extension in registry.iterfind("extensions/extension")
        if extension.attrib["name"] in ours
        for command in extension.iterfind("require/command")
    }
    rows = [
        f'{{"{name}", "{alias.attrib["name"]}"}},\n'
        for command in registry.iterfind("commands/command")
        if (name := command.findtext("proto/name")) in wanted and (alias := command.find("alias")) is not None
    ]
    Path(output).write_text("".join(rows))


if __name__ == "__main__":
    main(*sys.argv[1:])
