gpu_sources += files('adapter.cpp', 'identity.cpp', 'quirks.cpp', 'vulkan.cpp')
