"""Long sequences of desktop calls give llvmpipe's bytes, whichever paths the driver takes."""

import os
import re
import sys
from collections.abc import Iterator
from itertools import zip_longest

from clients.check import Outcome, Stack

NO_FAST_PATHS = "no-merge,no-rename,no-reorder,no-early-submit,no-libraries,no-sieve,no-mapped-images"
DEBUG_WORDS = {"by default": "", "as on a GPU": "discrete", "contended": "discrete,contended", "slowly": NO_FAST_PATHS}
SEQUENCES = 4 * int(os.environ.get("RANDOM_LENGTH", "1"))
CHECKSUM = re.compile(r"^\d+\.\d+ .*", re.MULTILINE)


def checksums(stack: Stack, implementation: str, words: str = "") -> list[str]:
    command = [sys.executable, "-m", "clients.call_sequences", "0", str(SEQUENCES)]
    return CHECKSUM.findall(stack.run(command, implementation, {"PANELESS_DEBUG": words, "GALLIVM_PERF": "nopt"}))


def check(stack: Stack) -> Iterator[Outcome]:
    expected = checksums(stack, "llvmpipe")
    yield Outcome("the sequences read something", "" if len(expected) > 100 else f"only {len(expected)} reads")
    for name, words in DEBUG_WORDS.items():
        wrong = [pair for pair in zip_longest(checksums(stack, "paneless", words), expected) if pair[0] != pair[1]]
        yield Outcome(name, f"{len(wrong)} of {len(expected)} reads differ, first {wrong[0]}" if wrong else "")
