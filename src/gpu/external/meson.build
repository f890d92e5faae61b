gpu_sources += files('dma_buf_image.cpp', 'handover.cpp', 'identity.cpp', 'sync_file.cpp')
