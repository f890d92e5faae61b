"""Tests that no order of installing and configuring loses a test in silence."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from support.stacks import PROJECT


class ConfigureTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def configure(self, *options: str, **variables: str) -> dict[str, str]:
        """Returns each test's command."""
        run = subprocess.run(["meson", "setup", *options, self.folder / "build", PROJECT], env=os.environ | variables,
                             capture_output=True, text=True)
        self.assertEqual(run.returncode, 0, run.stdout + run.stderr)
        tests = json.loads((self.folder / "build/meson-info/intro-tests.json").read_text())
        return {test["name"]: " ".join(test["cmd"]) for test in tests}

    def test_mujoco_is_found_once_it_is_installed(self) -> None:
        header = self.folder / "mujoco/mujoco.h"
        header.parent.mkdir()
        header.write_text("#error not installed yet\n")
        self.assertIn("support.absent", self.configure(CPATH=str(self.folder))["mujoco"])
        header.unlink()
        self.assertIn("clients mujoco", self.configure("--reconfigure", CPATH=str(self.folder))["mujoco"])

    def test_a_build_with_no_tests_needs_no_libopengl(self) -> None:
        folders = subprocess.check_output(["pkg-config", "--variable=pc_path", "pkg-config"], text=True)
        files = {file.name: file for folder in folders.strip().split(":") for file in Path(folder).glob("*.pc")}
        del files["opengl.pc"]
        for name, file in files.items():
            (self.folder / name).symlink_to(file)
        self.assertEqual(self.configure("-Dtests=disabled", PKG_CONFIG_LIBDIR=str(self.folder)), {})


if __name__ == "__main__":
    unittest.main()
