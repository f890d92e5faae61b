gpu_sources += files('dma_buf_image.cpp', 'sync_file.cpp')
