"""A test that cannot run here says so, and fails in CI. As a program, its argument is what the build did not find."""

import os
import sys

from support import stacks


def skip(reason: str) -> int:
    """Returns the exit status."""
    print(f"skipped: {reason}")
    return 1 if os.environ.get("CI") else stacks.SKIPPED


if __name__ == "__main__":
    sys.exit(skip(f"{sys.argv[1]} was not found when the build was configured; ./dev test installs it"))
