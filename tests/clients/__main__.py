"""Runs unmodified programs on Paneless."""

import argparse
import sys
import tempfile
from pathlib import Path

from clients import entry_points, examples, gstreamer, info_tools, piglit
from clients.check import ClientError, Outcome, Stack
from support import stacks

CLIENTS = {
    "entry_points": entry_points.check,
    "examples": examples.check,
    "gstreamer": gstreamer.check,
    "info_tools": info_tools.check,
    "piglit": piglit.check,
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("client", choices=CLIENTS)
    stacks.add_arguments(parser)
    arguments = parser.parse_args()

    outcomes = []
    with tempfile.TemporaryDirectory(prefix="client-") as scratch:
        try:
            for outcome in CLIENTS[arguments.client](Stack(arguments.build.resolve(), arguments.driver, Path(scratch))):
                outcomes.append(outcome)
        except (ClientError, OSError) as error:
            outcomes.append(Outcome(arguments.client, str(error)))
    failures = [outcome for outcome in outcomes if outcome.fault]
    for outcome in failures:
        print(f"FAILED {outcome.name}: {outcome.fault}")
    skipped = sum(outcome.skipped for outcome in outcomes)
    passed = len(outcomes) - len(failures) - skipped
    print(f"{passed} passed, {len(failures)} failed, {skipped} skipped")
    return 0 if passed and not failures else 1


if __name__ == "__main__":
    sys.exit(main())
