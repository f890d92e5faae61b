egl_helpers = files('helpers.cpp')

suites += {
  'name': 'egl',
  'sources': egl_helpers + files(
    'config_test.cpp',
    'context_test.cpp',
    'display_test.cpp',
    'surface_test.cpp',
    'surfaceless_test.cpp',
  ),
}
