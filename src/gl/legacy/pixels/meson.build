gl_sources += files(
  'bits.cpp',
  'raster_position.cpp',
  'rectangle_api.cpp',
  'texel_buffers.cpp',
  'transfer.cpp',
  'transfer_api.cpp',
  'vestiges.cpp',
  'window_draw.cpp',
)
