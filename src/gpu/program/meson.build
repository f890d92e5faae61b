gpu_sources += files('descriptor_sets.cpp', 'pipeline.cpp', 'pipeline_cache.cpp', 'program.cpp', 'vertex_format.cpp')
