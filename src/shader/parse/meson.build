shader_sources += files(
  'cursor.cpp',
  'declarations.cpp',
  'expressions.cpp',
  'parse.cpp',
  'statements.cpp',
)
