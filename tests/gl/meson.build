suites += {
  'name': 'gl',
  'sources': files(
    'buffer_test.cpp',
    'clear_test.cpp',
    'compute_test.cpp',
    'debug_test.cpp',
    'fast_path_test.cpp',
    'feedback_test.cpp',
    'fragment_test.cpp',
    'isolation_test.cpp',
    'odd_arguments_test.cpp',
    'primitive_test.cpp',
    'query_test.cpp',
    'state_test.cpp',
    'vertex_array_test.cpp',
  ),
}

subdir('desktop')
subdir('framebuffer')
subdir('program')
subdir('raster')
subdir('texture')
subdir('fixed')
subdir('legacy')
