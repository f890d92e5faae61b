suites += {
  'name': 'program',
  'sources': files(
    'binary_test.cpp',
    'evaluation_test.cpp',
    'extensions_test.cpp',
    'language_test.cpp',
    'leniency_test.cpp',
    'objects_test.cpp',
    'resources_test.cpp',
    'stages_test.cpp',
    'uniforms_test.cpp',
  ),
}
