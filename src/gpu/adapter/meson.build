gpu_sources += files(
  'adapter.cpp',
  'dispatch.cpp',
  'identity.cpp',
  'labels.cpp',
  'live_objects.cpp',
  'quirks.cpp',
  'video_memory.cpp',
  'vulkan.cpp',
)
