gpu_sources = []
subdir('pixels')
subdir('transfer')

vulkan_dep = dependency('vulkan', version: '>= 1.3')

gpu_dep = declare_dependency(
  link_with: static_library('gpu', gpu_sources, dependencies: [base_dep, vulkan_dep]),
  dependencies: [base_dep, vulkan_dep],
)
