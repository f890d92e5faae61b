suites += {
  'name': 'shader',
  'unit': true,
  'dependencies': [shader_dep, dependency('SPIRV-Tools', include_type: 'system')],
  'sources': files('build.cpp', 'link_test.cpp', 'lowering_test.cpp', 'source_test.cpp'),
}
