gpu_sources += files('convert.cpp', 'etc.cpp', 'format.cpp', 'format_support.cpp', 'texel.cpp')
