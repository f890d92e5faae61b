"""Tests the kit against a script that talks like a test program and misbehaves as each test's name says."""

import json
import signal
import subprocess
import sys
import tarfile
import tempfile
import time
import unittest
from pathlib import Path

FAKE_TESTS = """
import os, pathlib, sys, time
if sys.argv[1].startswith("--list"):
    print(pathlib.Path(__file__).with_name("names").read_text() + "\\n0 passed, 0 failed, 0 skipped")
    sys.exit()
for name in sys.argv[1].split(","):
    print("#started", name, flush=True)
    if name == "crash":
        os.abort()
    if name == "hang":
        pathlib.Path(__file__).with_name("hanging").touch()
        time.sleep(600)
    print({"fail": "#failed", "skip": "#skipped"}.get(name, "#passed"), name, flush=True)
if "late" in sys.argv[1]:
    os.abort()
"""


class RunnerTest(unittest.TestCase):
    def setUp(self) -> None:
        self.build = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for name, text in {
            "vnd/60_paneless.json": "",
            "tests/kit/contents.json": '{"programs": "fake", "scenes": "absent"}',
            "tests/fake": f"#!{sys.executable}{FAKE_TESTS}",
        }.items():
            (self.build / name).parent.mkdir(parents=True, exist_ok=True)
            (self.build / name).write_text(text)
        (self.build / "tests/fake").chmod(0o755)

    def start(self, names: str, *arguments: str) -> subprocess.Popen[bytes]:
        (self.build / "tests/names").write_text("\n".join(names.split()))
        command = [sys.executable, "-m", "kit", "-j1", f"--build={self.build}", f"-o{self.build}/out", *arguments]
        return subprocess.Popen(command, stdout=subprocess.DEVNULL)

    def statuses(self) -> dict[str, str]:
        """From the archive, which is written last."""
        with tarfile.open(self.build / "out/results.tar.xz") as archive:
            results = map(json.loads, archive.extractfile("results/results.jsonl") or [])
            return {result["name"].removeprefix("fake: "): result["status"] for result in results}

    def test_it_goes_on_after_a_crash_or_a_hang(self) -> None:
        # Each of the three shards has a test after its bad one.
        self.assertEqual(self.start("crash hang fail a b skip", "tests", "lifetime", "--hang=3").wait(), 1)
        expected = dict.fromkeys(["crash", "hang", "fail", "absent"], "failed") | {"a": "passed", "b": "passed"}
        self.assertEqual(self.statuses(), expected | {"skip": "skipped"})

    def test_only_a_run_with_no_fault_succeeds(self) -> None:
        self.assertEqual(self.start("a b", "tests").wait(), 0)
        self.assertEqual(self.start("late", "tests").wait(), 1)
        self.assertEqual(self.statuses(), {"late": "passed", "fake-0, after its tests": "failed"})

    def test_a_stage_ends_at_its_limit(self) -> None:
        self.assertEqual(self.start("hang a", "tests:3", "lifetime").wait(), 1)
        self.assertEqual(self.statuses(), {"hang": "unfinished", "a": "unfinished", "absent": "failed"})

    def test_a_signal_loses_no_result(self) -> None:
        kit = self.start("a hang", "tests", "lifetime")
        while not (self.build / "tests/hanging").exists() and kit.poll() is None:
            time.sleep(0.1)
        kit.send_signal(signal.SIGTERM)
        self.assertEqual(kit.wait(), 1)
        self.assertEqual(self.statuses(), {"a": "passed", "hang": "unfinished", "lifetime": "unfinished"})


if __name__ == "__main__":
    unittest.main()
