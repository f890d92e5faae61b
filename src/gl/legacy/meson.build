gl_sources += files(
  'assembly.cpp',
  'attribute.cpp',
  'attribute_api.cpp',
  'attribute_stack.cpp',
  'block_api.cpp',
  'diversion.cpp',
  'evaluators.cpp',
  'geometry.cpp',
  'immediate.cpp',
  'lists/list.cpp',
  'lists/list_api.cpp',
  'lists/mesh.cpp',
  'lists/recording.cpp',
  'materials.cpp',
  'old_names.cpp',
  'outlines/fans.cpp',
  'outlines/source.cpp',
  'outlines/stage.cpp',
  'polygons.cpp',
  'primitives.cpp',
  'state.cpp',
)
gl_sources += custom_target(
  input: [get_option('gl_registry'), '../extensions.inc', 'rules.py'],
  output: 'rules.inc',
  command: [find_program('python3'), '@INPUT2@', '@INPUT0@', '@INPUT1@', '@OUTPUT@'],
)
subdir('pixels')
subdir('reports')
