"""Tests the runner against a script that talks like dEQP and misbehaves as each case's name says."""

import os
import sys
import tempfile
import time
import unittest
from dataclasses import replace
from pathlib import Path

from conformance.batch import Setup, StartError, run_batch
from conformance.selection import batches_spread_evenly

FAKE_DEQP = """
import os, signal, sys, time
options = dict(argument.split("=") for argument in sys.argv[1:])
log = open(options["--deqp-log-filename"], "w", buffering=1)
for case in open(options["--deqp-caselist-file"]).read().split():
    if case == "absent":
        continue
    if case == "no-display":
        sys.exit("no display")
    print(f"Test case '{case}'..", flush=True)
    log.write(f"#beginTestCaseResult {case}\\n<Text>1 &lt; 2 in {case}</Text>\\n")
    if case == "crash":
        os.kill(os.getpid(), signal.SIGKILL)
    if case == "hang":
        time.sleep(600)
    if case == "invalid":
        print("Validation Error: [ VUID-some-rule ]")
    print({"fail": "  Fail (wrong)", "unsupported": "  NotSupported (no)"}.get(case, "  Pass (Pass)"), flush=True)
print("DONE!")
"""


class RunnerTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.binary = self.folder / "deqp-fake"
        self.binary.write_text(f"#!{sys.executable}{FAKE_DEQP}")
        self.binary.chmod(0o755)
        self.setup = Setup(dict(os.environ), self.folder, timeout=5, full_logs=False)

    def test_every_case_gets_its_own_result(self) -> None:
        expected = {
            "first": "Pass",
            "crash": "Crash",
            "fail": "Fail",
            "hang": "Timeout",
            "invalid": "Validation",
            "unsupported": "NotSupported",
            "absent": "Missing",
            "last": "Pass",
        }
        results = run_batch(self.binary, list(expected), self.setup)
        self.assertEqual({result.case: result.status for result in results}, expected)
        self.assertEqual({log.stem for log in self.folder.glob("*.txt")}, {"crash", "fail", "hang", "invalid"})
        self.assertEqual((self.folder / "fail.txt").read_text(), "Fail: wrong\n1 < 2 in fail\n")

    def test_the_deadline_fails_no_case(self) -> None:
        setup = replace(self.setup, timeout=600, deadline=time.monotonic() + 3)
        results = run_batch(self.binary, ["first", "hang", "last"], setup)
        self.assertEqual([(result.case, result.status) for result in results], [("first", "Pass")])

    def test_a_run_that_is_cut_short_is_an_even_sample(self) -> None:
        sizes = {"a.x.large": 20000, "a.x.tiny": 2, "b.x.small": 4000}
        cases = [f"{group}.{index}" for group, size in sizes.items() for index in range(size)]
        batches = batches_spread_evenly({suite: [case for case in cases if case[0] == suite] for suite in "ab"})
        self.assertCountEqual([case for _, batch in batches for case in batch], cases)
        tenth = [case.rpartition(".") for _, batch in batches[:len(batches) // 10] for case in batch]
        for group, size in sizes.items():
            indices = [int(index) for name, _, index in tenth if name == group]
            self.assertTrue(indices, group)
            self.assertAlmostEqual(len(indices), size / 10, delta=150)
            self.assertAlmostEqual(sum(indices) / len(indices), size / 2, delta=size / 20 + 1)

    def test_a_failure_to_start_ends_the_run(self) -> None:
        with self.assertRaisesRegex(StartError, "no display"):
            run_batch(self.binary, ["no-display"], self.setup)


if __name__ == "__main__":
    unittest.main()
