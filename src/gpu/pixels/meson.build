gpu_sources += files(
  'astc.cpp',
  'astc_integers.cpp',
  'bc.cpp',
  'convert.cpp',
  'etc.cpp',
  'format.cpp',
  'format_support.cpp',
  'reorder.cpp',
  'texel.cpp',
)
