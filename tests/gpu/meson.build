suites += {'name': 'gpu', 'sources': files('fault_watch_test.cpp'), 'dependencies': [gpu_dep], 'unit': true}
