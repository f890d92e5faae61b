gpu_sources += files('descriptor_sets.cpp', 'pipeline.cpp', 'program.cpp', 'vertex_format.cpp')
