suites += {'name': 'raster', 'sources': files('exact_test.cpp', 'random_pass_test.cpp')}
