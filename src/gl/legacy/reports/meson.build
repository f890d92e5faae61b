gl_sources += files(
  'render_mode_api.cpp',
  'report.cpp',
  'vertices.cpp',
)
