gl_sources += files(
  'diversion.cpp',
)
