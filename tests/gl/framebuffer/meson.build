suites += {
  'name': 'framebuffer',
  'sources': files('attachment_test.cpp', 'blit_test.cpp', 'masked_clear_test.cpp', 'read_pixels_test.cpp'),
}
