suites += {
  'name': 'shader',
  'unit': true,
  'dependencies': [shader_dep, dependency('SPIRV-Tools', include_type: 'system')],
  'sources': files(
    'build.cpp',
    'checker_test.cpp',
    'folding_test.cpp',
    'languages_test.cpp',
    'limits_test.cpp',
    'link_test.cpp',
    'lowering_test.cpp',
    'messages_test.cpp',
    'source_test.cpp',
    'stages_test.cpp',
    'writer_test.cpp',
  ),
}
