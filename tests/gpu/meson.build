suites += {
  'name': 'gpu',
  'sources': files('fault_watch_test.cpp', 'triangle_sieve_test.cpp'),
  'dependencies': [gpu_dep],
  'unit': true,
}
