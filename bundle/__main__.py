"""Writes an archive of Paneless that runs wherever it is unpacked, on glibc 2.28 or later."""

import argparse
import sys

from bundle import conda, contents
from support.stacks import PROJECT

if __name__ == "__main__":
    argparse.ArgumentParser(prog="./dev bundle", description=__doc__).parse_args()
    try:
        print(contents.write(PROJECT / "build", PROJECT / "build"))
    except conda.Unavailable as cause:
        sys.exit(str(cause))
