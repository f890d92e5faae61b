gpu_sources += files('adapter.cpp', 'identity.cpp', 'quirks.cpp', 'video_memory.cpp', 'vulkan.cpp')
