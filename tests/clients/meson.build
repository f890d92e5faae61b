python = find_program('/usr/bin/python3', 'python3', required: get_option('tests'))
python_env = {'PYTHONPATH': meson.project_source_root() / 'tests'}

mujoco_dep = cpp.find_library('mujoco', has_headers: 'mujoco/mujoco.h', required: false)
mujoco_client = []
if mujoco_dep.found()
  mujoco_client = executable(
    'mujoco-client',
    'mujoco_client.cpp',
    dependencies: [mujoco_dep, dependency('egl'), dependency('opengl')],
    build_by_default: false,
  )
endif

# The Vulkan drivers that each runs on.
client_tests = {
  'entry_points': ['lavapipe', 'swiftshader'],
  'examples': ['lavapipe', 'swiftshader'],
  'fixed_function': ['lavapipe'],
  'gstreamer': ['lavapipe', 'swiftshader'],
  'info_tools': ['lavapipe', 'swiftshader'],
  'moderngl': ['lavapipe'],
  'mujoco': ['lavapipe'],
  'piglit': ['lavapipe'],
  'sdl': ['lavapipe', 'swiftshader'],
}
foreach name, drivers : client_tests
  foreach driver_name : drivers
    test(
      name,
      python,
      args: ['-m', 'clients', name, '--build', meson.project_build_root(), '--driver', driver_name],
      env: python_env,
      suite: driver_name,
      depends: [vendor_library] + built_examples + (name == 'mujoco' ? [mujoco_client] : []),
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
