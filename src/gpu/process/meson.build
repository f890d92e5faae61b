gpu_sources += files('exit.cpp', 'instance.cpp', 'mesa_exit.cpp', 'nvidia.cpp', 'nvidia_fork.cpp')
