suites += {
  'name': 'fixed',
  'sources': files('api_test.cpp', 'raster_test.cpp', 'texture_test.cpp', 'vertex_test.cpp'),
}
suites += {'name': 'fixed-source', 'unit': true, 'dependencies': [gl_dep], 'sources': files('source_test.cpp')}
