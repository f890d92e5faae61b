gpu_sources += files(
  'cuda.cpp',
  'cuda_pool.cpp',
  'dlpack.cpp',
  'dma_buf_image.cpp',
  'opaque_fd.cpp',
  'sync_file.cpp',
  'tensor.cpp',
)
