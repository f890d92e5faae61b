# Each folder includes only those before it.
gpu_sources = []
subdir('adapter')
subdir('pixels')
subdir('memory')
subdir('program')
subdir('record')
subdir('transfer')
subdir('raster')
subdir('blend')
subdir('external')
subdir('process')

vulkan_dep = dependency('vulkan', version: '>= 1.3', required: false)
if not vulkan_dep.found()
  # Headers from subprojects/, and a loader that came with no development package.
  vulkan_dep = declare_dependency(dependencies: dependency('vulkan-headers'), link_args: '-l:libvulkan.so.1')
endif

# No result here depends on a floating-point exception, and allowing for them keeps loops from being vectorized.
array_formats = static_library(
  'array_formats',
  'pixels/array_formats.cpp',
  cpp_args: '-fno-trapping-math',
  dependencies: [base_dep, vulkan_dep],
)

gpu_dep = declare_dependency(
  link_with: static_library(
    'gpu',
    gpu_sources,
    link_whole: array_formats,
    cpp_args: lto_compile_args,
    cpp_pch: precompiled,
    dependencies: [base_dep, vulkan_dep],
  ),
  dependencies: [base_dep, vulkan_dep],
)
