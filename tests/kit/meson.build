program_names = []
foreach program : device_programs
  program_names += program.name()
endforeach
configure_file(
  input: 'contents.json.in',
  output: 'contents.json',
  configuration: {'PROGRAMS': ' '.join(program_names), 'SCENES': ' '.join(scenes)},
)

kit_programs = device_programs + built_examples + mujoco_programs + [bench_workload, lifetime_scenes, validation_proof]
alias_target('kit-programs', kit_programs)

test('kit-runner', python, args: ['-m', 'kit.runner_test'], env: python_env, suite: 'unit', timeout: 120)
test(
  'bare-host',
  python,
  args: ['-m', 'kit.bare_host_test', meson.project_build_root()],
  env: {'PYTHONPATH': meson.project_source_root() / 'tests:' + meson.project_source_root()},
  suite: 'bundle',
  depends: kit_programs,
  priority: 1,
  timeout: 1200,
)
test(
  'wheel',
  python,
  args: ['-m', 'kit.wheel_test', meson.project_build_root()],
  env: {'PYTHONPATH': meson.project_source_root() / 'tests:' + meson.project_source_root()},
  suite: 'bundle',
  is_parallel: false,  # It builds in the folder, as the one above does.
  timeout: 600,
)
