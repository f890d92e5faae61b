gpu_sources += files('descriptor_sets.cpp', 'draw_state.cpp', 'pipeline.cpp', 'pipeline_cache.cpp', 'program.cpp', 'vertex_format.cpp')
