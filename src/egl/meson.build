egl_sources = files(
  'config.cpp',
  'config_calls.cpp',
  'context.cpp',
  'context_calls.cpp',
  'context_request.cpp',
  'current.cpp',
  'device.cpp',
  'device_choice.cpp',
  'device_memo.cpp',
  'display.cpp',
  'display_calls.cpp',
  'display_setup.cpp',
  'dma_buf/calls.cpp',
  'dma_buf/formats.cpp',
  'dma_buf/import.cpp',
  'dma_buf/link.cpp',
  'entry_points.cpp',
  'error.cpp',
  'image_calls.cpp',
  'process.cpp',
  'surface.cpp',
  'surface_calls.cpp',
  'sync.cpp',
  'thread_state.cpp',
  'window.cpp',
)

egl_dependencies = [gbm_dep, gl_dep, dependency('egl').partial_dependency(compile_args: true)]

egl_dep = declare_dependency(
  link_with: static_library('egl', egl_sources, cpp_pch: precompiled, dependencies: egl_dependencies),
  dependencies: egl_dependencies,
)
