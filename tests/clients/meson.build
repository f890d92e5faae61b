python = find_program('/usr/bin/python3', 'python3', required: get_option('tests'))
python_env = {'PYTHONPATH': meson.project_source_root() / 'tests'}

# The Vulkan drivers that each runs on.
client_tests = {
  'entry_points': ['lavapipe', 'swiftshader'],
  'examples': ['lavapipe', 'swiftshader'],
  'fixed_function': ['lavapipe'],
  'gstreamer': ['lavapipe', 'swiftshader'],
  'info_tools': ['lavapipe', 'swiftshader'],
  'moderngl': ['lavapipe'],
  'piglit': ['lavapipe'],
  'sdl': ['lavapipe', 'swiftshader'],
  'sequences': ['lavapipe'],
  'vispy_pyglet': ['lavapipe'],
}

client_programs = built_examples
if has_mujoco
  mujoco_client = executable('mujoco-client', 'mujoco_client.cpp', dependencies: mujoco_deps)
  client_programs += mujoco_client
  mujoco_programs += mujoco_client
  client_tests += {'mujoco': ['lavapipe']}
else
  absent_tests += {'mujoco': 'mujoco/mujoco.h'}
endif
placebo_dep = dependency('libplacebo', version: '< 5', include_type: 'system', required: false)
if placebo_dep.found()
  client_programs += executable('placebo', 'placebo.cpp', dependencies: [placebo_dep, dependency('egl')])
  client_tests += {'libplacebo': ['lavapipe']}
else
  absent_tests += {'libplacebo': 'libplacebo 4'}
endif

foreach name, drivers : client_tests
  foreach driver_name : drivers
    test(
      name,
      python,
      args: ['-m', 'clients', name, '--build', meson.project_build_root(), '--driver', driver_name],
      env: python_env,
      suite: driver_name,
      depends: [vendor_library] + client_programs,
      priority: name in ['fixed_function', 'piglit'] ? 1 : 0,
      timeout: 1200,
    )
  endforeach
endforeach

test(
  'random-shaders',
  python,
  args: ['-m', 'random_shaders', '--build', meson.project_build_root()],
  env: python_env,
  suite: 'lavapipe',
  depends: vendor_library,
  timeout: 600,
)
test('deqp-runner', python, args: ['-m', 'conformance.runner_test'], env: python_env, suite: 'unit')
