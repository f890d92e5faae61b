"""The stages that another of the project's runners does: the real clients, the benchmark and dEQP."""

import csv
import json
import shlex
import sys
from collections import Counter
from pathlib import Path

from kit.results import FAILED, PASSED, SKIPPED
from kit.stage import TESTS, Stage
from support import stacks

CLIENTS = ["gstreamer", "mujoco", "moderngl", "examples", "pyrender"]
# With no Chromium and no glmark2, which the kit lacks.
BENCHMARKS = ["-t ceilings -n 3", "-t programs mujoco moderngl gstreamer -n 3", "-t workloads --no-trim -n 3",
              "-t patterns -n 1"]
# Its 32 large workers overwhelm a small machine that stands in for a GPU.
GPU_BENCHMARK = "-t gpu -n 3"
# For the runner's report, and for cases that are slow to end.
CONFORMANCE_RESERVE = 4


def run_client(stage: Stage, client: str) -> None:
    environment = stage.host_environment()
    if client == "pyrender":
        if not (stage.options.packages / "pyrender").is_dir():
            return stage.add(client, SKIPPED, "no folder of Python packages with pyrender was added")
        environment |= {"PYRENDER_PYTHON": stage.options.python, "PYRENDER_PATH": str(stage.options.packages)}
    folder = stage.files / client
    command = [sys.executable, "-m", "clients", client, *stage.stack_arguments, "--results", str(folder)]
    ending = stage.run(client, command, environment, patience=2)
    journal = folder / "outcomes.jsonl"
    outcomes = [json.loads(line) for line in journal.read_text().splitlines()] if journal.exists() else []
    for outcome in outcomes:
        status = FAILED if outcome["fault"] else SKIPPED if outcome["skipped"] else PASSED
        stage.add(f"{client}: {outcome['name']}", status, outcome["fault"] or outcome["note"])
    if ending.fault and not (ending.fault == "exit status 1" and any(outcome["fault"] for outcome in outcomes)):
        stage.add_ending(client, ending)


def run_clients(stage: Stage) -> None:
    stage.on_all_cores(lambda client: run_client(stage, client), filter(stage.wants, CLIENTS))


def run_tensors(stage: Stage) -> None:
    python, environment = stage.options.python, stage.environment()
    on_gpu = stage.options.driver == stacks.GPU
    needs = "import numpy, torch; assert torch.cuda.is_available()" if on_gpu else "import numpy"
    if stage.run("modules", [python, "-c", needs], environment).fault:
        return stage.add("tensors", SKIPPED, f"the host's Python fails at `{needs}`")
    command = [python, str(TESTS / "clients/cuda_tensors.py"), str(stage.build), *([] if on_gpu else ["--host"])]
    environment |= {"VENDOR_EGL_FILE": stacks.gpu_vendor_file()} if on_gpu else {"PANELESS_DEBUG": "discrete"}
    ending = stage.run("tensors", command, environment)
    stage.add_ending("tensors", ending)
    stage.text = ending.output


def run_benchmark(stage: Stage) -> None:
    """One at a time, as each needs the machine to itself."""
    usual = [GPU_BENCHMARK, *BENCHMARKS] if stage.options.driver == stacks.GPU else BENCHMARKS
    for number, words in enumerate(stage.options.bench or usual, 1):
        figures = stage.files / f"figures-{number}.json"
        command = [sys.executable, "-m", "bench", *stage.stack_arguments, "--gl", "paneless,vendor",
                   f"--json={figures}", f"--pictures={stage.files}/pictures", *shlex.split(words)]
        ending = stage.run(f"bench-{number}", command, stage.host_environment(), patience=5)
        stage.add_ending(words, ending)
        # The tables, or each workload's line if it did not get that far.
        stage.text += ending.output


def run_conformance(stage: Stage) -> None:
    folder: Path = stage.options.deqp
    if not folder.is_dir():
        return stage.add("dEQP", SKIPPED, "no glcts was added")
    seconds = max(1, int(stage.seconds_left) - CONFORMANCE_RESERVE)
    options = stage.options
    command = [sys.executable, "-m", "conformance", *stage.stack_arguments, f"--deqp={folder}",
               f"--lists={options.lists or folder}", f"--jobs={options.jobs}", f"--seconds={seconds}",
               f"--timeout={options.hang}", "--show=0", f"--output={stage.files}", *shlex.split(options.conformance)]
    ending = stage.run("conformance", command, stage.host_environment(), patience=1e6)
    stage.text = "".join(line for line in ending.output.splitlines(True) if not line.startswith("so far: "))
    table, new = stage.files / "results.csv", stage.files / "failures.txt"
    rows = list(csv.reader(table.read_text().splitlines())) if table.exists() else []
    failures = set(new.read_text().split()) if new.exists() else set()
    for case, status, detail in (row for row in rows if row and row[0] in failures):
        stage.add(case, FAILED, f"{status} ({detail})")
    # One result for each suite, as results.csv has every case.
    failed = {case.partition(".")[0] for case in failures}
    for suite, count in Counter(row[0].partition(".")[0] for row in rows if row).items():
        if suite not in failed and new.exists():
            stage.add(suite, PASSED, f"{count} cases")
    if ending.fault and not (failures and ending.fault == "exit status 1"):
        stage.add_ending("dEQP", ending)
