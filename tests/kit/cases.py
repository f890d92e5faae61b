"""A folder of Python scripts that exit with 0 when right, each on Paneless and on the vendor's GL."""

import re
from dataclasses import replace
from pathlib import Path

from clients.check import wrong_renderer
from kit.case_main import DRAWN_BY
from kit.process import Ending
from kit.results import NOTED, SKIPPED
from kit.stage import Stage, status_of
from support import stacks

IMPORT = re.compile(r"^(?:from|import) (\w+)", re.MULTILINE)


def list_cases(folder: Path) -> list[Path]:
    """A script that another imports is no case."""
    scripts = sorted(folder.rglob("*.py"))
    imported = {name for script in scripts for name in IMPORT.findall(script.read_text(errors="replace"))}
    return [script for script in scripts if script.stem not in imported]


def run_case(stage: Stage, script: Path, name: str, implementation: str) -> Ending:
    environment = stage.environment(implementation, validate=implementation == "paneless")
    environment |= {"PYTHONPATH": str(stage.options.cases), "OPENBLAS_NUM_THREADS": "1"}
    if environment["__EGL_VENDOR_LIBRARY_FILENAMES"] == stacks.MESA_VENDOR_FILE:
        environment["EGL_PLATFORM"] = "surfaceless"  # Its default display is X11's.
    command = [stage.options.python, "-B", Path(__file__).with_name("case_main.py"), script]
    ending = stage.run(f"{name}.{implementation}", command, environment)
    output, _, renderer = ending.output.partition(DRAWN_BY)
    wrong = wrong_renderer(renderer, implementation, stage.options.driver) if renderer else ""
    message = stacks.VALIDATION_MESSAGE.search(ending.output)
    return replace(ending, output=output, fault=wrong or ending.fault or (message[0] if message else ""))


def verdict(ending: Ending) -> str:
    last_line = ending.output.strip().rpartition("\n")[2][:110]
    return (last_line if ending.fault == "exit status 1" and last_line else ending.fault) or "right"


def run(stage: Stage) -> None:
    folder: Path = stage.options.cases
    if not folder.is_dir():
        return stage.add("cases", SKIPPED, "no folder of cases was added")

    def compare(script: Path) -> None:
        name = str(script.relative_to(folder).with_suffix(""))
        if not stage.wants(name):
            return
        ours, theirs = (run_case(stage, script, name, implementation) for implementation in ("paneless", "vendor"))
        detail = f"Paneless: {verdict(ours)} | vendor: {verdict(theirs)}"
        stage.add(name, status_of(ours), f"{detail}\n{ours.output}", ours.seconds)
        if theirs.fault and not ours.fault:
            stage.add(name, NOTED, detail)

    stage.on_all_cores(compare, list_cases(folder))
