"""Runs the kit's pixel tests on each GPU of this machine. The argument is the build folder."""

import json
import os
import subprocess
import sys
from pathlib import Path

from support import stacks, summary


def main() -> int:
    build = Path(sys.argv[1])
    listing = subprocess.run([build / "paneless", "info", "--json"], stdout=subprocess.PIPE, text=True).stdout
    gpus = [device for device in json.loads(listing or "{}").get("devices", []) if not device["software"]]
    if not gpus:
        print("skipped: this machine has no GPU with Vulkan 1.3; `paneless doctor` says why")
        return stacks.SKIPPED
    counts = []
    for gpu in gpus:
        command = [sys.executable, "-m", "kit", "tests:3000", f"--build={build}", f"-o{build}/gpu-{gpu['index']}"]
        run = subprocess.run(command, env=os.environ | {"PANELESS_DEVICE": str(gpu["index"])},
                             stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace")
        print(f"On {gpu['name']}:\n{run.stdout}", flush=True)
        counts.append(summary.count("FAIL" if run.returncode else "OK", run.stdout))
    passed, failed, skipped = map(sum, zip(*counts))
    print(f"{passed} passed, {failed} failed, {skipped} skipped")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
