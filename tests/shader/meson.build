suites += {'name': 'shader', 'unit': true, 'dependencies': [], 'sources': files()}
