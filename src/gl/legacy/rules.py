"""Writes the rows of rules.h: how each command goes into a display list, and how long Khronos's registry says that its
array is. A command with no row is not listed."""

import re
import sys
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

# GL 4.6 compatibility §21.4.1. The registry has no word for it, but the names come in families.
UNLISTED = re.compile(
    r"""Get | Gen | Create | Delete | NewList | EndList | FeedbackBuffer | SelectBuffer | Finish | Flush | WaitSync
    | .*Pointer | .*Client | Interleaved | (Unl|L)ockArrays | PrimitiveRestartIndex | .*VertexArray | BindVertex
    | .*VertexAttribArray | VertexAttrib([IL]?Format|Binding) | VertexBinding | PixelStore | Readn?Pixels
    | BindBuffer | Buffer | .*Named | (Copy|Clear)Buffer(Sub)?Data | Invalidate | TransformFeedback | .*Draw.*Indirect
    | (Bind)?(Frame|Render)buffer | Tex(ture)?(Storage|Buffer|View) | TexImage.DMultisample | ClearTex | EGLImage
    | (Attach|Detach|Compile|Specialize|Release)(Shader|Object) | Shader(Source|Binary) | Link | Validate
    | Bind(Attrib|FragData)Location | Program(Binary|Parameter) | ActiveShaderProgram | BindProgramPipeline
    | Import | MemoryObject | .*Semaphore | .*Debug | Object(Ptr)?Label""",
    re.X,
)
REFUSED = re.compile(r"Draw(Arrays|Elements)Instanced|DispatchComputeIndirect")
ATTRIBUTE = r"(Vertex(Attrib[IL]?)?|(Multi)?TexCoord|Normal|(Secondary)?Color)P?\d|FogCoord|Index(ub|[dfis])|EdgeFlag"
BLOCKS = r"(Begin|End)$|Rect|ArrayElement"
EXPANDED = re.compile(rf"{ATTRIBUTE}|{BLOCKS}|(Multi)?Draw(Range)?(Arrays|Elements)")
PLACES = {"own": rf"{BLOCKS}|CallList|Eval", "material": r"Material", "bitmap": r"Bitmap|PixelStore|.*ClientAttrib"}
NEEDS_ANOTHER_EXTENSION = re.compile("EXT_direct_state_access|NV_depth_buffer_float")

SIZES = {"GLdouble": 8, "GLushort": 2, "GLshort": 2, "GLubyte": 1, "void": 1}
# What the registry leaves to prose: the kind of length, and the parameters that it takes, in order.
COMPUTED: list[tuple[str, str, list[str]]] = [
    (r"Bitmap", "bitmap", ["width", "height"]),
    (r"PolygonStipple", "stipple", []),
    (r"CallLists", "list_names", ["n", "type"]),
    (r"ClearBuffer", "by_name", ["buffer"]),
    (r"Compressed", "blocks", ["imageSize", "internalformat", "format", "width", "height", "depth"]),
    (r"PixelMap", "unpacked", ["mapsize"]),
    (r"Map1", "control_points", ["target", "stride", "order"]),
    (r"Map2", "control_points", ["target", "ustride", "uorder", "vstride", "vorder"]),
    (r"DrawPixels", "image", ["format", "type", "width", "height"]),
    (r".*Image", "texels", ["format", "type", "width", "height", "depth"]),
]
PER_VIEWPORT = {"DepthRangeArrayv": "count*2", "ScissorArrayv": "count*4", "ViewportArrayv": "count*4"}


def array_of(name: str, parameter: Element, names: list[str]) -> str:
    size = SIZES.get(parameter.findtext("ptype", "void"), 4)
    length = PER_VIEWPORT.get(name, parameter.get("len", ""))
    computed = [(kind, operands) for pattern, kind, operands in COMPUTED if re.match(pattern, name)]
    if computed:
        kind, operands = computed[0]
    elif "pname" in names:
        kind, operands = "by_name", ["pname"]
    elif length.isdigit():
        kind, operands, size = "counted", [], size * int(length)
    elif (counted := re.fullmatch(r"(\w+)(?:\*(\d+))?", length)) and counted[1] in names:
        kind, operands, size = "counted", [counted[1]], size * int(counted[2] or 1)
    else:
        sys.exit(f"the length of an array of gl{name} is unknown: {length!r}")
    places = ", ".join(str(names.index(operand)) for operand in operands if operand in names)
    return f"{{Length::{kind}, {names.index(parameter.findtext('name', ''))}, {size}, {{{places}}}}}"


def row_of(name: str, command: Element) -> str:
    parameters = command.findall("param")
    names = [parameter.findtext("name", "") for parameter in parameters]
    listing = "refused" if REFUSED.match(name) else "expanded" if EXPANDED.match(name) else "kept"
    place = next((place for place, names in PLACES.items() if re.match(names, name)), "outside")
    arrays = [array_of(name, p, names) for p in parameters if listing == "kept" and "*" in "".join(p.itertext())]
    takes_proxy = "true" if re.match(r"(Compressed)?TexImage", name) else "false"
    return f'{{"gl{name}", Listing::{listing}, Place::{place}, {takes_proxy}, {{{{{", ".join(arrays)}}}}}}},\n'


def main(registry_path: str, extensions_path: str, output: str) -> None:
    registry = ElementTree.parse(registry_path)
    ours = re.findall(r"^PANELESS_EXTENSION\((\w+),[^,]*\b(?:gl|compat),", Path(extensions_path).read_text(), re.M)
    parts = registry.findall("feature[@api='gl']") + [
        extension for extension in registry.iterfind("extensions/extension") if extension.attrib["name"][3:] in ours
    ]
    blocks = [block for part in parts for block in part.iterfind("require")]
    wanted = {
        command.attrib["name"]
        for block in blocks
        if not NEEDS_ANOTHER_EXTENSION.search(block.get("comment", ""))
        for command in block.iterfind("command")
    }
    commands = {command.findtext("proto/name", ""): command for command in registry.iterfind("commands/command")}
    rows = []
    for name in sorted(wanted):
        alias = commands[name].find("alias")
        command = commands[name if alias is None else alias.attrib["name"]]
        if command.findtext("proto", "").strip() == "void" and not UNLISTED.match(name[2:]):
            rows.append(row_of(name[2:], command))
    Path(output).write_text("".join(rows))


if __name__ == "__main__":
    main(*sys.argv[1:])
