gl_sources = files(
  'api/entry_points.cpp',
  'api/parameter.cpp',
  'api/state_value.cpp',
  'buffer/binding_api.cpp',
  'buffer/buffer.cpp',
  'buffer/mapping_api.cpp',
  'buffer/storage_api.cpp',
  'context/context.cpp',
  'context/features.cpp',
  'context/limits.cpp',
  'context/object.cpp',
  'context/share_lock.cpp',
  'debug/debug_api.cpp',
  'debug/debug_output.cpp',
  'draw/capture.cpp',
  'draw/checks.cpp',
  'draw/descriptors.cpp',
  'draw/dispatch_api.cpp',
  'draw/draw_api.cpp',
  'draw/draw_cache.cpp',
  'draw/draw_call.cpp',
  'draw/draw_texture_api.cpp',
  'draw/feedback_api.cpp',
  'draw/forecast.cpp',
  'draw/indices.cpp',
  'draw/indirect_api.cpp',
  'draw/query.cpp',
  'draw/query_api.cpp',
  'draw/render_state.cpp',
  'draw/vertex_feed.cpp',
  'external/export_api.cpp',
  'external/memory_api.cpp',
  'external/semaphore_api.cpp',
  'state/blend_api.cpp',
  'state/fragment_api.cpp',
  'state/get_api.cpp',
  'state/limits_api.cpp',
  'state/point_api.cpp',
  'state/raster_api.cpp',
  'state/switch_api.cpp',
  'state/viewport_api.cpp',
  'sync/sync_api.cpp',
  'vertex/array_api.cpp',
  'vertex/attribute_api.cpp',
)
gl_sources += custom_target(
  input: [get_option('gl_registry'), 'extensions.inc'],
  output: 'aliases.inc',
  command: [find_program('python3'), files('api/aliases.py'), '@INPUT@', '@OUTPUT@'],
)
subdir('fixed')
subdir('framebuffer')
subdir('legacy')
subdir('program')
subdir('texture')

gl_dependencies = [gpu_dep, shader_dep, dependency('glesv2').partial_dependency(compile_args: true)]

gl_dep = declare_dependency(
  link_with: static_library(
    'gl',
    gl_sources,
    cpp_args: lto_compile_args,
    cpp_pch: precompiled,
    dependencies: gl_dependencies,
    implicit_include_directories: false,
  ),
  dependencies: gl_dependencies,
)
