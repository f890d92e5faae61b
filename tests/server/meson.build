# These run without the validation layer: they measure memory, or make Vulkan fail on purpose.
fault_layer = shared_library(
  'fault_layer',
  'fault_layer.cpp',
  'h100_pose.cpp',
  dependencies: vulkan_dep.partial_dependency(compile_args: true),
  override_options: quick_to_build,
  build_by_default: false,
)
configure_file(
  input: 'fault_layer.json.in',
  output: 'fault_layer.json',
  configuration: {'LIBRARY': fault_layer.full_path()},
)

server_tests = executable(
  'server-tests',
  'commands_test.cpp',
  'fault_test.cpp',
  'h100_test.cpp',
  'job.cpp',
  'placement_test.cpp',
  'posed_gpu_test.cpp',
  'sharing_test.cpp',
  'soak_test.cpp',
  link_with: fault_layer,
  dependencies: support_dep,
  override_options: quick_to_build,
  build_by_default: false,
)

plain_lavapipe = {'VK_ICD_FILENAMES': get_option('lavapipe_icd'), 'VK_INSTANCE_LAYERS': ''}
under_fault_layer = plain_lavapipe + {
  'VK_LAYER_PATH': meson.current_build_dir(),
  'VK_INSTANCE_LAYERS': 'VK_LAYER_PANELESS_faults',
  'NODEVICE_SELECT': '1',  # Mesa's layer would reorder the posed devices.
}
server_runs = {
  'faults': under_fault_layer,
  'memory': plain_lavapipe,
  'placement': under_fault_layer + {'POSE_AS_GPUS': '1'},
  'threads': plain_lavapipe,
}
foreach tag, environment : server_runs
  test(tag, server_tests, suite: 'server', args: '[' + tag + ']', env: environment, depends: vendor_library, timeout: 600)
endforeach
test(
  'threads-building',
  server_tests,
  suite: 'server',
  args: '[threads]',
  env: plain_lavapipe + {'PANELESS_DEBUG': 'discrete'},  # Pipelines are then built ahead.
  depends: vendor_library,
  timeout: 600,
)
