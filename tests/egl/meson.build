suites += {'name': 'egl', 'sources': files()}
