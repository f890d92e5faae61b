gl_sources += files(
  'attachment_queries.cpp',
  'attachments.cpp',
  'blit.cpp',
  'buffers.cpp',
  'clear.cpp',
  'draw_buffers.cpp',
  'framebuffer.cpp',
  'invalidate.cpp',
  'read_pixels.cpp',
  'renderbuffer.cpp',
  'tensor_api.cpp',
)
