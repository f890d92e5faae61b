suites += {
  'name': 'program',
  'sources': files('language_test.cpp', 'objects_test.cpp', 'resources_test.cpp', 'uniforms_test.cpp'),
}
