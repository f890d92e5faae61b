gl_sources += files(
  'positions.cpp',
  'render_mode_api.cpp',
  'report.cpp',
  'vertices.cpp',
)
