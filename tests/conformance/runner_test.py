"""Tests the runner against a script that talks like dEQP and misbehaves as each case's name says."""

import os
import sys
import tempfile
import unittest
from pathlib import Path

from conformance.batch import Setup, StartError, run_batch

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

    def test_a_failure_to_start_ends_the_run(self) -> None:
        with self.assertRaisesRegex(StartError, "no display"):
            run_batch(self.binary, ["no-display"], self.setup)


if __name__ == "__main__":
    unittest.main()
