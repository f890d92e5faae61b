"""Many processes on one device: 32 of MuJoCo's at once beside a PyTorch job, and workers forked from a display."""

import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

from clients import mujoco_scenes
from clients.check import wrong_renderer
from kit.process import Ending
from kit.results import FAILED, NOTED, PASSED, SKIPPED, UNFINISHED
from kit.stage import Stage

Run = tuple[Ending, list[bytes]]  # With the pictures that it left.
VIEWS = ["plain"] * 4  # Each makes MuJoCo's buffers and lists anew.
# Its files say that it is at work, and that it should stop.
TORCH_JOB = """
import pathlib, sys, torch
ready, stop = map(pathlib.Path, sys.argv[1:])
ones = torch.ones(4096, 4096, device="cuda")
while not stop.exists():
    assert (ones @ ones).eq(4096).all().item(), "the product is wrong"
    ready.touch()
"""


def render(stage: Stage, implementation: str, name: str, views: list[str]) -> Run:
    folder = stage.scratch / name
    folder.mkdir()
    ending = stage.run(name, mujoco_scenes.command(stage.build, folder, views), stage.environment(implementation))
    pictures = [path.read_bytes() for path in folder.glob("*.rgb")]
    for path in folder.iterdir():
        path.unlink()
    fault = ending.fault or wrong_renderer(ending.output, implementation, stage.options.driver)
    return replace(ending, fault=fault), pictures


def judge(stage: Stage, implementation: str, name: str, runs: list[Run], expected: bytes) -> None:
    """Each picture must be that of a process that ran alone."""
    faults = Counter(
        ending.fault or ("" if pictures and set(pictures) == {expected} else "another picture than alone")
        for ending, pictures in runs
    )
    del faults[""]
    seconds = max(ending.seconds for ending, _ in runs)
    status = FAILED if faults else PASSED
    if faults and sum(faults.values()) == sum(ending.cut_off for ending, _ in runs):
        status = UNFINISHED
    detail = "; ".join(f"{count} of {len(runs)}: {fault}" for fault, count in faults.items())
    outputs = "".join(dict.fromkeys(ending.output for ending, _ in runs if ending.fault))
    if implementation == "vendor" and faults:
        status = NOTED
    stage.add(name, status, f"{detail}\n{outputs}" if faults else "", seconds)


def render_alone(stage: Stage, implementation: str) -> bytes:
    """Empty, with the failure recorded, if there is no picture."""
    ending, pictures = render(stage, implementation, f"{implementation}-alone", ["plain"])
    if not ending.fault and pictures and len(set(pictures[0])) > 1:
        return pictures[0]
    stage.add_ending(f"{implementation}, alone", replace(ending, fault=ending.fault or "it drew nothing"))
    return b""


def run_torch(stage: Stage, ready: Path, stop: Path) -> None:
    # It is silent, so only the stage's end limits it.
    ending = stage.run("pytorch", [stage.options.python, "-c", TORCH_JOB, ready, stop], stage.host_environment(), 1e6)
    if ready.exists() or ending.cut_off:
        stage.add_ending("PyTorch beside them", ending)
    else:
        last_line = ending.output.strip().rpartition("\n")[2]
        stage.add("PyTorch beside them", SKIPPED, f"it did not start: {last_line or ending.fault}")


def run_rounds(stage: Stage, implementation: str, expected: bytes) -> None:
    count, longest, done = stage.options.workers, 0.0, 0
    # A round that cannot end in time would only look like a hang.
    while done < stage.options.rounds and stage.seconds_left > 1.5 * longest:
        done += 1
        start = time.monotonic()
        with ThreadPoolExecutor(count) as pool:
            runs = list(pool.map(lambda index: render(stage, implementation, f"{done}-{index}", VIEWS), range(count)))
        judge(stage, implementation, f"round {done}", runs, expected)
        longest = max(longest, time.monotonic() - start)
    stage.text = f"{done} of {stage.options.rounds} rounds of {count} workers; the longest took {longest:.1f} s"
    if not done:
        stage.add("round 1", UNFINISHED, "not started")


def run(implementation: str, stage: Stage) -> None:
    ready, stop = stage.scratch / "ready", stage.scratch / "stop"
    torch = threading.Thread(target=run_torch, args=(stage, ready, stop))
    torch.start()
    try:
        if expected := render_alone(stage, implementation):
            while torch.is_alive() and not ready.exists():
                torch.join(0.1)
            run_rounds(stage, implementation, expected)
    finally:
        stop.touch()
        torch.join()


def run_forked(stage: Stage) -> None:
    """The parent lists the devices and initializes a display, and its children render from that."""
    for implementation in filter(stage.wants, ("paneless", "vendor")):
        if expected := render_alone(stage, implementation):
            run = render(stage, implementation, f"{implementation}-forked", ["workers"])
            judge(stage, implementation, f"{implementation}, forked", [run], expected)
