# Ordinary EGL programs: they link libglvnd and know nothing of Paneless.
gl_deps = [dependency('egl', required: get_option('examples')), dependency('glesv2', required: get_option('examples'))]
demo_deps = [
  dependency('libpng', required: get_option('examples')),
  dependency('glm', required: get_option('examples'), include_type: 'system'),
]

built_examples = []
if gl_deps[0].found() and gl_deps[1].found()
  headless = declare_dependency(
    link_with: static_library('headless', 'headless.cpp', dependencies: gl_deps),
    dependencies: gl_deps,
  )
  compute_example = executable('compute', 'compute.cpp', dependencies: headless)
  built_examples += compute_example
  built_examples += executable('readback', 'readback.cpp', dependencies: headless)
  export_example = executable('export', 'export.cpp', dependencies: headless)  # Needs a DRM node.
  if demo_deps[0].found() and demo_deps[1].found()
    built_examples += executable('demo', 'demo.cpp', dependencies: [headless, demo_deps])
  endif
endif
