suites += {
  'name': 'gpu',
  'sources': files('array_formats_test.cpp', 'cuda_abi_test.cpp', 'fault_watch_test.cpp', 'triangle_culler_test.cpp'),
  'dependencies': [gpu_dep],
  'unit': true,
}
