suites += {'name': 'gpu', 'unit': true, 'dependencies': [], 'sources': files()}
