gl_sources += files(
  'attachments.cpp',
  'blit.cpp',
  'buffers.cpp',
  'clear.cpp',
  'framebuffer.cpp',
  'read_pixels.cpp',
  'renderbuffer.cpp',
)
