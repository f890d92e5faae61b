suites += {'name': 'program', 'sources': files()}
