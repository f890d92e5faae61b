# What a server with a GPU has, as far as a machine without one can show it.
posed_nvidia = []
foreach name, uses_egl : {'GLX_nvidia': 'true', 'EGL_nvidia': 'false'}
  posed_nvidia += shared_library(
    name,
    'posed_nvidia.cpp',
    cpp_args: '-DUSES_EGL=' + uses_egl,
    dependencies: [dl_dep, vulkan_dep.partial_dependency(compile_args: true, includes: true)],
    soversion: '0',
    override_options: quick_to_build,
    build_by_default: false,
  )
endforeach
test(
  'neighbours',
  python,
  args: ['-m', 'hosts.neighbours_test', meson.project_build_root()],
  env: python_env,
  suite: 'server',
  depends: [vendor_library, cli, posed_nvidia],
  timeout: 600,
)

foreach gpu, options : {'polaris10': [], 'navi21': ['--recent'], 'renoir': []}
  test(
    gpu,
    python,
    args: ['-m', 'hosts.radv', '--build', meson.project_build_root(), options, gpu, device_programs],
    env: python_env,
    suite: 'radv',
    depends: [vendor_library, cli, server_tests] + built_examples,
    timeout: 1200,
  )
endforeach

test(
  'gpus',
  python,
  args: ['-m', 'hosts.hardware', meson.project_build_root()],
  env: python_env,
  suite: 'hardware',
  depends: [vendor_library, cli] + device_programs,
  is_parallel: false,
  timeout: 3600,
)

recent_lavapipe = meson.project_build_root() / 'recent-lavapipe'
test(
  'neighbours-recent-loader',
  python,
  args: [
    ['-m', 'hosts.recent_lavapipe', '--loader', recent_lavapipe],
    [python.full_path(), '-m', 'hosts.neighbours_test', meson.project_build_root()],
  ],
  env: python_env,
  suite: 'server',
  depends: [vendor_library, cli, posed_nvidia],
  timeout: 900,
)

compute_draw_runs = {}
foreach program : device_programs
  if program.name() in ['raster-tests', 'framebuffer-tests', 'gl-tests', 'fixed-tests']
    compute_draw_runs += {program.name().split('-')[0]: [program]}
  endif
endforeach
foreach client : ['gstreamer', 'moderngl', 'vispy_pyglet'] + (has_mujoco ? ['mujoco'] : [])
  compute_draw_runs += {
    client: [
      [python.full_path(), '-m', 'clients', client, '--in-compute'],
      ['--build', meson.project_build_root(), '--driver', '{manifest}'],
    ],
  }
endforeach
foreach name, command : compute_draw_runs
  test(
    name,
    python,
    args: ['-m', 'hosts.recent_lavapipe', recent_lavapipe, command],
    env: python_env + recent_layer + {'PANELESS_DEBUG': 'compute-draws', 'GALLIVM_PERF': 'nopt'},
    suite: 'compute-draws',
    depends: [vendor_library] + client_programs,
    timeout: 1200,
  )
endforeach

test(
  'posed-h100',
  python,
  args: ['-m', 'hosts.recent_lavapipe', recent_lavapipe, server_tests, '[h100]'],
  env: python_env + under_fault_layer + {'POSE_AS_H100': '1'},
  suite: 'server',
  depends: vendor_library,
  timeout: 900,
)
