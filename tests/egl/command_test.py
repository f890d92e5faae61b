"""Tests the `paneless` command, whose path is the first argument. The second is the compute example."""

import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import unittest

COMMAND = sys.argv.pop(1)
COMPUTE_EXAMPLE = sys.argv.pop(1)


def paneless(*arguments: str, **settings: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([COMMAND, *arguments], env=os.environ | settings, capture_output=True, text=True)


def default_name(**settings: str) -> str:
    devices = json.loads(paneless("info", "--json", **settings).stdout)["devices"]
    return str(next(device["name"] for device in devices if device["default"]))


class Command(unittest.TestCase):
    """Runs with lavapipe and SwiftShader as its two devices."""

    def test_info_describes_each_device_in_order(self) -> None:
        result = paneless("info", "--json")
        self.assertEqual((result.returncode, result.stderr), (0, ""))
        first, second = json.loads(result.stdout)["devices"]
        self.assertIn("llvmpipe", first["name"])
        self.assertIn("SwiftShader", second["name"])
        self.assertTrue(first["default"] and first["software"])
        self.assertIn("GL_OES_surfaceless_context", second["gl_extensions"])
        self.assertRegex(first["es1_version"], r"^OpenGL ES-CM 1\.1 ")
        self.assertRegex(first["core_version"], r"^\d\.\d \(Core Profile\) ")
        self.assertRegex(first["compat_version"], r"^\d\.\d \(Compatibility Profile\) ")
        self.assertIn("GL_ARB_multitexture", first["compat_extensions"])
        self.assertNotIn("GL_ARB_multitexture", first["core_extensions"])
        self.assertIn("GL_ARB_sampler_objects", first["core_extensions"])
        self.assertEqual((first["gl_shortfall"], second["core_version"]), (None, None))
        self.assertIn("it has no geometry shaders", second["core_shortfall"])
        self.assertIn(second["uuid"], paneless("info").stdout)
        for selector in "1", "swift", "GPU-" + second["uuid"].upper():
            self.assertEqual(default_name(PANELESS_DEVICE=selector), second["name"])
        self.assertEqual(default_name(CUDA_VISIBLE_DEVICES="GPU-" + second["uuid"]), second["name"])

    def test_doctor_renders_on_each_device(self) -> None:
        result = paneless("doctor")
        self.assertEqual(result.returncode, 0, result.stdout)
        self.assertEqual(result.stdout.count(" renders, "), 2)
        self.assertEqual(result.stdout.count("(Core Profile)"), 1)
        self.assertEqual(result.stdout.count("(Compatibility Profile)"), 1)
        self.assertRegex(result.stdout, "note: .*no OpenGL ES 3.2: it has no geometry shaders")

    def test_doctor_gives_a_remedy(self) -> None:
        for name, value in ("VK_ICD_FILENAMES", "/nowhere.json"), ("PANELESS_DEVICE", "hardware"):
            result = paneless("doctor", **{name: value})
            self.assertEqual(result.returncode, 1)
            self.assertRegex(result.stdout, f"remedy: .*{name}")

    def test_run_passes_the_settings_and_the_status(self) -> None:
        script = "echo $PANELESS_DEVICE $__EGL_VENDOR_LIBRARY_FILENAMES; exit 7"
        result = paneless("run", "--device", "1", "--", "sh", "-c", script)
        self.assertEqual(result.returncode, 7)
        self.assertRegex(result.stdout, "^1 /.*/60_paneless.json$")
        self.assertEqual(paneless("run", "--", "/nowhere").returncode, 127)

    def test_info_leads_with_a_line_for_each_device(self) -> None:
        lines = paneless("info").stdout.splitlines()
        self.assertRegex(lines[2], r"0 +software +4\.6 +3\.2 +llvmpipe.*\(default\)")
        self.assertRegex(lines[3], r"1 +software +none +3\.1 +SwiftShader")

    def test_run_puts_programs_on_egl_unless_the_user_has_chosen(self) -> None:
        result = paneless("run", "sh", "-c", "echo $MUJOCO_GL $PYOPENGL_PLATFORM $GST_GL_WINDOW", MUJOCO_GL="glfw")
        self.assertEqual(result.stdout, "glfw egl egl-device\n")
        self.assertIn("MuJoCo will not use Paneless, as MUJOCO_GL is glfw", result.stderr)

    def test_a_shell_gets_the_same_variables(self) -> None:
        script = f'eval "$({COMMAND} env)"; echo "$MUJOCO_GL|$GST_GL_WINDOW|${{EGL_PLATFORM-none}}"; {COMPUTE_EXAMPLE}'
        result = subprocess.run(script, shell=True, capture_output=True, text=True,
                                env=os.environ | {"GST_GL_WINDOW": "it's $odd", "EGL_PLATFORM": "x11"})
        self.assertRegex(result.stdout, r"^egl\|it's \$odd\|none\n.*Paneless")

    def test_run_tells_of_a_program_that_did_not_use_paneless(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            result = paneless("run", "sh", "-c", "kill -TERM $$", TMPDIR=folder)
            self.assertEqual(result.returncode, -signal.SIGTERM)
            self.assertIn("sh has not used Paneless", result.stderr)
            self.assertEqual(paneless("run", "sh", "-c", f"{COMPUTE_EXAMPLE}; true", TMPDIR=folder).stderr, "")
            self.assertNotIn("has not used", paneless("run", "/nowhere", TMPDIR=folder).stderr)
            self.assertEqual(paneless("run", "true", PANELESS_LOG="off").stderr, "")
            self.assertEqual(os.listdir(folder), [])

    def test_run_refuses_a_vendor_file_whose_library_is_gone(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            os.mkdir(f"{folder}/vnd")
            with open(f"{folder}/vnd/60_paneless.json", "w") as file:
                json.dump({"ICD": {"library_path": f"{folder}/gone.so"}}, file)
            command = shutil.copy(COMMAND, folder)
            result = subprocess.run([command, "run", "echo", "ran"], capture_output=True, text=True)
        self.assertEqual((result.returncode, result.stdout), (1, ""))
        self.assertRegex(result.stderr, "Paneless cannot be loaded: .*gone.so")

    def test_stats_give_each_event_with_its_reason(self) -> None:
        self.assertEqual(paneless("run", "--", COMPUTE_EXAMPLE).stderr, "")
        result = paneless("run", "--stats", "--", COMPUTE_EXAMPLE)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertEqual(result.stderr.count("statistics of process"), 1)
        rows = {"submit": r"gl\w+", "compile": "a compute pipeline", "on the device": "a dispatch of"}
        for event, reason in rows.items():
            self.assertRegex(result.stderr, rf"\n{event} +[1-9]\d* +\d+\.\d\d  {reason}")

    def test_run_drops_only_a_platform_that_leaves_no_display(self) -> None:
        for platform, kept in ("x11", ""), ("wayland", ""), ("surfaceless", "surfaceless"), ("0x31D7", "0x31D7"):
            result = paneless("run", "--device=0", "sh", "-c", "echo $EGL_PLATFORM", EGL_PLATFORM=platform)
            self.assertEqual(result.stdout, kept + "\n")

    def test_run_refuses_a_device_that_is_not_there(self) -> None:
        result = paneless("run", "--device=2", "echo", "started")
        self.assertEqual((result.returncode, result.stdout), (1, ""))
        self.assertIn("1: SwiftShader", result.stderr)

    def test_a_failure_shows_where_sigchld_is_ignored(self) -> None:
        result = subprocess.run([COMMAND, "run", "--device=hardware", "true"], capture_output=True,
                                preexec_fn=lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN))
        self.assertEqual(result.returncode, 1)

    def test_output_that_cannot_be_written_is_a_failure(self) -> None:
        with open("/dev/full", "w") as full:
            result = subprocess.run([COMMAND, "--version"], stdout=full, stderr=subprocess.PIPE)
        self.assertEqual(result.returncode, 1)

    def test_usage(self) -> None:
        self.assertIn("doctor", paneless("--help").stdout)
        self.assertRegex(paneless("--version").stdout, r"^paneless \d")
        for arguments in "", "draw", "info --xml", "run", "run --device", "run --device= true":
            self.assertEqual(paneless(*arguments.split()).returncode, 2)


if __name__ == "__main__":
    unittest.main()
