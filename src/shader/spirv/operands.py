"""Writes which operands of each SPIR-V instruction are ids, as cases of a switch, from Khronos's grammar."""

import json
import sys
from pathlib import Path
from typing import Any

Entry = dict[str, Any]
BITS = 32  # The last two stand for all later operands, in turns.


def is_id(kind: str, kinds: dict[str, Entry]) -> list[bool]:
    """For each word of an operand."""
    return [kinds[part]["category"] == "Id" for part in kinds[kind].get("bases", [kind])]


def id_mask(instruction: Entry, kinds: dict[str, Entry]) -> int:
    words: list[bool] = []
    later = [False]
    for operand in instruction.get("operands", []):
        kind = operand["kind"]
        if kind in ("IdResultType", "IdResult"):
            continue
        if operand.get("quantifier") == "*":
            later = is_id(kind, kinds)
            break
        words += is_id(kind, kinds)
        # What follows these two has no entry: the parameters of the mask, and the operands of the instruction.
        later = [kind in ("ImageOperands", "LiteralSpecConstantOpInteger")]
    return sum(word << index for index, word in enumerate((words + later * BITS)[:BITS]))


def main(grammar_file: str, output: str) -> None:
    grammar = json.loads(Path(grammar_file).read_text())
    kinds = {kind["kind"]: kind for kind in grammar["operand_kinds"]}
    masks = {instruction["opcode"]: id_mask(instruction, kinds) for instruction in grammar["instructions"]}
    Path(output).write_text("".join(f"case {opcode}: return {mask:#x};\n" for opcode, mask in masks.items()))


if __name__ == "__main__":
    main(*sys.argv[1:])
