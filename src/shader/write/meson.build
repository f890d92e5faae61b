shader_sources += files(
  'aggregates.cpp',
  'code.cpp',
  'constructors.cpp',
  'definitions.cpp',
  'expressions.cpp',
  'operations.cpp',
  'statements.cpp',
  'textures.cpp',
  'write.cpp',
)
