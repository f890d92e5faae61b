"""Turns dEQP's log, which is XML cut short by any crash, into text and PNG files."""

import base64
import html
import itertools
import re
from pathlib import Path

SECTION_START = "#beginTestCaseResult "
IMAGE = re.compile(r'<Image [^>]*?Name="([^"]*)"[^>]*>([^<]*)</Image>')


def read_sections(log: Path, cases: set[str]) -> dict[str, str]:
    sections: dict[str, list[str]] = {}
    current: list[str] | None = None
    with log.open(errors="replace") as lines:
        for line in lines:
            if line.startswith(SECTION_START):
                case = line.removeprefix(SECTION_START).strip()
                current = sections.setdefault(case, []) if case in cases else None
            elif current is not None and not line.startswith("#end"):
                current.append(line)
    return {case: "".join(lines) for case, lines in sections.items()}


def to_text(section: str, image_prefix: Path) -> str:
    numbers = itertools.count()

    def save_image(image: re.Match[str]) -> str:
        name = re.sub(r"\W", "_", image[1])
        path = Path(f"{image_prefix}.{next(numbers)}.{name}.png")
        path.write_bytes(base64.b64decode(image[2]))
        return f"image: {path}"

    text = html.unescape(re.sub(r"<[^>]*>", "", IMAGE.sub(save_image, section)))
    return "".join(f"{line}\n" for line in text.splitlines() if line.strip())
