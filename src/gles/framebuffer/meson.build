gles_sources += files()
