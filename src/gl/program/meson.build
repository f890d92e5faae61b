gl_sources += files(
  'executable.cpp',
  'introspection.cpp',
  'linked_program.cpp',
  'objects.cpp',
  'pipelines.cpp',
  'programs.cpp',
  'resources.cpp',
  'shaders.cpp',
  'types.cpp',
  'uniforms.cpp',
)
