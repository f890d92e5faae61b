suites += {
  'name': 'desktop',
  'sources': files(
    'buffer_test.cpp',
    'conversion_test.cpp',
    'draw_test.cpp',
    'emulation_test.cpp',
    'leniency_test.cpp',
    'query_test.cpp',
    'state_test.cpp',
    'sync_test.cpp',
  ),
}
