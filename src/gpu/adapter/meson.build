gpu_sources += files('adapter.cpp', 'identity.cpp', 'labels.cpp', 'quirks.cpp', 'video_memory.cpp', 'vulkan.cpp')
