suites += {
  'name': 'export',
  'sources': files('import_test.cpp', 'memory_object_test.cpp', 'other_device.cpp'),
  'dependencies': [vulkan_dep],
}

posed_cuda = shared_library(
  'cuda',
  'posed_cuda.cpp',
  include_directories: source_root,
  dependencies: vulkan_dep.partial_dependency(compile_args: true, includes: true),
  soversion: '1',
  override_options: quick_to_build,
  build_by_default: false,
)
configure_file(
  input: 'posed_cuda.json.in',
  output: 'posed_cuda.json',
  configuration: {'LIBRARY': posed_cuda.full_path()},
)

test(
  'tensors',
  python,
  args: ['-m', 'clients', 'tensors', '--build', meson.project_build_root()],
  env: python_env,
  suite: 'lavapipe',
  depends: [vendor_library, cli, posed_cuda],
  timeout: 1200,
)
