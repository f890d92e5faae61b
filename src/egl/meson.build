egl_sources = files(
  'config.cpp',
  'config_calls.cpp',
  'context_calls.cpp',
  'current.cpp',
  'device.cpp',
  'display.cpp',
  'display_calls.cpp',
  'entry_points.cpp',
  'error.cpp',
  'image_calls.cpp',
  'surface.cpp',
  'surface_calls.cpp',
  'sync.cpp',
)

egl_dependencies = [gles_dep, dependency('egl').partial_dependency(compile_args: true)]

egl_dep = declare_dependency(
  link_with: static_library('egl', egl_sources, dependencies: egl_dependencies),
  dependencies: egl_dependencies,
)
