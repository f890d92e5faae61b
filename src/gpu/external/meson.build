gpu_sources += files(
  'cuda.cpp',
  'cuda_pool.cpp',
  'dlpack.cpp',
  'dma_buf_image.cpp',
  'imported_memory.cpp',
  'imported_semaphore.cpp',
  'opaque_fd.cpp',
  'sync_file.cpp',
  'tensor.cpp',
)
