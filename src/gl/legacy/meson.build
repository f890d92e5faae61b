gl_sources += files(
  'diversion.cpp',
)
subdir('pixels')
