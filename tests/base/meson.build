suites += {'name': 'base', 'sources': files('disk_cache_test.cpp'), 'dependencies': [base_dep], 'unit': true}
