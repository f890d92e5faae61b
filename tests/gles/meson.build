suites += {'name': 'gles', 'sources': files('clear_test.cpp')}

subdir('framebuffer')
subdir('program')
subdir('texture')
