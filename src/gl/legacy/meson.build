gl_sources += files(
  'assembly.cpp',
  'attribute.cpp',
  'attribute_api.cpp',
  'attribute_stack.cpp',
  'block_api.cpp',
  'diversion.cpp',
  'geometry.cpp',
  'immediate.cpp',
  'polygons.cpp',
  'primitives.cpp',
)
subdir('pixels')
subdir('reports')
