libgbm_dep = dependency('gbm', version: '>= 21.3')
libdrm_dep = dependency('libdrm')
gbm_dependencies = [
  base_dep,
  libgbm_dep,
  libdrm_dep,
  declare_dependency(include_directories: include_directories('..')),
]

gbm_dep = declare_dependency(
  link_with: static_library(
    'gbm_room',
    'backend_abi.cpp',
    'device.cpp',
    'dma_buf.cpp',
    'node.cpp',
    'queue.cpp',
    'sync_file.cpp',
    'tiling.cpp',
    dependencies: gbm_dependencies,
  ),
  dependencies: gbm_dependencies,
)
