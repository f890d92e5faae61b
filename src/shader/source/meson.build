shader_sources += files(
  'condition.cpp',
  'log.cpp',
  'macros.cpp',
  'preprocessor.cpp',
  'token.cpp',
)
