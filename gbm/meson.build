libgbm_dep = dependency('gbm', version: '>= 21.3')
libdrm_dep = dependency('libdrm')
gbm_dependencies = [
  base_dep,
  # Only the headers: see libraries.h.
  libgbm_dep.partial_dependency(compile_args: true),
  libdrm_dep.partial_dependency(compile_args: true),
  declare_dependency(include_directories: include_directories('..')),
]

gbm_dep = declare_dependency(
  link_with: static_library(
    'gbm_buffers',
    'backend_abi.cpp',
    'device.cpp',
    'dma_buf.cpp',
    'libraries.cpp',
    'node.cpp',
    'queue.cpp',
    'sync_file.cpp',
    'tiling.cpp',
    dependencies: gbm_dependencies,
  ),
  dependencies: gbm_dependencies,
)
