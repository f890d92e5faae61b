gl_sources += files(
  'bits.cpp',
  'transfer.cpp',
  'transfer_api.cpp',
  'vestiges.cpp',
)
