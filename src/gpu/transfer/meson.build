gpu_sources += files()
