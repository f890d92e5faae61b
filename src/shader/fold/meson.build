shader_sources += files(
  'componentwise.cpp',
  'folder.cpp',
  'whole.cpp',
)
