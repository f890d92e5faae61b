gpu_sources += files(
  'batch.cpp',
  'command_pool.cpp',
  'compile_watch.cpp',
  'device.cpp',
  'draw_merger.cpp',
  'encoder.cpp',
  'feedback.cpp',
  'handover.cpp',
  'query.cpp',
  'render_pass.cpp',
  'state_recorder.cpp',
  'stream.cpp',
)
