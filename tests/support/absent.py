"""Stands in for a test that the build left out. The argument is what the build did not find."""

import os
import sys

from support import stacks

if __name__ == "__main__":
    print(f"skipped: {sys.argv[1]} was not found when the build was configured; ./dev test installs it")
    sys.exit(1 if os.environ.get("CI") else stacks.SKIPPED)
