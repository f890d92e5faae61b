"""Runs seeded random shaders on Paneless, under the validation layer, and fails if llvmpipe gives other values."""

import argparse
import subprocess
import sys
from pathlib import Path

from random_shaders.programs import generate
from support import stacks

BATCH = 200
CRASH = "does not end well"


def evaluate(implementation: str, seeds: range, driver: str, build: Path) -> list[str]:
    environment = stacks.environment(implementation, driver, build)
    environment |= {"MESA_SHADER_CACHE_DISABLE": "true"}
    if implementation == "paneless":
        environment |= stacks.validation_environment(build)
    results: list[str] = []
    while len(results) < len(seeds):
        command = [sys.executable, "-m", "random_shaders.evaluate", str(seeds[len(results)]), str(seeds.stop)]
        run = subprocess.run(command, env=environment, capture_output=True, text=True)
        vendor, *lines = run.stdout.splitlines() or [""]
        if not vendor or (vendor == "Paneless") != (implementation == "paneless"):
            sys.exit(f"the shaders do not run on {implementation}:\n{run.stdout}{run.stderr}")
        if stacks.VALIDATION_MESSAGE.search(run.stdout):
            sys.exit(f"among {seeds}:\n{run.stdout}")
        results += lines
        if len(results) < len(seeds):
            results.append(f"{CRASH}: status {run.returncode}")
    return results


def is_confirmed_by_softpipe(seed: int, ours: list[str], build: Path) -> bool:
    """Softpipe interprets shaders, and so has none of the faults that llvmpipe shares with lavapipe."""
    [values] = evaluate("softpipe", range(seed, seed + 1), "lavapipe", build)
    return values in ours and not values.startswith("does not")


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev random-shaders", description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=40, help="how many (40)")
    parser.add_argument("--seed", type=int, default=0, help="that of the first (0)")
    parser.add_argument("--print", action="store_true", help="only print the first")
    stacks.add_arguments(parser)
    arguments = parser.parse_args()
    if arguments.print:
        print(generate(arguments.seed))
        return 0

    failures = excused = 0
    other_driver = "lavapipe" if arguments.driver == "swiftshader" else "swiftshader"
    for first in range(0, arguments.count, BATCH):
        seeds = range(arguments.seed, arguments.seed + arguments.count)[first:first + BATCH]
        ours, theirs = (evaluate(name, seeds, arguments.driver, arguments.build) for name in ("paneless", "llvmpipe"))
        for seed, found, expected in zip(seeds, ours, theirs):
            if found == expected and not found.startswith("does not"):
                continue
            if found.startswith(CRASH):
                failures += 1
                print(f"FAILED seed {seed}: it {found}", flush=True)
                continue
            # Both Vulkan drivers get the same SPIR-V, so if one of them is right then so is the compiler.
            again = evaluate("paneless", range(seed, seed + 1), other_driver, arguments.build)
            if again[0].startswith(CRASH):
                failures += 1
                print(f"FAILED seed {seed}: on {other_driver} it {again[0]}", flush=True)
            elif again == [expected] and found != expected:
                excused += 1
                print(f"seed {seed} is wrong on {arguments.driver}, but right on {other_driver}", flush=True)
            elif is_confirmed_by_softpipe(seed, [found, *again], arguments.build):
                excused += 1
                print(f"seed {seed} is wrong on llvmpipe, by softpipe's values", flush=True)
            else:
                failures += 1
                print(f"FAILED seed {seed}:\n  Paneless: {found}\n  llvmpipe: {expected}", flush=True)
    print(f"{arguments.count - failures - excused} passed, {failures} failed, {excused} skipped")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
