gpu_sources += files('allocator.cpp', 'block.cpp', 'device_core.cpp', 'image.cpp', 'sampler.cpp')
