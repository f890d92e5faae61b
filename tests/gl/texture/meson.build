suites += {
  'name': 'texture',
  'sources': files('copy_test.cpp', 'format_test.cpp', 'levels_test.cpp', 'sampling_test.cpp'),
}
