gpu_sources += files('allocator.cpp', 'block.cpp', 'device_core.cpp', 'gathered_writes.cpp', 'image.cpp', 'sampler.cpp')
