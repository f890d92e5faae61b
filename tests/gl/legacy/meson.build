suites += {
  'name': 'legacy',
  'sources': files(
    'context_test.cpp',
    'immediate_test.cpp',
  ),
}
