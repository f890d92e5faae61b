suites += {
  'name': 'fixed',
  'sources': files('api_test.cpp', 'raster_test.cpp', 'texture_test.cpp', 'vertex_test.cpp'),
}
